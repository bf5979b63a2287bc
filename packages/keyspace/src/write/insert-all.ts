import { isChangeset } from '@ringlet/changeset/internal'
import { IllegalQuery, type RunOptions, type Statement } from '@ringlet/query'
import { planOf, readSlot, type Clause, type WritePlan } from '@ringlet/query/internal'
import { InvalidValue, type AnyTable } from '@ringlet/schema'
import { isTable, layoutOf } from '@ringlet/schema/internal'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { asRingletError, type RingletError } from '../errors.js'
import { keyIdentity } from '../read/by-key.js'
import { inBulk, type Call, type Session } from '../session/session.js'
import { checkCount } from '../session/settings.js'
import { left } from '../task.js'
import { BulkQueue } from './bulk-queue.js'
import { cellsOf, fromValues, insertsPlainly } from './from-values.js'
import { fromChangeset, fromStatement, hasHooks, naming, type Intent } from './intent.js'
import { clausesIn, type AnyWriteOptions } from './options.js'
import { PartitionBuffer } from './partition-buffer.js'
import { filledIn, perform } from './perform.js'
import { bindWrite, send } from './send.js'

export interface InsertAllOptions extends RunOptions {
  readonly ttl?: number | undefined
  /** The most requests in flight; 256 by default, and 2 for a table with an index on a vector. */
  readonly concurrency?: number | undefined
  /** The most rows of one partition in a request; 100 by default. */
  readonly batchSize?: number | undefined
  /** Called after each request that succeeds, with the number of rows written so far. */
  readonly onProgress?: ((progress: { written: number }) => unknown) | undefined
  /**
   * Hears of each row that can't be written as it is, with its position in the input: one that is invalid or too large,
   * has a unique value that is taken, or exists in a table with a lock. The row is then skipped, and the load goes on.
   */
  readonly onRefused?: ((error: RingletError, row: unknown, position: number) => unknown) | undefined
  /** Checks every row, before hooks included, and writes none. It can't tell whether a unique value is taken. */
  readonly dryRun?: boolean | undefined
}

const REFUSALS: readonly RingletError['_tag'][] = ['InvalidChangeset', 'InvalidValue', 'TooLarge', 'NotApplied']

/** What became of the rows, by their positions in the input. Every other position below `taken` was written. */
interface Report {
  /** How many rows were taken from the input. The rest were never looked at. */
  readonly taken: number
  readonly written: number
  readonly notWritten: readonly number[]
  readonly inDoubt: readonly number[]
}

/** The error that stopped an `insertAll`, with its own tag, and a report. */
export type InsertAllError = RingletError & { readonly report: Report }

const NOTHING: Report = { taken: 0, written: 0, notWritten: [], inDoubt: [] }

function iteratorOf(rows: unknown): Iterator<unknown> | AsyncIterator<unknown> {
  const source = (typeof rows === 'object' ? rows : null) as Partial<Iterable<unknown> & AsyncIterable<unknown>> | null
  const iterator = source?.[Symbol.asyncIterator]?.() ?? source?.[Symbol.iterator]?.()
  if (iterator === undefined) throw new InvalidValue(['rows'], 'must be an iterable or an async iterable')
  return iterator
}

/** Cassandra 5.0.9 fails writes to an indexed vector once more than its cores, and one, come at once: CASSANDRA-21644. */
const usualWidth = (table: AnyTable): number =>
  layoutOf(table).columns.some(({ type, indexes }) => type.kind === 'vector' && indexes.length > 0) ? 2 : 256

/** One bulk load under way. */
class Load {
  #taken = 0
  readonly #call: Call
  readonly #extras: readonly Clause[]
  /** The steps that every row's statement has, so that all have one plan. */
  readonly #shared: readonly Clause[]
  #plan: WritePlan | undefined
  readonly #plainly: boolean
  readonly #dryRun: boolean
  readonly #onRefused: InsertAllOptions['onRefused']
  readonly #queue: BulkQueue
  readonly #buffer: PartitionBuffer
  /** Whether each row needs more than its insert, and so can't share a batch. */
  readonly #oneByOne: boolean
  /** The last write of each key that is under way, for a later row with that key to wait for. */
  readonly #latest = new Map<string, Promise<void>>()

  constructor(
    private readonly session: Session,
    private readonly table: AnyTable,
    options: InsertAllOptions & AnyWriteOptions,
    private readonly takesUpdates: boolean,
  ) {
    const call = (this.#call = inBulk(session.call('write', [], options)))
    this.#extras = clausesIn(options)
    if (this.#extras.some(({ kind }) => kind !== 'ttl'))
      throw new IllegalQuery('insertAll() dates its rows itself, and takes no condition. Use insert() for those.')
    // Counters take no insert, so a load of them holds only updates.
    if (!(takesUpdates && layoutOf(table).hasCounters)) {
      const sample: Clause[] = [{ kind: 'insert', value: {} }, ...this.#extras]
      const { layout, ttl } = planOf({ table, clauses: sample }, 'write')
      if (ttl !== undefined) readSlot(layout, ttl, sample)
    }
    const { onProgress, onRefused, dryRun = false } = options
    for (const [name, callback] of Object.entries({ onProgress, onRefused }))
      if (callback !== undefined && typeof callback !== 'function') throw new InvalidValue([name], 'must be a function')
    this.#onRefused = onRefused
    this.#dryRun = dryRun
    this.#shared = filledIn(call, { table, action: 'insert', clauses: this.#extras, row: {} }).clauses
    this.#plainly = insertsPlainly(session, table)
    this.#oneByOne = session.isGuarded(table) || hasHooks(session, table)
    const queue = (this.#queue = new BulkQueue(
      checkCount('concurrency', options.concurrency ?? usualWidth(table)),
      onProgress && ((progress) => this.#watch(onProgress(progress))),
    ))
    this.#buffer = new PartitionBuffer(checkCount('batchSize', options.batchSize ?? 100), ({ writes, rows, bytes }) =>
      queue.push({
        rows,
        bytes,
        run: async () => dryRun || send(call, writes, writes.length > 1 ? 'unlogged' : undefined, undefined),
      }),
    )
  }

  get report(): Report {
    const { written, notWritten, inDoubt } = this.#queue
    const rising = (a: number, b: number): number => a - b
    return { taken: this.#taken, written, notWritten: notWritten.toSorted(rising), inDoubt: inDoubt.toSorted(rising) }
  }

  /** A callback's promise is not waited for, but its rejection must stop the load and not the process. */
  #watch(result: unknown): void {
    if (result instanceof Promise) result.catch((thrown: unknown) => (this.#queue.failure ??= asRingletError(thrown)))
  }

  #skips(thrown: unknown, row: unknown, position: number): boolean {
    const error = asRingletError(thrown)
    if (this.#onRefused === undefined || !REFUSALS.includes(error._tag)) return false
    this.#watch(this.#onRefused(error, row, position))
    return true
  }

  /** After a row that is refused, or a source that throws, the rows before it are still written. */
  async run(iterator: Iterator<unknown> | AsyncIterator<unknown>): Promise<void> {
    const queue = this.#queue
    try {
      while (queue.failure === undefined) {
        this.#call.deadline.check()
        let next = iterator.next()
        if ('then' in next) {
          this.#buffer.linger()
          next = await this.#call.deadline.race(next)
        }
        if (next.done === true) break
        const position = this.#taken++
        try {
          const adding = this.#add(next.value, position)
          if (adding !== undefined) await adding
        } catch (thrown) {
          queue.notWritten.push(position)
          if (!this.#skips(thrown, next.value, position)) throw naming(`Row ${position} for ${this.table.name}`, thrown)
        }
        if (queue.isBackedUp) await queue.untilRoom()
      }
    } catch (thrown) {
      // Past the deadline nothing is sent, so the rows still held are known not to be written.
      try {
        this.#call.deadline.check()
      } catch (ended) {
        queue.failure ??= asRingletError(ended)
      }
      // A request that failed before this is the cause to report, and may have left rows in doubt.
      throw queue.failure ?? thrown
    } finally {
      this.#buffer.flush()
      await queue.untilIdle()
      // Lets a generator clean up. One that is stuck must not hold up the result.
      new Promise((resolve) => resolve(iterator.return?.())).catch(() => undefined)
    }
    if (queue.failure !== undefined) throw queue.failure
  }

  /** It is a promise only if something must be waited for, which for most rows nothing is. */
  #add(row: unknown, position: number): Promise<void> | undefined {
    const { session, table } = this
    if (this.takesUpdates && isTable((row as Partial<Statement>).table)) {
      return fromStatement(session, table, [...(row as Statement).clauses, ...this.#extras]).then((intent) =>
        this.#alone(intent as Intent, row, position, (update) => perform(this.#call, [update])),
      )
    }
    if (isChangeset(row) && row.schema !== table)
      throw new IllegalQuery(`Expected a changeset of ${table.name}, and not of another table.`)
    if (this.#plainly && !isChangeset(row))
      return this.#hold({ kind: 'insert', value: row, cells: cellsOf(table, row) }, position)
    const intent = isChangeset(row)
      ? fromChangeset(session, 'insert', row, this.#extras).then((made) => made.intent as Intent)
      : fromValues(session, table, row, this.#extras)
    return intent instanceof Promise
      ? intent.then((made) => this.#enqueue(made, row, position))
      : this.#enqueue(intent, row, position)
  }

  /** Queues a row's write as a request of its own. */
  #alone(intent: Intent, row: unknown, position: number, write: (intent: Intent) => Promise<void>): void {
    const run = async (): Promise<boolean> => {
      try {
        await (this.#dryRun ? bindWrite(this.#call, intent) : write(intent))
        return true
      } catch (thrown) {
        if (this.#skips(thrown, row, position)) return false
        throw thrown
      }
    }
    this.#queue.push({ rows: [position], bytes: 0, run })
  }

  #enqueue(intent: Intent, row: unknown, position: number): Promise<void> | undefined {
    if (this.#oneByOne) {
      this.#alone(intent, row, position, (insert) => this.#inKeyOrder(insert))
      return undefined
    }
    const [insert] = intent.clauses
    return this.#hold(insert as Clause, position)
  }

  #hold(insert: Clause, position: number): Promise<void> | undefined {
    // Each row has a later timestamp than the one before, so the later of two wins in whatever order they land.
    const clauses: Clause[] = [insert, { kind: 'timestamp', value: BigInt(this.session.clock.next()) }, ...this.#shared]
    const statement = { table: this.table, clauses }
    const write = bindWrite(this.#call, statement, (this.#plan ??= planOf(statement, 'write')))
    if (write instanceof Promise) return write.then((bound) => this.#buffer.add(bound, position))
    this.#buffer.add(write, position)
    return undefined
  }

  #inKeyOrder(intent: Intent): Promise<void> {
    const layout = layoutOf(this.table)
    const key = keyIdentity(layout, layout.key, intent.row)
    const write = (): Promise<void> => perform(this.#call, [intent])
    const mine = this.#latest.get(key)?.then(write, write) ?? write()
    this.#latest.set(key, mine)
    return mine.finally(() => this.#latest.get(key) === mine && this.#latest.delete(key))
  }
}

/** With `takesUpdates`, a row may also be an update of the table, as one of counters or of static columns alone must be. */
export const insertAll =
  (
    session: Session,
    table: AnyTable,
    rows: unknown,
    options: InsertAllOptions | undefined,
    takesUpdates = false,
  ): TaskEither<InsertAllError, { count: number }> =>
  async () => {
    let load: Load | undefined
    const result = await session.task(async () => {
      load = new Load(session, table, options ?? {}, takesUpdates)
      await load.run(iteratorOf(rows))
      return { count: load.report.written }
    })()
    if (result._tag === 'Right') return result
    const { taken, written, notWritten, inDoubt } = load?.report ?? NOTHING
    const error = result.left
    if (taken > 0)
      error.message += ` Of the ${taken} rows taken, ${written} were written, ${notWritten.length} were not, and ${inDoubt.length} are in doubt: see the error's report.`
    return left(Object.assign(error, { report: { taken, written, notWritten, inDoubt } }))
  }
