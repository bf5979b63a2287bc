import type { AnyTable } from '@ringlet/schema'
import type { Operand } from '@ringlet/schema/internal'
import { termsOf, type Operator, type Param } from '../ast/operator.js'
import type { AnyQuery } from '../ast/query.js'
import { fault, step, type Clause } from '../ast/statement.js'
import type { Binds, IsAny } from './param.js'
import type { Adding, Equality } from './where.js'

type Prefixes<Fields> = Fields extends readonly [...infer Init, unknown] ? Readonly<Fields> | Prefixes<Init> : never

/** Every stretch of two or more neighbouring fields. */
type Runs<Fields> = Fields extends readonly [unknown, ...infer Rest]
  ? Exclude<Prefixes<Fields>, readonly [unknown]> | Runs<Rest>
  : string[] extends Fields
    ? readonly string[]
    : never

type ValuesOf<T extends AnyTable, Fields> = { readonly [I in keyof Fields]: Operand<T, Fields[I]> }

type FactsOfTuple<Fields extends readonly string[], Values, Given> =
  Given extends Operator<infer Op, infer Value>
    ? Op extends 'in'
      ? `tupleIn:${Fields[number]}` | Binds<Value, readonly Values[]>
      : `${Op | 'tupleStart'}:${Fields[0]}` | `span:${Fields[number]}` | Binds<Value, Values>
    : `eq:${Fields[number]}`

/**
 * Compares neighbouring clustering columns as one value, the way words sort in a dictionary. It goes by value,
 * whatever the table's order.
 *
 * @example
 * pipe(from(Event), where({ site }), whereTuple(['day', 'hour'], gt([3, 12])))   // … AND ("day", "hour") > ?
 */
export function whereTuple<
  Q extends AnyQuery,
  const Fields extends Runs<Q['table']['clustering']> & readonly string[],
  const Given extends
    | Exclude<Equality<ValuesOf<Q['table'], Fields>>, Param>
    | Operator<'lower' | 'upper', ValuesOf<Q['table'], Fields> | Param>,
>(
  fields: Fields,
  comparison: Given,
): (query: Q) => Adding<Q, FactsOfTuple<Fields, ValuesOf<Q['table'], Fields>, Given>> {
  return step(
    ...termsOf(comparison, 'eq').flatMap((term): Clause[] => {
      if (term.op !== 'eq') return [{ kind: 'tuple', fields: Object.freeze([...fields]), ...term }]
      const values: unknown = term.value
      if (!Array.isArray(values) || values.length !== fields.length) {
        return [fault(`whereTuple() needs one value for each of ${fields.join(', ')}.`)]
      }
      return fields.map((field, i) => ({ kind: 'filter', field, op: 'eq', value: values[i] as unknown }))
    }),
  )
}

type FactsOfToken<Given> =
  IsAny<Given> extends true
    ? 'token:eq'
    : Given extends Operator<infer Op, infer Value>
      ? `token:${Op}` | Binds<Value, bigint>
      : 'token:eq' | Binds<Given, bigint>

/**
 * Filters by the partition's token, as `tokenOf()` gives it. A range does not wrap round the ring.
 *
 * @example
 * pipe(from(Post), whereToken(gt(0n)))   // … WHERE token("blog") > ?
 */
export const whereToken = <
  Q extends AnyQuery,
  const Given extends bigint | Param | Operator<'lower' | 'upper', bigint | Param>,
>(
  comparison: Given,
): ((query: Q) => Adding<Q, FactsOfToken<Given>>) =>
  step(...termsOf(comparison, 'eq').map((term): Clause => ({ kind: 'token', ...term })))
