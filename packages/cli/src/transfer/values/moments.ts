// Dates and times as people write them.
import { parseDate } from '@ringlet/schema/internal'

export const ORDERS = ['dmy', 'mdy', 'ymd'] as const
export type Order = (typeof ORDERS)[number]

/** As a program writes an instant. */
export const ISO_INSTANT = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)$/

const MAX_LENGTH = 100

const CLOCK = String.raw`(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?|(?=\s?[ap]\.?m))(?:\s?([ap])\.?m\.?)?`
const TIME = new RegExp(`^${CLOCK}$`, 'i')
const ZONE = String.raw`(?:\s?(?:(z|utc|gmt)|(?:utc|gmt)?([+-])(\d{1,2})(?::?(\d\d))?)(?: \([\w ]+\))?)?`
const DAY_AND_TIME = new RegExp(String.raw`^(.+?)(?:T|,?\s+(?:at )?)${CLOCK}${ZONE}$`, 'i')

const pad = (digits: string | number, width = 2): string => String(digits).padStart(width, '0')

function clockOf([hours = '', minutes = '0', seconds = '0', fraction, half]: (string | undefined)[]):
  string | undefined {
  if (half !== undefined && (Number(hours) < 1 || Number(hours) > 12)) return undefined
  const hour = half === undefined ? hours : (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)
  return `${pad(hour)}:${pad(minutes)}:${pad(seconds)}${fraction === undefined ? '' : `.${fraction}`}`
}

/** A time of day in ISO form. */
export function timeIn(text: string): string | undefined {
  const match = TIME.exec(text)
  return match === null ? undefined : clockOf(match.slice(1))
}

export interface Moment {
  /** As it was written. */
  readonly day: string
  readonly time: string | undefined
  /** Such as `+01:00`. */
  readonly offset: string | undefined
}

export function momentIn(text: string): Moment | undefined {
  if (text.length > MAX_LENGTH) return undefined
  const match = DAY_AND_TIME.exec(text)
  if (match === null) return { day: text, time: undefined, offset: undefined }
  const [day = '', time] = [match[1], clockOf(match.slice(2, 7))]
  const [utc, sign, hours = '0', minutes = '0'] = match.slice(7) as (string | undefined)[]
  const offset = (utc ?? sign) === undefined ? undefined : `${sign ?? '+'}${pad(hours)}:${pad(minutes)}`
  return time === undefined ? undefined : { day, time, offset }
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i
/** As in `2001.12.31.` and `31. 12. 2001.` */
const CLOSING_DOT = /(?<=\. ?\d{1,4})\.$/
const YEAR_FIRST = /^(\d{4}|[+-]\d{4,7})([-/.]) ?(\d{1,2})\2 ?(\d{1,2})$|^(\d{4})(\d\d)(\d\d)$/
const NUMBERED = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/
const NAMED =
  /^(?:(\d{1,2})(?:st|nd|rd|th|\.)?[\s/-]([a-z]{3,9})\.?|([a-z]{3,9})\.?[\s/-](\d{1,2})(?:st|nd|rd|th)?),?[\s/-](\d{4}|\d\d)$/i

export interface Day {
  /** In ISO form, or by order if it has numbers that could be either. An order that makes no date of it is missing. */
  readonly readings: string | Partial<Record<Order, string>>
  readonly hasShortYear: boolean
}

/** A year of two digits is the one among the hundred from `firstYear` on. */
export function dayIn(written: string, firstYear = 2000): Day | undefined {
  const iso = (year = '', month: string | number = '', day = ''): string | undefined => {
    const full = year.length === 2 ? firstYear + ((((Number(year) - firstYear) % 100) + 100) % 100) : year
    const date = `${pad(full, 4)}-${pad(month)}-${pad(day)}`
    return parseDate(date) === undefined ? undefined : date
  }
  const plain = (date: string | undefined, year = ''): Day | undefined =>
    date === undefined ? undefined : { readings: date, hasShortYear: year.length === 2 }

  const text = written.replace(WEEKDAY, '').replace(CLOSING_DOT, '')
  const yearFirst = YEAR_FIRST.exec(text)
  if (yearFirst !== null)
    return plain(iso(yearFirst[1] ?? yearFirst[5], yearFirst[3] ?? yearFirst[6], yearFirst[4] ?? yearFirst[7]))
  const named = NAMED.exec(text)
  if (named !== null) {
    const name = (named[2] ?? named[3] ?? '').toLowerCase()
    return plain(iso(named[5], MONTHS.findIndex((month) => month.startsWith(name)) + 1, named[1] ?? named[4]), named[5])
  }
  const [, a = '', , b, c = ''] = NUMBERED.exec(text) ?? []
  const hasShortYear = c.length === 2
  const all = { dmy: iso(c, b, a), mdy: iso(c, a, b), ymd: hasShortYear && a.length === 2 ? iso(a, b, c) : undefined }
  const valid = Object.entries(all).filter(([, date]) => date !== undefined)
  return valid.length === 0 ? undefined : { readings: Object.fromEntries(valid), hasShortYear }
}
