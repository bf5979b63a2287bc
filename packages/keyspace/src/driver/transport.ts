import type { Consistency } from '@ringlet/query'
import driver, { type DseClientOptions, type QueryOptions } from 'cassandra-driver'
import { Fault, type Page, type Readiness, type Request, type Template, type Transport } from '../cluster/transport.js'
import type { WireColumn } from '../codec/wire-type.js'
import { clientOptions, type ClusterOptions } from './client-options.js'
import { connectFault, faultOf } from './faults.js'
import { adopt, markersOn, RAW, type RawRows } from './internals.js'
import { readinessOf } from './readiness.js'

const LEVELS: Readonly<Record<Consistency, driver.types.consistencies>> = driver.types.consistencies

/** How long one attempt waits for its answer, unless the call has a timeout. */
const PATIENCE_MS = 12_000
/** The server gives a TRUNCATE a minute. */
const DEFINITION_PATIENCE_MS = 70_000

// The engine decides what is sent again. The driver would hide why an attempt failed.
const NO_RETRIES = new driver.policies.retry.FallthroughRetryPolicy()
const NO_ROWS: RawRows = { bytes: Buffer.alloc(0), offset: 0, count: 0 }
const NONE: readonly never[] = Object.freeze([])

/** A result of a request marked `RAW`, which the driver's types don't describe. */
interface RawResult {
  readonly rows: RawRows | undefined
  readonly columns: WireColumn[] | null
  readonly rawPageState?: Buffer
  readonly info: { readonly queriedHost: string; readonly warnings?: string[] | null }
}

function pageOf(result: unknown): Page {
  const { rows = NO_ROWS, columns, rawPageState, info } = result as RawResult
  const { bytes, offset, count } = rows
  return {
    columns: columns ?? NONE,
    bytes,
    offset,
    count,
    state: rawPageState,
    coordinator: info.queriedHost,
    warnings: info.warnings ?? NONE,
  }
}

function rethrow(error: unknown): never {
  throw faultOf(error)
}

/** Sends requests to a real cluster, through cassandra-driver. */
export class DriverTransport implements Transport {
  readonly #options: () => DseClientOptions
  readonly #patience: number
  #client: driver.Client | undefined
  #connecting: Promise<driver.Client> | undefined
  /** Keyspaces share these by a hash of their name, so that their number is bounded. */
  readonly #schemaVersions = new Uint32Array(256)

  constructor(options: ClusterOptions) {
    this.#options = clientOptions(options)
    this.#patience = options.driver?.socketOptions?.readTimeout ?? PATIENCE_MS
  }

  send(request: Request, patience: number | undefined): Promise<Page> {
    const client = this.#client
    if (client === undefined) return this.#connect().then(() => this.send(request, patience))

    const { statements, effect, serialConsistency } = request
    const [{ template, values }] = statements
    // The driver sends the level ANY as ONE, except in a batch.
    const batch = request.batch ?? (request.consistency === 'any' && effect !== 'definition' ? 'unlogged' : undefined)
    const options = {
      [RAW]: true,
      prepare: effect !== 'definition' || values.length > 0,
      consistency: LEVELS[request.consistency],
      serialConsistency: serialConsistency && LEVELS[serialConsistency],
      keyspace: template.keyspace,
      routingKey: request.routingKey,
      timestamp: request.timestamp ?? null,
      fetchSize: request.pageSize,
      pageState: request.pageState,
      logged: batch === 'logged',
      counter: batch === 'counter',
      isIdempotent: false,
      retry: NO_RETRIES,
      readTimeout:
        patience === undefined ? (effect === 'definition' ? DEFINITION_PATIENCE_MS : this.#patience) : patience + 1000,
    } as unknown as QueryOptions
    const reply =
      batch === undefined
        ? client.execute(template.cql, values, options)
        : client.batch(
            statements.map((each) => ({ query: each.template.cql, params: each.values })),
            options,
          )
    // The server's event about a change may come after its answer.
    return (effect === 'definition' ? reply.finally(() => this.#schemaChanged(template.keyspace)) : reply).then(
      pageOf,
      rethrow,
    )
  }

  async describe({ cql }: Template): Promise<readonly WireColumn[]> {
    const client = this.#client ?? (await this.#connect())
    const hosts = client.getState().getConnectedHosts()
    const host = hosts[Math.floor(Math.random() * hosts.length)]
    if (host === undefined)
      throw new Fault('unavailable', `No node is connected, of ${client.hosts.keys().join(', ')}.`)
    return markersOn(host, cql).catch((error: unknown) => {
      const fault = faultOf(error)
      throw fault.verdict === 'in doubt' ? new Fault('unavailable', fault.message, error) : fault
    })
  }

  async readiness(keyspace: string): Promise<Readiness> {
    return readinessOf(this.#client ?? (await this.#connect()), keyspace).catch(rethrow)
  }

  schemaVersion(keyspace: string): number {
    return this.#schemaVersions[slotOf(keyspace)] ?? 0
  }

  async close(): Promise<void> {
    // The driver ignores a shutdown during its connect, and then stays connected.
    const client = await this.#connecting?.catch(() => undefined)
    await client?.shutdown()
  }

  #schemaChanged(keyspace: string): void {
    this.#schemaVersions[slotOf(keyspace)] = this.schemaVersion(keyspace) + 1
  }

  #connect(): Promise<driver.Client> {
    this.#connecting ??= this.#open().catch((error: unknown) => {
      this.#connecting = undefined
      throw connectFault(error, this.#options().contactPoints ?? [])
    })
    return this.#connecting
  }

  async #open(): Promise<driver.Client> {
    const client = new driver.Client(this.#options())
    const hangUp = adopt(client, (keyspace) => this.#schemaChanged(keyspace))
    // Events that came while no node was up are lost.
    client.on('hostUp', () => this.#schemaVersions.forEach((version, i, all) => (all[i] = version + 1)))
    await client.connect().catch((error: unknown) => {
      hangUp()
      throw error
    })
    return (this.#client = client)
  }
}

function slotOf(keyspace: string): number {
  let hash = 0
  for (let i = 0; i < keyspace.length; i++) hash = (hash * 31 + keyspace.charCodeAt(i)) & 0xff
  return hash
}
