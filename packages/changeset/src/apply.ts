import { isOperator } from '@ringlet/query/internal'
import type { FieldError } from '@ringlet/schema'
import { completeRow, isTable, layoutOf, ownValue, required, whenAbsent } from '@ringlet/schema/internal'
import type { Layout, Plain, Report } from '@ringlet/schema/internal'
import type { Either } from 'fp-ts/lib/Either.js'
import { asRead } from './change.js'
import { withErrors, workingsOf, type AnyChangeset, type ValuesOf } from './changeset.js'
import { editedValue } from './edits.js'
import { InvalidChangeset } from './errors.js'
import { checkWhole, fieldsOf, parse } from './fields.js'
import { valueOf } from './read.js'

/** The data with the changes applied, valid or not: the stored fields that the changeset knows. */
export function applyChanges<C extends AnyChangeset>(changeset: C): Plain<C['~known']> {
  const values = [...fieldsOf(changeset.schema).keys()].map((name) => [name, valueOf(changeset, name)] as const)
  return Object.fromEntries(values.filter(([, value]) => value !== undefined)) as Plain<C['~known']>
}

/** What a new row would hold. In one, an operator works on an empty column. */
function newValues(changeset: AnyChangeset, report: Report): Record<string, unknown> {
  const values: Record<string, unknown> = {}
  for (const [name, { type }] of fieldsOf(changeset.schema)) {
    const [held, change] = [ownValue(changeset.data, name), ownValue(changeset.changes, name)]
    let value = Object.hasOwn(changeset.changes, name) ? change : held
    if (isOperator(change) && type !== undefined) value = editedValue(type, held, change.terms, [name], report)
    if (value !== undefined) values[name] = value
  }
  return values
}

/** Reports only what the changeset has not said of a field already: a refused value is not also a missing one. */
export function newErrors(changeset: AnyChangeset, errors: FieldError[]): Report {
  // Deferred steps pass over an invalid changeset, and may be what fills in a field that is missing.
  const isUnfinished = !changeset.valid && workingsOf(changeset).defers
  return (error) => {
    if (isUnfinished && error.code === 'required') return
    if (!changeset.errors.some(({ path }) => path.length === 0 || path[0] === error.path[0])) errors.push(error)
  }
}

/** The values that an insert of the changeset writes. Those that it leaves untouched are absent. */
export function rowToInsert(changeset: AnyChangeset, layout: Layout, report: Report): Record<string, unknown> {
  const values = newValues(changeset, report)
  for (const { field, type } of layout.columns) {
    if (values[field] === null && whenAbsent(type) === undefined) report(required([field]))
  }
  return completeRow(layout, values, report)
}

/** A written row as a read would give it. */
export function asRow(layout: Layout, written: object): Record<string, unknown> {
  const row: Record<string, unknown> = {}
  for (const { field, type } of layout.columns) row[field] = ownValue(written, field) ?? whenAbsent(type)?.() ?? null
  return row
}

/** The whole value that a changeset makes, with defaults filled in. What is missing is reported. */
export function completed(changeset: AnyChangeset, report: Report): object {
  const { schema } = changeset
  if (isTable(schema)) return asRow(layoutOf(schema), rowToInsert(changeset, layoutOf(schema), report))
  const values = newValues(changeset, report)
  for (const [name, field] of fieldsOf(schema)) {
    const given = ownValue(values, name)
    const value =
      field.type === undefined
        ? given === undefined
          ? parse(field.schema, undefined, [name], report)
          : given
        : asRead(field, given ?? null)
    if (value === null && field.type !== undefined && whenAbsent(field.type) === undefined) report(required([name]))
    if (value !== undefined) values[name] = value
  }
  return values
}

/** An object's own refinements need all of it, so they pass over a changeset that knows only a part. */
function checkObject(changeset: AnyChangeset, whole: object | undefined, report: Report): void {
  if (isTable(changeset.schema)) return
  const gaps: FieldError[] = []
  const value = whole ?? completed(changeset, (error) => gaps.push(error))
  if (gaps.length === 0) checkWhole(changeset.schema, value, [], report)
}

type Applied<C extends AnyChangeset, Action> = Action extends 'insert' ? ValuesOf<C['schema']> : Plain<C['~known']>

/**
 * What a write would give, with no database: the result if the changeset is valid, or else `InvalidChangeset`.
 * `'insert'` asks for a whole value, and fills in defaults; `'update'` gives the fields that the changeset knows.
 */
export const applyAction =
  <Action extends 'insert' | 'update'>(action: Action) =>
  <C extends AnyChangeset>(changeset: C): Either<InvalidChangeset, Applied<C, Action>> => {
    const errors: FieldError[] = []
    const report = newErrors(changeset, errors)
    const value = action === 'insert' ? completed(changeset, report) : applyChanges(changeset)
    if (changeset.valid && errors.length === 0) checkObject(changeset, action === 'insert' ? value : undefined, report)
    if (changeset.valid && errors.length === 0) return { _tag: 'Right', right: value as Applied<C, Action> }
    return { _tag: 'Left', left: new InvalidChangeset(withErrors(changeset, errors)) }
  }
