import { InvalidSchema, type AnyTable, type Path } from '@ringlet/schema'
import {
  checkFailed,
  definitionOf,
  isPlainObject,
  isSameValue,
  isTable,
  issueError,
  layersOf,
  layoutOf,
  ownValue,
  required,
  resolve,
  tagOf,
} from '@ringlet/schema/internal'
import { validateStored, validateValue, type CqlType, type Report } from '@ringlet/schema/internal'
import { z } from 'zod'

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

const partAt = (value: unknown, steps: Path): unknown =>
  steps.reduce(
    (whole, step) => (typeof whole === 'object' && whole !== null ? ownValue(whole, String(step)) : undefined),
    value,
  )

/** Runs a schema that has no CQL type. A failure is reported, and gives `undefined`. */
export function parse(schema: z.ZodType, value: unknown, path: Path, report: Report): unknown {
  try {
    let result = schema.safeParse(value)
    // No value is null to a schema that is nullable, and `undefined` to one that is optional.
    if (!result.success && value == null) result = schema.safeParse(value === null ? undefined : null)
    if (result.success) return result.data
    if (value == null) report(required(path))
    else
      for (const issue of result.error.issues) {
        const steps = issue.path.filter((step) => typeof step !== 'symbol')
        const isMissing = issue.code.startsWith('invalid_') && isAbsent(value, steps)
        report(isMissing ? required([...path, ...steps]) : issueError(issue, [...path, ...steps]))
      }
  } catch (cause) {
    report(checkFailed(path, cause))
  }
  return undefined
}

function isAbsent(value: unknown, steps: Path): boolean {
  const parent = partAt(value, steps.slice(0, -1))
  return (isPlainObject(parent) || Array.isArray(parent)) && partAt(value, steps) == null
}

/** Runs the checks that a schema makes of a whole, such as a refinement, without parsing its parts a second time. */
export function checkWhole(schema: z.ZodType | undefined, value: unknown, path: Path, report: Report): void {
  const checks = schema === undefined ? [] : layersOf(schema).flatMap((layer) => layer._zod.def.checks ?? [])
  if (checks.length > 0) parse(z.any().check(...(checks as z.core.$ZodCheck<unknown>[])), value, path, report)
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
  if (Object.is(a, b)) return true
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime()
  if (a instanceof Set && b instanceof Set) return isDeepEqual([...a], [...b])
  if (a instanceof Map && b instanceof Map) return isDeepEqual([...a], [...b])
  if (!(Array.isArray(a) && Array.isArray(b)) && !(isPlainObject(a) && isPlainObject(b))) return false
  const [left, right] = [Object.entries<unknown>(a), new Map(Object.entries<unknown>(b))]
  return (
    left.length === right.size && left.every(([key, value]) => right.has(key) && isDeepEqual(value, right.get(key)))
  )
}

export const isSame = ({ type }: Field, a: unknown, b: unknown): boolean =>
  type === undefined ? isDeepEqual(a, b) : isSameValue(type, a, b)
