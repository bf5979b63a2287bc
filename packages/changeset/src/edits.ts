// What operators such as `add` make of a field.
import type { Operator } from '@ringlet/query'
import { applyEdits, isOperator, operator, termProblem, validateTerm } from '@ringlet/query/internal'
import type { FieldError, Path } from '@ringlet/schema'
import { ownValue, required, whenAbsent, type CqlType, type Report } from '@ringlet/schema/internal'
import { checkWhole, type Field } from './fields.js'

export type Terms = Operator['terms']

const refused = (path: Path, message: string): FieldError => ({ path, code: 'invalid_operator', message, meta: {} })

/** Edits a value that is known, and judges the result as a whole, which each term alone can't be. */
export function editedValue(type: CqlType, before: unknown, terms: Terms, path: Path, report: Report): unknown {
  const length = Array.isArray(before) ? before.length : 0
  for (const { key } of terms) {
    if (typeof key === 'number' && key >= length) report(refused(path, `has no element at index ${key}`))
  }
  const value = applyEdits(type, before, terms)
  if (value == null) return value
  const parts = type.kind === 'udt' ? type.fields : []
  const missing = parts.filter((part) => ownValue(value, part.field) == null && whenAbsent(part.type) === undefined)
  for (const { field } of missing) report(required([...path, field]))
  if (missing.length === 0) checkWhole(type.schema, value, path, report)
  return value
}

/** A field's change once an operator has joined the one that is pending. `held` is its value in the data. */
export function edited(
  { type }: Field,
  { held, pending }: { readonly held: unknown; readonly pending: unknown },
  { terms }: Operator,
  path: Path,
  report: Report,
): unknown {
  const problem =
    type === undefined ? 'takes no operator' : terms.map((term) => termProblem('assign', type, term)).find(Boolean)
  if (type === undefined || problem !== undefined) {
    report(refused(path, problem ?? ''))
    return undefined
  }
  const errors: FieldError[] = []
  const checked = terms.map((term) => validateTerm(type, term, path, (error) => errors.push(error)))
  errors.forEach(report)
  if (errors.length > 0) return undefined
  // Cassandra can't both replace a column and edit it, so the edit is made to the new value here.
  if (pending !== undefined && !isOperator(pending)) return editedValue(type, pending, checked, path, report)
  const all = [...(pending?.terms ?? []), ...checked]
  if (held !== undefined) editedValue(type, held, all, path, report)
  return operator(...all)
}

/** The elements or entries that a collection is sure to hold after some edits, whatever it held before. */
export const addedBy = ({ type }: Field, terms: Terms): unknown[] =>
  type === undefined
    ? []
    : [...(applyEdits(type, type.kind === 'list' ? [] : emptyOf(type), terms) as Iterable<unknown>)]

const emptyOf = ({ kind }: CqlType): object => (kind === 'map' ? new Map() : new Set())

export const canGrow = (terms: Terms): boolean =>
  terms.some(({ op }) => ['add', 'append', 'prepend', 'put'].includes(op))

export const canShrink = (terms: Terms): boolean => terms.some(({ op }) => op === 'discard' || op === 'removeAt')
