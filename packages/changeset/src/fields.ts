import { InvalidSchema, type AnyTable, type Path } from '@ringlet/schema'
import {
  checkFailed,
  definitionOf,
  isPlainObject,
  isSameValue,
  isTable,
  issueError,
  layoutOf,
  required,
  resolve,
  tagOf,
} from '@ringlet/schema/internal'
import { validateStored, validateValue, type CqlType, type Report } from '@ringlet/schema/internal'
import type { z } from 'zod'

/** What a changeset is about: a table, a user type, or any zod object. */
export type Subject = AnyTable | (z.ZodType & { readonly shape: object })

/** A field that is stored has a CQL type. One of a plain zod object, or a virtual one, has only its schema. */
export type Field =
  { readonly type: CqlType; readonly schema?: never } | { readonly type?: never; readonly schema: z.ZodType }

export type Fields = ReadonlyMap<string, Field>

export const unstoredFields = (shape: object): [string, Field][] =>
  Object.entries(shape).map(([name, schema]: [string, z.ZodType]) => [name, { schema }])

function findFields(subject: Subject): [string, Field][] {
  if (isTable(subject)) return layoutOf(subject).columns.map(({ field, type }) => [field, { type }])
  const definition = (subject as Partial<z.ZodType> | undefined)?._zod && definitionOf(subject)
  if (definition?.type !== 'object') throw new InvalidSchema('changeset() takes a table, a user type or a zod object.')
  const type = tagOf(subject).kind === 'udt' ? resolve(subject, 'changeset', 'frozen') : undefined
  return type?.kind === 'udt'
    ? type.fields.map((each) => [each.field, { type: each.type }])
    : unstoredFields(definition.shape)
}

const known = new WeakMap<Subject, Fields>()

export function fieldsOf(subject: Subject): Fields {
  let fields = known.get(subject)
  if (fields === undefined) known.set(subject, (fields = new Map(findFields(subject))))
  return fields
}

/** Runs a schema that has no CQL type. A failure is reported, and gives `undefined`. */
export function parse(schema: z.ZodType, value: unknown, path: Path, report: Report): unknown {
  try {
    let result = schema.safeParse(value)
    // An empty field is null, which a schema that is only optional knows as `undefined`.
    if (!result.success && value === null) result = schema.safeParse(undefined)
    if (result.success) return result.data
    if (value == null) report(required(path))
    else
      for (const issue of result.error.issues)
        report(issueError(issue, [...path, ...issue.path.filter((step) => typeof step !== 'symbol')]))
  } catch (cause) {
    report(checkFailed(path, cause))
  }
  return undefined
}

/** Checks a value: one of the field's own type, or one in the stored form that `cast` reads. */
export function check(
  { type, schema }: Field,
  form: 'typed' | 'stored',
  value: unknown,
  path: Path,
  report: Report,
): unknown {
  if (type === undefined) return parse(schema, value, path, report)
  return (form === 'typed' || value === null ? validateValue : validateStored)(type, value, path, report)
}

function isDeepEqual(a: unknown, b: unknown): boolean {
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime()
  if (!(Array.isArray(a) && Array.isArray(b)) && !(isPlainObject(a) && isPlainObject(b))) return Object.is(a, b)
  const [left, right] = [Object.entries<unknown>(a), new Map(Object.entries<unknown>(b))]
  return (
    left.length === right.size && left.every(([key, value]) => right.has(key) && isDeepEqual(value, right.get(key)))
  )
}

export const isSame = ({ type }: Field, a: unknown, b: unknown): boolean =>
  type === undefined ? isDeepEqual(a, b) : isSameValue(type, a, b)
