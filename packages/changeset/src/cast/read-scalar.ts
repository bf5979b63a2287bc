// Reads a scalar as people and JSON spell it. What could mean two things is refused.
import {
  DAY_MS,
  isPlainObject,
  MAX_DIGITS,
  Misfit,
  parseDate,
  parseDecimal,
  parseTime,
  scalars,
} from '@ringlet/schema/internal'
import type { ScalarKind } from '@ringlet/schema/internal'

const INTEGER = new RegExp(`^[+-]?\\d{1,${MAX_DIGITS}}$`)
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
const INSTANT = /^([+-]?\d{4,6}-\d\d-\d\d)[T ]([\d:.]{5,18}) ?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)$/i
const BASE64 = /^[\w+/-]*={0,2}$/

const TRUTH = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
])

const whole = (raw: unknown): unknown => (typeof raw === 'string' && INTEGER.test(raw) ? Number(raw) : raw)
const big = (raw: unknown): unknown => (typeof raw === 'string' && INTEGER.test(raw) ? BigInt(raw) : raw)

function fractional(raw: unknown): unknown {
  if (raw === 'NaN' || raw === 'Infinity' || raw === '-Infinity') return Number(raw)
  return typeof raw === 'string' && NUMBER.test(raw) && Number.isFinite(Number(raw)) ? Number(raw) : raw
}

function decimal(raw: unknown): unknown {
  // A JSON number with more digits than this may have lost some before it got here.
  const text = typeof raw === 'number' && Number(raw.toPrecision(15)) === raw ? String(raw) : raw
  // The server would spend its memory on adding or comparing `1e999999999`.
  return typeof text === 'string' && Math.abs(parseDecimal(text)?.scale ?? 0) <= MAX_DIGITS ? text : undefined
}

function instant(raw: unknown): unknown {
  if (typeof raw !== 'string') return raw
  const [, date = '', time = '', sign, hours = '0', minutes = '0'] = INSTANT.exec(raw) ?? []
  const [days, nanoseconds] = [parseDate(date), parseTime(time)]
  if (days === undefined || nanoseconds === undefined || nanoseconds % 1e6 !== 0) return undefined
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000
  return new Date(days * DAY_MS + nanoseconds / 1e6 - offset)
}

function bytes(raw: unknown): unknown {
  if (typeof raw !== 'string' || !BASE64.test(raw)) return raw
  try {
    return Uint8Array.from(atob(raw.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0))
  } catch {
    return undefined
  }
}

const duration = (raw: unknown): unknown =>
  isPlainObject(raw)
    ? {
        months: whole(raw.months ?? 0),
        days: whole(raw.days ?? 0),
        nanoseconds: big(raw.nanoseconds ?? 0),
        ...others(raw),
      }
    : raw

const others = ({ months, days, nanoseconds, ...rest }: Record<string, unknown>): object => rest

interface Reader {
  readonly read: (raw: unknown) => unknown
  /** The accepted form, where it is not the type's own. */
  readonly expected?: string
}

const long = { read: big, expected: 'a whole number of 64 bits, as text if it is beyond ±2^53' }

const READERS: Readonly<Partial<Record<ScalarKind, Reader>>> = {
  tinyint: { read: whole },
  smallint: { read: whole },
  int: { read: whole },
  bigint: long,
  counter: long,
  varint: { read: big, expected: `a whole number of at most ${MAX_DIGITS} digits, as text if it is beyond ±2^53` },
  float: { read: fractional, expected: 'a number such as 1.5, within ±3.4e38' },
  double: { read: fractional, expected: 'a number such as 1.5' },
  decimal: { read: decimal },
  boolean: { read: (raw) => (typeof raw === 'string' ? TRUTH.get(raw.toLowerCase()) : raw) },
  timestamp: { read: instant, expected: 'a time with its zone, to the millisecond, such as 2024-03-10T13:45:10Z' },
  blob: { read: bytes, expected: 'bytes, as base64' },
  duration: { read: duration },
}

export function readScalar(kind: ScalarKind, raw: unknown): unknown {
  if (kind === 'text' || kind === 'ascii') {
    // The column's schema judges the characters, after any transform of its own.
    if (typeof raw === 'string') return raw
    throw new Misfit('must be a string')
  }
  const reader = READERS[kind]
  const trimmed = typeof raw === 'string' ? raw.trim() : raw
  const value = scalars[kind].fit(reader === undefined ? trimmed : reader.read(trimmed))
  if (value === undefined) throw new Misfit(`must be ${reader?.expected ?? scalars[kind].expected}`)
  return value
}
