// The rules of reads that fold rows together: distinct(), groupBy() and aggregates.
import type { AnyTable } from '@ringlet/schema'
import type { Layout, PartitionField } from '@ringlet/schema/internal'
import { about, fieldsOf, RESTRICTING, unless } from './facts.js'
import type { Any, Facts, Fault, First, Has, If, On, Restricted } from './facts.js'
import { unfixed, type Unfixed } from './key-rules.js'
import { skipped, type Skipped } from './order-rules.js'

/** The columns with one value for a whole partition. */
type Shared<T extends AnyTable> = PartitionField<T> | T['static'][number]

export const shared = (layout: Layout): string[] =>
  fieldsOf(layout.columns.filter(({ role }) => role === 'partition' || role === 'static'))

type Mentioned<F> = Exclude<Restricted<F> | On<F, 'select' | 'computed' | 'aggregate' | 'group'>, '*'>

export type DistinctFault<T extends AnyTable, F> = If<
  Has<F, 'distinct'>,
  First<
    [
      `${T['name']} can't use ${Exclude<Mentioned<F>, Shared<T>>} with distinct(), which reads only the partition key and static columns.`,
      If<
        Has<F, 'perPartitionLimit'>,
        `${T['name']} gives one row for each partition with distinct(). Remove perPartitionLimit().`
      >,
      If<
        [Has<F, 'select'>, Any<Unfixed<T, F>>, Has<F, 'computed:*'>] extends [true, true, false] ? true : false,
        `${T['name']} must select ${Exclude<PartitionField<T>, On<F, 'select' | 'aggregate'>>} for distinct(), since the partition is not fixed.`
      >,
    ]
  >
>

export function distinctFault(layout: Layout, facts: Facts): Fault {
  if (!facts.has('distinct')) return undefined
  const { name } = layout
  const mentioned = facts.on(...RESTRICTING, 'select', 'computed', 'aggregate', 'group')
  // A token is computed from the whole partition key.
  const scans = facts.has('select') && !facts.has('computed:*') && unfixed(layout, facts).length > 0
  return (
    about(
      mentioned.find((field) => field !== '*' && !shared(layout).includes(field)),
      (field) => `${name} can't use ${field} with distinct(), which reads only the partition key and static columns.`,
    ) ??
    unless(
      !facts.has('perPartitionLimit'),
      `${name} gives one row for each partition with distinct(). Remove perPartitionLimit().`,
    ) ??
    about(
      fieldsOf(layout.partitionKey).find((field) => scans && !facts.on('select', 'aggregate').includes(field)),
      (field) => `${name} must select ${field} for distinct(), since the partition is not fixed.`,
    )
  )
}

type Ungrouped<T extends AnyTable, F> =
  Exclude<PartitionField<T>, On<F, 'group' | 'eq'>> | Skipped<T['clustering'], On<F, 'group'>, On<F, 'eq'>>

/**
 * Whether the server would add a row for each partition that holds only static values. Ringlet drops those rows, but
 * can't take them out of an aggregate that spans partitions.
 */
type MeetsBareStatics<T extends AnyTable, F> = [
  Any<T['static'][number]>,
  Has<F, 'distinct'>,
  Any<Exclude<Restricted<F>, Shared<T>>>,
] extends [true, false, false]
  ? true
  : false

export const meetsBareStatics = (layout: Layout, facts: Facts): boolean =>
  layout.columns.some(({ role }) => role === 'static') &&
  !facts.has('distinct') &&
  facts.on(...RESTRICTING).every((field) => shared(layout).includes(field))

export type GroupFault<T extends AnyTable, F> =
  Has<F, `group:${string}`> extends true
    ? `${T['name']} is grouped in the order of its key, so groupBy() needs ${Ungrouped<T, F>}, unless it has one value.`
    : If<
        Has<F, `aggregate:${string}`>,
        First<
          [
            If<
              Has<F, 'perPartitionLimit'>,
              `${T['name']} can't combine an aggregate with perPartitionLimit(), unless it has a groupBy().`
            >,
            If<
              [MeetsBareStatics<T, F>, Any<Exclude<PartitionField<T>, On<F, 'eq'>>>] extends [true, true]
                ? true
                : false,
              `${T['name']} can't fold ${Extract<On<F, 'aggregate' | 'select' | 'computed'>, Shared<T>>} across partitions, as those with no rows would count. Add distinct() or groupBy().`
            >,
          ]
        >
      >

export function groupFault(layout: Layout, facts: Facts): Fault {
  const { name } = layout
  const [grouped, single] = [facts.on('group'), facts.on('eq')]
  const several = fieldsOf(layout.partitionKey).filter((field) => !single.includes(field))
  if (grouped.length > 0) {
    return about(
      several.find((field) => !grouped.includes(field)) ?? skipped(fieldsOf(layout.clustering), grouped, single),
      (field) => `${name} is grouped in the order of its key, so groupBy() needs ${field}, unless it has one value.`,
    )
  }
  if (!facts.any('aggregate')) return undefined
  const folded =
    meetsBareStatics(layout, facts) && several.length > 0 ? facts.on('aggregate', 'select', 'computed') : []
  return (
    unless(
      !facts.has('perPartitionLimit'),
      `${name} can't combine an aggregate with perPartitionLimit(), unless it has a groupBy().`,
    ) ??
    about(
      folded.find((field) => shared(layout).includes(field)),
      (field) =>
        `${name} can't fold ${field} across partitions, as those with no rows would count. Add distinct() or groupBy().`,
    )
  )
}
