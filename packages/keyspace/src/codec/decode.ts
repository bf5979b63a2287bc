// Bytes to users' values, read in place from the server's frame.
import { formatDate, formatDecimal, formatInet, formatTime, Misfit, whenAbsent } from '@ringlet/schema/internal'
import type { CqlType, ScalarKind, ScalarValues } from '@ringlet/schema/internal'
import { readVarint, readVints } from './varint.js'
import { UNDECLARED } from './wire-type.js'

export type Decoder<V = unknown> = (bytes: Buffer, start: number, length: number) => V

/** As `readInt32BE`, without its checks: the frame's own lengths keep every read within it. */
export const int32 = (bytes: Buffer, at: number): number =>
  ((bytes[at] as number) << 24) |
  ((bytes[at + 1] as number) << 16) |
  ((bytes[at + 2] as number) << 8) |
  (bytes[at + 3] as number)

const safeLong = (bytes: Buffer, at: number): number => int32(bytes, at) * 2 ** 32 + (int32(bytes, at + 4) >>> 0)

const long: Decoder<bigint> = (bytes, start) => {
  const value = safeLong(bytes, start)
  return Number.isSafeInteger(value) ? BigInt(value) : bytes.readBigInt64BE(start)
}

const HEX = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0))
const DASH = '-'.charCodeAt(0)
const high = (bytes: Buffer, at: number): number => HEX[(bytes[at] as number) >> 4] as number
const low = (bytes: Buffer, at: number): number => HEX[(bytes[at] as number) & 15] as number

// One call makes a flat string, where joining pieces would make a tree of them that is copied on first use.
// prettier-ignore
const uuid: Decoder<string> = (b, i) => String.fromCharCode(
  high(b, i), low(b, i), high(b, i + 1), low(b, i + 1), high(b, i + 2), low(b, i + 2), high(b, i + 3), low(b, i + 3), DASH,
  high(b, i + 4), low(b, i + 4), high(b, i + 5), low(b, i + 5), DASH,
  high(b, i + 6), low(b, i + 6), high(b, i + 7), low(b, i + 7), DASH,
  high(b, i + 8), low(b, i + 8), high(b, i + 9), low(b, i + 9), DASH,
  high(b, i + 10), low(b, i + 10), high(b, i + 11), low(b, i + 11), high(b, i + 12), low(b, i + 12),
  high(b, i + 13), low(b, i + 13), high(b, i + 14), low(b, i + 14), high(b, i + 15), low(b, i + 15),
)

const text: Decoder<string> = (bytes, start, length) => bytes.toString(undefined, start, start + length)

const SCALARS: { readonly [K in ScalarKind]: Decoder<ScalarValues[K]> } = {
  text,
  ascii: text,
  inet: (bytes, start, length) => formatInet([...bytes.subarray(start, start + length)]),
  uuid,
  timeuuid: uuid,
  tinyint: (bytes, start) => bytes.readInt8(start),
  smallint: (bytes, start) => bytes.readInt16BE(start),
  int: int32,
  float: (bytes, start) => bytes.readFloatBE(start),
  double: (bytes, start) => bytes.readDoubleBE(start),
  bigint: long,
  counter: long,
  varint: readVarint,
  decimal: (bytes, start, length) =>
    formatDecimal({ digits: readVarint(bytes, start + 4, length - 4).toString(), scale: int32(bytes, start) }),
  boolean: (bytes, start) => bytes[start] !== 0,
  timestamp: (bytes, start) => {
    const milliseconds = safeLong(bytes, start)
    if (Math.abs(milliseconds) > 8.64e15) throw new Misfit('is beyond the range of a Date')
    return new Date(milliseconds)
  },
  date: (bytes, start) => formatDate((int32(bytes, start) >>> 0) - 2 ** 31),
  time: (bytes, start) => formatTime(safeLong(bytes, start)),
  duration: (bytes, start, length) => {
    const [months = 0n, days = 0n, nanoseconds = 0n] = readVints(bytes, start, length)
    return { months: Number(months), days: Number(days), nanoseconds }
  },
  // A copy, since a view would keep the whole frame alive.
  blob: (bytes, start, length) => new Uint8Array(bytes.subarray(start, start + length)),
}

/** Cassandra lets any type be stored as no bytes at all. Only text and blobs mean something by it. */
export const leastLength = ({ kind }: CqlType): number =>
  kind === 'text' || kind === 'ascii' || kind === 'blob' ? 0 : 1

export function absentValue(absent: (() => unknown) | undefined): unknown {
  if (absent === undefined) throw new Misfit('is null, but is required')
  return absent()
}

/** Reads a value that has its length before it. */
type Part = (bytes: Buffer, at: number, end: number, step: string | number) => unknown

function partFor(type: CqlType): Part {
  const [decode, absent, least] = [decoderFor(type), whenAbsent(type), leastLength(type)]
  return (bytes, at, end, step) => {
    try {
      // A value stored before its user type gained a field ends early.
      const length = at < end ? int32(bytes, at) : -1
      return length < least ? absentValue(absent) : decode(bytes, at + 4, length)
    } catch (thrown) {
      throw Misfit.at(step, thrown)
    }
  }
}

export const skip = (bytes: Buffer, at: number): number => at + 4 + Math.max(int32(bytes, at), 0)

function storedDecoder(type: CqlType): Decoder {
  switch (type.kind) {
    case 'list': {
      const element = partFor(type.element)
      return (bytes, start, length) => {
        const list: unknown[] = []
        for (let at = start + 4, end = start + length; at < end; at = skip(bytes, at))
          list.push(element(bytes, at, end, list.length))
        return list
      }
    }
    case 'set': {
      const element = partFor(type.element)
      return (bytes, start, length) => {
        const set = new Set()
        for (let at = start + 4, end = start + length; at < end; at = skip(bytes, at))
          set.add(element(bytes, at, end, set.size))
        return set
      }
    }
    case 'map': {
      const [key, value] = [partFor(type.key), partFor(type.value)]
      return (bytes, start, length) => {
        const map = new Map()
        for (let at = start + 4, end = start + length; at < end; at = skip(bytes, skip(bytes, at))) {
          map.set(key(bytes, at, end, map.size), value(bytes, skip(bytes, at), end, map.size))
        }
        return map
      }
    }
    case 'vector':
      return (bytes, start) => Array.from({ length: type.dimension }, (_, i) => bytes.readFloatBE(start + 4 * i))
    case 'tuple': {
      const parts = type.elements.map(partFor)
      return (bytes, start, length) => {
        let at = start
        return parts.map((part, i) => {
          const element = part(bytes, at, start + length, i)
          at = skip(bytes, at)
          return element
        })
      }
    }
    case 'udt': {
      const fields = type.fields.map((each) => ({ field: each.field, part: partFor(each.type) }))
      return (bytes, start, length) => {
        const value: Record<string, unknown> = {}
        let at = start
        for (const { field, part } of fields) {
          if (field !== UNDECLARED) value[field] = part(bytes, at, start + length, field)
          at = skip(bytes, at)
        }
        return value
      }
    }
    case 'json':
      return (bytes, start, length) => {
        try {
          return JSON.parse(text(bytes, start, length)) as unknown
        } catch {
          throw new Misfit('is not JSON')
        }
      }
    default:
      return SCALARS[type.kind]
  }
}

export function decoderFor(type: CqlType): Decoder {
  const decode = storedDecoder(type)
  const { mapping } = type
  return mapping === undefined ? decode : (bytes, start, length) => mapping.decode(decode(bytes, start, length))
}
