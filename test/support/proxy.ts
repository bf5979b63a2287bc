import { once } from 'node:events'
import net from 'node:net'
import { createCluster } from 'ringlet'

export const OPCODES = { error: 0, query: 7, result: 8, prepare: 9, execute: 10, batch: 13 }

const HEADER = 9

function onFrames(socket, handle) {
  let pending = Buffer.alloc(0)
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk])
    while (pending.length >= HEADER && pending.length >= HEADER + pending.readInt32BE(5)) {
      const size = HEADER + pending.readInt32BE(5)
      handle(pending.subarray(0, size))
      pending = pending.subarray(size)
    }
  })
}

export const int = (value) => Buffer.from(new Int32Array([value]).buffer).reverse()
export const short = (value) => int(value).subarray(2)
export const string = (text) => Buffer.concat([short(Buffer.byteLength(text)), Buffer.from(text)])

/** Replies that a healthy single node can't be made to give. */
export const replies = {
  error: (code, message, ...rest) => ({
    opcode: OPCODES.error,
    body: Buffer.concat([int(code), string(message), ...rest]),
  }),
  writeTimeout: () => replies.error(0x1100, 'timed out', short(6), int(0), int(1), string('SIMPLE')),
  unavailable: () => replies.unavailableAt(6),
  unavailableAt: (consistency) => replies.error(0x1000, 'unavailable', short(consistency), int(2), int(1)),
  invalid: (message) => replies.error(0x2200, message),
  /** `columns` are `[name, type code]`, and each row has a Buffer or null for each. */
  rows: (columns, rows, state) => ({
    opcode: OPCODES.result,
    body: Buffer.concat([
      ...[int(2), int(state ? 3 : 1), int(columns.length), ...(state ? [int(state.length), state] : [])],
      ...[string('keyspace'), string('table'), ...columns.flatMap(([name, code]) => [string(name), short(code)])],
      ...[int(rows.length), ...rows.flat().flatMap((cell) => (cell ? [int(cell.length), cell] : [int(-1)]))],
    ]),
  }),
}

function frameOf(request, { opcode, body }) {
  return Buffer.concat([Buffer.from([0x84, 0, request[2], request[3], opcode]), int(body.length), body])
}

function rewritten(prepare, rewrite) {
  const text = Buffer.from(rewrite(prepare.toString('utf8', HEADER + 4)))
  return Buffer.concat([prepare.subarray(0, 5), int(4 + text.length), int(text.length), text])
}

/**
 * A cluster that reaches the shared server through a proxy. Set `proxy.intercept` to an async function of
 * `{ cql, opcode, frame }` and `forward`. It sees each statement that is run, and gives a reply: the server's, by
 * `forward()`, or one of `replies`. `proxy.refusesPrepare` may give one for a statement's text, and
 * `proxy.rewritesPrepare` another text.
 */
export async function proxiedCluster(options = {}) {
  const [host, port] = process.env.CASSANDRA_CONTACT_POINTS.split(',')[0].split(':')
  const sockets = new Set()
  const texts = new Map()
  const proxy = { intercept: undefined, accepting: true, passesEvents: true }

  function cqlOf(frame) {
    const body = frame.subarray(HEADER)
    if (frame[4] === OPCODES.query) return body.toString('utf8', 4, 4 + body.readInt32BE(0))
    return [...texts].flatMap(([id, text]) => (body.includes(id, 0, 'hex') ? [text] : [])).join(';\n')
  }

  const server = net.createServer((client) => {
    if (!proxy.accepting) return client.destroy()
    const upstream = net.connect(Number(port ?? 9042), host)
    for (const socket of [client, upstream]) {
      sockets.add(socket.setNoDelay())
      socket.on('error', () => undefined).on('close', () => [client, upstream].forEach((each) => each.destroy()))
    }
    const waiting = new Map()
    onFrames(upstream, (frame) =>
      (waiting.get(frame.readInt16BE(2)) ?? ((event) => proxy.passesEvents && client.write(event)))(frame),
    )
    onFrames(client, async (sent) => {
      const frame = sent[4] === OPCODES.prepare && proxy.rewritesPrepare ? rewritten(sent, proxy.rewritesPrepare) : sent
      const forward = () =>
        new Promise((resolve) => {
          waiting.set(frame.readInt16BE(2), resolve)
          upstream.write(frame)
        })
      const opcode = frame[4]
      const cql = [OPCODES.query, OPCODES.execute, OPCODES.batch].includes(opcode) ? cqlOf(frame) : ''
      const isOurs = cql.includes('"')
      const refusal = opcode === OPCODES.prepare && proxy.refusesPrepare?.(frame.toString('utf8', HEADER + 4))
      const reply =
        refusal || (await (isOurs && proxy.intercept ? proxy.intercept({ cql, opcode, frame }, forward) : forward()))
      if (opcode === OPCODES.prepare && reply[4] === OPCODES.result) {
        texts.set(reply.toString('hex', HEADER + 6, HEADER + 22), frame.toString('utf8', HEADER + 4))
      }
      client.write(Buffer.isBuffer(reply) ? reply : frameOf(frame, reply))
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  const address = `127.0.0.1:${server.address().port}`
  const cluster = createCluster({
    contactPoints: [address],
    localDataCenter: process.env.CASSANDRA_LOCAL_DC,
    ...options,
  })
  return Object.assign(proxy, {
    cluster,
    address,
    isIdle: () => [...sockets].every((socket) => socket.destroyed),
    /** Cuts every connection, as a node that dies does. */
    cut: () => sockets.forEach((socket) => socket.destroy()),
    async close() {
      await cluster.close()
      proxy.cut()
      await once(server.close(), 'close')
    },
  })
}
