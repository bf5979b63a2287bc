import type { CqlType } from '../types/cql-type.js'
import { ownValue, toStored } from './stored.js'
import { storedToJson } from './to-json.js'

function storedIdentity(type: CqlType, stored: unknown): string {
  if (stored === null) return 'null'
  switch (type.kind) {
    case 'list':
    case 'set': {
      const elements = Array.from(stored as Iterable<unknown>, (element) => storedIdentity(type.element, element))
      return `[${(type.kind === 'set' ? [...new Set(elements)].sort() : elements).join()}]`
    }
    case 'map': {
      const entries = [...(stored as Map<unknown, unknown>)]
      return `{${entries
        .map(([k, v]) => `${storedIdentity(type.key, k)}:${storedIdentity(type.value, v)}`)
        .sort()
        .join()}}`
    }
    case 'tuple':
      return `(${type.elements.map((element, i) => storedIdentity(element, (stored as unknown[])[i])).join()})`
    case 'udt':
      return `(${type.fields.map((each) => storedIdentity(each.type, ownValue(stored as object, each.field))).join()})`
    default:
      return JSON.stringify(storedToJson(type, stored))
  }
}

/** Text that two values share exactly when they would be stored alike. Throws a `Misfit` for a value that can't be. */
export const identityOf = (type: CqlType, value: unknown): string =>
  storedIdentity(type, value == null ? null : toStored(type, value))

export function isSameValue(type: CqlType, a: unknown, b: unknown): boolean {
  try {
    return Object.is(a, b) || identityOf(type, a) === identityOf(type, b)
  } catch {
    return false
  }
}
