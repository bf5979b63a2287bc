// Runs one migration in one direction, and keeps a record of each step, since DDL is not transactional.
import { keyspace, run, type Keyspace } from '@ringlet/keyspace'
import {
  asRingletError,
  MigrationFailed,
  outcomeOf,
  readRawText,
  withMembers,
  workingsOf,
  type Call,
} from '@ringlet/keyspace/internal'
import { awaitUsable, tablesOn } from '../apply/settle.js'
import type { Lease } from './lease.js'
import type { Entry } from './ledger.js'
import { checksumOf, fingerprintOf, type Migration, type MigrationStep } from './migration.js'

/** How the server refuses a statement that has been done before. */
const ALREADY_DONE =
  /already exist|conflicts with an existing|duplicate of existing|doesn't exist|does not exist|not found/i

/** Names each step by its text, so that one which is mended or moved after a failure is still told from those done. */
export function stepNamer(): (step: MigrationStep, scope?: string) => string {
  const counts = new Map<string, number>()
  return (step, scope = '') => {
    const name = scope + fingerprintOf(step)
    counts.set(name, (counts.get(name) ?? 0) + 1)
    return `${name}#${counts.get(name) ?? 1}`
  }
}

export class Runner {
  #entry: Entry
  /** The step that an earlier run began, and may have done. */
  readonly #inDoubt: string | null
  readonly #nameOf = stepNamer()
  readonly #keyspace: Keyspace

  constructor(
    private readonly call: Call,
    application: Keyspace,
    private readonly lease: Lease,
    private readonly migration: Migration,
    state: 'running' | 'reverting',
    earlier: Entry | undefined,
  ) {
    const resumed = earlier?.state === state ? earlier : undefined
    const checksum = checksumOf(migration)
    this.#entry = {
      name: migration.name,
      state,
      checksum,
      done: resumed?.done ?? [],
      begun: null,
      appliedAt: earlier?.appliedAt ?? null,
    }
    this.#inDoubt = resumed?.begun ?? null

    // Every call that the migration makes ends when the lease is lost, or the time is up.
    const { left } = call.deadline
    const signal = AbortSignal.any([
      lease.signal,
      ...(call.settings.signal ? [call.settings.signal] : []),
      ...(left === undefined ? [] : [AbortSignal.timeout(Math.ceil(left))]),
    ])
    const { options } = workingsOf(application)
    const [read, write] = [
      { ...options.read, signal },
      { ...options.write, signal },
    ]
    this.#keyspace = keyspace(application.cluster, application.name, { ...options, read, write })
  }

  async run(steps: readonly MigrationStep[]): Promise<void> {
    try {
      await this.#record({ begun: this.#inDoubt })
      for (const step of steps) {
        await (typeof step === 'string'
          ? this.#statement(this.#nameOf(step), step, () => run(this.#keyspace.cql(step)))
          : this.#function(step))
      }
      if (this.#entry.state === 'reverting') await this.lease.forget(this.migration.name)
      else await this.#record({ state: 'applied', done: [], begun: null, appliedAt: new Date() })
    } catch (thrown) {
      const why = asRingletError(this.lease.signal.aborted ? this.lease.signal.reason : thrown)
      throw new MigrationFailed(this.migration.name, this.#entry.done.length, why)
    }
  }

  async #record(changes: Partial<Entry>): Promise<void> {
    this.#entry = { ...this.#entry, ...changes }
    await this.lease.record(this.#entry)
  }

  async #once(name: string, work: () => Promise<unknown>): Promise<void> {
    if (this.#entry.done.includes(name)) return
    // Recording the step also proves that the lease is still held, just before it is needed.
    await this.#record({ begun: name })
    await work()
    await this.#record({ done: [...this.#entry.done, name], begun: null })
  }

  #changesSchema(text: string): boolean {
    return readRawText(text, this.#keyspace.name).kind === 'other'
  }

  async #statement(name: string, text: string, send: () => Promise<unknown>): Promise<void> {
    const before = this.#changesSchema(text) ? await tablesOn(this.call) : undefined
    await this.#once(name, () =>
      send().catch(async (thrown: unknown) => {
        const { _tag, message } = asRingletError(thrown)
        if (_tag !== 'Refused') throw thrown
        if (before !== undefined && name === this.#inDoubt && ALREADY_DONE.test(message)) return
        await this.#record({ begun: null })
        throw thrown
      }),
    )
    if (before !== undefined) await awaitUsable(this.call, before)
  }

  /** A function that is run again starts from its top, but the changes of schema that it made are passed over. */
  #function(step: Exclude<MigrationStep, string>): Promise<void> {
    const { session } = workingsOf(this.#keyspace)
    const cql = (text: string, ...rest: never[]): unknown => {
      const task = this.#keyspace.cql(text, ...rest)
      const recorded = session.task(async () => {
        if (!this.#changesSchema(text)) return run(task)
        await this.#statement(this.#nameOf(text, 'code:'), text, () => run(task))
        return []
      })
      // The marks of a raw statement let it be streamed and paged.
      return Object.assign(recorded, task)
    }
    const own = withMembers(this.#keyspace, { cql: cql as Keyspace['cql'] })
    const name = this.#nameOf(step)
    return this.#once(name, async () => {
      // What is in doubt within the function stays so until it is reached.
      await this.#record({ begun: this.#inDoubt })
      await outcomeOf(step(own))
    })
  }
}
