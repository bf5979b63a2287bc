// The one file that reaches into cassandra-driver, and the reason that its version is pinned. The driver has no hook
// for its codecs, which lose data and time. So Ringlet's requests go in as whole frames, and their rows come out as
// bytes. Connections, routing, timeouts and preparing stay the driver's.
import driver from 'cassandra-driver'
// @ts-expect-error The driver has no types for its inner modules.
import Connection from 'cassandra-driver/lib/connection.js'
// @ts-expect-error The driver has no types for its inner modules.
import PrepareHandler from 'cassandra-driver/lib/prepare-handler.js'
// @ts-expect-error The driver has no types for its inner modules.
import RequestHandler from 'cassandra-driver/lib/request-handler.js'
import type { Socket } from 'node:net'
import type { Page, Request } from '../cluster/transport.js'
import type { WireColumn } from '../codec/wire-type.js'
import { frameOf } from './frames.js'

interface Frame {
  readonly header: { readonly streamId: number }
  readonly flagsInfo: unknown
}

interface FrameReader {
  readonly buf: Buffer
  offset: number
  readMetadata(kind: number): { columns?: WireColumn[]; pageState?: Buffer }
}

interface InnerConnection {
  readonly options: { readonly [OWNER]?: Owner }
  readonly netClient: Socket
  readonly _operations: ReadonlyMap<number, { request: unknown }>
  readonly parser: { parseResult(frame: Frame, reader: FrameReader): void; push(item: object): void }
  bindSocketListeners: (this: InnerConnection) => void
  prepareOnce: (
    cql: string,
    keyspace: null,
    done: (error: Error | null, reply: { meta: { columns: WireColumn[] } }) => void,
  ) => void
  on(event: 'nodeSchemaChange', listener: (event: { keyspace: string }) => void): void
  close(): void
}

interface InnerClient {
  readonly options: object
  readonly profileManager: { getDefault(): { loadBalancing: unknown } }
}

/** The driver's result, in which `rows` is what `takeRawRows` put there. */
interface Result {
  readonly rows: Pick<Page, 'bytes' | 'offset' | 'count'> | undefined
  readonly columns: WireColumn[] | null | undefined
  readonly rawPageState?: Buffer
  readonly info: { readonly queriedHost: string; readonly warnings?: string[] | null }
}

interface Owner {
  readonly onSchemaChange: (keyspace: string) => void
  readonly connections: Set<InnerConnection>
}

const OWNER = Symbol('owner')
const { prototype } = Connection as { prototype: InnerConnection }
const handler = RequestHandler as {
  send: (request: Outgoing, options: Outgoing, client: driver.Client) => Promise<Result>
}
const preparer = PrepareHandler as {
  getPrepared: (client: driver.Client, policy: unknown, cql: string) => Promise<{ queryId: Buffer }>
}

const expected = [prototype.bindSocketListeners, prototype.prepareOnce, handler.send, preparer.getPrepared]
if (String(driver.version) !== '4.10.0' || expected.some((method) => typeof method !== 'function')) {
  throw new Error(
    `Ringlet needs cassandra-driver 4.10.0, and found ${driver.version}. Remove the override that replaces it.`,
  )
}

const innerOf = (client: driver.Client): InnerClient => client as unknown as InnerClient
const policyOf = (client: driver.Client): unknown => innerOf(client).profileManager.getDefault().loadBalancing

// The engine decides what is sent again. The driver would hide why an attempt failed.
const NO_RETRIES = new driver.policies.retry.FallthroughRetryPolicy()

/** Its getters all give `undefined`, which for those not overridden here is right. */
const { ExecutionOptions } = driver as unknown as { ExecutionOptions: new () => object }

/** A request in the two roles that the driver has for it: what is written, and how it is to be sent. */
class Outgoing extends ExecutionOptions {
  readonly query: string

  constructor(
    private readonly request: Request,
    private readonly names: readonly Buffer[],
    private readonly patience: number,
    private readonly policy: unknown,
  ) {
    super()
    this.query = request.statements[0].template.cql
  }

  write(_encoder: unknown, stream: number): Buffer {
    return frameOf(this.request, this.names, stream)
  }

  clone(): this {
    return this
  }

  getKeyspace(): string {
    return this.request.statements[0].template.keyspace
  }

  getRoutingKey(): Buffer | undefined {
    return this.request.routingKey
  }

  getReadTimeout(): number {
    return this.patience
  }

  getLoadBalancingPolicy(): unknown {
    return this.policy
  }

  getRetryPolicy(): unknown {
    return NO_RETRIES
  }
}

const [ROWS, HAS_MORE_PAGES, NO_METADATA] = [2, 0x02, 0x04]
const [NO_BYTES, NONE] = [Buffer.alloc(0), Object.freeze([])]

/** The driver's own reader expects the columns even when the server was told to leave them out. */
function readMetadata(reader: FrameReader): ReturnType<FrameReader['readMetadata']> {
  const { buf, offset } = reader
  const flags = buf.readInt32BE(offset)
  if (!(flags & NO_METADATA)) return reader.readMetadata(ROWS)
  reader.offset += 8
  if (!(flags & HAS_MORE_PAGES)) return {}
  const start = reader.offset + 4
  reader.offset = start + buf.readInt32BE(reader.offset)
  return { pageState: Buffer.from(buf.subarray(start, reader.offset)) }
}

/** The driver's own queries on the same connection are parsed as before. */
function takeRawRows({ parser, _operations }: InnerConnection): void {
  const parseResult = parser.parseResult.bind(parser)
  parser.parseResult = (frame, reader) => {
    if (
      !(_operations.get(frame.header.streamId)?.request instanceof Outgoing) ||
      reader.buf.readInt32BE(reader.offset) !== ROWS
    ) {
      parseResult(frame, reader)
      return
    }
    reader.offset += 4
    const meta = readMetadata(reader)
    // With no row callback, the whole frame is in the buffer, which the socket does not reuse.
    const rows = { bytes: reader.buf, offset: reader.offset + 4, count: reader.buf.readInt32BE(reader.offset) }
    parser.push({ header: frame.header, result: { rows, meta, flags: frame.flagsInfo } })
  }
}

// Connections are made deep inside the driver, so this is where they can be met. Those of other clients are left alone.
const { bindSocketListeners } = prototype
prototype.bindSocketListeners = function () {
  bindSocketListeners.call(this)
  const owner = this.options[OWNER]
  if (owner === undefined) return
  takeRawRows(this)
  this.on('nodeSchemaChange', ({ keyspace }) => owner.onSchemaChange(keyspace))
  owner.connections.add(this)
  this.netClient.once('close', () => owner.connections.delete(this))
}

/**
 * Makes a client Ringlet's own, before it connects. It gives a function that closes the client's connections, since
 * the driver forgets the first one when a connect fails halfway, and that would keep the process alive.
 */
export function adopt(client: driver.Client, onSchemaChange: Owner['onSchemaChange']): () => void {
  const connections = new Set<InnerConnection>()
  Object.assign(innerOf(client).options, { [OWNER]: { onSchemaChange, connections } })
  return () => connections.forEach((connection) => connection.close())
}

export const preparedId = async (client: driver.Client, cql: string): Promise<Buffer> =>
  (await preparer.getPrepared(client, policyOf(client), cql)).queryId

/** Asks a host for a statement's markers. The driver's own record of them outlives a change of schema. */
export function markersOn(host: driver.Host, cql: string): Promise<WireColumn[]> {
  return new Promise((resolve, reject) => {
    const connection = (host as unknown as { borrowConnection(): InnerConnection }).borrowConnection()
    connection.prepareOnce(cql, null, (error, reply) => (error ? reject(error) : resolve(reply.meta.columns)))
  })
}

function pageOf({ rows, columns, rawPageState: state, info }: Result): Page {
  const { bytes = NO_BYTES, offset = 0, count = 0 } = rows ?? {}
  return {
    columns: columns ?? NONE,
    bytes,
    offset,
    count,
    state,
    coordinator: info.queriedHost,
    warnings: info.warnings ?? NONE,
  }
}

/** Sends a request on a connected client. `names` are as `frameOf` takes them. */
export function dispatch(
  client: driver.Client,
  request: Request,
  names: readonly Buffer[],
  patience: number,
  onError: (error: unknown) => never,
): Promise<Page> {
  const outgoing = new Outgoing(request, names, patience, policyOf(client))
  return handler.send(outgoing, outgoing, client).then(pageOf, onError)
}
