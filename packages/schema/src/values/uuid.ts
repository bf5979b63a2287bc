import { InvalidValue } from '../errors.js'
import { millisecondsOf } from './calendar.js'

// Written out digit by digit, the pattern compiles to straight code with no loops.
const LOWER_CASE_UUID = new RegExp(`^${[8, 4, 4, 4, 12].map((digits) => '[0-9a-f]'.repeat(digits)).join('-')}$`)
const UUID = new RegExp(LOWER_CASE_UUID, 'i')

// A timeuuid counts ticks of 100 ns from 1582-10-15, in 60 bits.
const EPOCH_MS = 12_219_292_800_000
const TICKS_PER_MS = 10_000
const LAST_MS = Number(2n ** 60n / BigInt(TICKS_PER_MS)) - 1 - EPOCH_MS

const isUuid = (value: unknown): value is string => typeof value === 'string' && UUID.test(value)

/** A uuid in lower case. Most are in it already, and lowering a string's case costs more than the test. */
export const asUuid = (value: unknown): string | undefined =>
  typeof value === 'string' && LOWER_CASE_UUID.test(value) ? value : isUuid(value) ? value.toLowerCase() : undefined

export const fitsTimeuuid = (ms: number): boolean => ms >= -EPOCH_MS && ms <= LAST_MS

function compose(ms: number, tick: number, tail: string): string {
  if (!fitsTimeuuid(ms)) throw new InvalidValue(['instant'], "must be from the year 1583 to 5235, a timeuuid's range")
  const time = (BigInt(ms + EPOCH_MS) * BigInt(TICKS_PER_MS) + BigInt(tick)).toString(16).padStart(15, '0')
  return `${time.slice(7)}-${time.slice(3, 7)}-1${time.slice(0, 3)}-${tail}`
}

/** A random (version 4) uuid. */
export const randomUuid = (): string => crypto.randomUUID()

const randomTail = (): string => randomUuid().slice(19)

const last = { ms: 0, tick: 0, tail: '' }

/**
 * A timeuuid for now. Those made by one process are unique and rise, even when its clock steps back.
 * Given an instant, a random timeuuid within that millisecond.
 */
export function timeuuid(instant?: Date): string {
  if (instant !== undefined) {
    return compose(millisecondsOf(instant), Math.floor(Math.random() * TICKS_PER_MS), randomTail())
  }
  const now = Date.now()
  if (now > last.ms || ++last.tick === TICKS_PER_MS) {
    last.ms = Math.max(now, last.ms + 1)
    last.tick = 0
  }
  return compose(last.ms, last.tick, (last.tail ||= randomTail()))
}

// Cassandra compares the last eight bytes as signed, so 0x80 is the least and 0x7f the greatest.

/** The least timeuuid of an instant's millisecond: a bound for a range, never an id. */
export const minTimeuuid = (instant: Date): string => compose(millisecondsOf(instant), 0, '8080-808080808080')

/** The greatest timeuuid of an instant's millisecond: a bound for a range, never an id. */
export const maxTimeuuid = (instant: Date): string =>
  compose(millisecondsOf(instant), TICKS_PER_MS - 1, '7f7f-7f7f7f7f7f7f')

/** When a timeuuid was made, to the millisecond. */
export function timeuuidInstant(id: string): Date {
  if (uuidVersion(id) !== 1) throw new InvalidValue(['id'], 'must be a timeuuid (a version 1 uuid) to have a time')
  const ticks = BigInt(`0x${id.slice(15, 18)}${id.slice(9, 13)}${id.slice(0, 8)}`)
  return new Date(Number(ticks / BigInt(TICKS_PER_MS)) - EPOCH_MS)
}

/** 1 for a timeuuid, 4 for a random uuid, and so on. */
export function uuidVersion(id: string): number {
  if (!isUuid(id)) throw new InvalidValue(['id'], 'must be a uuid')
  return parseInt(id.charAt(14), 16)
}
