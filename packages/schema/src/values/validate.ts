import type { z } from 'zod'
import { Misfit, type Path } from '../errors.js'
import type { Column, Layout } from '../table/layout.js'
import { isCollection, whenAbsent, type CqlType } from '../types/cql-type.js'
import { bucketStart } from './bucket.js'
import { locate } from './locate.js'
import { hasCodec } from './shortcut.js'
import { ownValue, toStored } from './stored.js'

/** One reason why a value was refused. `code` and `meta` are for translating `message`. */
export interface FieldError {
  readonly path: Path
  readonly code: string
  readonly message: string
  readonly meta: Readonly<Record<string, unknown>>
}

/** Gathers errors, so that a valid value costs no allocation for them. */
export type Report = (error: FieldError) => void

export const required = (path: Path): FieldError => ({ path, code: 'required', message: 'is required', meta: {} })

export const checkFailed = (path: Path, cause: unknown): FieldError => ({
  path,
  code: 'check_failed',
  message: 'has a check that threw, or that is asynchronous',
  meta: { cause },
})

export function misfitError(path: Path, thrown: unknown): FieldError {
  const misfit = Misfit.of(thrown)
  return { path: [...path, ...misfit.path], code: 'invalid_value', message: misfit.message, meta: {} }
}

/** An error's words for a log. A message of the user's own, or one that lists keys, may quote a value. */
export function errorWords({ code, message }: FieldError): string {
  if (code === 'custom' || code === 'unrecognized_keys') return `is invalid (${code})`
  return /^\p{Ll}/u.test(message) ? message : `is invalid (${message})`
}

const mappedTypes = new WeakMap<CqlType, boolean>()

function isMapped(type: CqlType): boolean {
  let mapped = mappedTypes.get(type)
  if (mapped === undefined) mappedTypes.set(type, (mapped = hasCodec(type)))
  return mapped
}

/** Runs a type's schema on a value in its stored form, and gives the user's value. */
export function validateStored(type: CqlType, stored: unknown, path: Path, report: Report): unknown {
  let value = stored
  try {
    const result = type.schema?.safeParse(stored)
    if (result?.success === false) {
      for (const { issue, at } of locate(type, stored, result.error.issues, path)) report(issueError(issue, at))
      return undefined
    }
    if (result !== undefined) value = result.data
  } catch (cause) {
    report(checkFailed(path, cause))
    return undefined
  }
  try {
    // Plain zod knows nothing of CQL's limits, and a transform may have left them.
    const fitted = toStored(type, value)
    return isMapped(type) ? value : fitted
  } catch (thrown) {
    report(misfitError(path, thrown))
    return undefined
  }
}

/** Checks a typed value, and gives it as a read would. `undefined` means that it was reported. */
export function validateValue(type: CqlType, value: unknown, path: Path, report: Report): unknown {
  if (value == null) {
    if (whenAbsent(type) !== undefined) return null
    report(required(path))
    return undefined
  }
  try {
    return validateStored(type, isMapped(type) ? toStored(type, value) : value, path, report)
  } catch (thrown) {
    report(misfitError(path, thrown))
    return undefined
  }
}

export function issueError(issue: z.core.$ZodIssue, path: Path): FieldError {
  const { code, message, path: ownPath, input, ...meta } = issue
  const params = issue.code === 'custom' ? issue.params : undefined
  if (params === undefined) return { path, code, message, meta }
  if (!('cql' in params)) return { path, code, message, meta: params }
  return message === 'is required' ? required(path) : { path, code: 'invalid_value', message, meta: params }
}

/** What an insert writes for a column that it was not given. `undefined` leaves the column untouched. */
function filling({ field, type, auto }: Column, report: Report): unknown {
  if (auto !== undefined) return validateStored(type, auto(), [field], report)
  const value = type.defaultValue?.()
  if (value !== undefined) return value === null || isMapped(type) ? value : toStored(type, value)
  if (type.nullable !== true && !(isCollection(type) && !type.frozen)) report(required([field]))
  return undefined
}

/** Adds ids and defaults to the checked values of a new row, and reports the required columns that are missing. */
export function completeRow(layout: Layout, values: object, report: Report): Record<string, unknown> {
  const row: Record<string, unknown> = {}
  for (const column of layout.columns) {
    if (column === layout.bucket?.column) continue
    // A field that is present but `undefined` was refused, and has its error already.
    const value = Object.hasOwn(values, column.field)
      ? (values as Record<string, unknown>)[column.field]
      : filling(column, report)
    if (value !== undefined) row[column.field] = value
  }
  return layout.bucket === undefined
    ? row
    : withBucket(layout, row, ownValue(values, layout.bucket.column.field), report)
}

/** Adds the bucket of a row's time. One that was given must be that bucket, or no look-up would find the row. */
export function withBucket(
  { bucket }: Layout,
  row: Record<string, unknown>,
  given: unknown,
  report: Report,
): Record<string, unknown> {
  if (bucket === undefined || row[bucket.source.field] == null) return row
  const { column, source, unit } = bucket
  const derived = bucketStart(toStored(source.type, row[source.field]), unit)
  if (given !== undefined && !(given instanceof Date && given.getTime() === derived.getTime())) {
    report({
      path: [column.field],
      code: 'derived',
      message: `is derived from ${source.field}, so leave it out`,
      meta: {},
    })
  }
  return { ...row, [column.field]: derived }
}

/** Checks each of a table's values that is not `undefined`. */
export function validateFields(layout: Layout, values: object, report: Report): Record<string, unknown> {
  const checked: Record<string, unknown> = {}
  for (const field of Object.keys(values)) {
    const value = (values as Record<string, unknown>)[field]
    const column = layout.byField.get(field)
    if (column === undefined) report(unknownField(field))
    else if (value !== undefined)
      checked[field] =
        (value === null ? undefined : column.shortcut(value)) ?? validateValue(column.type, value, [field], report)
  }
  return checked
}

/**
 * As `validateFields` and then `completeRow`, in one pass, for a table with no bucket. It gives the values by the
 * positions of their columns, since a bulk load would spend much of its time on the objects in between.
 */
export function completeCells(layout: Layout, values: Readonly<Record<string, unknown>>, report: Report): unknown[] {
  const fields = Object.keys(values)
  const given = Object.values(values)
  const cells = layout.columns.map((column, i) => {
    const { field, type } = column
    // Most callers list the fields in the table's order.
    const value = given[fields[i] === field ? i : fields.indexOf(field)]
    if (value === undefined) return filling(column, report)
    return (value === null ? undefined : column.shortcut(value)) ?? validateValue(type, value, [field], report)
  })
  let i = 0
  for (const field of fields)
    if (layout.columns[i++]?.field !== field && !layout.byField.has(field)) report(unknownField(field))
  return cells
}

export const unknownField = (field: string): FieldError => ({
  path: [field],
  code: 'unknown_field',
  message: 'is not a field of the schema',
  meta: {},
})
