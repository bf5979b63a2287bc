// A write is worked out whole before any of it is applied, so one that is refused leaves nothing.
import type { WritePlan } from '@ringlet/query/internal'
import { isKey } from '@ringlet/schema/internal'
import { refusal, unsupported } from '../refusal.js'
import type { LiveRow } from '../store/live-row.js'
import type { Partition, Slice } from '../store/partition.js'
import { beats, later, NEVER, Row, type Cell } from '../store/row.js'
import type { Table } from '../store/table.js'
import type { Binding } from './binding.js'
import { changesOf, counterValue, EMPTY, type Change, type Stamp } from './changes.js'
import { partitionKeysOf, pathOf, slicesOf } from './locate.js'
import { checkIndexable } from './vectors.js'

export type Write = Binding<WritePlan>

interface InPartition {
  readonly table: Table
  readonly partitionKey: readonly Buffer[]
}

export interface RowEdit extends InPartition {
  /** `undefined` for the static columns. */
  readonly key: readonly Buffer[] | undefined
  readonly marker: Cell | undefined
  readonly changes: readonly Change[]
}

interface Deletion extends InPartition {
  /** `undefined` for the whole partition. */
  readonly slice: Slice | undefined
  readonly timestamp: bigint
}

export type Mutation = RowEdit | Deletion

/** The partitions that a write names, and the rows in them, unless it is about the partitions alone. */
export function targetsOf(write: Write): { partitionKeys: Buffer[][]; slices: Pick<Slice, 'prefix'>[] | undefined } {
  const { plan, table } = write
  if (plan.kind !== 'insert') {
    const { prefix, bounds } = pathOf(plan)
    const namesRows = prefix.length + bounds.length > 0 || table.clustering.length === 0
    return { partitionKeys: partitionKeysOf(write) ?? [], slices: namesRows ? slicesOf(write) : undefined }
  }
  const [partitionKey = [], prefix = []] = [table.partitionKey, table.clustering].map((columns) =>
    columns.map(({ name }) => {
      const value = write.cell(plan.assignments.find(({ column }) => column.name === name)?.slot)
      if (value == null) throw refusal(`${name} is part of the key, and has no value`)
      return value
    }),
  )
  return { partitionKeys: [partitionKey], slices: [{ prefix }] }
}

/** The last second at which a value can expire, in the storage format that Cassandra 5.0 uses by default. */
const LAST_EXPIRY = 2 ** 31 - 2

function stampOf(write: Write, timestamp: bigint): Stamp {
  const { plan, table, second } = write
  const ttl = write.cell(plan.ttl)?.readInt32BE() ?? Number(table.model.options.get('default_time_to_live') ?? 0)
  if (ttl > 0 && second + ttl > LAST_EXPIRY)
    throw refusal(`a TTL of ${ttl} seconds ends after 2038-01-19, the last date for one`)
  for (const { notAfter } of plan.assignments) {
    // A server says so in these words, by which the guard knows it.
    if (notAfter && write.value(notAfter).readBigInt64BE() < write.millisecond) throw refusal('/ by zero')
  }
  return {
    timestamp: write.cell(plan.timestamp)?.readBigInt64BE() ?? timestamp,
    expiry: ttl > 0 ? second + ttl : undefined,
  }
}

function checkChanges({ table, partitionKey, key, changes }: RowEdit): void {
  for (const change of changes) {
    const { name, type } = change.column
    const index = table.model.indexes.find(({ column, using }) => column === name && using === 'sai')
    if (index && type.kind === 'vector' && 'cell' in change && change.cell.value)
      checkIndexable(index.options, change.cell.value)
    const partition = 'by' in change ? table.find(partitionKey) : undefined
    if (partition && wasDeleted(table, partition, key, name))
      throw unsupported(
        `can't change ${table.model.name}.${name} after it was deleted, since Cassandra leaves undefined what such a counter holds`,
      )
  }
}

function wasDeleted(table: Table, partition: Partition, key: RowEdit['key'], name: string): boolean {
  const row = key ? partition.findRow(table.clustering, key) : partition.statics
  const cell = row?.columns.get(name) as Cell | undefined
  return cell !== undefined && cell.timestamp <= later(partition.deletedAt, row?.deletedAt ?? NEVER)
}

export function mutationsOf(write: Write, timestamp: bigint): Mutation[] {
  const { plan, table, second } = write
  const { partitionKeys, slices } = targetsOf(write)
  if (plan.kind === 'delete') {
    const at = write.cell(plan.timestamp)?.readBigInt64BE() ?? timestamp
    const ranges = slices && table.clustering.length > 0 ? slicesOf(write) : [undefined]
    return partitionKeys.flatMap((partitionKey) =>
      ranges.map((slice) => ({ table, partitionKey, slice, timestamp: at })),
    )
  }

  const stamp = stampOf(write, timestamp)
  const assigned = plan.assignments.filter(({ column }) => !isKey(column))
  const [statics = [], regulars = []] = ['static', 'regular'].map((role) =>
    assigned.filter(({ column }) => column.role === role),
  )
  // A compact table has no markers, except that one with no other column stores an empty cell.
  const isMarked = plan.kind === 'insert' && (!table.model.compact || assigned.length === 0)
  const edit = (partitionKey: Buffer[], key: RowEdit['key']): RowEdit => {
    const before = (): LiveRow | undefined => table.rowAt(table.find(partitionKey), key, second)
    const marker = key && isMarked ? { path: undefined, value: EMPTY, ...stamp } : undefined
    return { table, partitionKey, key, marker, changes: changesOf(write, key ? regulars : statics, stamp, before) }
  }
  // The static columns are edited once for each row that is named, so a counter among them counts as often.
  const edits = partitionKeys.flatMap((partitionKey) =>
    (slices ?? [undefined]).flatMap((slice) => [
      ...(slice ? [edit(partitionKey, slice.prefix)] : []),
      ...(statics.length > 0 ? [edit(partitionKey, undefined)] : []),
    ]),
  )
  edits.forEach(checkChanges)
  return edits
}

function applyChange(row: Row, change: Change): void {
  const { column } = change
  if ('cell' in change) row.put(column, change.cell)
  else if ('clearedAt' in change) row.groupOf(column).deletedAt = later(row.groupOf(column).deletedAt, change.clearedAt)
  else {
    const held = row.columns.get(column.name) as Cell | undefined
    const value = counterValue((held?.value?.readBigInt64BE() ?? 0n) + change.by)
    row.columns.set(column.name, {
      path: undefined,
      value,
      timestamp: later(change.timestamp, held?.timestamp ?? NEVER),
      expiry: undefined,
    })
  }
}

export function apply(mutation: Mutation): void {
  const { table } = mutation
  const partition = table.obtain(mutation.partitionKey)
  if ('changes' in mutation) {
    const { key, marker, changes } = mutation
    const row = key ? partition.obtainRow(table.clustering, key) : (partition.statics ??= new Row([]))
    if (marker && beats(marker, row.marker)) row.marker = marker
    for (const change of changes) applyChange(row, change)
    if (key) for (const follower of table.followers) follower.follow(partition, row)
    return
  }
  const { slice, timestamp } = mutation
  if (slice !== undefined && slice.prefix.length < table.clustering.length) partition.deleteRange(slice, timestamp)
  else {
    const deleted = slice === undefined ? partition : partition.obtainRow(table.clustering, slice.prefix)
    deleted.deletedAt = later(deleted.deletedAt, timestamp)
  }
}
