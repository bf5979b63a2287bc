import type { Column, Layout } from '@ringlet/schema/internal'
import { lastIndexOf, lastOf, type Clause } from '../ast/statement.js'
import type { Facts } from '../check/facts.js'
import { needsAllAtOnce } from '../check/filter-rules.js'
import { meetsBareStatics } from '../check/group-rules.js'
import { columnOf } from '../check/operands.js'
import { flipped, isOrdered } from '../check/order-rules.js'
import { projectionOf, type Projection } from './projection.js'
import { restrictionsOf, type Restriction } from './restrictions.js'
import { countSlot, MAX_INT, slotAt, type Slot } from './slots.js'

/** A partition key column whose values are sent in separate requests, because the server can't page them in order. */
export interface Spread {
  /** The equality that each request has in place of the list. */
  readonly each: Slot
  readonly list: Slot
  /** Whether the partitions are read one after another, or side by side and merged by their clustering columns. */
  readonly how: 'in turn' | 'merged'
  readonly descending: boolean
}

export interface ReadPlan extends Projection {
  readonly kind: 'select'
  readonly layout: Layout
  readonly distinct: boolean
  readonly restrictions: readonly Restriction[]
  readonly groupBy: readonly Column[]
  readonly orderBy: readonly Column[]
  /** Whether rows come against the table's own order. */
  readonly reversed: boolean
  readonly nearest: { readonly column: Column; readonly slot: Slot } | undefined
  readonly perPartitionLimit: Slot | undefined
  readonly limit: Slot | undefined
  /** Whether the server can be told the limit. It can't where rows that Ringlet drops would use it up. */
  readonly sendsLimit: boolean
  readonly allowFiltering: boolean
  readonly spreads: readonly Spread[]
}

const MAX_NEAREST = 1000

function spreadsOf(
  layout: Layout,
  restrictions: readonly Restriction[],
  facts: Facts,
  ordered: boolean,
  reversed: boolean,
): Spread[] {
  if (needsAllAtOnce(facts)) return []
  // `last` of a read with no order of its own takes the partitions as they would come, from the far end.
  const merges = ordered && (facts.has('reverse') || facts.any('asc', 'desc'))
  const leading = layout.clustering.find(({ field }) => !facts.has(`eq:${field}`))
  const lists = restrictions.filter(
    ({ of, op, columns }) => of === 'column' && op === 'in' && columns[0].role === 'partition',
  )

  const spreads = lists.flatMap(({ columns: [column], slot: list }): Spread[] => {
    const each = { name: column.field, type: column.type, read: () => undefined }
    const source = facts.has(`walk:${column.field}`) ? layout.bucket?.source : undefined
    // Buckets follow each other in time, so there is nothing to merge when time is what the rows are sorted by.
    if (source !== undefined && (!merges || source === leading)) {
      return [{ each, list, how: 'in turn', descending: source.descending !== reversed }]
    }
    return ordered ? [{ each, list, how: merges ? 'merged' : 'in turn', descending: reversed }] : []
  })
  const isWalk = ({ each }: Spread): number => Number(facts.has(`walk:${each.name}`))
  return spreads.toSorted((a, b) => (a.how === 'in turn' ? isWalk(b) : 0) - (b.how === 'in turn' ? isWalk(a) : 0))
}

export function readPlan(layout: Layout, clauses: readonly Clause[], facts: Facts): ReadPlan {
  // A total has one row, and a count none, so neither has anything to sort.
  const ordered =
    isOrdered(facts) && !needsAllAtOnce(facts) && !facts.has('count') && !facts.has('probe') && !facts.has('distinct')
  const flips = [flipped(layout, facts).length > 0, facts.has('reverse'), facts.has('backwards')].filter(Boolean).length
  const reversed = ordered && flips % 2 === 1
  const sorted = layout.clustering.filter(({ field }) => facts.on('asc', 'desc').includes(field))

  const stated = restrictionsOf(layout, clauses, facts)
  const spreads = spreadsOf(layout, stated, facts, ordered, reversed)
  const restrictions = stated.map((restriction): Restriction => {
    const spread = spreads.find(({ list }) => list === restriction.slot)
    return spread === undefined ? restriction : { ...restriction, op: 'eq', slot: spread.each }
  })

  const grouped = layout.key.findLastIndex(({ field }) => facts.has(`group:${field}`))
  const vector = lastOf(clauses, 'nearest')
  const column = vector && columnOf(layout, vector.field)
  const onePartition = layout.partitionKey.every((key) =>
    restrictions.some(({ of, op, columns }) => of === 'column' && op === 'eq' && columns[0] === key),
  )
  return {
    kind: 'select',
    layout,
    ...projectionOf(
      layout,
      clauses,
      facts,
      spreads.some(({ how }) => how === 'merged'),
    ),
    distinct: facts.has('distinct'),
    restrictions,
    groupBy: grouped < 0 ? [] : layout.key.slice(0, Math.max(grouped + 1, layout.partitionKey.length)),
    orderBy: !ordered ? [] : sorted.length > 0 ? sorted : layout.clustering.slice(0, 1),
    reversed,
    nearest: column && { column, slot: slotAt(column.field, column.type, lastIndexOf(clauses, 'nearest')) },
    perPartitionLimit: countSlot(clauses, 'perPartitionLimit', 1, MAX_INT),
    limit: countSlot(clauses, 'limit', 1, column ? MAX_NEAREST : MAX_INT),
    sendsLimit: column !== undefined || onePartition || !meetsBareStatics(layout, facts),
    allowFiltering: facts.has('allowFiltering'),
    spreads,
  }
}
