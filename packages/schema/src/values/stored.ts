import { Misfit } from '../errors.js'
import { listed } from '../names.js'
import { whenAbsent, type CqlType, type UdtType } from '../types/cql-type.js'
import { scalars } from '../types/scalars.js'

export const MAX_JSON_DEPTH = 128

export const SAME_KEYS = 'has two keys that are the same once stored'

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  // Compared by depth, not by identity, so that an object from another realm or from `querystring` counts.
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Whether a value is stored as no bytes, which a partition key of one column can't be. */
export const isEmptyValue = (stored: unknown): boolean =>
  stored === '' || (stored instanceof Uint8Array && stored.length === 0)

/** Reads a field that may be called `constructor` or `toString`. */
export const ownValue = (object: object, field: string): unknown =>
  Object.hasOwn(object, field) ? (object as Record<string, unknown>)[field] : undefined

/**
 * A user's value as the CQL value that stands for it: codecs are applied, and each scalar takes the form that a read
 * gives back. Throws a `Misfit` for a value that the type can't hold exactly.
 */
export function toStored(type: CqlType, own: unknown): unknown {
  const value = type.mapping === undefined ? own : type.mapping.encode(own)
  switch (type.kind) {
    case 'list':
      return arrayOf(value, 'an array').map((element, i) => part(i, type.element, element))
    case 'set': {
      if (!(value instanceof Set)) throw new Misfit('must be a Set')
      const set = new Set()
      let i = 0
      for (const element of value) set.add(part(i++, type.element, element))
      return set
    }
    case 'map': {
      if (!(value instanceof Map)) throw new Misfit('must be a Map')
      const map = new Map(Array.from(value, ([k, v], i) => [part(i, type.key, k), part(i, type.value, v)]))
      if (map.size < value.size) throw new Misfit(SAME_KEYS)
      return map
    }
    case 'vector':
      return arrayOf(value, `an array of ${type.dimension} numbers`, type.dimension).map((element, i) =>
        part(i, type.element, element),
      )
    case 'tuple': {
      const elements = arrayOf(value, `an array of ${type.elements.length} elements`, type.elements.length)
      return type.elements.map((element, i) => optionalPart(i, element, elements[i]))
    }
    case 'udt':
      return storedFields(type, value)
    case 'json':
      checkJson(value, 0)
      return value
    default: {
      const scalar = scalars[type.kind]
      const fitted = scalar.fit(value)
      if (fitted === undefined) throw new Misfit(`must be ${scalar.expected}`)
      return fitted
    }
  }
}

/** A copy in which holes are `undefined`, since `map` would pass over them. */
function arrayOf(value: unknown, expected: string, length?: number): unknown[] {
  if (Array.isArray(value) && (length === undefined || value.length === length)) return Array.from(value as unknown[])
  throw new Misfit(`must be ${expected}`)
}

function part(step: string | number, type: CqlType, value: unknown): unknown {
  try {
    if (value == null) throw new Misfit('is required')
    return toStored(type, value)
  } catch (thrown) {
    throw Misfit.at(step, thrown)
  }
}

function optionalPart(step: string | number, type: CqlType, given: unknown): unknown {
  const value = given === undefined ? type.defaultValue?.() : given
  return value == null && whenAbsent(type) !== undefined ? null : part(step, type, value)
}

function storedFields({ fields }: UdtType, value: unknown): Record<string, unknown> {
  if (!isPlainObject(value) || Object.keys(value).some((key) => !fields.some(({ field }) => field === key))) {
    throw new Misfit(`must be an object with no other fields than ${listed(fields.map(({ field }) => field))}`)
  }
  return Object.fromEntries(fields.map(({ field, type }) => [field, optionalPart(field, type, ownValue(value, field))]))
}

/** The keys within are the user's data, so no path is kept. */
function checkJson(value: unknown, depth: number): void {
  if (depth > MAX_JSON_DEPTH) throw new Misfit(`must be JSON with no cycle, at most ${MAX_JSON_DEPTH} levels deep`)
  if (Array.isArray(value)) {
    for (const element of value) checkJson(element, depth + 1)
  } else if (isPlainObject(value)) {
    for (const member of Object.values(value)) if (member !== undefined) checkJson(member, depth + 1)
  } else if (value !== null && typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value)) {
    throw new Misfit(
      'must hold only what JSON keeps: plain objects, arrays, strings, finite numbers, booleans and null',
    )
  }
}
