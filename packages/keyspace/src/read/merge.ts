import { compareParts, type Comparator } from '../codec/compare.js'
import type { RowReader } from '../codec/rows.js'
import { CONCURRENCY, inParallel } from '../session/parallel.js'
import type { Feed, Position, Sink, Source } from './feed.js'

export type SortKey = readonly (Buffer | null)[]

interface Place {
  readonly key: SortKey
  /** Which feed. It settles ties, so that the order is total and a position is exact. */
  readonly from: number
}

/** A feed's next row. */
interface Head extends Place {
  readonly reader: RowReader
  readonly bytes: Buffer
  readonly offset: number
}

export interface MergeOrder {
  readonly cells: readonly number[]
  /** One for each cell, in the reading direction. */
  readonly comparators: readonly Comparator[]
}

/** Each partition is asked for at least this many rows, since any one of them may have all of the next page. */
const LEAST_SHARE = 100

export const directed = (compare: Comparator, descending: boolean): Comparator =>
  descending ? (a, b) => compare(b, a) : compare

export const sortKeyText = (key: SortKey | undefined): Position['after'] =>
  key?.map((part) => part?.toString('base64') ?? null)

export const sortKeyAt = ({ after }: Position): SortKey | undefined =>
  after?.map((part) => (part === null ? null : Buffer.from(part, 'base64')))

/**
 * The rows of several partitions in one order. Its position is the last row's key, so a cursor has the same size
 * whatever the number of partitions.
 */
export class Merge implements Source {
  /** The next row of each feed that has one at hand, the very next one last. */
  readonly #heads: Head[] = []
  /** The feeds whose next row is still on the server. No row can be given out until they have fetched it. */
  #awaited: number[]
  #last: Place | undefined

  constructor(
    private readonly feeds: readonly Feed[],
    private readonly order: MergeOrder,
    private readonly pageSize: number,
    position: Position,
  ) {
    const key = sortKeyAt(position)
    this.#awaited = feeds.map((_, i) => i)
    this.#last = key && { key, from: position.from ?? 0 }
  }

  get done(): boolean {
    return this.#heads.length === 0 && this.#awaited.length === 0
  }

  get position(): Position {
    return { after: sortKeyText(this.#last?.key), from: this.#last?.from }
  }

  async pour(sink: Sink): Promise<void> {
    const awaited = this.#awaited
    const share = Math.max(LEAST_SHARE, Math.ceil(Math.min(sink.wanted, this.pageSize) / this.feeds.length))
    await inParallel(awaited, CONCURRENCY, async (from) => this.feeds[from]?.refill(share))
    this.#awaited = []
    for (const from of awaited) this.#advance(from)

    while (sink.wanted > 0 && this.#awaited.length === 0) {
      const head = this.#heads.pop()
      if (head === undefined) return
      this.#last = head
      head.reader.load(head.bytes, head.offset)
      sink.accept(head.reader, head.bytes)
      this.#advance(head.from)
    }
  }

  #compare(a: Place, b: Place): number {
    return compareParts(a.key, b.key, this.order.comparators) || a.from - b.from
  }

  /** Finds a feed's next row. After a cursor, that passes over the rows that were given out before. */
  #advance(from: number): void {
    const feed = this.feeds[from]
    const sink = {
      wanted: 1,
      accept: (reader: RowReader, bytes: Buffer): void => {
        const head = {
          key: this.order.cells.map((cell) => reader.cell(bytes, cell)),
          from,
          reader,
          bytes,
          offset: reader.offset,
        }
        if (this.#last !== undefined && this.#compare(head, this.#last) <= 0) return
        this.#insert(head)
        sink.wanted = 0
      },
    }
    feed?.drain(sink)
    if (sink.wanted > 0 && feed?.done === false) this.#awaited.push(from)
  }

  #insert(head: Head): void {
    let [low, high] = [0, this.#heads.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (this.#compare(this.#heads[middle] ?? head, head) > 0) low = middle + 1
      else high = middle
    }
    this.#heads.splice(low, 0, head)
  }
}
