import type { Operator } from '@ringlet/query'
import { InvalidSchema, type AnyTable, type FieldError, type Row } from '@ringlet/schema'
import { isTable, listed, ownValue, type Columns, type Plain } from '@ringlet/schema/internal'
import type { z } from 'zod'
import { fieldsOf, unstoredFields, type Field, type Fields, type Subject } from './fields.js'

/** The stored fields of a subject, with their types. */
export type ValuesOf<S> = S extends AnyTable ? Row<S> : z.output<S>

/**
 * Changes to a row, and what is wrong with them. `Known` is the fields that it is sure, or able, to have a value for.
 * `Virtual` is the fields that are never stored. The members that begin with `~` exist only in the types.
 */
export interface Changeset<out S extends Subject = Subject, out Known = unknown, out Virtual = unknown> {
  readonly schema: S
  /** The row as it was, so far as it is known. */
  readonly data: Partial<ValuesOf<S>>
  /** The valid values that differ from `data`, and operators such as `add`. */
  readonly changes: { readonly [K in keyof (ValuesOf<S> & Virtual)]?: (ValuesOf<S> & Virtual)[K] | Operator }
  readonly errors: readonly FieldError[]
  readonly valid: boolean
  readonly '~known': Known
  readonly '~virtual': Virtual
}

/** What each step takes: a changeset of any subject, in any state. */
export interface AnyChangeset {
  readonly schema: Subject
  readonly data: object
  readonly changes: object
  readonly errors: readonly FieldError[]
  readonly valid: boolean
  readonly '~known': unknown
  readonly '~virtual': unknown
}

export type Values<C extends AnyChangeset> = ValuesOf<C['schema']> & C['~virtual']
export type FieldName<C extends AnyChangeset> = keyof Values<C> & string
type Stored<C extends AnyChangeset, Names> = Pick<ValuesOf<C['schema']>, Names & keyof ValuesOf<C['schema']>>

/** The changeset, now sure of the fields `Sure` and perhaps with the fields `Maybe`. */
export type Knowing<C extends AnyChangeset, Sure, Maybe = never> = Changeset<
  C['schema'],
  Plain<C['~known'] & Stored<C, Sure> & Partial<Stored<C, Maybe>>>,
  C['~virtual']
>

export type Preparer = (changeset: never) => AnyChangeset | Promise<AnyChangeset>

/** What a changeset keeps out of sight. Params may hold a password, so they must not show when one is logged. */
export interface Workings {
  readonly fields: Fields
  readonly params: readonly object[]
  readonly preparers: readonly Preparer[]
  /** Whether it ever had a preparer. A keyspace takes them off, also from an invalid changeset, on which none runs. */
  readonly defers: boolean
}

const WORKINGS = Symbol.for('ringlet.changeset')

export const isChangeset = (value: unknown): value is AnyChangeset =>
  typeof value === 'object' && value !== null && WORKINGS in value

export const workingsOf = (changeset: AnyChangeset): Workings =>
  (changeset as AnyChangeset & { [WORKINGS]: Workings })[WORKINGS]

type Parts = Pick<AnyChangeset, 'schema' | 'data' | 'changes' | 'errors'>

/** Its caller's signature says what the changeset now knows, hence the `never`. */
function make({ schema, data, changes, errors }: Parts, workings: Workings): never {
  const shown = {
    schema,
    data,
    changes: Object.freeze(changes),
    errors: Object.freeze(errors.map((error) => Object.freeze(error))),
    valid: errors.length === 0,
  }
  return Object.freeze(Object.defineProperty(shown, WORKINGS, { value: workings })) as never
}

export const revised = (changeset: AnyChangeset, parts: Partial<Parts>, workings?: Partial<Workings>): never =>
  make(
    { ...changeset, ...parts },
    workings === undefined ? workingsOf(changeset) : { ...workingsOf(changeset), ...workings },
  )

export const withErrors = (changeset: AnyChangeset, errors: readonly FieldError[]): never =>
  errors.length === 0 ? (changeset as never) : revised(changeset, { errors: [...changeset.errors, ...errors] })

export const nameOf = (subject: Subject): string => (isTable(subject) ? subject.name : 'the schema')

/** A field that the program names must exist. That it doesn't is a bug, not bad input, so this throws. */
export function fieldOf(changeset: AnyChangeset, name: string): Field {
  const { fields } = workingsOf(changeset)
  const field = fields.get(name)
  if (field !== undefined) return field
  throw new InvalidSchema(`${nameOf(changeset.schema)} has no field ${name}. It has ${listed(fields.keys())}.`)
}

type SureKeys<D> = { [K in keyof D]-?: undefined extends D[K] ? never : K }[keyof D]

type KnownIn<V, Data> = [Data] extends [undefined]
  ? unknown
  : undefined extends Data
    ? Partial<Pick<V, keyof NonNullable<Data> & keyof V>>
    : Plain<Pick<V, SureKeys<Data> & keyof V> & Partial<Pick<V, keyof Data & keyof V>>>

/**
 * Begins a changeset for a table, a user type or a zod object. Give it the row that you loaded, or just its key, or
 * nothing for a new row. What you give is trusted, and is not checked by the schema.
 *
 * @example
 * pipe(changeset(Post, post), cast(params, ['title', 'tags']), validateRequired(['title']))
 */
export function changeset<S extends Subject, Data extends Partial<ValuesOf<S>> | undefined = undefined>(
  schema: S,
  data?: Data,
): Changeset<S, KnownIn<ValuesOf<S>, Data>> {
  const fields = fieldsOf(schema)
  const given = [...fields.keys()].map((name) => [name, ownValue(data ?? {}, name)] as const)
  const own = Object.freeze(Object.fromEntries(given.filter(([, value]) => value !== undefined)))
  return make({ schema, data: own, changes: {}, errors: [] }, { fields, params: [], preparers: [], defers: false })
}

/**
 * Adds fields that can be cast, changed and validated, but are never stored.
 *
 * @example
 * pipe(changeset(User), virtual({ password: z.string().min(12) }), cast(params, ['email', 'password']))
 */
export const virtual =
  <F extends Columns>(shape: F) =>
  <C extends AnyChangeset>(
    base: C,
  ): Changeset<C['schema'], C['~known'], C['~virtual'] & { readonly [K in keyof F]: z.output<F[K]> }> => {
    const taken = Object.keys(shape).find((name) => fieldsOf(base.schema).has(name))
    if (taken !== undefined)
      throw new InvalidSchema(`${taken} is a field of ${nameOf(base.schema)}, so it can't be virtual.`)
    return revised(base, {}, { fields: new Map([...workingsOf(base).fields, ...unstoredFields(shape)]) })
  }
