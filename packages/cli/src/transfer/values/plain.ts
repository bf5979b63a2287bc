// Most cells are written as a program would write them. Those need none of the steps that read other spellings.
import type { CqlType } from '@ringlet/schema/internal'
import type { Form } from './form.js'
import { parseLiteral, textOf, type Value } from './literal.js'
import { PLAIN } from './numbers.js'

/** Gives the value, which the column's schema has yet to check, or `undefined` where the full reading must decide. */
export type PlainReader = (value: Value) => unknown

const INTEGER = /^-?\d{1,15}$/
// Up to the 28th, every month has the day, so `Date` can't roll one over. It would take the year 0099 for 1999.
const INSTANT = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z$/
const MAX_COLLECTION_LENGTH = 10_000

function digitsIn(text: string, start: number, end: number): number {
  let number = 0
  for (let at = start; at < end; at++) number = number * 10 + text.charCodeAt(at) - 48
  return number
}

/** For text that fits `INSTANT`. `Date`'s own parser was the dearest single step of a row. */
function instantOf(text: string): Date {
  const day = Date.UTC(digitsIn(text, 0, 4), digitsIn(text, 5, 7) - 1, digitsIn(text, 8, 10))
  const seconds = digitsIn(text, 11, 13) * 3600 + digitsIn(text, 14, 16) * 60 + digitsIn(text, 17, 19)
  return new Date(day + seconds * 1000 + digitsIn(text, 20, text.length - 1))
}

const scalar =
  (read: (text: string) => unknown): PlainReader =>
  (value) => {
    const text = textOf(value)
    return text === undefined ? undefined : read(text)
  }

function elements(read: PlainReader, isSet: boolean): PlainReader {
  return (value) => {
    const isList = typeof value === 'string' && value.startsWith('[') && value.length < MAX_COLLECTION_LENGTH
    const items = isList ? parseLiteral(value) : value
    const all =
      Array.isArray(items) && items.length < MAX_COLLECTION_LENGTH ? (items as Value[]).map(read) : [undefined]
    return all.includes(undefined) ? undefined : isSet ? new Set(all) : all
  }
}

export function plainReaderFor(type: CqlType, form: Form): PlainReader {
  switch (type.kind) {
    case 'text':
    case 'ascii':
      return scalar((text) => text)
    case 'uuid':
    case 'timeuuid':
      return scalar((text) => (text.length === 36 && text.trim() === text ? text : undefined))
    case 'tinyint':
    case 'smallint':
    case 'int':
      return scalar((text) => (INTEGER.test(text) ? Number(text) + 0 : undefined))
    case 'bigint':
    case 'varint':
      return scalar((text) => (INTEGER.test(text) ? BigInt(text) : undefined))
    case 'double':
      return scalar((text) => {
        const number = form.decimal !== 'comma' && PLAIN.test(text) ? Number(text) : NaN
        return Number.isFinite(number) ? number : undefined
      })
    case 'boolean':
      return scalar((text) => (text === 'true' ? true : text === 'false' ? false : undefined))
    case 'timestamp':
      return scalar((text) => (INSTANT.test(text) ? instantOf(text) : undefined))
    case 'list':
    case 'set':
      return elements(plainReaderFor(type.element, form), type.kind === 'set')
    default:
      return () => undefined
  }
}
