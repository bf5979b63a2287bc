import { LEAST_TOKEN, tokenOfKey } from '@ringlet/keyspace/internal'
import { compareKeys, type StoredColumn } from './column.js'
import { later, NEVER, Row } from './row.js'
import { SortedList, type Side } from './sorted-list.js'

/** A stretch of a partition's rows, by their clustering columns. */
export interface Slice {
  /** What all its rows begin with. */
  readonly prefix: readonly Buffer[]
  /** Where a key lies in stored order. Some of those within may still not be held. */
  readonly side: Side<readonly Buffer[]>
  readonly holds: (key: readonly Buffer[]) => boolean
}

/** Where a partition stands on the ring. */
export interface Place {
  readonly token: bigint
  readonly bytes: Buffer
}

/** Only a view can have an empty key. */
export const placeOf = (bytes: Buffer): Place => ({
  token: bytes.length === 0 ? LEAST_TOKEN : tokenOfKey(bytes),
  bytes,
})

export const comparePlaces = (a: Place, b: Place): number =>
  a.token === b.token ? a.bytes.compare(b.bytes) : a.token < b.token ? -1 : 1

export class Partition implements Place {
  readonly token: bigint
  deletedAt = NEVER
  statics: Row | undefined
  readonly rows = new SortedList<Row>()
  /** Kept for the rows that are yet to be written, which may be dated before them. */
  #deletedRanges: { readonly slice: Slice; readonly timestamp: bigint }[] | undefined

  constructor(
    readonly key: readonly Buffer[],
    readonly bytes: Buffer,
  ) {
    this.token = placeOf(bytes).token
  }

  findRow(clustering: readonly StoredColumn[], key: readonly Buffer[]): Row | undefined {
    const [row] = this.rows.within((each) => compareKeys(clustering, each.key, key, true))
    return row
  }

  obtainRow(clustering: readonly StoredColumn[], key: readonly Buffer[], make = () => new Row(key)): Row {
    return this.rows.obtain(
      (each) => compareKeys(clustering, each.key, key, true),
      () => Object.assign(make(), { deletedAt: this.rangeDeletedAt(key) }),
    )
  }

  rangeDeletedAt(key: readonly Buffer[]): bigint {
    let latest = NEVER
    for (const { slice, timestamp } of this.#deletedRanges ?? [])
      if (slice.holds(key)) latest = later(latest, timestamp)
    return latest
  }

  deleteRange(slice: Slice, timestamp: bigint): void {
    ;(this.#deletedRanges ??= []).push({ slice, timestamp })
    for (const row of this.rows.within(({ key }) => slice.side(key)))
      if (slice.holds(row.key)) row.deletedAt = later(row.deletedAt, timestamp)
  }
}
