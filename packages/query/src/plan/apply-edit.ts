import { identityOf, whenAbsent, type CqlType } from '@ringlet/schema/internal'
import type { Term } from '../ast/operator.js'
import { elementTypeOf, keyTypeOf } from './restrictions.js'

function without<E>(
  type: CqlType,
  elements: Iterable<E>,
  gone: Iterable<unknown>,
  by = (element: E): unknown => element,
): E[] {
  const identities = new Set(Array.from(gone, (each) => identityOf(type, each)))
  return [...elements].filter((element) => !identities.has(identityOf(type, by(element))))
}

/** What a column holds after a checked term, given what it held before. The term's kind is why the casts hold. */
export function applyEdit(type: CqlType, before: unknown, { op, value, key, part }: Term): unknown {
  const current = before ?? whenAbsent(type)?.()
  const [held, given] = [current as Iterable<unknown>, value as Iterable<unknown>]
  const entriesWithout = (keys: Iterable<unknown>): [unknown, unknown][] =>
    without(keyTypeOf(type), current as Map<unknown, unknown>, keys, ([entryKey]) => entryKey)
  switch (op) {
    case 'add':
      return new Set([...without(elementTypeOf(type), held, given), ...given])
    case 'discard': {
      if (type.kind === 'map') return new Map(entriesWithout(given))
      const kept = without(elementTypeOf(type), held, given)
      return type.kind === 'set' ? new Set(kept) : kept
    }
    case 'append':
      return [...held, ...given]
    case 'prepend':
      return [...given, ...held]
    case 'put':
      return new Map([...entriesWithout((value as Map<unknown, unknown>).keys()), ...(value as Map<unknown, unknown>)])
    case 'setAt':
      return [...held].map((element, i) => (i === key ? value : element))
    case 'removeAt':
      return [...held].filter((_, i) => i !== key)
    case 'setField': {
      const blank =
        type.kind === 'udt' ? type.fields.map((each) => [each.field, whenAbsent(each.type)?.() ?? null]) : []
      return value === undefined
        ? current
        : { ...Object.fromEntries(blank), ...(current as object), [part ?? '']: value }
    }
    case 'increment':
      return (current as bigint) + (value as bigint)
    case 'decrement':
      return (current as bigint) - (value as bigint)
    default:
      return value === undefined ? before : value
  }
}

/**
 * A term without what a later one on the same column overrules. The edits of one statement share a timestamp, at which
 * a delete beats a write and the greater value beats the lesser, whatever their order.
 */
export function overruled(type: CqlType, earlier: Term, later: Term): Term {
  if (earlier.op === 'setField' && later.part === earlier.part && later.value !== undefined)
    return { ...earlier, value: undefined }
  if (type.kind !== 'set' && type.kind !== 'map') return earlier
  const mentioned = later.value instanceof Map ? later.value.keys() : (later.value as Iterable<unknown>)
  const shape =
    earlier.op === 'put'
      ? type
      : ({ kind: 'set', element: type.kind === 'map' ? type.key : type.element, frozen: false } as const)
  return { ...earlier, value: applyEdit(shape, earlier.value, { op: 'discard', value: mentioned }) }
}
