import type { Clause, Plan } from '@ringlet/query/internal'
import type { AnyTable } from '@ringlet/schema'
import { Deadline, NO_DEADLINE } from '../cluster/deadline.js'
import type { Engine } from '../cluster/engine.js'
import type { Task } from '../task.js'
import type { Hooks } from '../write/hooks.js'
import { Prepared } from './prepared.js'
import { settingsOf, type Access, type ReadOptions, type Settings } from './settings.js'

export interface SessionConfig {
  readonly name: string
  readonly engine: Engine
  readonly tables: readonly AnyTable[]
  readonly hasCopies: boolean
  readonly hooks: readonly Hooks[]
  readonly defaults: Readonly<Record<Access, Settings>>
  readonly defaultTtl: number | undefined
  readonly validateReads: boolean
  readonly cursorSecret: string | Uint8Array | undefined
  readonly claimTimeout: number
}

/** One operation under way. */
export interface Call {
  readonly session: Session
  readonly settings: Settings
  readonly deadline: Deadline
}

/** What a keyspace's operations share: its configuration, and its statements once they are compiled. */
export class Session {
  // A plan that leaves its table's bounded cache takes its entry here with it.
  readonly #prepared = new WeakMap<Plan, Prepared>()

  constructor(readonly config: SessionConfig) {}

  /** The body runs anew each time the task does. What it throws becomes the task's failure. */
  task<A>(body: () => Promise<A>): Task<A> {
    return () => this.config.engine.call(body)
  }

  call(access: Access, clauses: readonly Clause[], options: ReadOptions | undefined): Call {
    const settings = settingsOf(this.config.defaults[access], access, clauses, options)
    const { timeout, signal } = settings
    return {
      session: this,
      settings,
      deadline: timeout === undefined && signal === undefined ? NO_DEADLINE : new Deadline(timeout, signal),
    }
  }

  prepared<P extends Plan>(plan: P): Prepared<P> {
    let prepared = this.#prepared.get(plan)
    if (prepared === undefined) this.#prepared.set(plan, (prepared = new Prepared(this.config, plan)))
    return prepared as Prepared<P>
  }
}
