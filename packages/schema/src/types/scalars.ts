import { formatDate, formatTime, isInstant, parseDate, parseTime } from '../values/calendar.js'
import { formatDecimal, MAX_DIGITS, parseDecimal } from '../values/decimal.js'
import { formatInet, parseInet } from '../values/inet.js'
import { asUuid } from '../values/uuid.js'

/** A `duration` value. Its parts are kept apart, since months and days have no fixed length. */
export interface Duration {
  readonly months: number
  readonly days: number
  readonly nanoseconds: bigint
}

export interface ScalarValues {
  text: string
  ascii: string
  inet: string
  uuid: string
  timeuuid: string
  tinyint: number
  smallint: number
  int: number
  float: number
  double: number
  bigint: bigint
  varint: bigint
  counter: bigint
  decimal: string
  boolean: boolean
  timestamp: Date
  date: string
  time: string
  duration: Duration
  blob: Uint8Array
}

export type ScalarKind = keyof ScalarValues

export interface Scalar<V> {
  /** Completes the sentence "… must be". */
  readonly expected: string
  /** The value in the form that a read gives back, or `undefined` if the type can't hold it exactly. */
  readonly fit: (value: unknown) => V | undefined
}

const NOT_ASCII = /\P{ASCII}/u
const [LEAST_LONG, GREATEST_LONG] = [-(2n ** 63n), 2n ** 63n - 1n]
const VARINT_BOUND = 10n ** BigInt(MAX_DIGITS)

function integer(bits: number): Scalar<number> {
  const bound = 2 ** (bits - 1)
  return {
    expected: `a whole number from ${-bound} to ${bound - 1}`,
    // Adding 0 turns -0 into the 0 that comes back.
    fit: (value) =>
      typeof value === 'number' && Number.isInteger(value) && value >= -bound && value < bound ? value + 0 : undefined,
  }
}

function big(range: string, inRange: (value: bigint) => boolean): Scalar<bigint> {
  return {
    expected: `a bigint ${range}, or a number that is a safe integer`,
    fit: (value) => {
      if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : undefined
      return typeof value === 'bigint' && inRange(value) ? value : undefined
    },
  }
}

function written<Parsed>(
  expected: string,
  parse: (text: string) => Parsed | undefined,
  format: (parsed: Parsed) => string,
): Scalar<string> {
  return {
    expected,
    fit: (value) => {
      const parsed = typeof value === 'string' ? parse(value) : undefined
      return parsed === undefined ? undefined : format(parsed)
    },
  }
}

const int = integer(32)
const long = big('from -2^63 to 2^63 - 1', (value) => value >= LEAST_LONG && value <= GREATEST_LONG)

function fitFloat(value: unknown): number | undefined {
  if (typeof value !== 'number') return undefined
  const rounded = Math.fround(value)
  return Number.isFinite(value) && !Number.isFinite(rounded) ? undefined : rounded
}

function fitDuration(value: unknown): Duration | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  const { months: rawMonths, days: rawDays, nanoseconds: rawNanoseconds, ...others } = value as Record<string, unknown>
  const [months, days, nanoseconds] = [int.fit(rawMonths), int.fit(rawDays), long.fit(rawNanoseconds)]
  if (months === undefined || days === undefined || nanoseconds === undefined) return undefined
  const parts = [months, days, nanoseconds]
  const mixedSigns = parts.some((part) => part < 0) && parts.some((part) => part > 0)
  return mixedSigns || Object.keys(others).length > 0 ? undefined : { months, days, nanoseconds }
}

/** What each scalar type can hold. Schemas, changesets and the encoder all ask here. */
export const scalars: { readonly [K in ScalarKind]: Scalar<ScalarValues[K]> } = {
  text: {
    expected: 'a string of well-formed Unicode, with no lone surrogate',
    fit: (value) => (typeof value === 'string' && value.isWellFormed() ? value : undefined),
  },
  ascii: {
    expected: 'a string of ASCII characters',
    fit: (value) => (typeof value === 'string' && !NOT_ASCII.test(value) ? value : undefined),
  },
  inet: written('an IPv4 or IPv6 address, such as 192.0.2.1', parseInet, formatInet),
  uuid: { expected: 'a uuid', fit: asUuid },
  timeuuid: {
    expected: 'a timeuuid (a version 1 uuid)',
    fit: (value) => (typeof value === 'string' && value[14] === '1' ? asUuid(value) : undefined),
  },
  tinyint: integer(8),
  smallint: integer(16),
  int,
  float: { expected: 'a number within ±3.4e38', fit: fitFloat },
  double: { expected: 'a number', fit: (value) => (typeof value === 'number' ? value : undefined) },
  bigint: long,
  counter: long,
  varint: big(`of at most ${MAX_DIGITS} digits`, (value) => value < VARINT_BOUND && value > -VARINT_BOUND),
  decimal: written(`a decimal as text, such as "0.10", of at most ${MAX_DIGITS} digits`, parseDecimal, formatDecimal),
  boolean: { expected: 'true or false', fit: (value) => (typeof value === 'boolean' ? value : undefined) },
  timestamp: { expected: 'a valid Date', fit: (value) => (isInstant(value) ? value : undefined) },
  date: written('a day of the calendar, such as 2024-03-10', parseDate, formatDate),
  time: written('a time of day, such as 13:45:10.123456789', parseTime, formatTime),
  duration: { expected: '{ months, days, nanoseconds }: whole numbers of one sign', fit: fitDuration },
  blob: { expected: 'a Uint8Array', fit: (value) => (value instanceof Uint8Array ? value : undefined) },
}
