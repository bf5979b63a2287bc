// The one file that reaches into cassandra-driver, and the reason that its version is pinned. The driver has no hook
// for decoding, and its own decoders lose data and time, so the rows of Ringlet's requests are taken as raw bytes.
import driver from 'cassandra-driver'
// @ts-expect-error The driver has no types for its inner modules.
import Connection from 'cassandra-driver/lib/connection.js'
import type { Socket } from 'node:net'
import type { WireColumn } from '../codec/wire-type.js'

/** Marks a request whose result's `rows` is to be `RawRows`. The driver's own queries on the same client lack it. */
export const RAW = Symbol('raw rows')

export interface RawRows {
  readonly bytes: Buffer
  readonly offset: number
  readonly count: number
}

interface Frame {
  readonly header: { readonly streamId: number }
  readonly meta: unknown
  readonly flagsInfo: unknown
}

interface InnerConnection {
  readonly options: { readonly [OWNER]?: Owner }
  readonly netClient: Socket
  close(): void
  readonly _operations: ReadonlyMap<number, { request: { options?: { getRawQueryOptions(): object | undefined } } }>
  readonly parser: { parseRows(frame: Frame, reader: { buf: Buffer; offset: number }): void; push(item: object): void }
  bindSocketListeners: (this: InnerConnection) => void
  prepareOnce(
    cql: string,
    keyspace: null,
    done: (error: Error | null, reply: { meta: { columns: WireColumn[] } }) => void,
  ): void
  on(event: 'nodeSchemaChange', listener: (event: { keyspace: string }) => void): void
}

interface Owner {
  readonly onSchemaChange: (keyspace: string) => void
  readonly connections: Set<InnerConnection>
}

const OWNER = Symbol('owner')

const { prototype } = Connection as { prototype: InnerConnection }
const expected = [prototype.bindSocketListeners, Reflect.get(prototype, 'prepareOnce')]
if (String(driver.version) !== '4.10.0' || expected.some((method) => typeof method !== 'function')) {
  throw new Error(
    `Ringlet needs cassandra-driver 4.10.0, and found ${driver.version}. Remove the override that replaces it.`,
  )
}

function takeRawRows(connection: InnerConnection): void {
  const { parser } = connection
  const parseRows = parser.parseRows.bind(parser)
  parser.parseRows = (frame, reader) => {
    const options = connection._operations.get(frame.header.streamId)?.request.options?.getRawQueryOptions()
    if (options === undefined || !(RAW in options)) {
      parseRows(frame, reader)
      return
    }
    // With no row callback, the whole frame is in the buffer, which the socket does not reuse.
    const rows: RawRows = { bytes: reader.buf, offset: reader.offset + 4, count: reader.buf.readInt32BE(reader.offset) }
    parser.push({ header: frame.header, result: { rows, meta: frame.meta, flags: frame.flagsInfo } })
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
  Object.assign((client as unknown as { options: object }).options, { [OWNER]: { onSchemaChange, connections } })
  return () => connections.forEach((connection) => connection.close())
}

/** Asks a host for a statement's markers. The driver's own record of them outlives a change of schema. */
export function markersOn(host: driver.Host, cql: string): Promise<WireColumn[]> {
  return new Promise((resolve, reject) => {
    const connection = (host as unknown as { borrowConnection(): InnerConnection }).borrowConnection()
    connection.prepareOnce(cql, null, (error, reply) => (error ? reject(error) : resolve(reply.meta.columns)))
  })
}
