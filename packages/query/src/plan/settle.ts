// The steps between a statement as it was built and one whose values are ready to bind.
import { InvalidValue, type FieldError } from '@ringlet/schema'
import { completeRow, errorWords, isPlainObject, ownValue, validateFields, type Layout } from '@ringlet/schema/internal'
import { isParam } from '../ast/operator.js'
import type { Clause, ClauseOf } from '../ast/statement.js'
import { columnOf } from '../check/operands.js'
import { reconciled } from './apply-edit.js'
import { validateTerm } from './edit-operands.js'

/** Puts each parameter's argument in its place. An argument is only ever a value, never an operator. */
export function withArguments(clauses: readonly Clause[], args: unknown): Clause[] {
  const given = typeof args === 'object' && args !== null ? args : {}
  const resolve = (value: unknown): unknown => {
    if (!isParam(value)) return value
    if (Object.hasOwn(given, value.name)) return ownValue(given, value.name)
    throw new InvalidValue([value.name], 'is a parameter of the statement, and is not among the arguments')
  }
  return clauses.map((clause) => {
    if (clause.kind === 'select') return { ...clause, value: clause.value.map(resolve) }
    if (clause.kind === 'insert' && isPlainObject(clause.value)) {
      return {
        ...clause,
        value: Object.fromEntries(Object.entries(clause.value).map(([field, value]) => [field, resolve(value)])),
      }
    }
    if ('key' in clause) return { ...clause, key: resolve(clause.key), value: resolve(clause.value) }
    return 'value' in clause && isParam(clause.value) ? { ...clause, value: resolve(clause.value) } : clause
  })
}

/** Runs the table's schemas on what a checked write assigns, and completes an inserted row. Throws `InvalidValue`. */
export function validated(layout: Layout, clauses: readonly Clause[]): Clause[] {
  const errors: FieldError[] = []
  const report = (error: FieldError): number => errors.push(error)
  const checked = clauses.map((clause): Clause => {
    if (clause.kind === 'assign') {
      return { ...clause, ...validateTerm(columnOf(layout, clause.field).type, clause, [clause.field], report) }
    }
    if (clause.kind !== 'insert') return clause
    if (!isPlainObject(clause.value)) throw new InvalidValue(['values'], 'must be a plain object', layout.name)
    return { ...clause, value: completeRow(layout, validateFields(layout, clause.value, report), report) }
  })
  const [error] = errors
  if (error !== undefined) throw new InvalidValue(error.path, errorWords(error), layout.name)
  return checked
}

/** Makes several checked edits of one column come out as if they were applied one after another. */
export function inListedOrder(layout: Layout, clauses: readonly Clause[]): Clause[] {
  const isEdit = (clause: Clause): clause is ClauseOf<'assign'> => clause.kind === 'assign' && clause.op !== 'set'
  const edits = clauses.filter(isEdit)
  const byColumn = [...new Set(edits.map(({ field }) => field))].map((field) =>
    reconciled(
      columnOf(layout, field).type,
      edits.filter((edit) => edit.field === field),
    ),
  )
  return [...clauses.filter((clause) => !isEdit(clause)), ...byColumn.flat()]
}
