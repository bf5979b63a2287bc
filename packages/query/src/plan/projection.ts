import {
  isMultiCell,
  toStored,
  whenAbsent,
  type Column,
  type CqlType,
  type Layout,
  type ScalarKind,
} from '@ringlet/schema/internal'
import { lastIndexOf, lastOf, type Calculation, type Clause, type Computation } from '../ast/statement.js'
import type { Facts } from '../check/facts.js'
import { meetsBareStatics, shared } from '../check/group-rules.js'
import { columnOf } from '../check/operands.js'
import { listOf, present, valueAt, type Slot } from './slots.js'

/** One cell of each row that the server sends. */
export interface Selector {
  readonly fn?: Exclude<Calculation, 'avg'>
  readonly column?: Column
  /** A sum is taken in this type, in which it can't wrap. */
  readonly widened?: ScalarKind
  readonly operand?: Slot
}

/** One property of each row that the user gets. */
export interface Output {
  readonly name: string
  /** The position of its selector. */
  readonly cell: number
  readonly type: CqlType
  /** Makes the value of an empty cell. With none, the column is required. */
  readonly absent: (() => unknown) | undefined
  /** A count is given as a number. An average is its cell, a sum, divided by the count in the cell `over`. */
  readonly as?: 'count' | { readonly over: number }
}

export interface Projection {
  readonly selectors: readonly Selector[]
  readonly outputs: readonly Output[]
  /** The cell that tells a row from a partition with only static values, in which it is null or a count of 0. */
  readonly presence: number | undefined
  /** Whether the statement folds everything into exactly one row. */
  readonly total: boolean
  /** The cells of the clustering columns, when rows of several partitions are to be merged by them. */
  readonly sortCells: readonly number[]
}

const none = (): null => null

function sumType({ kind }: CqlType): { kind: ScalarKind; zero: unknown } {
  if (kind === 'decimal') return { kind, zero: '0' }
  return kind === 'float' || kind === 'double' ? { kind: 'double', zero: 0 } : { kind: 'varint', zero: 0n }
}

function computedOutput(
  layout: Layout,
  { alias: name, fn, field }: Computation,
  cellOf: (selector: Selector) => number,
  operand: (type: CqlType) => Slot,
  rowCount: Selector,
): Output {
  if (field === undefined) {
    if (fn === 'token') return { name, cell: cellOf({ fn }), type: { kind: 'bigint' }, absent: none }
    return { name, cell: cellOf(rowCount), type: { kind: 'bigint' }, absent: () => 0, as: 'count' }
  }
  const column = columnOf(layout, field)
  switch (fn) {
    case 'count':
      return { name, cell: cellOf({ fn, column }), type: { kind: 'bigint' }, absent: () => 0, as: 'count' }
    case 'sum':
    case 'avg': {
      const { kind, zero } = sumType(column.type)
      const sum = { name, cell: cellOf({ fn: 'sum', column, widened: kind }), type: { kind } }
      return fn === 'sum'
        ? { ...sum, absent: () => zero }
        : { ...sum, absent: none, as: { over: cellOf({ fn: 'count', column }) } }
    }
    case 'ttl':
    case 'writetime': {
      const type = { kind: fn === 'ttl' ? 'int' : 'bigint', nullable: true } as const
      const cell = cellOf({ fn, column })
      return isMultiCell(column.type)
        ? { name, cell, type: listOf(type), absent: () => [] }
        : { name, cell, type, absent: none }
    }
    case 'similarity':
      return {
        name,
        cell: cellOf({ fn, column, operand: operand(column.type) }),
        type: { kind: 'float' },
        absent: none,
      }
    default:
      return { name, cell: cellOf({ fn, column }), type: column.type, absent: none }
  }
}

/** Whether the rows of a `count` can't be left to the server, which would ignore a limit and count within groups. */
export const countsByReading = (facts: Facts): boolean =>
  ['limit', 'perPartitionLimit', 'distinct'].some((fact) => facts.has(fact)) ||
  facts.any('group', 'aggregate', 'nearest')

export function projectionOf(layout: Layout, clauses: readonly Clause[], facts: Facts, merged: boolean): Projection {
  const selectors: Selector[] = []
  const cellOf = (selector: Selector): number => {
    const isSame = ({ fn, column, operand }: Selector): boolean =>
      fn === selector.fn && column === selector.column && operand === selector.operand
    return selectors.some(isSame) ? selectors.findIndex(isSame) : selectors.push(selector) - 1
  }
  const [firstClustering] = layout.clustering
  const bare = meetsBareStatics(layout, facts) ? firstClustering : undefined
  const rowCount: Selector = { fn: 'count', ...(bare && { column: bare }) }

  const counts = facts.has('count') && !countsByReading(facts)
  const probes = facts.has('probe') || (facts.has('count') && !counts)
  const folds = counts || facts.any('aggregate')
  const total = folds && !facts.any('group')

  const select = lastOf(clauses, 'select')
  const all = facts.has('distinct') ? shared(layout) : [...layout.byField.keys()]
  const key = layout.partitionKey.map(({ field }) => field)
  const fields = counts ? [] : probes && !folds ? key : (select?.fields ?? all)
  const computed = counts
    ? [{ alias: 'count', fn: 'count', field: undefined } as const]
    : probes && !folds
      ? []
      : (select?.computed ?? [])

  const selectIndex = lastIndexOf(clauses, 'select')
  const outputs = [
    ...fields.map((field): Output => {
      const column = columnOf(layout, field)
      return {
        name: field,
        cell: cellOf({ column }),
        type: column.type,
        absent: total ? none : whenAbsent(column.type),
      }
    }),
    ...computed.map((each, i) => {
      const operand = (type: CqlType): Slot => ({
        name: each.alias,
        type,
        read: (given) => toStored(type, present((valueAt(given, selectIndex) as unknown[])[i])),
      })
      return computedOutput(layout, each, cellOf, operand, rowCount)
    }),
  ]

  // The server refuses to filter rows when only static columns are selected, so a clustering column comes along.
  const selectsNoRow =
    selectors.some(({ column }) => column?.role === 'static') &&
    selectors.every(({ column }) => column === undefined || shared(layout).includes(column.field))
  const witness = bare ?? (selectsNoRow && !facts.has('distinct') ? firstClustering : undefined)
  const presence = witness && cellOf(folds ? { fn: 'count', column: witness } : { column: witness })
  const sortCells = merged ? layout.clustering.map((column) => cellOf({ column })) : []
  return { selectors, outputs: probes ? [] : outputs, presence, total, sortCells }
}
