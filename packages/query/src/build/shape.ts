import type { AnyTable, Row } from '@ringlet/schema'
import { isPlainObject, type Direction, type FieldOf, type KeyField } from '@ringlet/schema/internal'
import type { Param } from '../ast/operator.js'
import type { AnyQuery, With } from '../ast/query.js'
import { fault, step, type Computation } from '../ast/statement.js'
import type { FieldsOfKind } from '../check/operands.js'
import { isComputed, type ComputedOn, type ComputedValue, type FactsOfComputed } from './computed.js'
import type { Binds } from './param.js'
import type { Exact } from './where.js'

export type SelectFacts = 'select' | `${'select' | 'computed' | 'aggregate'}:${string}`
export type OrderFacts = `${Direction}:${string}`
export type GroupFacts = `group:${string}`

type Item<T extends AnyTable> = FieldOf<T> | Readonly<Record<string, ComputedOn<T>>>
type Aliases<Items> = Items extends string ? never : keyof Items
type ComputedAs<Items, Alias> = Items extends string ? never : Items[Alias & keyof Items]

type Selection<T extends AnyTable, Items> = {
  readonly [K in Extract<Items, string> | Aliases<Items>]: K extends Aliases<Items>
    ? ComputedValue<T, ComputedAs<Items, K>>
    : Row<T>[K & keyof Row<T>]
} & {}

type FactsOfSelection<Items> =
  'select' | (Items extends string ? `select:${Items}` : FactsOfComputed<Items[keyof Items]>)

/**
 * Reads only these columns. An object adds computed ones, under its keys.
 *
 * @example
 * pipe(from(Post), select('id', { left: ttlOf('body') }))   // SELECT "id", ttl("body") FROM "posts"
 */
export function select<
  Q extends AnyQuery,
  const Items extends readonly [Item<Q['table']>, ...Item<Q['table']>[]] | readonly FieldOf<Q['table']>[],
>(
  ...items: Items
): (query: Q) => With<Q, FactsOfSelection<Items[number]>, SelectFacts, Selection<Q['table'], Items[number]>> {
  const fields: string[] = []
  const computed: Computation[] = []
  const operands: unknown[] = []
  for (const item of items as readonly unknown[]) {
    if (typeof item === 'string') fields.push(item)
    else {
      for (const [alias, each] of isPlainObject(item) ? Object.entries(item) : [['', item] as const]) {
        if (!isComputed(each))
          return step(fault("select() takes column names, and objects such as { left: ttlOf('body') }."))
        computed.push(Object.freeze({ alias, fn: each.fn, field: each.field }))
        operands.push(each.operand)
      }
    }
  }
  return step({
    kind: 'select',
    fields: Object.freeze(fields),
    computed: Object.freeze(computed),
    value: Object.freeze(operands),
  })
}

type Order<T extends AnyTable> = { readonly [K in T['clustering'][number]]?: Direction }

/** A direction that is known only at run time could be either, so the query must be legal with both. */
type Directions<O, Fields> = Fields extends readonly [infer Head extends string, ...infer Rest]
  ? Head extends keyof O
    ? Each<O[Head], Head, Directions<O, Rest>>
    : Directions<O, Rest>
  : [never]
type Each<Way, Field extends string, Others> = Way extends Direction
  ? Others extends [infer Facts]
    ? [`${Way}:${Field}` | Facts]
    : never
  : never
type Ordered<Q extends AnyQuery, Ways> = Ways extends [infer Facts] ? With<Q, Facts, OrderFacts> : never

/**
 * Sorts a partition's rows by its clustering columns: all as the table declares them, or all the other way. The columns
 * count in the key's order, however the object lists them. Several partitions are merged.
 *
 * @example
 * pipe(from(Post), where({ blog }), orderBy({ id: 'asc' }))   // … ORDER BY "id" ASC
 */
export const orderBy = <Q extends AnyQuery, const O extends Order<Q['table']>>(
  order: O & NoInfer<Exact<Order<Q['table']>, O>>,
): ((query: Q) => Ordered<Q, Directions<O, Q['table']['clustering']>>) =>
  step({ kind: 'orderBy', order: Object.freeze({ ...order }) })

type Reversed<Q extends AnyQuery> = Q extends unknown ? With<Q, Exclude<'reverse', Q['~facts']>, 'reverse'> : never

/** Flips the reading order, whether it is the table's or that of `orderBy`. Ranges keep their meaning. */
export const reverse = (): (<Q extends AnyQuery>(query: Q) => Reversed<Q>) => step({ kind: 'reverse' })

/** Keeps the first `count` rows, across all pages. */
export const limit = <const N extends number | Param>(
  count: N,
): (<Q extends AnyQuery>(query: Q) => With<Q, 'limit' | Binds<N, number>>) => step({ kind: 'limit', value: count })

/**
 * Keeps the first `count` rows of each partition.
 *
 * @example
 * pipe(from(Post), perPartitionLimit(1))   // SELECT … FROM "posts" PER PARTITION LIMIT ?
 */
export const perPartitionLimit = <const N extends number | Param>(
  count: N,
): (<Q extends AnyQuery>(query: Q) => With<Q, 'perPartitionLimit' | Binds<N, number>>) =>
  step({ kind: 'perPartitionLimit', value: count })

/** One row for each partition, of its key and static columns. It also finds partitions that have no rows. */
export const distinct = (): (<Q extends AnyQuery>(query: Q) => With<Q, 'distinct'>) => step({ kind: 'distinct' })

/**
 * One row for each value of a prefix of the primary key. A column that an equality fixes may be left out.
 *
 * @example
 * pipe(from(Post), groupBy('blog'), select('blog', { posts: countOf() }))   // … GROUP BY "blog"
 */
export const groupBy = <Q extends AnyQuery, Field extends KeyField<Q['table']>>(
  ...fields: [Field, ...Field[]]
): ((query: Q) => With<Q, `group:${Field}`, GroupFacts>) => step({ kind: 'groupBy', fields: Object.freeze(fields) })

/**
 * Sorts by nearness to a vector, by the column's SAI index. It needs a `limit` of at most 1000. The search is
 * approximate, and the server runs it at one replica, whatever the consistency.
 *
 * @example
 * pipe(from(Doc), nearest('embedding', [0.1, 0.7, 0.2]), limit(5))   // … ORDER BY "embedding" ANN OF ? LIMIT ?
 */
export const nearest = <
  Q extends AnyQuery,
  Field extends FieldsOfKind<Q['table'], 'vector'>,
  const V extends readonly number[] | Param,
>(
  field: Field,
  vector: V,
): ((query: Q) => With<Q, `nearest:${Field}` | Binds<V, readonly number[]>, `nearest:${string}`>) =>
  step({ kind: 'nearest', field, value: vector })
