// Turns untrusted input into a field's stored form, on which its schema then runs.
import type { Path } from '@ringlet/schema'
import { isPlainObject, layersOf, Misfit, misfitError, ownValue, toStored } from '@ringlet/schema/internal'
import type { CqlType, JsonType, MapType, Report, ScalarKind } from '@ringlet/schema/internal'
import type { z } from 'zod'
import { Entered, MAX_ITEMS } from './params.js'
import { readScalar } from './read-scalar.js'

const isBlank = (raw: unknown): boolean => typeof raw === 'string' && raw.trim() === ''

/** The one value of a field. A form's empty field is null; a checkbox after its hidden default is the last value. */
export function single(raw: unknown, lastWins = false): unknown {
  if (!(raw instanceof Entered)) return raw
  if (!lastWins && new Set(raw.values).size > 1) throw new Misfit('was given several times, and takes one value')
  return isBlank(raw.values.at(-1)) ? null : raw.values.at(-1)
}

function entered(value: unknown): Entered {
  const one = new Entered()
  one.values.push(value)
  return one
}

function bounded<E>(items: Iterable<E>, size: number): E[] {
  if (size > MAX_ITEMS) throw new Misfit(`has more than ${MAX_ITEMS} elements`)
  return Array.from(items)
}

/** The elements of a list: an array, a form's repeated name, or its numbered names. */
export function elementsOf(raw: unknown): unknown[] {
  if (Array.isArray(raw)) return bounded<unknown>(raw, raw.length)
  if (raw instanceof Set) return bounded<unknown>(raw, raw.size)
  if (raw instanceof Entered) return raw.values.filter((value) => !isBlank(value)).map(entered)
  const keys = isPlainObject(raw) ? Object.keys(raw) : []
  // An object lists its whole-number keys in rising order.
  if (keys.length > 0 && keys.every((key) => /^(0|[1-9]\d{0,8})$/.test(key)))
    return bounded(Object.values(raw as object), keys.length)
  throw new Misfit('must be a list')
}

/** A tuple's elements. Each has its place, so an empty one counts. */
export const placesOf = (raw: unknown): unknown[] =>
  raw instanceof Entered ? raw.values.map(entered) : elementsOf(raw)

export function pairsOf(raw: unknown): unknown[][] {
  if (raw instanceof Map) return bounded<unknown[]>(raw, raw.size)
  if (isPlainObject(raw)) return bounded(Object.entries(raw), Object.keys(raw).length)
  const pairs = Array.isArray(raw) ? bounded<unknown>(raw, raw.length) : undefined
  if (pairs?.every((pair): pair is unknown[] => Array.isArray(pair) && pair.length === 2)) return pairs
  throw new Misfit('must be an object, or a list of [key, value] pairs')
}

function readMap(
  type: MapType,
  raw: unknown,
  part: (type: CqlType, raw: unknown, step: number) => unknown,
): Map<unknown, unknown> {
  const pairs = pairsOf(raw)
  const map = new Map(pairs.map(([key, value], i) => [part(type.key, key, i), part(type.value, value, i)]))
  if (map.size < pairs.length) throw new Misfit('has a key twice')
  return map
}

/** A form has only text, so there a JSON field holds JSON text, unless text is what its schema wants. */
function readJson({ schema }: JsonType, raw: unknown): unknown {
  let value = single(raw)
  if (
    raw instanceof Entered &&
    typeof value === 'string' &&
    layersOf(schema as z.ZodType).at(-1)?._zod.def.type !== 'string'
  ) {
    try {
      value = JSON.parse(value)
    } catch {
      throw new Misfit('must be JSON')
    }
  }
  // This bounds the depth before the schema walks it.
  return toStored({ kind: 'json' }, value)
}

function scalar(kind: ScalarKind, raw: unknown): unknown {
  const isDuration = kind === 'duration' && isPlainObject(raw)
  const value = isDuration
    ? Object.fromEntries(Object.entries(raw).map(([k, v]) => [k, single(v)]))
    : single(raw, kind === 'boolean')
  // In JSON, empty text and no bytes are values, which `toJson` gives and `cast` must take back.
  const canBeEmpty = kind === 'text' || kind === 'ascii' || kind === 'blob'
  return value === null || (isBlank(value) && !canBeEmpty) ? null : readScalar(kind, value)
}

export const isEmptyField = (raw: unknown): boolean =>
  raw instanceof Entered ? raw.values.every(isBlank) : isBlank(raw)

function read(type: CqlType, raw: unknown, path: Path, report: Report): unknown {
  const part = (inner: CqlType, value: unknown, step: string | number): unknown =>
    readValue(inner, value, [...path, step], report)
  if (type.kind === 'json') return readJson(type, raw)
  if (!('frozen' in type) && type.kind !== 'vector' && type.kind !== 'tuple') return scalar(type.kind, raw)
  if (isEmptyField(raw)) return null
  switch (type.kind) {
    case 'list':
    case 'vector':
      return elementsOf(raw).map((element, i) => part(type.element, element, i))
    case 'set':
      return new Set(elementsOf(raw).map((element, i) => part(type.element, element, i)))
    case 'map':
      return readMap(type, raw, part)
    case 'tuple': {
      const elements = placesOf(raw)
      if (elements.length !== type.elements.length)
        throw new Misfit(`must be a list of ${type.elements.length} elements`)
      return type.elements.map((element, i) => part(element, elements[i], i))
    }
    case 'udt': {
      if (!isPlainObject(raw)) throw new Misfit('must be an object')
      const fields = type.fields.map(
        ({ field, type: inner }) => [field, part(inner, ownValue(raw, field), field)] as const,
      )
      // An empty field with a default takes it, as a read of it would.
      return Object.fromEntries(
        fields.filter(([, value], i) => value != null || (value === null && type.fields[i]?.type.nullable)),
      )
    }
  }
}

/** Runs a reading of untrusted input, in which even a getter may throw. */
export function guarded<A>(path: Path, report: Report, reading: () => A): A | undefined {
  try {
    return reading()
  } catch (thrown) {
    report(misfitError(path, thrown instanceof Misfit ? thrown : new Misfit('could not be read')))
    return undefined
  }
}

/** Reads what it can. A part that can't be read is reported and left out, so that its siblings are still checked. */
export const readValue = (type: CqlType, raw: unknown, path: Path, report: Report): unknown =>
  raw == null ? raw : guarded(path, report, () => read(type, raw, path, report))
