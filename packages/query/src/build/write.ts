import type { AnyTable, Input, Row } from '@ringlet/schema'
import type { FieldOf, KeyField, KindAt, NullAt, Operand } from '@ringlet/schema/internal'
import type { Operator, Param } from '../ast/operator.js'
import type { AnyQuery, Query, With } from '../ast/query.js'
import { statement, step } from '../ast/statement.js'
import type { Binding } from '../check/facts.js'
import type { Binds, IsAny } from './param.js'
import { clausesOf } from './where.js'
import type { Adding, ElementOf, Equality, Exact, FactsOfFilter, KeyOf, Range, Search } from './where.js'

/** Refuses a field that is not allowed. */
export type Only<Allowed, Given> = { [K in keyof Given]: K extends keyof Allowed ? Given[K] : never }

type OrParams<Values> = { [K in keyof Values]: Values[K] | Param }
type BindsEach<Given, Values> = { [K in keyof Given]-?: Binds<Given[K], Values[K & keyof Values]> }[keyof Given]

/**
 * Begins an insert. When it is run, its values are checked by the table's schemas, and ids and defaults are filled in.
 *
 * @example
 * pipe(insertInto(Post, { blog, title }), ifNotExists())   // INSERT INTO "posts" (…) VALUES (…) IF NOT EXISTS
 */
export const insertInto = <T extends AnyTable, const V extends OrParams<Input<T>>>(
  table: T,
  values: V & NoInfer<Only<Input<T>, V>>,
): Query<T, 'insert' | BindsEach<V, Input<T>>, Row<T>> =>
  statement(table, [Object.freeze({ kind: 'insert', value: values })]) as never

type Several<E> = readonly E[] | ReadonlySet<E>
type Entries<K, V> =
  ReadonlyMap<K, V> | readonly (readonly [K, V])[] | ([K] extends [string] ? { readonly [_ in K]?: V } : never)

/** What each operator takes, on a column of each kind. */
interface EditsByKind<V> {
  set: { add: Several<ElementOf<V>>; discard: Several<ElementOf<V>> }
  list: {
    append: readonly ElementOf<V>[]
    prepend: readonly ElementOf<V>[]
    discard: Several<ElementOf<V>>
    setAt: ElementOf<V>
    removeAt: never
  }
  map: { put: Entries<KeyOf<V>, ElementOf<V>>; discard: Several<KeyOf<V>> }
  udt: { setField: Partial<V> }
  counter: { increment: number | bigint; decrement: number | bigint }
}

type EditsOn<T extends AnyTable, K> = EditsByKind<Operand<T, K>>[KindAt<T, K> & keyof EditsByKind<never>]
type Operators<Edits, Late> = Edits extends unknown
  ? { [Op in keyof Edits & string]: Operator<Op, Edits[Op] | Late> }[keyof Edits & string]
  : never

/** What a write can do to a column. `Late` is `Param` where parameters are allowed. */
export type Assignment<T extends AnyTable, K, Late = never> =
  | (KindAt<T, K> extends 'counter' ? never : Operand<T, K> | NullAt<T, K> | Late)
  | Operators<EditsOn<T, K>, Late>
  | undefined

type Cells<T extends AnyTable> = string extends FieldOf<T> ? string : Exclude<FieldOf<T>, KeyField<T>>
export type Assignments<T extends AnyTable> = { readonly [K in Cells<T>]?: Assignment<T, K, Param> }

type FactsOfAssignment<T extends AnyTable, K extends string, Given> =
  IsAny<Given> extends true
    ? `set:${K}`
    : Given extends Operator<infer Op, infer Value, infer Index>
      ? `edit:${K}` | Binds<Value, EditsOn<T, K>[Op & keyof EditsOn<T, K>]> | Binds<Index, number>
      : `set:${K}` | Binds<Given, Operand<T, K> | NullAt<T, K>>

type FactsOfAssignments<T extends AnyTable, A> = { [K in keyof A & string]: FactsOfAssignment<T, K, A[K]> }[keyof A &
  string]

/**
 * Makes the statement an update of these columns. `null` clears a column, and `undefined` leaves it untouched.
 * A row that doesn't exist is created, unless `ifExists()` guards the update.
 *
 * @example
 * pipe(from(Post), where({ blog, id }), set({ tags: add(['x']) }))   // UPDATE "posts" SET "tags" = "tags" + ? WHERE …
 */
export const set = <Q extends AnyQuery, const A extends Assignments<Q['table']>>(
  values: A & NoInfer<Only<Assignments<Q['table']>, A>>,
): ((query: Q) => Adding<Q, FactsOfAssignments<Q['table'], A>>) => step(...clausesOf('assign', 'set', values))

/** Makes the statement a delete: of a row, of a range of rows, or of a partition. */
export const remove = (): (<Q extends AnyQuery>(query: Q) => With<Q, 'remove'>) => step({ kind: 'remove' })

/** Inserts only if no row has the key. Otherwise the write fails with `NotApplied`, which holds that row. */
export const ifNotExists = (): (<Q extends AnyQuery>(query: Q) => With<Q, 'ifNotExists'>) =>
  step({ kind: 'ifNotExists' })

/** Updates or deletes only a row that exists. Otherwise the write fails with `NotApplied`. */
export const ifExists = (): (<Q extends AnyQuery>(query: Q) => With<Q, 'ifExists'>) => step({ kind: 'ifExists' })

type ConditionOn<T extends AnyTable, K, V = Operand<T, K>> =
  | Equality<V>
  | null
  | Operator<'ne', V | null | Param>
  | Range<T, K>
  | Exclude<Search<KindAt<T, K>, V>, Operator<'entry'>>
  | (KindAt<T, K> extends `${'frozen ' | ''}${'list' | 'map'}`
      ? Operator<'entry', ElementOf<V> | null | Param, KeyOf<V> | Param>
      : never)

/** What `onlyIf` can ask of each column outside the key. */
export type Conditions<T extends AnyTable> = { readonly [K in Cells<T>]?: ConditionOn<T, K> }

/**
 * Writes only if the row holds these values; `null` asks that a column be empty. Otherwise the write fails with
 * `NotApplied`, which holds what the columns are now.
 *
 * @example
 * pipe(from(Post), where({ blog, id }), remove(), onlyIf({ title: 'Old' }))   // DELETE … IF "title" = ?
 */
export const onlyIf = <Q extends AnyQuery, const W extends Conditions<Q['table']>>(
  conditions: W & NoInfer<Exact<Conditions<Q['table']>, W>>,
): ((query: Q) => With<Q, `if:${keyof W & string}` | Extract<FactsOfFilter<Q['table'], W>, Binding>>) =>
  step(...clausesOf('condition', 'onlyIf', conditions))

/** Lets the written values expire after this many seconds. 0 keeps them for good, whatever the table's default. */
export const ttl = <const N extends number | Param>(
  seconds: N,
): (<Q extends AnyQuery>(query: Q) => With<Q, 'ttl' | Binds<N, number>>) => step({ kind: 'ttl', value: seconds })

/** Dates the write, with a Date or in microseconds as `writetimeOf` gives. Of two writes to a cell, the later date wins. */
export const timestamp = <const V extends Date | bigint | Param>(
  time: V,
): (<Q extends AnyQuery>(query: Q) => With<Q, 'timestamp' | Binds<V, Date | bigint>>) =>
  step({ kind: 'timestamp', value: time })
