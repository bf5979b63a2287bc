import { bucketsBetween, bucketStart, isCollection, isEmptyValue, Misfit } from '@ringlet/schema/internal'
import type { BucketLayout, Column, CqlType, Layout } from '@ringlet/schema/internal'
import { isLower, type Comparison } from '../ast/operator.js'
import type { Clause, ClauseOf } from '../ast/statement.js'
import type { Facts } from '../check/facts.js'
import { columnOf } from '../check/operands.js'
import { boundSlotAt, listOf, listSlotAt, MAX_VALUES, nullableSlotAt, slotAt, type Slot } from './slots.js'

/** One relation of a WHERE or an IF. */
export interface Restriction {
  /** What is compared: one column, several as a tuple, or the token of the partition key. */
  readonly of: 'column' | 'tuple' | 'token'
  readonly columns: readonly [Column, ...Column[]]
  readonly op: Comparison
  readonly slot: Slot
  /** The key or index of an `entry`. */
  readonly key?: Slot
}

const OP_ORDER: readonly Comparison[] = ['eq', 'ne', 'in', 'gt', 'gte', 'lt', 'lte', 'contains', 'containsKey', 'entry']

/** Puts relations in one order, so that the order of the steps never changes the CQL. */
export function inOrder(layout: Layout, restrictions: readonly Restriction[]): Restriction[] {
  const columns = [...new Set([...layout.key, ...layout.columns])]
  const rank = ({ columns: [first], op }: Restriction): number =>
    columns.indexOf(first) * OP_ORDER.length + OP_ORDER.indexOf(op)
  return restrictions.toSorted((a, b) => rank(a) - rank(b))
}

export const keyTypeOf = (type: CqlType): CqlType => (type.kind === 'map' ? type.key : { kind: 'int' })

export function elementTypeOf(type: CqlType): CqlType {
  if (!isCollection(type)) return type
  return type.kind === 'map' ? type.value : type.element
}

export function comparison(
  layout: Layout,
  clause: ClauseOf<'filter' | 'condition' | 'assign'>,
  index: number,
): Restriction {
  const column = columnOf(layout, clause.field)
  const { field, type } = column
  // The rules have seen to it that the clause holds a comparison.
  const op = clause.op as Comparison
  const base = { of: 'column', columns: [column], op } as const
  // Only a condition can ask about null.
  const equalSlotAt = clause.kind === 'condition' ? nullableSlotAt : slotAt
  switch (op) {
    case 'eq':
    case 'ne':
      return { ...base, slot: equalSlotAt(field, type, index) }
    case 'in':
      return { ...base, slot: listSlotAt(field, type, index) }
    case 'contains':
      return { ...base, slot: slotAt(field, elementTypeOf(type), index) }
    case 'containsKey':
      return { ...base, slot: slotAt(field, keyTypeOf(type), index) }
    case 'entry':
      return {
        ...base,
        slot: equalSlotAt(field, elementTypeOf(type), index),
        key: slotAt(field, keyTypeOf(type), index, 'key'),
      }
    default:
      return { ...base, slot: boundSlotAt(field, type, index, op) }
  }
}

/** A part of a key is never null, even where its column has a default. */
export const tupleTypeOf = (columns: readonly Column[]): CqlType => ({
  kind: 'tuple',
  elements: columns.map(({ type: { defaultValue, ...type } }) => type),
})

/** A single partition key is checked as it is encoded. Those of a list are never encoded alone, so they are checked here. */
function withKeysChecked({ partitionKey }: Layout, filter: Restriction): Restriction {
  const { op, columns, slot } = filter
  if (op !== 'in' || partitionKey.length > 1 || columns[0] !== partitionKey[0]) return filter
  const read = (clauses: readonly Clause[]): unknown[] => {
    const keys = slot.read(clauses) as unknown[]
    if (keys.some(isEmptyValue)) throw new Misfit("has an empty value in oneOf(), which a partition key can't be")
    return keys
  }
  return { ...filter, slot: { ...slot, read } }
}

function restriction(layout: Layout, clause: Clause, index: number): Restriction[] {
  if (clause.kind === 'filter') return [withKeysChecked(layout, comparison(layout, clause, index))]
  if (clause.kind !== 'tuple' && clause.kind !== 'token') return []
  const op = clause.op as Comparison
  const [first, ...rest] =
    clause.kind === 'token' ? layout.partitionKey : clause.fields.map((field) => columnOf(layout, field))
  if (first === undefined) return []
  const columns = [first, ...rest] as const
  if (clause.kind === 'token') return [{ of: 'token', columns, op, slot: slotAt('token', { kind: 'bigint' }, index) }]
  const slot = (op === 'in' ? listSlotAt : slotAt)(`(${clause.fields.join(', ')})`, tupleTypeOf(columns), index)
  return [{ of: 'tuple', columns, op, slot }]
}

/** Restricts the bucket to those that the filters on its source can reach. */
function bucketRestriction({ column, source, unit }: BucketLayout, restrictions: readonly Restriction[]): Restriction {
  const base = { of: 'column', columns: [column] } as const
  const [first, second] = restrictions
    .filter(({ columns }) => columns[0] === source)
    .toSorted((a, b) => Number(isLower(b.op)) - Number(isLower(a.op)))
    .map(({ of, op, slot }) => ({
      op,
      read: (clauses: readonly Clause[]) =>
        of === 'tuple' ? (slot.read(clauses) as unknown[])[0] : slot.read(clauses),
    }))
  if (first?.op === 'eq') {
    return {
      ...base,
      op: 'eq',
      slot: { name: source.field, type: column.type, read: (clauses) => bucketStart(first.read(clauses), unit) },
    }
  }
  const read = (clauses: readonly Clause[]): Date[] => {
    const least = first?.read(clauses)
    if (second === undefined) return (least as unknown[]).map((each) => bucketStart(each, unit))
    const buckets = bucketsBetween(least, second.read(clauses), unit, MAX_VALUES)
    if (buckets === undefined)
      throw new Misfit(`spans more than ${MAX_VALUES} buckets of one ${unit}. Narrow the range`)
    return buckets
  }
  return { ...base, op: 'in', slot: { name: source.field, type: listOf(column.type), read } }
}

export function restrictionsOf(layout: Layout, clauses: readonly Clause[], facts: Facts): Restriction[] {
  const stated = clauses.flatMap((clause, index) => restriction(layout, clause, index))
  const { bucket } = layout
  const isDerived =
    bucket !== undefined &&
    facts.on('eq', 'walk').includes(bucket.column.field) &&
    !stated.some(({ of, columns }) => of === 'column' && columns[0] === bucket.column)
  return inOrder(layout, isDerived ? [...stated, bucketRestriction(bucket, stated)] : stated)
}
