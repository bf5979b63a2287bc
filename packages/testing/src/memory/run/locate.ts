// Finds the partitions and the slices of rows that a statement's key restrictions name.
import { cellsOf, LEAST_TOKEN } from '@ringlet/keyspace/internal'
import { isBound, isLower, type Plan, type Restriction } from '@ringlet/query/internal'
import type { Column } from '@ringlet/schema/internal'
import { compareKeys, type StoredColumn } from '../store/column.js'
import type { Place, Slice } from '../store/partition.js'
import { sortedOnce, type Side } from '../store/sorted-list.js'
import type { Binding } from './binding.js'
import { satisfies } from './match.js'

/** A statement's restrictions, by what is done with them. */
export interface Path {
  /** Equalities and lists on the whole partition key, or `undefined` if the ring must be walked. */
  readonly partition: readonly Restriction[] | undefined
  readonly tokens: readonly Restriction[]
  /** Equalities and lists on the first clustering columns, and the bounds on what follows them. */
  readonly prefix: readonly Restriction[]
  readonly bounds: readonly Restriction[]
  /** What is left to test on each row. */
  readonly filters: readonly Restriction[]
}

function leading(columns: readonly Column[], restrictions: readonly Restriction[]): Restriction[] {
  const first = restrictions.find(({ op, columns: [column] }) => column === columns[0] && (op === 'eq' || op === 'in'))
  return first === undefined ? [] : [first, ...leading(columns.slice(first.columns.length), restrictions)]
}

const widthOf = (restrictions: readonly Restriction[]): number => restrictions.flatMap(({ columns }) => columns).length

const paths = new WeakMap<Plan, Path>()

export function pathOf(plan: Plan): Path {
  const known = paths.get(plan)
  if (known !== undefined) return known
  const { partitionKey, clustering } = plan.layout
  const tokens = plan.restrictions.filter(({ of }) => of === 'token')
  const others = plan.restrictions.filter(({ of }) => of !== 'token')
  const [named, prefix] = [leading(partitionKey, others), leading(clustering, others)]
  const partition = named.length === partitionKey.length ? named : undefined
  const bounds = others.filter(({ op, columns }) => isBound(op) && columns[0] === clustering[widthOf(prefix)])
  const filters = others.filter((each) => ![...(partition ?? []), ...prefix, ...bounds].includes(each))
  const path = { partition, tokens, prefix, bounds, filters }
  paths.set(plan, path)
  return path
}

const partsOf = ({ of }: Restriction, value: Buffer): Buffer[] =>
  of === 'tuple' ? (cellsOf(value, 0) as Buffer[]) : [value]

/** Every combination of the restrictions' values, each once and in the columns' order. */
function keysOf(binding: Binding, columns: readonly StoredColumn[], restrictions: readonly Restriction[]): Buffer[][] {
  let keys: Buffer[][] = [[]]
  for (const restriction of restrictions) {
    const { op, slot } = restriction
    const values = op === 'in' ? binding.list(slot) : [binding.value(slot)]
    keys = keys.flatMap((key) => values.map((value) => [...key, ...partsOf(restriction, value)]))
  }
  return sortedOnce(keys, (a, b) => compareKeys(columns, a, b, true))
}

/** A list of partitions is read in the order of their values, and not of their tokens. */
export function partitionKeysOf(binding: Binding): Buffer[][] | undefined {
  const { partition } = pathOf(binding.plan)
  return partition && keysOf(binding, binding.table.listOrder, partition)
}

/** In stored order. With no restriction of a clustering column there is one, of the whole partition. */
export function slicesOf(binding: Binding): Slice[] {
  const { clustering } = binding.table
  const path = pathOf(binding.plan)
  const depth = widthOf(path.prefix)
  const open = clustering.slice(depth)
  const bounds = path.bounds.map((bound) => ({ op: bound.op, parts: partsOf(bound, binding.value(bound.slot)) }))

  // A tuple's bound is by value, and so is no one stretch of columns that are stored in different directions.
  // Its first part is, which is enough to seek by.
  const sideOfBounds = (key: readonly Buffer[]): number => {
    for (const { op, parts } of bounds) {
      const [value, bound] = [key.slice(depth, depth + 1), parts.slice(0, 1)]
      const order = compareKeys(open, value, bound, false)
      if (isLower(op) ? order < 0 : order > 0) return open[0]?.descending ? -order : order
    }
    return 0
  }
  const [lower, upper] = [true, false].map((low) => bounds.find(({ op }) => isLower(op) === low)?.parts.slice(0, 1))
  if (lower && upper && compareKeys(open, lower, upper, false) > 0) return []

  return keysOf(binding, clustering, path.prefix).map((prefix) => ({
    prefix,
    side: (key) => compareKeys(clustering, key, prefix, true) || sideOfBounds(key),
    holds: (key) =>
      compareKeys(clustering, key, prefix, true) === 0 &&
      bounds.every(({ op, parts }) => satisfies(op, compareKeys(open, key.slice(depth), parts, false))),
  }))
}

/** Where a partition lies against the restrictions of its token. A range never wraps, but may end at the ring's start. */
export function tokenSideOf(binding: Binding): Side<Place> {
  let [least, most] = [LEAST_TOKEN, -LEAST_TOKEN]
  for (const { op, slot } of pathOf(binding.plan).tokens) {
    const token = binding.value(slot).readBigInt64BE()
    if (op === 'eq' || isLower(op)) least = op === 'gt' ? token + 1n : token
    if (!isLower(op) && token !== LEAST_TOKEN) most = op === 'lt' ? token - 1n : token
  }
  return ({ token }) => (token < least ? -1 : token > most ? 1 : 0)
}
