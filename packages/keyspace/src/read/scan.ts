import type { Statement } from '@ringlet/query'
import { extended, planOf } from '@ringlet/query/internal'
import type { Row } from '../codec/rows.js'
import { LEAST_TOKEN } from '../codec/token.js'
import { asRingletError, InvalidCursor } from '../errors.js'
import { inBulk, type Call, type Session } from '../session/session.js'
import { checkCount, type ReadOptions } from '../session/settings.js'
import { Seal } from './cursor.js'
import { Feed, type Position } from './feed.js'
import { ahead } from './paging.js'
import { bindRead } from './reading.js'
import { ringPlanOf, TokenRange } from './token-range.js'

export interface ScanOptions extends ReadOptions {
  /** How many token ranges are read at once; 4 by default. */
  readonly concurrency?: number | undefined
  /** The `position` of an earlier scan of the table, to go on after the last row that it gave. */
  readonly resume?: string | undefined
}

export interface Scan<R> extends AsyncIterable<R> {
  /** Text to save: it marks the rows given so far, and works in any process. */
  readonly position: string
}

/** The ring is cut the same way whatever the cluster's nodes, so a position outlives a change of them. */
const RANGES = 64
const WIDTH = 2n ** 64n / BigInt(RANGES)

/** Where each unfinished range stands. */
type Progress = [range: number, position: Position][]

/** Reads a statement over the whole ring. It is read once: iterating again goes on from where it stands. */
export class TokenScan implements Scan<Row> {
  #unfinished: Map<number, { readonly position: Position }> | undefined

  constructor(
    private readonly session: Session,
    private readonly query: Statement,
    private readonly options: ScanOptions = {},
    /** Whether it also gives the partitions that have only static values. */
    private readonly keepsBare = false,
  ) {}

  get position(): string {
    return this.#seal().close(Array.from(this.#ranges(), ([index, { position }]) => [index, position]))
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Row> {
    try {
      const call = inBulk(this.session.call('read', [], this.options))
      const waiting = [...this.#ranges().keys()]
      const open = (): Promise<TokenRange>[] =>
        waiting.splice(0, 1).map((index) => ahead(this.session, () => this.#open(call, index)))
      const fetching = Array.from(
        { length: Math.min(RANGES, checkCount('concurrency', this.options.concurrency ?? 4)) },
        open,
      ).flat()

      for (let next = fetching.shift(); next !== undefined; next = fetching.shift()) {
        const range = await next
        const { index, feed } = range
        this.#ranges().set(index, range)
        // Rows are taken one by one, so that the position is exact wherever the consumer stops.
        while (!feed.isDry) {
          call.deadline.check()
          const row = range.next()
          if (feed.done) this.#ranges().delete(index)
          if (row !== undefined) yield row
        }
        if (feed.done) this.#ranges().delete(index)
        fetching.push(...(feed.done ? open() : [ahead(this.session, () => range.refilled())]))
      }
    } catch (thrown) {
      throw asRingletError(thrown)
    }
  }

  async #open(call: Call, index: number): Promise<TokenRange> {
    const start = LEAST_TOKEN + BigInt(index) * WIDTH
    const statement = extended(this.query, [
      { kind: 'token', op: 'gt', value: start },
      { kind: 'token', op: 'lte', value: index === RANGES - 1 ? 2n ** 63n - 1n : start + WIDTH },
    ])
    const ring = ringPlanOf(planOf(statement, 'read'), this.keepsBare)
    const read = await bindRead(call, ring.plan, statement.clauses)
    const position = this.#ranges().get(index)?.position ?? {}
    const feed = read.source(position)
    if (!(feed instanceof Feed)) throw new TypeError('A read by token names no partition, so it is never spread.')
    return new TokenRange(index, read, feed, ring, position).refilled()
  }

  /** A position guards against mix-ups, not against forgery, so its secret is no secret. */
  #seal(): Seal {
    return new Seal('scan', [this.session.config.name, planOf(this.query, 'read').layout.name])
  }

  #ranges(): Map<number, { readonly position: Position }> {
    if (this.#unfinished !== undefined) return this.#unfinished
    const { resume } = this.options
    const progress =
      resume === undefined ? Array.from({ length: RANGES }, (_, i) => [i, {}]) : this.#seal().open(resume)
    if (progress === undefined)
      throw new InvalidCursor(`The position is damaged, or is not from a scan of ${this.query.table.name}.`)
    return (this.#unfinished = new Map((progress as Progress).map(([index, position]) => [index, { position }])))
  }
}
