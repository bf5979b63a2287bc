import { InvalidValue, maxTimeuuid, minTimeuuid } from '@ringlet/schema'
import { fitsTimeuuid, isInstant, Misfit, toStored, type CqlType, type Layout } from '@ringlet/schema/internal'
import { isBound, isParam, type Term } from '../ast/operator.js'
import { lastIndexOf, type Clause } from '../ast/statement.js'

/** A place in a plan for a value. A plan holds none itself, so it serves every statement of its shape. */
export interface Slot {
  /** What errors call it: a field, or a step such as `limit`. */
  readonly name: string
  readonly type: CqlType
  /** Finds the value among a statement's clauses, in stored form. `undefined` is sent as "leave untouched". */
  readonly read: (clauses: readonly Clause[]) => unknown
}

/** The most values that a `oneOf` takes, and the most buckets that a range covers. */
export const MAX_VALUES = 10_000

export const valueAt = (clauses: readonly Clause[], index: number, member: 'value' | 'key' = 'value'): unknown =>
  (clauses[index] as Partial<Term>)[member]

export function readSlot(layout: Layout, slot: Slot, clauses: readonly Clause[]): unknown {
  try {
    return slot.read(clauses)
  } catch (thrown) {
    throw invalidValue(layout, slot.name, thrown)
  }
}

export function invalidValue({ name: table }: Layout, name: string, thrown: unknown): InvalidValue {
  const { path, message } = Misfit.at(name, thrown)
  return new InvalidValue(path, message, table)
}

export function present(value: unknown): unknown {
  if (value === undefined) throw new Misfit('is undefined. Give it a value, or use when() for an optional step')
  if (value === null) throw new Misfit('is null, which nothing matches. Give it a value')
  if (isParam(value)) throw new Misfit(`is the parameter ${value.name}. Run the statement through prepare()`)
  return value
}

export const slotAt = (name: string, type: CqlType, index: number, member: 'value' | 'key' = 'value'): Slot => ({
  name,
  type,
  read: (clauses) => toStored(type, present(valueAt(clauses, index, member))),
})

export const nullableSlotAt = (name: string, type: CqlType, index: number): Slot => ({
  name,
  type,
  read: (clauses) => (valueAt(clauses, index) === null ? null : toStored(type, present(valueAt(clauses, index)))),
})

export const listOf = (element: CqlType): CqlType => ({ kind: 'list', element, frozen: true })

export function listSlotAt(name: string, element: CqlType, index: number): Slot {
  const slot = slotAt(name, listOf(element), index)
  return {
    ...slot,
    read: (clauses) => {
      const values = valueAt(clauses, index)
      if (Array.isArray(values) && values.length > MAX_VALUES) {
        throw new Misfit(`has more than ${MAX_VALUES} values in oneOf(). Split them, or use getMany()`)
      }
      return slot.read(clauses)
    },
  }
}

/** A Date bounds a timeuuid at whichever edge of its millisecond makes the comparison hold for all of it. */
export function boundSlotAt(name: string, type: CqlType, index: number, op: string): Slot {
  const slot = slotAt(name, type, index)
  if (type.kind !== 'timeuuid' || !isBound(op)) return slot
  const edge = op === 'gte' || op === 'lt' ? minTimeuuid : maxTimeuuid
  return {
    ...slot,
    read: (clauses) => {
      const value = valueAt(clauses, index)
      if (!(value instanceof Date)) return slot.read(clauses)
      if (isInstant(value) && fitsTimeuuid(value.getTime())) return edge(value)
      throw new Misfit("must be a valid Date from the year 1583 to 5235, a timeuuid's range")
    },
  }
}

export function wholeNumber(value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value
  if (isParam(value)) present(value)
  throw new Misfit(`must be a whole number from ${least} to ${most}`)
}

export const MAX_INT = 2 ** 31 - 1

/** The slot of a step that takes a count, if the statement has that step. */
export function countSlot(
  clauses: readonly Clause[],
  kind: Clause['kind'],
  least: number,
  most: number,
): Slot | undefined {
  const index = lastIndexOf(clauses, kind)
  if (index < 0) return undefined
  return { name: kind, type: { kind: 'int' }, read: (given) => wholeNumber(valueAt(given, index), least, most) }
}
