import type { ReadPlan } from '@ringlet/query/internal'
import { comparatorFor, compareParts, type Comparator } from '../codec/compare.js'
import type { Row, RowReader } from '../codec/rows.js'
import type { Feed, Position } from './feed.js'
import { directed, sortKeyAt, sortKeyText, type MergeOrder, type SortKey } from './merge.js'
import { RowSink, type BoundRead } from './reading.js'

/** A plan that also selects what places a row on the ring, and the order of those cells. */
export interface RingPlan extends MergeOrder {
  readonly plan: ReadPlan
}

function placed(plan: ReadPlan): RingPlan {
  const { layout, selectors } = plan
  // Partitions that share a token go by their keys' bytes, in which each of several parts has its length before it.
  const byBytes: Comparator = (a, b) => (layout.partitionKey.length > 1 && a.length - b.length) || a.compare(b)
  return {
    plan: { ...plan, selectors: [...selectors, { fn: 'token' }] },
    cells: [selectors.length, ...layout.key.map((key) => selectors.findIndex(({ column }) => column === key))],
    comparators: [
      comparatorFor({ kind: 'bigint' }),
      ...layout.partitionKey.map(() => byBytes),
      ...layout.clustering.map(({ type, descending }) => directed(comparatorFor(type), descending)),
    ],
  }
}

/** A plan that also gives each partition that has static values and no rows, as a row whose other columns are null. */
function keepingBare(plan: ReadPlan): ReadPlan {
  return {
    ...plan,
    presence: undefined,
    outputs: plan.outputs.map((each) => ({ ...each, absent: each.absent ?? (() => null) })),
  }
}

const ringPlans = { usual: new WeakMap<ReadPlan, RingPlan>(), keepingBare: new WeakMap<ReadPlan, RingPlan>() }

export function ringPlanOf(plan: ReadPlan, keepsBare: boolean): RingPlan {
  const known = keepsBare ? ringPlans.keepingBare : ringPlans.usual
  const ring = known.get(plan) ?? placed(keepsBare ? keepingBare(plan) : plan)
  known.set(plan, ring)
  return ring
}

/**
 * The rows of one range of a scan. Its position is a page and the key of the last row given. A count of rows into the
 * page would not do: a job that deletes what it reads would pass over as many that it has not seen.
 */
export class TokenRange {
  #state: string | undefined
  /** The last row given before this range was opened, until a later one is met. */
  #resumed: SortKey | undefined
  #last: { readonly reader: RowReader; readonly bytes: Buffer; readonly offset: number } | undefined

  constructor(
    readonly index: number,
    private readonly read: BoundRead,
    readonly feed: Feed,
    private readonly order: MergeOrder,
    position: Position,
  ) {
    this.#resumed = sortKeyAt(position)
  }

  get position(): Position {
    const last = this.#last
    last?.reader.load(last.bytes, last.offset)
    return { state: this.#state, after: sortKeyText(last ? this.#keyOf(last.reader, last.bytes) : this.#resumed) }
  }

  async refilled(): Promise<this> {
    this.#state = this.feed.position.state
    await this.feed.refill(Infinity)
    return this
  }

  /** The next row at hand, if any. */
  next(): Row | undefined {
    const rows = new RowSink(this.read, 1)
    const sink = {
      wanted: 1,
      accept: (reader: RowReader, bytes: Buffer): void => {
        if (this.#resumed && compareParts(this.#keyOf(reader, bytes), this.#resumed, this.order.comparators) <= 0)
          return
        const { offset } = reader
        rows.accept(reader, bytes)
        sink.wanted = rows.wanted
        this.#resumed = undefined
        this.#last = { reader, bytes, offset }
      },
    }
    this.feed.drain(sink)
    return rows.rows[0]
  }

  #keyOf(reader: RowReader, bytes: Buffer): SortKey {
    return this.order.cells.map((cell) => reader.cell(bytes, cell))
  }
}
