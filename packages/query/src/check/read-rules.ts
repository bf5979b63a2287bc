import type { AnyTable } from '@ringlet/schema'
import type { Layout } from '@ringlet/schema/internal'
import { about, RESTRICTING, stepUsed, unless } from './facts.js'
import type { Any, Facts, Fault, First, Has, If, Restricted, StepsUsed, WithBucket } from './facts.js'
import { filterFault, type FilterFault } from './filter-rules.js'
import { distinctFault, groupFault, type DistinctFault, type GroupFault } from './group-rules.js'
import { malformed, type Malformed } from './key-rules.js'
import { nearestFault, orderFault, vectorFault } from './order-rules.js'
import type { NearestFault, OrderFault, VectorFault } from './order-rules.js'
import { isWrite, type IsWrite, type Misassembled } from './write-rules.js'

const WRITE_STEPS = {
  ttl: 'ttl',
  timestamp: 'timestamp',
  ifExists: 'ifExists',
  ifNotExists: 'ifNotExists',
  if: 'onlyIf',
} as const

type Judge<T extends AnyTable, F> = First<
  [
    Malformed<T, F>,
    If<IsWrite<F>, `This statement writes to ${T['name']}. Run it with execute() or batch().`>,
    `${StepsUsed<F, typeof WRITE_STEPS>}() has no place in a read of ${T['name']}. Remove it, or add set() or remove().`,
    VectorFault<T, F>,
    NearestFault<T, F>,
    FilterFault<T, F>,
    OrderFault<T, F>,
    DistinctFault<T, F>,
    GroupFault<T, F>,
  ]
>

// A whole table can always be read. Saying so first lets `from(table)` compile where the table is a type parameter.
export type ReadFault<T extends AnyTable, F> = [F] extends ['limit'] ? never : Judge<T, WithBucket<T, F>>

export const readFault = (layout: Layout, facts: Facts): Fault =>
  malformed(layout, facts) ??
  unless(!isWrite(facts), `This statement writes to ${layout.name}. Run it with execute() or batch().`) ??
  about(
    stepUsed(facts, WRITE_STEPS),
    (name) => `${name}() has no place in a read of ${layout.name}. Remove it, or add set() or remove().`,
  ) ??
  vectorFault(layout, facts) ??
  nearestFault(layout, facts) ??
  filterFault(layout, facts) ??
  orderFault(layout, facts) ??
  distinctFault(layout, facts) ??
  groupFault(layout, facts)

/** `last` reads from the far end, which needs an order. With a limit, it reads forwards and keeps the tail. */
export type LastFault<T extends AnyTable, F> = If<
  Has<F, 'limit'> extends true ? false : true,
  OrderFault<T, WithBucket<T, F> | 'reverse'>
>

export type CountFault<T extends AnyTable, F> = If<
  Any<Restricted<F> | Extract<F, 'allowFiltering' | 'limit' | `token:${string}`>> extends true ? false : true,
  `Counting ${T['name']} reads the whole table. Name a partition, or accept a scan with allowFiltering().`
>

export const countFault = ({ name }: Layout, facts: Facts): Fault =>
  unless(
    facts.any(...RESTRICTING, 'token') || facts.has('allowFiltering') || facts.has('limit'),
    `Counting ${name} reads the whole table. Name a partition, or accept a scan with allowFiltering().`,
  )

type Finding =
  'allowFiltering' | 'limit' | 'perPartitionLimit' | 'reverse' | `${'asc' | 'desc' | 'token' | 'nearest'}:${string}`
type Writing =
  | 'insert'
  | 'remove'
  | 'ttl'
  | 'timestamp'
  | 'ifExists'
  | 'ifNotExists'
  | `${'set' | 'edit' | 'if' | 'overwritten'}:${string}`

/** `updateAll` and `deleteAll` find rows as a read does, and then write each by its key. */
export type EachFault<T extends AnyTable, F, Action extends 'update' | 'delete'> = First<
  [
    If<
      Has<F, Action extends 'update' ? 'insert' | 'remove' : 'insert'>,
      `${Action}All() takes a query of ${T['name']} that finds the rows to ${Action}.`
    >,
    Misassembled<T, Exclude<F, Finding> | (Action extends 'delete' ? 'remove' : never)>,
    ReadFault<T, Exclude<F, Writing>>,
  ]
>
