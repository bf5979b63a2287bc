import { NO_DEADLINE, type Deadline } from '../cluster/deadline.js'
import type { Engine } from '../cluster/engine.js'
import type { Template } from '../cluster/transport.js'
import type { WireColumn } from '../codec/wire-type.js'

/** What is made from the server's description of a statement. It is made again when the keyspace's schema changes. */
export class Described<A> {
  #known: { readonly version: number; readonly value: A } | undefined
  #pending: Promise<A> | undefined

  constructor(
    private readonly engine: Engine,
    private readonly template: Template,
    private readonly make: (markers: readonly WireColumn[]) => A,
  ) {}

  get current(): A | undefined {
    const known = this.#known
    return known?.version === this.engine.transport.schemaVersion(this.template.keyspace) ? known.value : undefined
  }

  /** Callers share one request, so it must not end with the deadline of the first. */
  fetch(deadline: Deadline): Promise<A> {
    deadline.check()
    this.#pending ??= this.#describe().finally(() => (this.#pending = undefined))
    return deadline.race(this.#pending)
  }

  async #describe(): Promise<A> {
    const version = this.engine.transport.schemaVersion(this.template.keyspace)
    const value = this.make(await this.engine.describe(this.template, NO_DEADLINE))
    this.#known = { version, value }
    return value
  }
}
