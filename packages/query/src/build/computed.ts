import type { AnyTable, Row } from '@ringlet/schema'
import type { FieldOf, KeyField, KindAt } from '@ringlet/schema/internal'
import { brandOf, OPERATOR, type Param } from '../ast/operator.js'
import type { Aggregate, Calculation } from '../ast/statement.js'
import type { FieldsOfKind, NumericKind } from '../check/operands.js'
import type { Binds } from './param.js'

/** A column that the server works out, for `select`. */
export interface Computed<out Fn extends Calculation = Calculation, out Field = string, out Operand = unknown> {
  readonly [OPERATOR]: 'computed'
  readonly fn: Fn
  readonly field: Field | undefined
  readonly operand: Operand | undefined
}

const computed = <Fn extends Calculation, Field = never, Operand = never>(
  fn: Fn,
  field?: Field,
  operand?: Operand,
): Computed<Fn, Field, Operand> => Object.freeze({ [OPERATOR]: 'computed' as const, fn, field, operand })

export const isComputed = (value: unknown): value is Computed => brandOf(value) === 'computed'

/** The seconds that a value has left, or null if it doesn't expire. For a non-frozen collection, one for each element. */
export const ttlOf = <Field extends string>(field: Field): Computed<'ttl', Field, never> => computed('ttl', field)

/** When a value was written, in microseconds. For a non-frozen collection, one for each element. */
export const writetimeOf = <Field extends string>(field: Field): Computed<'writetime', Field, never> =>
  computed('writetime', field)

/** The number of rows, or of those in which a column is not null. */
export const countOf = <Field extends string = never>(field?: Field): Computed<'count', NoInfer<Field>, never> =>
  computed('count', field)

/** A sum that doesn't wrap: a bigint for any integer column, a number for floats and a decimal for decimals. */
export const sumOf = <Field extends string>(field: Field): Computed<'sum', Field, never> => computed('sum', field)

/** The least value, or null if there is none. */
export const minOf = <Field extends string>(field: Field): Computed<'min', Field, never> => computed('min', field)

/** The greatest value, or null if there is none. */
export const maxOf = <Field extends string>(field: Field): Computed<'max', Field, never> => computed('max', field)

/** The mean, not truncated, or null if there is no value. That of decimals is a decimal, to 34 digits at least. */
export const avgOf = <Field extends string>(field: Field): Computed<'avg', Field, never> => computed('avg', field)

/** How near a vector column is to `vector`, by the similarity function of its index, or else by cosine. */
export const similarityOf = <Field extends string, const V extends readonly number[] | Param>(
  field: Field,
  vector: V,
): Computed<'similarity', Field, V> => computed('similarity', field, vector)

/** The token of the row's partition, as `whereToken` takes it. */
export const tokenOf = (): Computed<'token', never, never> => computed('token')

/** The computed columns that a table allows. */
export type ComputedOn<T extends AnyTable> =
  | Computed<'ttl' | 'writetime', Exclude<FieldOf<T>, KeyField<T>> | (string extends FieldOf<T> ? string : never)>
  | Computed<'count' | 'min' | 'max' | 'token', FieldOf<T>>
  | Computed<'sum' | 'avg', FieldsOfKind<T, NumericKind>>
  | Computed<'similarity', FieldsOfKind<T, 'vector'>>

type PerCell<Kind, V> = Kind extends 'list' | 'set' | 'map' | 'udt' ? (V | null)[] : V | null
type Sum<Kind> = Kind extends 'decimal' ? string : Kind extends 'float' | 'double' ? number : bigint

interface Results<Kind, V> {
  ttl: PerCell<Kind, number>
  writetime: PerCell<Kind, bigint>
  count: number
  sum: Sum<Kind>
  min: V | null
  max: V | null
  avg: (Kind extends 'decimal' ? string : number) | null
  similarity: number | null
  token: bigint
}

export type ComputedValue<T extends AnyTable, C> =
  C extends Computed<infer Fn, infer Field> ? Results<KindAt<T, Field>, Row<T>[Field & keyof Row<T>]>[Fn] : never

export type FactsOfComputed<C> =
  C extends Computed<infer Fn, infer Field extends string, infer Operand>
    ? | `${Fn extends Aggregate ? 'aggregate' : 'computed'}:${[Field] extends [never] ? '*' : Field}`
      | Binds<Operand, readonly number[]>
    : never
