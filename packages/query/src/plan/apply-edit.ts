// What edits do to a value. The terms are checked ones, whose kind is why the casts hold.
import { identityOf, whenAbsent, type CqlType } from '@ringlet/schema/internal'
import type { Term } from '../ast/operator.js'
import { elementTypeOf, keyTypeOf } from './restrictions.js'

/** Tests for what is not among some values of a type. */
function notAmong(type: CqlType, values: unknown): (value: unknown) => boolean {
  const identities = new Set(
    Array.from(values instanceof Map ? values.keys() : (values as Iterable<unknown>), (each) => identityOf(type, each)),
  )
  return (value) => !identities.has(identityOf(type, value))
}

/** A list, set or map without some elements or keys. */
function without(type: CqlType, collection: unknown, gone: unknown): unknown {
  const keeps = notAmong(type.kind === 'map' ? keyTypeOf(type) : elementTypeOf(type), gone)
  if (collection instanceof Map) return new Map([...collection].filter(([key]) => keeps(key)))
  return collection instanceof Set ? new Set([...collection].filter(keeps)) : (collection as unknown[]).filter(keeps)
}

function overruled(type: CqlType, earlier: Term, later: Term): Term | undefined {
  if (earlier.op === 'setField') return later.part === earlier.part && later.value !== undefined ? undefined : earlier
  if (earlier.key !== undefined) return later.key === earlier.key ? undefined : earlier
  const undoes = type.kind === 'list' ? later.op === 'discard' : type.kind === 'set' || type.kind === 'map'
  return undoes ? { ...earlier, value: without(type, earlier.value, later.value) } : earlier
}

const LIST_ORDER: readonly Term['op'][] = ['setAt', 'removeAt', 'discard']

/** Whether the server must read a list to make this edit of it. */
export const readsListFor = (type: CqlType, op: Term['op']): boolean => type.kind === 'list' && LIST_ORDER.includes(op)

/**
 * The server finds an index in the list as the statement's earlier edits left it. Putting first the edits that move no
 * element, and removing from the end, lets every index mean the list as it was before the statement.
 */
function byListOrder(a: Term, b: Term): number {
  const rank = ({ op }: Term): number => (LIST_ORDER.includes(op) ? LIST_ORDER.indexOf(op) : LIST_ORDER.length)
  return a.op === 'removeAt' && b.op === 'removeAt' ? (b.key as number) - (a.key as number) : rank(a) - rank(b)
}

/**
 * The edits of one column, each without what a later one overrules. In a statement they share a timestamp, at which a
 * delete beats a write and the greater value beats the lesser, whatever their order.
 */
export function reconciled<T extends Term>(type: CqlType, terms: readonly T[]): T[] {
  const standing = terms.flatMap((term, i): T[] => {
    const repeatsField =
      term.value === undefined &&
      terms.some((other, j) => other.part === term.part && (j < i || other.value !== undefined))
    if (term.op === 'setField' && repeatsField) return []
    const kept = terms
      .slice(i + 1)
      .reduce<Term | undefined>((earlier, later) => earlier && overruled(type, earlier, later), term)
    return kept === undefined ? [] : [{ ...term, ...kept }]
  })
  return type.kind === 'list' ? standing.sort(byListOrder) : standing
}

/** An index is about the list as it was before the statement, and a `discard` comes after the edits by index. */
function editedList(type: CqlType, before: readonly unknown[], terms: readonly Term[]): unknown[] {
  const valuesOf = (op: Term['op']): unknown[][] =>
    terms.filter((term) => term.op === op).map(({ value }) => value as unknown[])
  const keeps = notAmong(elementTypeOf(type), valuesOf('discard').flat())
  const kept = before.flatMap((element, index) => {
    const term = terms.find(({ key }) => key === index)
    return term?.op === 'removeAt' ? [] : [term === undefined ? element : term.value].filter(keeps)
  })
  return [...valuesOf('prepend').reverse().flat(), ...kept, ...valuesOf('append').flat()]
}

function edited(type: CqlType, current: unknown, { op, value, part = '' }: Term): unknown {
  switch (op) {
    case 'add':
      return new Set([...(without(type, current, value) as Set<unknown>), ...(value as Set<unknown>)])
    case 'put':
      return new Map([...(without(type, current, value) as Map<unknown, unknown>), ...(value as Map<unknown, unknown>)])
    case 'discard':
      return without(type, current, value)
    case 'increment':
    case 'decrement':
      return (current as bigint) + (op === 'increment' ? 1n : -1n) * (value as bigint)
    default: {
      const blank =
        type.kind === 'udt' ? type.fields.map((each) => [each.field, whenAbsent(each.type)?.() ?? null]) : []
      return value === undefined ? current : { ...Object.fromEntries(blank), ...(current as object), [part]: value }
    }
  }
}

/** What a column holds after one statement's terms, given what it held before. */
export function applyEdits(type: CqlType, before: unknown, terms: readonly Term[]): unknown {
  const [first] = terms
  if (first?.op === 'set') return first.value === undefined ? before : first.value
  const current = before ?? whenAbsent(type)?.()
  if (type.kind === 'list') return editedList(type, current as unknown[], reconciled(type, terms))
  const after = terms.reduce((value, term) => edited(type, value, term), current)
  // A user type that is not frozen has no cell of its own, so with no field left it is absent.
  const isGone = type.kind === 'udt' && after != null && Object.values(after).every((part) => part === null)
  const absent = isGone ? whenAbsent(type) : undefined
  return absent === undefined ? after : absent()
}
