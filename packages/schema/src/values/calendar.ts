import { InvalidValue } from '../errors.js'

export const DAY_MS = 86_400_000

// The calendar repeats every 400 years. Working within one cycle lets `Date` serve for all of CQL's ±5.8 million years.
const CYCLE_DAYS = 146_097
const CYCLE_YEARS = 400

const DATE = /^(\d{4}|[+-]\d{4,7})-(\d\d)-(\d\d)$/
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/

const pad = (value: number, width: number): string => String(value).padStart(width, '0')

/** Days since 1970-01-01, or `undefined` for text that is no day of the calendar. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(text)
  if (match === null) return undefined
  const [year, month, day] = [Number(match[1]), Number(match[2]) - 1, Number(match[3])]
  const cycles = Math.floor((year - 2000) / CYCLE_YEARS)
  const date = new Date(Date.UTC(year - cycles * CYCLE_YEARS, month, day))
  if (date.getUTCMonth() !== month) return undefined
  const days = date.getTime() / DAY_MS + cycles * CYCLE_DAYS
  return days >= -(2 ** 31) && days < 2 ** 31 ? days : undefined
}

/** Years outside 0 to 9999 take a sign and six digits or more, as in `Date#toISOString`. */
export function formatDate(days: number): string {
  const cycles = Math.floor(days / CYCLE_DAYS)
  const date = new Date((days - cycles * CYCLE_DAYS) * DAY_MS)
  const year = date.getUTCFullYear() + cycles * CYCLE_YEARS
  const yearText = year >= 0 && year <= 9999 ? pad(year, 4) : (year < 0 ? '-' : '+') + pad(Math.abs(year), 6)
  return `${yearText}-${pad(date.getUTCMonth() + 1, 2)}-${pad(date.getUTCDate(), 2)}`
}

/** Nanoseconds since midnight, which always fit a number exactly. */
export function parseTime(text: string): number | undefined {
  const match = TIME.exec(text)
  if (match === null) return undefined
  const seconds = Number(match[1]) * 3600 + Number(match[2]) * 60 + Number(match[3] ?? 0)
  return seconds * 1e9 + Number((match[4] ?? '').padEnd(9, '0'))
}

export function formatTime(nanoseconds: number): string {
  const fraction = nanoseconds % 1e9
  const seconds = (nanoseconds - fraction) / 1e9
  const clock = `${pad(Math.floor(seconds / 3600), 2)}:${pad(Math.floor(seconds / 60) % 60, 2)}:${pad(seconds % 60, 2)}`
  return `${clock}.${pad(fraction, 9)}`
}

export const isInstant = (value: unknown): value is Date => value instanceof Date && !Number.isNaN(value.getTime())

export function millisecondsOf(instant: Date): number {
  if (!isInstant(instant)) throw new InvalidValue(['instant'], 'must be a valid Date')
  return instant.getTime()
}

/** The UTC day of an instant, as a `date` value: `'2024-03-10'`. */
export const dateOf = (instant: Date): string => formatDate(Math.floor(millisecondsOf(instant) / DAY_MS))

/** The UTC time of day of an instant, as a `time` value: `'13:45:10.123000000'`. */
export const timeOf = (instant: Date): string =>
  formatTime((((millisecondsOf(instant) % DAY_MS) + DAY_MS) % DAY_MS) * 1e6)

/** The instant at which a `date` and a `time` fall in UTC. A Date keeps only milliseconds. */
export function instantOf(date: string, time = '00:00'): Date {
  const nanoseconds = parseTime(time)
  if (nanoseconds === undefined) throw new InvalidValue(['time'], 'must be a time of day such as 13:45:10.123')
  const instant = new Date((parseDate(date) ?? NaN) * DAY_MS + Math.floor(nanoseconds / 1e6))
  if (!isInstant(instant)) throw new InvalidValue(['date'], 'must be a day such as 2024-03-10 that a Date can hold')
  return instant
}
