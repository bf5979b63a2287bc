// When a read needs an index or allowFiltering(), and what an index in use rules out.
import type { AnyTable } from '@ringlet/schema'
import { isKey, type KeyField, type Layout, type PartitionField } from '@ringlet/schema/internal'
import { about, Facts, fieldsOf, RESTRICTING } from './facts.js'
import type { Any, Fault, First, Has, If, IsSingle, On, Restricted } from './facts.js'
import { filtersOn, served, type FiltersOn, type Served } from './index-support.js'
import { keyGap, stray, unfixed, type KeyGap, type Stray, type Unfixed } from './key-rules.js'

/**
 * The restricted columns that the primary key does not serve, so that an index or a scan must. One stray
 * clustering column makes all of them so.
 */
export type Leftover<T extends AnyTable, F> =
  KeyServes<T, F> extends true
    ? Cells<T, F> | If<Any<Stray<T, F>>, Extract<Restricted<F>, T['clustering'][number]>>
    : Restricted<F>

type Cells<T extends AnyTable, F> = Exclude<Restricted<F>, KeyField<T>>

/** Within a token range, the server slices partitions too, so long as the index that it uses is on another column. */
type KeyServes<T extends AnyTable, F> =
  Any<Unfixed<T, F>> extends false
    ? true
    : [
          Has<F, `token:${string}`>,
          Any<Cells<T, F> | On<F, 'nearest'>>,
          Any<Stray<T, F> | Extract<Indexed<T, F>, KeyField<T>>>,
        ] extends [true, true, false]
      ? true
      : false

export function leftover(layout: Layout, facts: Facts): string[] {
  const restricted = layout.columns.filter(({ field }) => facts.on(...RESTRICTING).includes(field))
  const [cells, strays] = [fieldsOf(restricted.filter((column) => !isKey(column))), stray(layout, facts)]
  const slicesRange =
    facts.any('token') &&
    (cells.length > 0 || facts.any('nearest')) &&
    strays.length === 0 &&
    !indexed(layout, facts).some((field) => fieldsOf(layout.key).includes(field))
  if (unfixed(layout, facts).length > 0 && !slicesRange) return fieldsOf(restricted)
  return strays.length === 0 ? cells : fieldsOf(restricted.filter(({ role }) => role !== 'partition'))
}

/** The columns with a filter that an index serves. */
type Indexed<T extends AnyTable, F> = On<Extract<F, Served<T, 'sai' | 'legacy'>>, string>

const indexed = (layout: Layout, facts: Facts): string[] =>
  new Facts(served(layout, 'sai', 'legacy').filter((fact) => facts.has(fact))).on(...RESTRICTING, 'nearest')

/** The columns whose index the server uses. It takes any index that it can, once the key alone does not serve. */
export type IndexInUse<T extends AnyTable, F> =
  Any<Leftover<T, F> | On<F, 'nearest'>> extends true ? Indexed<T, F> : never

export function indexInUse(layout: Layout, facts: Facts): string | undefined {
  return leftover(layout, facts).length > 0 || facts.any('nearest') ? indexed(layout, facts)[0] : undefined
}

/** The leftover columns with a filter that no index of these kinds serves. */
type Unserved<T extends AnyTable, F, Using extends 'sai' | 'legacy'> = Restricted<
  Exclude<FiltersOn<F, Leftover<T, F>>, Served<T, Using>>
>

function unserved(layout: Layout, facts: Facts, ...kinds: ('sai' | 'legacy')[]): string[] {
  const filters = filtersOn(facts, leftover(layout, facts))
  return new Facts(filters.filter((fact) => !served(layout, ...kinds).includes(fact))).on(...RESTRICTING)
}

/** All of a table's SAI indexes work together. A legacy index works alone, on one filter and with no `nearest`. */
type IndexesSuffice<T extends AnyTable, F> =
  Any<Unserved<T, F, 'sai'>> extends false
    ? true
    : Any<Unserved<T, F, 'legacy'> | Extract<On<F, 'many'>, Leftover<T, F>> | On<F, 'nearest'>> extends true
      ? false
      : IsSingle<Leftover<T, F>>

function indexesSuffice(layout: Layout, facts: Facts): boolean {
  if (unserved(layout, facts, 'sai').length === 0) return true
  const [only = '', ...others] = leftover(layout, facts)
  return (
    others.length === 0 &&
    unserved(layout, facts, 'legacy').length === 0 &&
    !facts.has(`many:${only}`) &&
    !facts.any('nearest')
  )
}

const SCAN = 'or accept a scan with allowFiltering().'
type Scan = typeof SCAN

type WhyUnserved<T extends AnyTable, F, Field extends string> = First<
  [
    If<
      Any<Extract<Field, KeyField<T>>>,
      `${T['name']} is missing partition key ${Unfixed<T, F>}. Give it a value or oneOf(), ${Scan}`
    >,
    If<Any<Extract<Field, KeyField<T>>>, `${KeyGap<T, F>} Follow the key's order, ${Scan}`>,
    `${T['name']} has no index on ${Extract<Field, keyof T['indexes']>} that serves this filter. Use another index or filter, ${Scan}`,
    `${T['name']} can't be filtered by ${Field}, which is neither a key nor indexed. Add an index, read a copy keyed by it, ${Scan}`,
    `${T['name']} can't join a legacy index with another look-up, as ${Leftover<T, F>} needs. Make its indexes 'sai', ${Scan}`,
  ]
>

function whyUnserved(layout: Layout, facts: Facts, fields: readonly string[]): Fault {
  const { name } = layout
  const key = fields.find((field) => fieldsOf(layout.key).includes(field))
  return (
    about(
      key && unfixed(layout, facts)[0],
      (field) => `${name} is missing partition key ${field}. Give it a value or oneOf(), ${SCAN}`,
    ) ??
    about(key && keyGap(layout, facts), (gap) => `${gap} Follow the key's order, ${SCAN}`) ??
    about(
      fields.find((field) => layout.byField.get(field)?.indexes.length),
      (field) => `${name} has no index on ${field} that serves this filter. Use another index or filter, ${SCAN}`,
    ) ??
    about(
      fields[0],
      (field) =>
        `${name} can't be filtered by ${field}, which is neither a key nor indexed. Add an index, read a copy keyed by it, ${SCAN}`,
    ) ??
    about(
      leftover(layout, facts)[0],
      (field) =>
        `${name} can't join a legacy index with another look-up, as ${field} needs. Make its indexes 'sai', ${SCAN}`,
    )
  )
}

type NeedsFiltering<T extends AnyTable, F> =
  Has<F, 'allowFiltering'> extends true
    ? never
    : IndexesSuffice<T, F> extends true
      ? never
      : WhyUnserved<T, F, Unserved<T, F, 'sai' | 'legacy'>>

const needsFiltering = (layout: Layout, facts: Facts): Fault =>
  facts.has('allowFiltering') || indexesSuffice(layout, facts)
    ? undefined
    : whyUnserved(layout, facts, unserved(layout, facts, 'sai', 'legacy'))

/** A walk through buckets reads them one by one, unless the server must see them all at once. */
type Listed<T extends AnyTable, F> = Extract<On<F, 'in'>, PartitionField<T>> | If<NeedsAllAtOnce<F>, On<F, 'walk'>>

type NeedsAllAtOnce<F> =
  Has<F, `nearest:${string}`> extends true
    ? true
    : Has<F, `group:${string}`> extends true
      ? false
      : Has<F, `aggregate:${string}`>

export const needsAllAtOnce = (facts: Facts): boolean =>
  facts.any('nearest') || (facts.any('aggregate') && !facts.any('group'))

function listed(layout: Layout, facts: Facts): string | undefined {
  const lists = facts.on('in', ...(needsAllAtOnce(facts) ? ['walk'] : []))
  return fieldsOf(layout.partitionKey).find((field) => lists.includes(field))
}

/** A tuple can only slice. The server would filter by one that is out of place, or that has an index it then prefers. */
type FilteredTuple<T extends AnyTable, F> =
  Extract<Stray<T, F>, On<F, 'tupleIn' | 'span'>> | Extract<Leftover<T, F>, On<Extract<F, Served<T, 'sai'>>, 'span'>>

function filteredTuple(layout: Layout, facts: Facts): string | undefined {
  const isIndexedSpan = (field: string): boolean =>
    facts.has(`span:${field}`) && served(layout, 'sai').includes(`span:${field}`)
  return (
    stray(layout, facts).find((field) => facts.on('tupleIn', 'span').includes(field)) ??
    leftover(layout, facts).find(isIndexedSpan)
  )
}

export type FilterFault<T extends AnyTable, F> = First<
  [
    If<
      Has<F, `token:${string}`>,
      `${T['name']} restricts both its token and its partition key column ${Extract<Restricted<F>, PartitionField<T>>}. Keep one of them.`
    >,
    `${T['name']} can't filter by the tuple with ${FilteredTuple<T, F>}, even with allowFiltering(). Fix the key before it, and nothing after it.`,
    NeedsFiltering<T, F>,
    `${T['name']} can't use its index on ${IndexInUse<T, F>} for several values of ${Listed<T, F>}. Run one query for each.`,
  ]
>

export function filterFault(layout: Layout, facts: Facts): Fault {
  const { name } = layout
  const index = indexInUse(layout, facts)
  const keyed = fieldsOf(layout.partitionKey).find(
    (field) => facts.any('token') && facts.on(...RESTRICTING).includes(field),
  )
  return (
    about(
      keyed,
      (field) => `${name} restricts both its token and its partition key column ${field}. Keep one of them.`,
    ) ??
    about(
      filteredTuple(layout, facts),
      (field) =>
        `${name} can't filter by the tuple with ${field}, even with allowFiltering(). Fix the key before it, and nothing after it.`,
    ) ??
    needsFiltering(layout, facts) ??
    about(
      index && listed(layout, facts),
      (field) =>
        `${name} can't use its index on ${index ?? ''} for several values of ${field}. Run one query for each.`,
    )
  )
}
