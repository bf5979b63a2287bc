// Turns what a file has for a column into a form that `cast` takes.
import { DAY_MS, listed, Misfit, parseDate, parseTime, type CqlType, type UdtType } from '@ringlet/schema/internal'
import { fieldCalled } from '../names.js'
import { booleanIn } from './booleans.js'
import { durationIn } from './durations.js'
import type { Form } from './form.js'
import { Bare, Entries, parseLiteral, textOf, type Value } from './literal.js'
import { dayIn, ISO_INSTANT, momentIn, timeIn, type Moment } from './moments.js'
import { isNumeric, isWhole, numberIn, PLAIN } from './numbers.js'

export const EPOCH = /^-?\d{9,16}(\.\d{1,3})?$/

function dayOf({ day }: Moment, { dateOrder, yearsFrom }: Form): string {
  const { readings, hasShortYear } = dayIn(day, yearsFrom) ?? {}
  if (hasShortYear && yearsFrom === undefined) throw new Misfit('has a year of two digits. Pass --years-from')
  const date = typeof readings === 'object' ? dateOrder && readings[dateOrder] : readings
  if (date !== undefined) return date
  if (readings !== undefined)
    throw new Misfit(dateOrder ? `is no date in the column's order, ${dateOrder}` : 'needs --date-order')
  const hint = /^\d{5}([.,]\d+)?$/.test(day)
    ? ". It looks like a spreadsheet's count of days: format the cells as dates, and save again"
    : ''
  throw new Misfit(`must be a day of the calendar, such as 2024-03-10, 10.03.2024 or 10 Mar 2024${hint}`)
}

function dateOf(text: string, form: Form): string {
  const moment = momentIn(text) ?? { day: text, time: undefined, offset: undefined }
  const date = dayOf(moment, form)
  if (/[1-9]/.test(`${moment.time ?? ''}${moment.offset ?? ''}`))
    throw new Misfit('has a time of day or a zone, which a date has no place for')
  return date
}

const MICROS = /(:\d\d[.,]\d{3})0*[1-9]\d*/

function instantOf(given: string, form: Form): unknown {
  const text = given.replace(MICROS, '$1')
  if (text !== given && form.micros === undefined)
    throw new Misfit('has microseconds, and a timestamp is kept to the millisecond. Pass --micros cut')
  if (ISO_INSTANT.test(text)) return text
  if (form.epoch !== undefined && /^-?\d+(\.\d{1,3})?$/.test(text)) {
    const milliseconds = Number(form.epoch === 's' ? `${text}e3` : text)
    return Number.isInteger(milliseconds) ? new Date(milliseconds) : text
  }
  if (EPOCH.test(text)) throw new Misfit('is a count from 1970, in an unknown unit. Pass --epoch')
  const moment = momentIn(text)
  // What is no day is left to `cast`, whose words for an instant fit better.
  if (moment === undefined || (dayIn(moment.day) === undefined && !/^\d{5}\b/.test(text))) return text
  const [day, time] = [dayOf(moment, form), moment.time ?? '00:00:00']
  if (moment.offset !== undefined) return `${day}T${time}${moment.offset}`
  if (form.zone === undefined) throw new Misfit('has no zone. Pass --zone')
  const local = (parseDate(day) ?? NaN) * DAY_MS + (parseTime(time) ?? NaN) / 1e6
  return Number.isInteger(local) && Math.abs(local) < 8e15 ? new Date(form.zone(local)) : text
}

/** A time that says its zone, if the text is one. */
export function instantIn(text: string): Date | undefined {
  const moment = momentIn(text)
  const day = moment && dayIn(moment.day)
  if (moment?.offset === undefined || typeof day?.readings !== 'string' || day.hasShortYear) return undefined
  const date = new Date(`${day.readings}T${moment.time ?? ''}${moment.offset}`)
  return Number.isNaN(date.getTime()) ? undefined : date
}

function numberOf(type: CqlType, text: string, { decimal = 'point' }: Form): string {
  const whole = isWhole(type)
  if (decimal === 'point' && !whole ? PLAIN.test(text) : /^-?\d+$/.test(text)) return text
  const number = numberIn(text, decimal, whole)
  if (number !== undefined) return number
  if (numberIn(text, decimal === 'point' ? 'comma' : 'point', whole))
    throw new Misfit(`is no number with the column's decimal ${decimal}`)
  if (whole && /e\+?\d+$/i.test(text) && numberIn(text, decimal, false))
    throw new Misfit('must be a whole number with all its digits, which an exponent may have cut off')
  throw new Misfit(`must be a ${whole ? 'whole ' : ''}number`)
}

/** Hex is also valid base64, so what looks like it in the wrong place is refused. Base64 is left to `cast`. */
function bytesOf(text: string, mayBeHex: boolean): unknown {
  const [, mark, digits = ''] = /^(0x|\\x)?(.*)$/is.exec(text) ?? []
  const isHex = digits.length % 2 === 0 && !/[^\da-f]/i.test(digits)
  if (!mayBeHex)
    return mark && isHex && text.length % 4 !== 0 ? fail('is hex, and bytes in a JSON string must be base64') : text
  if (mark) return isHex ? Buffer.from(digits, 'hex') : fail('must have two hex digits for each byte')
  return isHex && text !== '' ? fail('may be hex or base64. Write it as hex, with 0x before it') : text
}

function scalarOf(type: CqlType, given: string, form: Form): unknown {
  const { kind } = type
  if (kind === 'text' || kind === 'ascii') return given
  const text = given.trim()
  if (text === '') return text
  switch (kind) {
    case 'timestamp':
      return instantOf(text, form)
    case 'date':
      return dateOf(text, form)
    case 'time':
      return timeIn(text) ?? text
    case 'boolean':
      return booleanIn(text) ?? text
    case 'duration':
      if (text.startsWith('{')) return jsonOf(parseLiteral(text), (digits) => digits)
      return durationIn(text) ?? fail('must be a duration, such as 1mo2d3h4m5s or P1DT2H')
    default:
      return isNumeric(type) ? numberOf(type, text, form) : text
  }
}

function fail(problem: string): never {
  throw new Misfit(problem)
}

function jsonOf(value: Value, number: (digits: string) => unknown): unknown {
  if (value instanceof Bare) {
    const { text } = value
    return text === 'true' || text === 'false'
      ? text === 'true'
      : PLAIN.test(text)
        ? number(text)
        : fail('must be JSON')
  }
  if (value instanceof Entries)
    return Object.fromEntries(
      value.pairs.map(([key, each]) => [textOf(key) ?? fail('must be JSON'), jsonOf(each, number)]),
    )
  return typeof value === 'object' && value !== null ? value.map((each) => jsonOf(each, number)) : value
}

/** A `json` column is stored as text, which is what an export has for it. Other text is a JSON string. */
function jsonColumn(value: Value): unknown {
  if (typeof value !== 'string') return jsonOf(value, Number)
  try {
    return JSON.parse(value)
  } catch {
    return /^\s*[[{]/.test(value) ? fail('begins as JSON, and is none') : value
  }
}

function at<A>(step: string | number, read: () => A): A {
  try {
    return read()
  } catch (thrown) {
    throw thrown instanceof Misfit ? Misfit.at(step, thrown) : thrown
  }
}

function fieldsOf(
  { fields, name }: UdtType,
  { pairs }: Entries,
  part: (type: CqlType, value: Value) => unknown,
): object {
  const entries = pairs.map(([key, value]) => {
    const known =
      fieldCalled(fields, textOf(key) ?? '') ??
      fail(`has a field that ${name} lacks. It has ${listed(fields.map((each) => each.name))}`)
    return [known.field, at(known.field, () => part(known.type, value))] as const
  })
  return new Map(entries).size === entries.length ? Object.fromEntries(entries) : fail('has a field twice')
}

const EXAMPLES = {
  map: '{"a": 1}',
  udt: '{"field": 1}',
  list: '["a", "b"]',
  set: '["a", "b"]',
  tuple: '["a", 1]',
  vector: '[1, 2]',
}

/**
 * Throws a `Misfit` for what can't be read. `fromJson` tells text in JSON, where bytes are base64, from a cell of CSV,
 * where they may be hex. Within a collection, a comma separates, so there a decimal mark is a point.
 */
export function castable(type: CqlType, given: Value, form: Form, fromJson: boolean): unknown {
  if (given === null) return null
  if (type.kind === 'json') return jsonColumn(given)
  if (!(type.kind in EXAMPLES)) {
    const text = textOf(given)
    if (text === undefined)
      return type.kind === 'duration'
        ? jsonOf(given, (digits) => digits)
        : fail('must be one value, and not a collection')
    if (type.kind === 'blob') return bytesOf(text.trim(), given instanceof Bare || !fromJson)
    return scalarOf(
      type,
      text,
      given instanceof Bare && form.decimal === 'comma' ? { ...form, decimal: 'point' } : form,
    )
  }

  const value = typeof given !== 'string' ? given : /^\s*[[{(]/.test(given) ? parseLiteral(given) : given
  if (typeof value === 'string' && value.trim() === '') return null
  const part = (inner: CqlType, each: Value): unknown => castable(inner, each, form, true)
  const items = Array.isArray(value)
    ? (value as Value[])
    : value instanceof Entries && value.pairs.length === 0
      ? []
      : undefined
  if (type.kind === 'udt' && value instanceof Entries) return fieldsOf(type, value, part)
  if (type.kind === 'map') {
    const pairs = value instanceof Entries ? value.pairs : items
    if (pairs?.every((pair) => Array.isArray(pair) && pair.length === 2))
      return (pairs as [Value, Value][]).map(([key, each], i) =>
        at(i, () => [part(type.key, key), part(type.value, each)]),
      )
  }
  if (items && 'element' in type) return items.map((each, i) => at(i, () => part(type.element, each)))
  if (items && type.kind === 'tuple')
    return items.map((each, i) => at(i, () => part(type.elements[i] ?? { kind: 'text' }, each)))
  return fail(`must be written as in JSON or CQL, such as ${EXAMPLES[type.kind as keyof typeof EXAMPLES]}`)
}
