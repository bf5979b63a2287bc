import type { FieldError, Path } from '@ringlet/schema'
import { ownValue, showPath, type Report } from '@ringlet/schema/internal'
import { Draft } from '../change.js'
import { fieldOf, type AnyChangeset, type FieldName, type Knowing } from '../changeset.js'
import { check, type Field } from '../fields.js'
import { paramsOf } from './params.js'
import { readUnstored } from './read-unstored.js'
import { guarded, readValue } from './read-value.js'

/** The most errors kept for one field. A hostile body could otherwise make one for each of its elements. */
export const MAX_ERRORS = 100

export function castValue(field: Field, raw: unknown, path: Path, report: Report): unknown {
  const errors: FieldError[] = []
  const gather: Report = (error) => errors.length < MAX_ERRORS && errors.push(error)
  const value = guarded(path, gather, () =>
    field.type === undefined ? readUnstored(field.schema, raw, path, gather) : readValue(field.type, raw, path, gather),
  )
  // The schema would call each part that could not be read missing, and its container invalid.
  const unread = new Set(errors.flatMap((error) => error.path.map((_, i) => showPath(error.path.slice(0, i + 1)))))
  const checked =
    value === undefined
      ? undefined
      : check(field, 'stored', value, path, (error) => unread.has(showPath(error.path)) || gather(error))
  errors.forEach(report)
  return checked
}

/**
 * Takes the listed fields from untrusted input: parsed JSON, a `FormData` or a `URLSearchParams`. Each is read as its
 * type and checked by its schema. Other fields are ignored, and bad input becomes errors: it never throws.
 *
 * @example
 * pipe(changeset(Post), cast(request.body, ['title', 'tags']))
 */
export const cast =
  <C extends AnyChangeset, K extends FieldName<C>>(params: unknown, fields: readonly K[]) =>
  (base: C): Knowing<C, never, K> => {
    const draft = new Draft(base)
    const tree = guarded([], draft.report, () => paramsOf(params)) ?? {}
    for (const name of fields) {
      const field = fieldOf(base, name)
      const raw = guarded([name], draft.report, () => ownValue(tree, name))
      if (raw !== undefined) draft.put(name, field, () => castValue(field, raw, [name], draft.report))
    }
    return draft.finish(tree)
  }
