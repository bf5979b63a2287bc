import type { Consistency } from '@ringlet/query'
import type { Either } from 'fp-ts/lib/Either.js'
import { setTimeout as sleep } from 'node:timers/promises'
import type { WireColumn } from '../codec/wire-type.js'
import {
  Aborted,
  asRingletError,
  Closed,
  OutcomeUnknown,
  Refused,
  Timeout,
  Unavailable,
  type RingletError,
} from '../errors.js'
import { checkCount } from '../session/settings.js'
import { left, right } from '../task.js'
import type { Deadline } from './deadline.js'
import { Limiter, type Limits } from './limiter.js'
import {
  Fault,
  type BatchKind,
  type Effect,
  type Page,
  type Readiness,
  type Request,
  type Template,
  type Transport,
} from './transport.js'

/** One request to the cluster, once it has ended. It holds no bound values. */
export interface QueryEvent {
  /** The statement, or those of a batch on a line each. */
  readonly cql: string
  readonly keyspace: string
  /** Unknown for raw CQL. */
  readonly table: string | undefined
  readonly batch: BatchKind | undefined
  readonly consistency: Consistency
  /** In milliseconds, over all attempts. */
  readonly duration: number
  readonly attempts: number
  readonly coordinator: string | undefined
  readonly rows: number
  /** The server's own, which may quote a key. */
  readonly warnings: readonly string[]
  readonly error: RingletError | undefined
}

export interface EngineOptions extends Limits {
  /** Hears of each request once it has ended. What it throws is ignored. */
  readonly onQuery?: ((event: QueryEvent) => unknown) | undefined
}

/** Hooks that begin later than this after `close` get no more calls, or steady traffic could keep the cluster open. */
const CLOSING_GRACE_MS = 10_000
const MAX_ATTEMPTS = 3
const FIRST_BACKOFF_MS = 20

const isRepeatable = (effect: Effect): boolean => effect === 'read' || effect === 'repeatable write'

function failure(thrown: unknown, effect: Effect, inDoubt: boolean): RingletError {
  const why = thrown instanceof Fault ? thrown : asRingletError(thrown)
  const reason = why instanceof Fault ? why.reason : why
  if (inDoubt && !isRepeatable(effect)) {
    return new OutcomeUnknown(
      `The write may or may not have landed, and is not safe to repeat: read to find out. ${why.message}`,
      reason,
    )
  }
  if (why instanceof Aborted || why instanceof Timeout) return why
  if (inDoubt && effect !== 'read')
    return new Timeout(`The write may have landed, and is safe to repeat. ${why.message}`, reason)
  if (!(why instanceof Fault)) return why
  return new { refused: Refused, unavailable: Unavailable, 'in doubt': Timeout }[why.verdict](why.message, reason)
}

/** Runs calls on a transport: it retries what is safe, ends them by their deadlines, and lets them finish on close. */
export class Engine {
  readonly transport: Transport
  readonly #onQuery: ((event: QueryEvent) => unknown) | undefined
  readonly #limiter: Limiter
  #calls = 0
  #hosted = 0
  #hostsUntil = Infinity
  #drained: (() => void) | undefined
  #closing: Promise<void> | undefined

  constructor(transport: Transport, { onQuery, maxInFlight = 1024, maxQueued = 50_000 }: EngineOptions = {}) {
    this.#limiter = new Limiter(checkCount('maxInFlight', maxInFlight), checkCount('maxQueued', maxQueued))
    this.transport = transport
    this.#onQuery = onQuery
  }

  async call<A>(body: () => Promise<A>): Promise<Either<RingletError, A>> {
    if (this.#closing !== undefined && this.#hosted === 0) return left(new Closed())
    this.#calls++
    try {
      return right(await body())
    } catch (thrown) {
      return left(asRingletError(thrown))
    } finally {
      if (--this.#calls === 0) this.#drained?.()
    }
  }

  /** Runs a part of a call that may make calls of its own, such as a hook. While one runs, a closing engine takes calls. */
  async hosting<A>(work: () => Promise<A>): Promise<A> {
    if (performance.now() > this.#hostsUntil) return work()
    this.#hosted++
    try {
      return await work()
    } finally {
      this.#hosted--
    }
  }

  close(): Promise<void> {
    this.#hostsUntil = Math.min(this.#hostsUntil, performance.now() + CLOSING_GRACE_MS)
    this.#closing ??= new Promise<void>((resolve) => {
      this.#drained = resolve
      if (this.#calls === 0) resolve()
    }).then(() => this.transport.close())
    return this.#closing
  }

  describe(template: Template, deadline: Deadline): Promise<readonly WireColumn[]> {
    return this.#attempt(() => this.transport.describe(template), 'read', deadline)
  }

  readiness(keyspace: string, deadline: Deadline): Promise<Readiness> {
    return this.#attempt(() => this.transport.readiness(keyspace), 'read', deadline)
  }

  send(request: Request, deadline: Deadline): Promise<Page> {
    const once = (): Promise<Page> => this.transport.send(request, deadline.left)
    return this.#onQuery === undefined
      ? this.#attempt(once, request.effect, deadline)
      : this.#observed(request, once, deadline)
  }

  async #attempt<A>(once: () => Promise<A>, effect: Effect, deadline: Deadline): Promise<A> {
    // Once an attempt is in doubt, no later failure can prove that the write did not land.
    let inDoubt = false
    for (let attempt = 1; ; attempt++) {
      let sent: Promise<A> | undefined
      try {
        deadline.check()
        const turn = this.#limiter.enter(deadline)
        if (turn !== undefined) await turn
        // A request keeps its place until the server has answered, even if its call has given up.
        sent = once()
        sent.then(this.#limiter.leave, this.#limiter.leave)
        return await deadline.race(sent)
      } catch (thrown) {
        inDoubt ||= thrown instanceof Fault ? thrown.verdict === 'in doubt' : sent !== undefined
        const again =
          thrown instanceof Fault && thrown.transient && attempt < MAX_ATTEMPTS && (!inDoubt || isRepeatable(effect))
        if (!again) throw failure(thrown, effect, inDoubt)
      }
      await deadline.race(sleep(FIRST_BACKOFF_MS * 4 ** (attempt - 1) * (0.5 + Math.random())))
    }
  }

  async #observed(request: Request, once: () => Promise<Page>, deadline: Deadline): Promise<Page> {
    const started = performance.now()
    let attempts = 0
    const tell = (page: Page | undefined, error: RingletError | undefined): void => {
      const [{ template }] = request.statements
      const event: QueryEvent = {
        cql: request.statements.map((each) => each.template.cql).join(';\n'),
        keyspace: template.keyspace,
        table: template.plan?.layout.name,
        batch: request.batch,
        consistency: request.consistency,
        duration: performance.now() - started,
        attempts,
        coordinator: page?.coordinator,
        rows: page?.count ?? 0,
        warnings: page?.warnings ?? [],
        error,
      }
      // A listener that throws or rejects must not change the call's result.
      new Promise((resolve) => resolve(this.#onQuery?.(event))).catch(() => undefined)
    }
    const counted = (): Promise<Page> => {
      attempts++
      return once()
    }
    try {
      const page = await this.#attempt(counted, request.effect, deadline)
      tell(page, undefined)
      return page
    } catch (thrown) {
      tell(undefined, asRingletError(thrown))
      throw thrown
    }
  }
}
