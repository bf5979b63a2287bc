// Stored values to bytes. The values come from `toStored`, so each is already of its type and in its one spelling.
import { Misfit, ownValue, parseDate, parseDecimal, parseInet, parseTime } from '@ringlet/schema/internal'
import type { CqlType, MapType, ScalarKind, ScalarValues, SequenceType } from '@ringlet/schema/internal'
import { comparatorFor } from './compare.js'
import { varintBytes, vintBytes } from './varint.js'
import { writeInt, Writer } from './writer.js'

type Write<V = never> = (out: Writer, value: V) => void

const fixed =
  <V>(size: number, write: (bytes: Buffer, value: V, at: number) => unknown): Write<V> =>
  (out, value) => {
    const at = out.reserve(size)
    write(out.bytes, value, at)
  }

/** Short ASCII is copied faster here than by a call into the engine. Gives false for any other text. */
function shortAscii(out: Writer, value: string): boolean {
  if (value.length > 40) return false
  const at = out.reserve(value.length)
  const { bytes } = out
  let all = 0
  for (let i = 0; i < value.length; i++) all |= bytes[at + i] = value.charCodeAt(i)
  if (all > 0x7f) out.end = at
  return all <= 0x7f
}

function text(out: Writer, value: string): void {
  if (shortAscii(out, value)) return
  // Counting the bytes first is a second pass, which only a long string is worth.
  const room = value.length < 1024 ? value.length * 3 : Buffer.byteLength(value)
  const at = out.reserve(room)
  out.end = at + out.bytes.write(value, at, room)
}

const nibble = (code: number): number => (code & 15) + (code >> 6) * 9

const uuid = fixed<string>(16, (bytes, value, at) => {
  for (let i = 0, to = at; i < 36; i += 2) {
    if (i === 8 || i === 13 || i === 18 || i === 23) i++
    bytes[to++] = (nibble(value.charCodeAt(i)) << 4) | nibble(value.charCodeAt(i + 1))
  }
})

const long = fixed<bigint>(8, (bytes, value, at) => {
  const approximate = Number(value)
  if (Number.isSafeInteger(approximate)) writeSafeLong(bytes, approximate, at)
  else bytes.writeBigInt64BE(value, at)
})

function writeSafeLong(bytes: Buffer, value: number, at: number): void {
  writeInt(bytes, value | 0, writeInt(bytes, Math.floor(value / 2 ** 32), at))
}

const SCALARS: { readonly [K in ScalarKind]: Write<ScalarValues[K]> } = {
  text,
  ascii: text,
  inet: (out, value) => out.raw(parseInet(value) ?? []),
  uuid,
  timeuuid: uuid,
  tinyint: fixed(1, (bytes, value, at) => bytes.writeInt8(value, at)),
  smallint: fixed(2, (bytes, value, at) => bytes.writeInt16BE(value, at)),
  int: (out, value) => out.int(value),
  float: fixed(4, (bytes, value, at) => bytes.writeFloatBE(value, at)),
  double: fixed(8, (bytes, value, at) => bytes.writeDoubleBE(value, at)),
  bigint: long,
  counter: long,
  varint: (out, value) => out.raw(varintBytes(value)),
  decimal: (out, value) => {
    const { digits = '0', scale = 0 } = parseDecimal(value) ?? {}
    out.int(scale)
    out.raw(varintBytes(BigInt(digits)))
  },
  boolean: fixed(1, (bytes, value, at) => (bytes[at] = Number(value))),
  timestamp: fixed(8, (bytes, value, at) => writeSafeLong(bytes, value.getTime(), at)),
  date: fixed(4, (bytes, value, at) => bytes.writeUInt32BE((parseDate(value) ?? 0) + 2 ** 31, at)),
  time: fixed(8, (bytes, value, at) => writeSafeLong(bytes, parseTime(value) ?? 0, at)),
  duration: (out, { months, days, nanoseconds }) =>
    out.raw([BigInt(months), BigInt(days), nanoseconds].flatMap(vintBytes)),
  blob: (out, value) => out.raw(value),
}

/** A value within another has its length before it. */
export function cell(out: Writer, write: Write, value: unknown): void {
  const mark = out.length
  out.int(-1)
  if (value == null) return
  write(out, value as never)
  out.patch(mark)
}

function sequence({ element }: SequenceType): Write<unknown[] | Set<unknown>> {
  const write = writerFor(element)
  return (out, elements) => {
    out.int(Array.isArray(elements) ? elements.length : elements.size)
    for (const each of elements) cell(out, write, each)
  }
}

/** The server compares a frozen set or map as it was sent, so equal ones must be sent in one order. */
function sorted(type: SequenceType | MapType): Write<Set<unknown> | Map<unknown, unknown>> {
  const keyType = type.kind === 'map' ? type.key : type.element
  const [writeKey, compare, keys] = [writerFor(keyType), comparatorFor(keyType), new Writer(1024)]
  const writeValue = type.kind === 'map' ? writerFor(type.value) : undefined
  return (out, collection) => {
    const entries = Array.from(collection.entries(), ([key, value]) => ({
      key: encodeWith(keys, writeKey, key),
      value,
    }))
    entries.sort((a, b) => compare(a.key, b.key))
    const distinct = entries.filter(({ key }, i) => i === 0 || compare(key, entries[i - 1]?.key ?? key) !== 0)
    if (writeValue && distinct.length < entries.length) throw new Misfit('has two keys that are the same once stored')
    out.int(distinct.length)
    for (const { key, value } of distinct) {
      cell(out, SCALARS.blob, key)
      if (writeValue) cell(out, writeValue, value)
    }
  }
}

export function writerFor(type: CqlType): Write {
  switch (type.kind) {
    case 'list':
      return sequence(type)
    case 'set':
      return type.frozen ? sorted(type) : sequence(type)
    case 'map':
      return sorted(type)
    case 'vector':
      return (out, elements: number[]) => elements.forEach((element) => SCALARS.float(out, element))
    case 'tuple': {
      const writers = type.elements.map(writerFor)
      return (out, elements: unknown[]) => writers.forEach((write, i) => cell(out, write, elements[i]))
    }
    case 'udt': {
      const fields = type.fields.map((each) => ({ field: each.field, write: writerFor(each.type) }))
      return (out, value: object) => fields.forEach(({ field, write }) => cell(out, write, ownValue(value, field)))
    }
    case 'json':
      return (out, value) => text(out, JSON.stringify(value))
    default:
      return SCALARS[type.kind]
  }
}

function encodeWith(out: Writer, write: Write, value: unknown): Buffer {
  out.begin()
  write(out, value as never)
  return out.finish()
}

export type Encoder = (stored: unknown) => Buffer

// No code of the user's runs while a value is written, so one writer serves them all.
export const shared = new Writer(16 * 1024)

export function encoderFor(type: CqlType): Encoder {
  const write = writerFor(type)
  return (stored) => encodeWith(shared, write, stored)
}
