import { Aborted, type Task } from '@ringlet/keyspace'
import { InvalidValue } from '@ringlet/schema'
import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { asError, InvalidRecord, isPassing, settled, task, type StreamError } from '../errors.js'
import type { Store } from '../log/store.js'
import { checkOptions } from '../options.js'
import type { Position, StreamRecord } from '../record.js'
import { Checkpoints } from './checkpoints.js'
import { Cursor, type Page } from './cursor.js'
import { READER_CHECKS, startsOf, type ReaderOptions } from './reader-options.js'

/** Gives each shard's records in order, and the shards in turn. It is read once, and iterating throws a `StreamError`. */
export interface Reader<Data> extends AsyncIterable<StreamRecord<Data>> {
  /** Fetches no more. What has been fetched is still handed out. */
  readonly stop: () => void
  /** Records, for the reader's client, the last record of each shard that was handed out. */
  readonly checkpoint: () => Task<void>
}

const FIRST_POLL_MS = 10

/** A page that was fetched, or why none can be. */
type Arrival = { readonly page: Page; readonly cursor: Cursor } | { readonly error: StreamError }

export class StreamReader<Data> implements Reader<Data> {
  /** By shard: the last sequence that was handed out, and the last after which the next was asked for. */
  readonly #handedOut = new Map<number, number>()
  readonly finished = new Map<number, number>()
  readonly #arrivals: Arrival[] = []
  readonly #stopping = new AbortController()
  readonly #checkpoints: Checkpoints | undefined
  readonly #pollEvery: number
  readonly #patience: number
  readonly #open: () => Promise<Cursor[]>
  #opened: Promise<Cursor[]> | undefined
  #fetching = 0
  #wake: (() => void) | undefined
  #isIterated = false

  constructor(
    private readonly store: Store,
    private readonly options: ReaderOptions,
  ) {
    checkOptions(options, READER_CHECKS)
    const { from, to, follow = true, client, pollEvery = 500, patience = 60_000 } = options
    const starts = startsOf(store, options)
    const resumes = [...starts.values()].includes('checkpoint')
    this.#checkpoints = client === undefined && !resumes ? undefined : new Checkpoints(store, client)
    this.#pollEvery = pollEvery
    this.#patience = patience
    setMaxListeners(0, this.#stopping.signal)

    this.#open = async () => {
      await this.#patiently(() => store.check())
      const marks = resumes ? await this.#patiently(async () => this.#checkpoints?.load()) : undefined
      const opening = Array.from(starts, async ([shard, start]) => {
        const [cursor, mark] = [new Cursor(store, shard, { to, follow }), marks?.get(shard)]
        const first = await this.#patiently(() =>
          cursor.open(start !== 'checkpoint' ? start : mark === undefined ? 'start' : mark + 1),
        )
        // Where it began is a checkpoint too, or the next run could not tell what it has missed.
        if (first !== undefined && mark === undefined) this.#dealtWith({ shard, sequence: first - 1 })
        return cursor
      })
      return Promise.all(opening)
    }
    // The latest is that of now, and not of whenever the reading begins.
    if (from === 'latest')
      store.opening = Promise.allSettled([store.opening, (this.#opened = this.#open())]).then(() => undefined)
  }

  readonly stop = (): void => this.#stopping.abort()

  readonly checkpoint = (): Task<void> => task(() => this.save(this.#handedOut))

  async save(marks: ReadonlyMap<number, number>): Promise<void> {
    await (this.#checkpoints ?? new Checkpoints(this.store, undefined)).save(marks)
  }

  get #isStopped(): boolean {
    return this.#stopping.signal.aborted || this.options.signal?.aborted === true
  }

  /** Waits twice as long with each round, up to `pollEvery`, or for a `share` of that. */
  #pause(round: number, share = 1): Promise<void> {
    const milliseconds = Math.min(this.#pollEvery, FIRST_POLL_MS * 2 ** round) * share
    return sleep(milliseconds, undefined, { signal: this.#stopping.signal }).catch(() => undefined)
  }

  /** Rides out a fault that passes. It gives `undefined` if the reader is stopped meanwhile. */
  async #patiently<A>(work: () => Promise<A>): Promise<A | undefined> {
    const until = performance.now() + this.#patience
    for (let round = 0; !this.#isStopped; round++) {
      try {
        return await work()
      } catch (thrown) {
        if (!isPassing(thrown) || performance.now() >= until) throw thrown
      }
      await this.#pause(round)
    }
    return undefined
  }

  /** Looks at a shard until it has a page, or no more. A shard has one page waiting at most, so none can crowd others out. */
  async #fetch(cursor: Cursor): Promise<void> {
    this.#fetching++
    try {
      for (let round = 0; !this.#isStopped && !cursor.isDone; round++) {
        const page = await this.#patiently(() => cursor.fetch())
        if (page !== undefined) {
          this.#arrivals.push({ page, cursor })
          break
        }
        if (!(cursor.isDone as boolean)) await this.#pause(round, 1 - Math.random() / 4)
      }
    } catch (thrown) {
      this.#arrivals.push({ error: asError(thrown) })
    }
    this.#fetching--
    this.#wake?.()
  }

  /** A generator's own `return` would wait behind a `next` that is waiting for records. */
  [Symbol.asyncIterator](): AsyncIterator<StreamRecord<Data>> {
    const records = this.#records()
    const end = records.return.bind(records)
    return Object.assign(records, {
      return: (value: unknown) => {
        this.stop()
        return end(value)
      },
    })
  }

  async *#records(): AsyncGenerator<StreamRecord<Data>> {
    if (this.#isIterated) throw new InvalidValue(['reader'], 'has been iterated already. Call read() for another')
    this.#isIterated = true
    const { signal, onExpired, onInvalidRecord } = this.options
    const abort = (): void => {
      this.stop()
      this.#wake?.()
    }
    const checkSignal = (): void => {
      if (signal?.aborted) throw new Aborted(signal.reason)
    }
    signal?.addEventListener('abort', abort)
    try {
      checkSignal()
      for (const cursor of await (this.#opened ?? this.#open())) void this.#fetch(cursor)
      while (this.#fetching > 0 || this.#arrivals.length > 0) {
        checkSignal()
        const arrival = this.#arrivals.shift()
        if (arrival === undefined) await new Promise<void>((wake) => (this.#wake = wake))
        else if ('error' in arrival) throw arrival.error
        else {
          void this.#fetch(arrival.cursor)
          const { shard, chunks, first, expired } = arrival.page
          if (expired !== undefined) await this.#skip(expired, onExpired, { shard, sequence: expired.last })
          for (const chunk of chunks) {
            for (let sequence = Math.max(first, chunk.first); sequence <= chunk.last; sequence++) {
              checkSignal()
              const unpacked = this.store.codec.unpack(chunk.records[sequence - chunk.first] as Uint8Array, {
                shard,
                sequence,
              })
              if (unpacked instanceof InvalidRecord) await this.#skip(unpacked, onInvalidRecord, unpacked)
              else {
                this.#handedOut.set(shard, sequence)
                // The stream's schema has parsed it.
                yield { shard, sequence, at: new Date(chunk.at), data: unpacked.data as Data }
                this.finished.set(shard, sequence)
              }
            }
          }
        }
      }
      checkSignal()
    } catch (thrown) {
      throw asError(thrown)
    } finally {
      this.stop()
      signal?.removeEventListener('abort', abort)
    }
  }

  /** What has been reported counts as dealt with, or a checkpoint would lead back to it. */
  async #skip<E extends Error>(
    error: E,
    listener: ((error: E) => unknown) | undefined,
    position: Position,
  ): Promise<void> {
    if (listener === undefined) throw error
    await settled(listener(error))
    this.#dealtWith(position)
  }

  #dealtWith({ shard, sequence }: Position): void {
    this.#handedOut.set(shard, sequence)
    this.finished.set(shard, sequence)
  }
}
