// What a read can be sorted by: the clustering columns, forwards or backwards, or nearness to a vector.
import type { AnyTable } from '@ringlet/schema'
import type { Column, Layout, PartitionField } from '@ringlet/schema/internal'
import { about, Facts, fieldsOf, RESTRICTING, unless } from './facts.js'
import type { Any, Fault, First, Has, If, On, Restricted } from './facts.js'
import { indexInUse, type IndexInUse } from './filter-rules.js'
import { served, type Served } from './index-support.js'
import { stray, unfixed, type Stray, type Unfixed } from './key-rules.js'

type Sorted<F> = On<F, 'asc' | 'desc'>

/** The first of `Fields` that is neither `Named` nor `Skippable`, while a later one is named. */
export type Skipped<Fields, Named, Skippable> = Fields extends readonly [infer Head extends string, ...infer Rest]
  ? Head extends Named | Skippable
    ? Skipped<Rest, Named, Skippable>
    : If<Any<Extract<Rest[number], Named>>, Head>
  : never

export const skipped = (fields: readonly string[], named: readonly string[], skippable: readonly string[]): Fault =>
  fields
    .slice(0, fields.findLastIndex((field) => named.includes(field)) + 1)
    .find((field) => !named.includes(field) && !skippable.includes(field))

type Descending<T extends AnyTable> = {
  [K in keyof T['order']]: T['order'][K] extends 'desc' ? K : never
}[keyof T['order']]

/** The sorted columns whose direction is against the table's. */
type Flipped<T extends AnyTable, F> = Extract<On<F, 'asc'>, Descending<T>> | Exclude<On<F, 'desc'>, Descending<T>>

export const flipped = (layout: Layout, facts: Facts): string[] =>
  fieldsOf(layout.clustering.filter(({ field, descending }) => facts.has(`${descending ? 'asc' : 'desc'}:${field}`)))

export const isOrdered = (facts: Facts): boolean =>
  facts.has('reverse') || facts.has('backwards') || facts.any('asc', 'desc')

/** Partitions that are to be merged are read one by one, each by equalities, which an index may then serve. */
type OneByOne<T extends AnyTable, F> = F | `eq:${Extract<On<F, 'in' | 'walk'>, PartitionField<T>>}`

const oneByOne = ({ partitionKey }: Layout, facts: Facts): Facts =>
  new Facts([
    ...facts,
    ...fieldsOf(partitionKey).flatMap((field) => (facts.on('in', 'walk').includes(field) ? `eq:${field}` : [])),
  ])

export type OrderFault<T extends AnyTable, F> = If<
  Has<F, 'reverse' | `asc:${string}` | `desc:${string}`>,
  First<
    [
      If<
        Any<T['clustering'][number]> extends true ? false : true,
        `${T['name']} has no clustering column, and so no order. Sort its rows after reading them.`
      >,
      `${T['name']} is sorted only within a partition, and is missing partition key ${Unfixed<T, F>}. Give it a value or oneOf().`,
      `${T['name']} can't be sorted while its index on ${IndexInUse<T, OneByOne<T, F>>} is in use. Drop the order, or read a copy keyed by that column.`,
      `${T['name']} can't be sorted past ${Skipped<T['clustering'], Sorted<F>, On<F, 'eq'>>}. Sort by it too, or give it one value.`,
      If<
        Any<Exclude<Sorted<F>, Flipped<T, F>>>,
        `${T['name']} can't be sorted in mixed directions: ${Flipped<T, F>} goes against the table's order, so the other columns must too.`
      >,
    ]
  >
>

export function orderFault(layout: Layout, facts: Facts): Fault {
  if (!isOrdered(facts)) return undefined
  const { name } = layout
  const [sorted, against] = [facts.on('asc', 'desc'), flipped(layout, facts)]
  return (
    unless(
      layout.clustering.length > 0,
      `${name} has no clustering column, and so no order. Sort its rows after reading them.`,
    ) ??
    about(
      unfixed(layout, facts)[0],
      (field) =>
        `${name} is sorted only within a partition, and is missing partition key ${field}. Give it a value or oneOf().`,
    ) ??
    about(
      indexInUse(layout, oneByOne(layout, facts)),
      (field) =>
        `${name} can't be sorted while its index on ${field} is in use. Drop the order, or read a copy keyed by that column.`,
    ) ??
    about(
      skipped(fieldsOf(layout.clustering), sorted, facts.on('eq')),
      (field) => `${name} can't be sorted past ${field}. Sort by it too, or give it one value.`,
    ) ??
    about(
      against.length < sorted.length ? against[0] : undefined,
      (field) =>
        `${name} can't be sorted in mixed directions: ${field} goes against the table's order, so the other columns must too.`,
    )
  )
}

const WITHOUT_NEAREST = ['reverse', 'distinct', 'perPartitionLimit'] as const
const WITHOUT_NEAREST_KINDS = ['asc', 'desc', 'group', 'aggregate'] as const

/** A vector search takes a whole partition key, a slice of its partitions, and indexed columns. */
type BeyondNearest<T extends AnyTable, F> =
  | If<Any<Unfixed<T, F>>, Extract<Restricted<F>, PartitionField<T>>>
  | Exclude<
      Restricted<F>,
      | keyof T['indexes']
      | PartitionField<T>
      | (Any<Stray<T, F> | (Has<F, `token:${string}`> extends true ? never : Unfixed<T, F>)> extends true
          ? never
          : T['clustering'][number])
    >

function beyondNearest(layout: Layout, facts: Facts): string | undefined {
  const named = unfixed(layout, facts).length === 0
  const slices = (named || facts.any('token')) && stray(layout, facts).length === 0
  const isServed = ({ role, indexes }: Column): boolean =>
    role === 'partition' ? named : indexes.length > 0 || (role === 'clustering' && slices)
  return layout.columns.find((column) => facts.on(...RESTRICTING).includes(column.field) && !isServed(column))?.field
}

export type NearestFault<T extends AnyTable, F> = If<
  Has<F, `nearest:${string}`>,
  First<
    [
      `${T['name']} needs an 'sai' index on ${On<Exclude<F, Served<T, 'sai'>>, 'nearest'>} for nearest(). Add it to the table's indexes.`,
      If<Has<F, 'limit'> extends true ? false : true, `${T['name']} needs a limit() for nearest(), of at most 1000.`>,
      If<
        Has<F, (typeof WITHOUT_NEAREST)[number] | `${(typeof WITHOUT_NEAREST_KINDS)[number]}:${string}`>,
        `${T['name']} can't combine nearest() with another order, distinct(), groupBy(), an aggregate or perPartitionLimit().`
      >,
      `${T['name']} can't filter nearest() by ${BeyondNearest<T, F>}, even with allowFiltering(). Follow the key from its start, or use indexed columns.`,
    ]
  >
>

export function nearestFault(layout: Layout, facts: Facts): Fault {
  if (!facts.any('nearest')) return undefined
  const { name } = layout
  const unindexed = facts.on('nearest').find((field) => !served(layout, 'sai').includes(`nearest:${field}`))
  return (
    about(
      unindexed,
      (field) => `${name} needs an 'sai' index on ${field} for nearest(). Add it to the table's indexes.`,
    ) ??
    unless(facts.has('limit'), `${name} needs a limit() for nearest(), of at most 1000.`) ??
    unless(
      !WITHOUT_NEAREST.some((fact) => facts.has(fact)) && !facts.any(...WITHOUT_NEAREST_KINDS),
      `${name} can't combine nearest() with another order, distinct(), groupBy(), an aggregate or perPartitionLimit().`,
    ) ??
    about(
      beyondNearest(layout, facts),
      (field) =>
        `${name} can't filter nearest() by ${field}, even with allowFiltering(). Follow the key from its start, or use indexed columns.`,
    )
  )
}

/** The vector columns that are kept for `nearest`, and so take no other filter. */
export type VectorFault<
  T extends AnyTable,
  F,
> = `${T['name']} can search its indexed vector ${On<Served<T, 'sai'>, 'nearest'> & Restricted<F>} only with nearest().`

export const vectorFault = (layout: Layout, facts: Facts): Fault =>
  about(
    facts.on(...RESTRICTING).find((field) => served(layout, 'sai').includes(`nearest:${field}`)),
    (field) => `${layout.name} can search its indexed vector ${field} only with nearest().`,
  )
