import type { AnyTable, Row } from '@ringlet/schema'
import type { AnyQuery, Query, SelectedOf, With } from '../ast/query.js'
import { extended, fault, statement, type Statement } from '../ast/statement.js'
import type { Collisions, Has, If } from '../check/facts.js'
import type { GroupFacts, OrderFacts, SelectFacts } from './shape.js'

/**
 * Begins a statement on a table. With no further step, it reads every row.
 *
 * @example
 * pipe(from(Post), where({ blog: 'bigdata' }), limit(10))   // SELECT … FROM "posts" WHERE "blog" = ? LIMIT ?
 */
export const from = <T extends AnyTable>(table: T): Query<T, never, Row<T>> => statement(table, []) as never

/**
 * Takes a step only if `value` is neither null nor undefined. The query must be legal both ways.
 *
 * @example
 * pipe(from(Post), where({ blog }), when(since, (q, since) => pipe(q, where({ id: gte(since) }))))
 */
export const when =
  <Q extends AnyQuery, V, Taken extends AnyQuery>(value: V | null | undefined, step: (query: Q, value: V) => Taken) =>
  (query: Q): Q | Taken =>
    value == null ? query : step(query, value)

/** The facts of earlier steps that `Added` replaces, because the last one wins or a reversal flips again. */
type Replaced<Added> =
  | If<Has<Added, SelectFacts>, SelectFacts>
  | If<Has<Added, OrderFacts>, OrderFacts>
  | If<Has<Added, GroupFacts>, GroupFacts>
  | If<Has<Added, `nearest:${string}`>, `nearest:${string}`>
  | Extract<Added, 'reverse'>

type Scoped<Q extends AnyQuery, Steps extends AnyQuery> = Q extends unknown
  ? Steps extends unknown
    ? With<
        Q,
        Exclude<Steps['~facts'], Extract<Q['~facts'], 'reverse'>> | Collisions<Q['~facts'], Steps['~facts']>,
        Replaced<Steps['~facts']>,
        If<Has<Steps['~facts'], 'select'>, SelectedOf<Steps>>
      >
    : never
  : never

/**
 * Names some steps, to reuse on any query of the table. `build` runs each time the step is taken, on an empty query.
 *
 * @example
 * const today = scope(Post, (q) => pipe(q, where({ id: gte(midnight()) }), limit(10)))
 * pipe(from(Post), where({ blog }), today)
 */
export function scope<T extends AnyTable, Steps extends AnyQuery>(
  table: T,
  build: (query: Query<T, never, Row<T>>) => Steps,
): <Q extends AnyQuery & { readonly table: T }>(query: Q) => Scoped<Q, Steps> {
  return (query: Statement) => {
    const misfit = `A scope of ${table.name} can't be used on ${query.table.name}. Define one for that table.`
    return extended(query, query.table === table ? build(from(table)).clauses : [fault(misfit)]) as never
  }
}
