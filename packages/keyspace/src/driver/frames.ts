// Requests as frames of version 4 of the native protocol. The values are bytes already, so a frame is one allocation,
// where the driver's own writer makes two for each value.
import type { Consistency } from '@ringlet/query'
import type { BatchKind, Request } from '../cluster/transport.js'
import { writeInt, writeShort } from '../codec/writer.js'

const LEVELS: Readonly<Record<Consistency, number>> = {
  any: 0,
  one: 1,
  two: 2,
  three: 3,
  quorum: 4,
  all: 5,
  localQuorum: 6,
  eachQuorum: 7,
  serial: 8,
  localSerial: 9,
  localOne: 10,
}
const BATCHES: Readonly<Record<BatchKind, number>> = { logged: 0, unlogged: 1, counter: 2 }
const [VERSION, HEADER_BYTES] = [4, 9]
const [QUERY, EXECUTE, BATCH] = [0x07, 0x0a, 0x0d]
const [VALUES, SKIP_METADATA, PAGE_SIZE, PAGE_STATE, SERIAL, TIMESTAMP] = [0x01, 0x02, 0x04, 0x08, 0x10, 0x20]
/** The batch's kind and size, the level, the flags, the page size, the state's length, the serial level and the time. */
const MOST_FIXED_BYTES = 3 + 2 + 1 + 4 + 4 + 2 + 8

function writeRaw(frame: Buffer, bytes: Buffer, at: number): number {
  const { length } = bytes
  // `set` is a call into the engine, which costs more than copying a few bytes.
  if (length > 24) frame.set(bytes, at)
  else for (let i = 0; i < length; i++) frame[at + i] = bytes[i] as number
  return at + length
}

function sizeBound({ statements, pageState }: Request, names: readonly Buffer[]): number {
  let size = HEADER_BYTES + MOST_FIXED_BYTES + (pageState?.length ?? 0)
  for (const name of names) size += 4 + name.length
  for (const { values } of statements) size += values.length
  return size
}

/** `names` are the prepared ids of the statements, or the text of a definition, which is not prepared. */
export function frameOf(request: Request, names: readonly Buffer[], stream: number): Buffer {
  const { statements, batch, effect, serialConsistency, timestamp, pageSize, pageState } = request
  const frame = Buffer.allocUnsafe(sizeBound(request, names))
  const opcode = batch !== undefined ? BATCH : effect === 'definition' ? QUERY : EXECUTE
  let at = HEADER_BYTES
  let flags = (serialConsistency === undefined ? 0 : SERIAL) | (timestamp === undefined ? 0 : TIMESTAMP)

  if (batch === undefined) {
    const name = names[0] as Buffer
    at = writeRaw(frame, name, (opcode === QUERY ? writeInt : writeShort)(frame, name.length, at))
    flags |=
      VALUES | (request.knowsColumns ? SKIP_METADATA : 0) | (pageSize ? PAGE_SIZE : 0) | (pageState ? PAGE_STATE : 0)
  } else {
    frame[at] = BATCHES[batch]
    at = writeShort(frame, statements.length, at + 1)
    for (const [i, { values }] of statements.entries()) {
      const id = names[i] as Buffer
      frame[at] = 1
      at = writeRaw(frame, values, writeRaw(frame, id, writeShort(frame, id.length, at + 1)))
    }
  }
  at = writeShort(frame, LEVELS[request.consistency], at)
  frame[at++] = flags
  if (flags & VALUES) at = writeRaw(frame, statements[0].values, at)
  if (flags & PAGE_SIZE) at = writeInt(frame, pageSize ?? 0, at)
  if (pageState && flags & PAGE_STATE) at = writeRaw(frame, pageState, writeInt(frame, pageState.length, at))
  if (serialConsistency !== undefined) at = writeShort(frame, LEVELS[serialConsistency], at)
  if (timestamp !== undefined)
    at = writeInt(frame, timestamp % 2 ** 32, writeInt(frame, Math.floor(timestamp / 2 ** 32), at))

  frame[0] = VERSION
  frame[1] = 0
  frame[writeShort(frame, stream, 2)] = opcode
  writeInt(frame, at - HEADER_BYTES, 5)
  return frame.subarray(0, at)
}
