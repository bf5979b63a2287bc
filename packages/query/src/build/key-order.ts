// Steps that name no column. Each works on the first key column that is not fixed where it stands in the pipe.
import type { AnyTable } from '@ringlet/schema'
import { givenKey, layoutOf, type BucketOf, type Operand } from '@ringlet/schema/internal'
import type { Operator, Param, Term } from '../ast/operator.js'
import type { AnyQuery, With } from '../ast/query.js'
import { extended, fault, type Clause, type Statement } from '../ast/statement.js'
import { fieldsOf, type Fixed, type IsSingle } from '../check/facts.js'
import type { Adding, BoundOn, FactsOfComparison } from './where.js'

export type Without<Fields, Dropped> = Fields extends readonly [infer Head, ...infer Rest]
  ? [Head] extends [Dropped]
    ? Without<Rest, Dropped>
    : [Head, ...Without<Rest, Dropped>]
  : []

/** The key columns that are still open. After an optional step on the key, it is a union. */
type Open<Q extends AnyQuery> = Q extends unknown
  ? Without<
      [...Q['table']['partitionKey'], ...Q['table']['clustering']],
      Fixed<Q['~facts']> | BucketOf<Q['table']>['field']
    >
  : never

function open({ table, clauses }: Statement): string[] {
  const isFixed = (field: string): boolean =>
    clauses.some(
      (clause) =>
        (clause.kind === 'filter' && clause.field === field && (clause.op === 'eq' || clause.op === 'in')) ||
        (clause.kind === 'tuple' && clause.op === 'in' && clause.fields.includes(field)),
    )
  return fieldsOf(givenKey(layoutOf(table))).filter((field) => !isFixed(field))
}

/** Whether the compiler can't see the query's key or steps. */
type IsOpaque<Q extends AnyQuery> = unknown extends Q['~facts']
  ? true
  : string extends Q['table']['partitionKey'][number]
    ? true
    : false

type Next<Q extends AnyQuery> = Open<Q> extends [infer Head extends string, ...unknown[]] ? Head : never
type NextValue<Q extends AnyQuery> = IsOpaque<Q> extends true ? unknown : Operand<Q['table'], Next<Q>>
type NextBound<Q extends AnyQuery> = IsOpaque<Q> extends true ? unknown : BoundOn<Q['table'], Next<Q>> | Param

type Keys<T extends AnyTable, Fields> = Fields extends [infer Head, ...infer Rest]
  ? [Operand<T, Head> | Param] | [Operand<T, Head> | Param, ...Keys<T, Rest>]
  : never

// One test for each list. Tested as a pair, lists that are not known yet would match for ever.
type FactsOfKeys<T extends AnyTable, Fields, Given> = Fields extends [infer Field extends string, ...infer Others]
  ? Given extends readonly [infer Value, ...infer Rest]
    ? FactsOfComparison<T, Field, Value> | FactsOfKeys<T, Others, Rest>
    : never
  : never

type Positioned<Q extends AnyQuery, Given> =
  IsOpaque<Q> extends true
    ? With<Q, never>
    : IsSingle<Open<Q>> extends true
      ? Open<Q> extends []
        ? With<Q, `fault:${Q['table']['name']} has no key column left for this step: all of them are fixed.`>
        : Adding<Q, FactsOfKeys<Q['table'], Open<Q>, Given>>
      : With<
          Q,
          `fault:A step by key order can't follow an optional filter on the key of ${Q['table']['name']}. Use where().`
        >

/** Gives each open key column, in turn, its terms. */
const positioned =
  (...columns: (readonly Term[])[]) =>
  (query: Statement): never => {
    const fields = open(query)
    const clauses = columns.flatMap((terms, i): Clause[] => {
      const field = fields[i]
      if (field !== undefined) return terms.map((term) => ({ kind: 'filter', field, ...term }))
      return [fault(`${query.table.name} has no key column left for this step: all of them are fixed.`)]
    })
    return extended(
      query,
      clauses.map((clause) => Object.freeze(clause)),
    ) as never
  }

/**
 * Fixes the next key columns, one for each value.
 *
 * @example
 * pipe(from(Post), at('bigdata'))   // … WHERE "blog" = ?
 */
export const at = <
  Q extends AnyQuery,
  const Given extends (IsOpaque<Q> extends true ? unknown[] : Keys<Q['table'], Open<Q>>),
>(
  ...keys: Given
): ((query: Q) => Positioned<Q, Given>) => positioned(...keys.map((value): Term[] => [{ op: 'eq', value }]))

/** Fixes the next key column to any of the values. */
export const valuesAt = <Q extends AnyQuery>(
  ...values: NoInfer<NextValue<Q>>[]
): ((query: Q) => Positioned<Q, [Operator<'in', never, never>]>) => positioned([{ op: 'in', value: values }])

const bound =
  <End extends 'lower' | 'upper'>(op: End extends 'lower' ? 'gt' | 'gte' : 'lt' | 'lte') =>
  <Q extends AnyQuery, const V extends NextBound<Q>>(
    value: V,
  ): ((query: Q) => Positioned<Q, [Operator<End, V, never>]>) =>
    positioned([{ op, value }])

/** Keeps the rows whose next key column is greater than the value, whatever the reading order. */
export const after = bound<'lower'>('gt')
/** Keeps the rows whose next key column is less than the value, whatever the reading order. */
export const before = bound<'upper'>('lt')
/** Keeps the rows whose next key column is the value or greater. */
export const startingAt = bound<'lower'>('gte')
/** Keeps the rows whose next key column is the value or less. */
export const upTo = bound<'upper'>('lte')

/**
 * Keeps the rows whose next key column is from `least` to `greatest`. Both are included, unless `end` is `'excluded'`.
 *
 * @example
 * pipe(from(Post), at('bigdata'), within(monday, friday, { end: 'excluded' }))   // … AND "id" >= ? AND "id" < ?
 */
export const within = <Q extends AnyQuery, const A extends NextBound<Q>, const B extends NextBound<Q>>(
  least: A,
  greatest: B,
  { end = 'included' }: { readonly end?: 'included' | 'excluded' } = {},
): ((query: Q) => Positioned<Q, [Operator<'lower' | 'upper', A | B, never>]>) =>
  positioned([
    { op: 'gte', value: least },
    { op: end === 'excluded' ? 'lt' : 'lte', value: greatest },
  ])
