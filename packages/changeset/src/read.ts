import type { Operator } from '@ringlet/query'
import { applyEdits, isOperator } from '@ringlet/query/internal'
import type { FieldError } from '@ringlet/schema'
import { ownValue, showPath } from '@ringlet/schema/internal'
import { asRead } from './change.js'
import { fieldOf, type AnyChangeset, type FieldName, type Values } from './changeset.js'

/** A field's value once its change is applied. `undefined` if that is not known, as after an operator with no data. */
export function valueOf(changeset: AnyChangeset, name: string): unknown {
  const field = fieldOf(changeset, name)
  const [held, change] = [ownValue(changeset.data, name), ownValue(changeset.changes, name)]
  if (!isOperator(change)) return Object.hasOwn(changeset.changes, name) ? asRead(field, change) : held
  const { type } = field
  if (held === undefined || type === undefined) return undefined
  return applyEdits(type, held, change.terms)
}

type Editable =
  ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | readonly unknown[] | bigint | Readonly<Record<string, unknown>>

/** A field's new value or operator, or `undefined` if it has no change. A cleared collection is an empty one. */
export const getChange =
  <C extends AnyChangeset, K extends FieldName<C>>(field: K) =>
  (changeset: C): Values<C>[K] | (NonNullable<Values<C>[K]> extends Editable ? Operator : never) | undefined =>
    asRead(fieldOf(changeset, field), ownValue(changeset.changes, field)) as Values<C>[K] | undefined

/** A field's value with its change applied, or `undefined` if the changeset doesn't know it. */
export const getField =
  <C extends AnyChangeset, K extends FieldName<C>>(field: K) =>
  (changeset: C): Values<C>[K] | undefined =>
    valueOf(changeset, field) as Values<C>[K] | undefined

/** Whether a field has a change. */
export const changed =
  <C extends AnyChangeset>(field: FieldName<C>) =>
  (changeset: C): boolean => {
    fieldOf(changeset, field)
    return Object.hasOwn(changeset.changes, field)
  }

/**
 * The messages by field, for a form or a response: `{ title: ['is required'], 'places[0].street': […] }`. Errors about
 * the whole are under `base`. `translate` can word each error from its code and meta.
 */
export function traverseErrors(
  changeset: Pick<AnyChangeset, 'errors'>,
  translate: (error: FieldError) => string = ({ message }) => message,
): Record<string, string[]> {
  const messages = new Map<string, string[]>()
  for (const error of changeset.errors) {
    const key = showPath(error.path) || 'base'
    messages.set(key, [...(messages.get(key) ?? []), translate(error)])
  }
  return Object.fromEntries(messages)
}
