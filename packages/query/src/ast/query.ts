import type { AnyTable, Row } from '@ringlet/schema'
import type { FieldOf, PartitionField, Plain } from '@ringlet/schema/internal'
import type { Binding, Has, On } from '../check/facts.js'
import type { CountFault, EachFault, LastFault, ReadFault } from '../check/read-rules.js'
import type { IsWrite, WriteFault } from '../check/write-rules.js'
import type { Clause, Statement } from './statement.js'

/** What each step takes: a query of any table, in any state. */
export interface AnyQuery extends Statement {
  readonly '~facts': unknown
  readonly '~selected': unknown
}

/**
 * A statement on the table `T`. `F` is a union of facts about its steps, such as `'eq:blog' | 'limit'`, from which the
 * compiler judges it where it is run. The members that begin with `~` exist only in the types.
 */
export interface Query<in out T extends AnyTable, in out F = never, out Selected = Row<T>> {
  readonly table: T
  readonly clauses: readonly Clause[]
  readonly '~facts': F
  readonly '~selected': Selected
  readonly '~row': Result<T, F, Selected>
  readonly '~params': Params<F>
  readonly '~read': Verdict<T, F, Unbound<F> | ReadFault<T, F>>
  readonly '~last': Verdict<T, F, LastFault<T, F>>
  readonly '~count': Verdict<T, F, CountFault<T, F>>
  readonly '~write': Verdict<T, F, Unbound<F> | WriteFault<T, F>>
  readonly '~updateAll': Verdict<T, F, Unbound<F> | EachFault<T, F, 'update'>>
  readonly '~deleteAll': Verdict<T, F, Unbound<F> | EachFault<T, F, 'delete'>>
  readonly '~prepare': Verdict<T, F, IsWrite<F> extends true ? WriteFault<T, F> : ReadFault<T, F>>
  readonly '~outcome': IsWrite<F> extends true ? undefined : Result<T, F, Selected>[]
}

/** `'legal'`, or the sentence that says why not. */
type Verdict<T extends AnyTable, F, Fault> = unknown extends F
  ? 'legal'
  : [Fault] extends [never]
    ? 'legal'
    : // A table that was described at run time has no columns to judge by.
      string extends FieldOf<T>
      ? 'legal'
      : Fault

type Unbound<F> =
  F extends Binding<infer Name> ? `The statement has the parameter ${Name}. Run it through prepare().` : never

type ValueOfAll<Uses> = (Uses extends Binding ? (value: Uses['value']) => void : never) extends (value: infer V) => void
  ? V
  : never

type Params<F, Uses extends Binding = Extract<F, Binding>> = {
  readonly [Name in Uses['name']]: ValueOfAll<Extract<Uses, Binding<Name>>>
} & {}

type Result<T extends AnyTable, F, Selected> = unknown extends F
  ? Selected
  : Has<F, 'select'> extends false
    ? Has<F, 'distinct'> extends true
      ? Plain<Pick<Selected, keyof Selected & (PartitionField<T> | T['static'][number])>>
      : Selected
    : // An aggregate over no rows still gives one row, whose plain columns are null.
      [Has<F, `aggregate:${string}`>, Has<F, `group:${string}`>] extends [true, false]
      ? { readonly [K in keyof Selected]: Selected[K] | (K extends On<F, 'select'> ? null : never) }
      : Selected

/** A read that Cassandra accepts, and that gives rows of type `R`. */
export interface Read<out R> extends Statement {
  readonly '~row': R
  readonly '~read': 'legal'
}

/** A write that Cassandra accepts. */
export interface Write extends Statement {
  readonly '~write': 'legal'
}

/**
 * Names a legal read of `T` in a signature. The name does not tell what the read restricts, so a step added to it
 * afterwards is judged only at run time; `scope` makes a reusable step that the compiler judges too.
 */
export interface QueryOf<out T extends AnyTable, out R = Row<T>> extends Read<R>, AnyQuery {
  readonly table: T
  readonly '~selected': unknown
}

/** What a step's result selects. A `QueryOf` knows only its rows. */
export type SelectedOf<Q extends AnyQuery> = unknown extends Q['~selected']
  ? Q extends Read<infer R>
    ? R
    : unknown
  : Q['~selected']

/** The query with the facts `Added`, and without `Dropped`. A query with an optional step is a union, taken apart here. */
export type With<Q extends AnyQuery, Added, Dropped = never, Selected = never> = Q extends unknown
  ? Query<Q['table'], Exclude<Q['~facts'], Dropped> | Added, [Selected] extends [never] ? SelectedOf<Q> : Selected>
  : never
