import { NotApplied, run, Unavailable, type Keyspace, type Task } from '@ringlet/keyspace'
import type { Call } from '@ringlet/keyspace/internal'
import { from, onlyIf, remove, set, ttl, where } from '@ringlet/query'
import { randomUuid } from '@ringlet/schema'
import { pipe } from 'fp-ts/lib/function.js'
import { waitWhile } from '../apply/settle.js'
import { Ledger, SCOPE, type Entry } from './ledger.js'

const MAX_ATTEMPTS = 5

const partition = pipe(from(Ledger), where({ scope: SCOPE }))

/** The right to migrate a keyspace. It is renewed while its holder lives, and expires when it doesn't. */
export class Lease {
  readonly #id = randomUuid()
  readonly #lost = new AbortController()
  #renewal: NodeJS.Timeout | undefined
  #expiry: NodeJS.Timeout | undefined
  #released = false

  constructor(
    private readonly ledger: Keyspace,
    private readonly seconds: number,
  ) {}

  /** Aborts as soon as the lease may be another's. */
  get signal(): AbortSignal {
    return this.#lost.signal
  }

  async acquire(call: Call, onWait: () => void): Promise<void> {
    let waited = false
    await waitWhile(call, async () => {
      if (await call.deadline.race(this.#hold(null))) return undefined
      if (!waited) onWait()
      waited = true
      return `Another process is migrating ${this.ledger.name}. If it has died, its lease expires by itself.`
    })
    // A write that was in doubt may be what gave the lease, so its time is counted from a fresh one.
    await this.#renew()
  }

  /** Writes a migration's record, if the lease is still held. */
  record({ name, ...entry }: Entry): Promise<void> {
    return this.#write(this.ledger.execute(pipe(partition, where({ name }), set(entry), onlyIf({ holder: this.#id }))))
  }

  forget(name: string): Promise<void> {
    return this.#write(this.ledger.execute(pipe(partition, where({ name }), remove(), onlyIf({ holder: this.#id }))))
  }

  /** If this fails, the lease expires. */
  async release(): Promise<void> {
    this.#released = true
    clearTimeout(this.#renewal)
    clearTimeout(this.#expiry)
    await this.ledger.execute(pipe(partition, set({ holder: null }), onlyIf({ holder: this.#id })), { timeout: 5000 })()
  }

  /** Takes or renews the lease. Gives `undefined` if it can't tell. */
  async #hold(holder: string | null): Promise<boolean | undefined> {
    const result = await this.ledger.execute(
      pipe(partition, set({ holder: this.#id }), onlyIf({ holder }), ttl(this.seconds)),
    )()
    if (result._tag === 'Right') return true
    if (result.left._tag === 'NotApplied') return result.left.current?.holder === this.#id
    if (result.left._tag === 'OutcomeUnknown' || holder !== null) return undefined
    throw result.left
  }

  async #renew(): Promise<void> {
    // The server counts a TTL in whole seconds, so up to one may be gone at once.
    const until = performance.now() + (this.seconds - 1) * 1000
    const held = await this.#hold(this.#id)
    if (this.#released) return
    if (held === false) this.#lose()
    if (held === true || this.#expiry === undefined) {
      clearTimeout(this.#expiry)
      this.#expiry = setTimeout(() => this.#lose(), Math.max(0, until - performance.now()))
    }
    if (!this.signal.aborted)
      this.#renewal = setTimeout(() => void this.#renew(), (this.seconds * 1000) / (held ? 4 : 16))
  }

  #lose(): Unavailable {
    this.#lost.abort(
      new Unavailable(
        `The lease on the migrations of ${this.ledger.name} was lost, and another process may have taken over.`,
      ),
    )
    return this.signal.reason as Unavailable
  }

  /** These writes can be repeated, as their condition is not about what they change. */
  async #write(task: Task<void>): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      this.signal.throwIfAborted()
      try {
        await run(task)
        return
      } catch (thrown) {
        if (thrown instanceof NotApplied) throw this.#lose()
        if (attempt === MAX_ATTEMPTS) throw thrown
      }
    }
  }
}
