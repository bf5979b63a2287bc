import { InvalidSchema, type AnyTable, type Row } from '@ringlet/schema'
import { givenKey, layoutOf, listed, typeName, type BucketOf, type FieldOf } from '@ringlet/schema/internal'
import { brandOf, OPERATOR } from '../ast/operator.js'
import type { Query } from '../ast/query.js'
import { statement, type Clause } from '../ast/statement.js'
import { fieldsOf } from '../check/facts.js'
import type { Without } from './key-order.js'

type Links = Readonly<Record<string, string>>

/** How a row of `Owner` leads to rows of `Target`. `links` gives, for each filtered field of the target, the owner's. */
export interface Association<
  out Kind extends 'hasMany' | 'belongsTo' = 'hasMany' | 'belongsTo',
  out Owner extends AnyTable = AnyTable,
  out Target extends AnyTable = AnyTable,
  out L extends Links = Links,
> {
  readonly [OPERATOR]: 'association'
  readonly kind: Kind
  readonly owner: Owner
  readonly target: Target
  readonly links: L
}

export const isAssociation = (value: unknown): value is Association => brandOf(value) === 'association'

/** For each field of the child that refers to the parent, the parent's field. */
type Via<Child extends AnyTable, Parent extends AnyTable> = { readonly [K in FieldOf<Child>]?: FieldOf<Parent> }

type KeyOrder<T extends AnyTable> = Without<[...T['partitionKey'], ...T['clustering']], BucketOf<T>['field']>

type Pairs<Children, Parents> = Children extends [infer Child, ...infer Cs]
  ? Parents extends [infer Parent, ...infer Ps]
    ? [Child, Parent] | Pairs<Cs, Ps>
    : never
  : never

type PairsOf<Child extends AnyTable, Parent extends AnyTable, V> = [V] extends [undefined]
  ? Pairs<KeyOrder<Child>, KeyOrder<Parent>>
  : { [K in keyof V]-?: [K, V[K]] }[keyof V]

type Linking<P, From extends 0 | 1, To extends 0 | 1> = {
  readonly [Pair in Extract<P, [string, string]> as Pair[From]]: Pair[To]
}

const keyOrder = (table: AnyTable): string[] => fieldsOf(givenKey(layoutOf(table)))

function pairsOf(child: AnyTable, parent: AnyTable, via: object | undefined): [string, string][] {
  const [childKey, parentKey] = [keyOrder(child), keyOrder(parent)]
  const pairs =
    via === undefined
      ? parentKey.map((field, i): [string, string] => [childKey[i] ?? '', field])
      : (Object.entries(via) as [string, string][])
  const typeOf = (table: AnyTable, field: string): string | undefined => {
    const column = layoutOf(table).byField.get(field)
    return column && typeName(column.type)
  }
  const misfit = pairs.find(
    ([mine, theirs]) => typeOf(child, mine) === undefined || typeOf(child, mine) !== typeOf(parent, theirs),
  )
  if (pairs.length > 0 && misfit === undefined) return pairs
  throw new InvalidSchema(
    via === undefined
      ? `The key of ${child.name} does not begin with that of ${parent.name} (${listed(parentKey)}). Say which fields link them with via.`
      : `via must pair fields of ${child.name} with fields of ${parent.name} of the same type, which { ${misfit?.join(': ') ?? ''} } does not.`,
  )
}

const association = (kind: Association['kind'], owner: AnyTable, target: AnyTable, pairs: string[][]): never =>
  Object.freeze({
    [OPERATOR]: 'association',
    kind,
    owner,
    target,
    links: Object.freeze(Object.fromEntries(pairs)) as Links,
  }) as never

/**
 * From a parent to its children. The child's key must begin with the parent's, unless `via` names the child's fields
 * that refer to it.
 *
 * @example
 * const posts = hasMany(Site, Post)
 * const written = hasMany(User, Post, { via: { authorId: 'id' } })
 */
export const hasMany = <
  Parent extends AnyTable,
  Child extends AnyTable,
  const V extends Via<Child, Parent> | undefined = undefined,
>(
  parent: Parent,
  child: Child,
  options?: { readonly via: V },
): Association<'hasMany', Parent, Child, Linking<PairsOf<Child, Parent, NoInfer<V>>, 0, 1>> =>
  association('hasMany', parent, child, pairsOf(child, parent, options?.via))

/** From a child to its parent. `via` is the same as that of `hasMany`. */
export const belongsTo = <
  Child extends AnyTable,
  Parent extends AnyTable,
  const V extends Via<Child, Parent> | undefined = undefined,
>(
  child: Child,
  parent: Parent,
  options?: { readonly via: V },
): Association<'belongsTo', Child, Parent, Linking<PairsOf<Child, Parent, NoInfer<V>>, 1, 0>> =>
  association(
    'belongsTo',
    child,
    parent,
    pairsOf(child, parent, options?.via).map((pair) => pair.toReversed()),
  )

/** The fields of its owner that an association needs. */
export type OwnerOf<A extends Association> = Pick<Row<A['owner']>, A['links'][keyof A['links']] & keyof Row<A['owner']>>

export type Associated<A extends Association> = Query<A['target'], `eq:${keyof A['links'] & string}`, Row<A['target']>>

/**
 * The query for the rows that a row leads to. It needs only the linking fields, so nothing has to be read first.
 *
 * @example
 * pipe(assoc(posts, { name: 'bigdata' }), limit(5))   // SELECT … FROM "posts" WHERE "blog" = ? LIMIT ?
 */
export function assoc<A extends Association>(
  { target, links }: A,
  row: NoInfer<{ readonly [K in keyof OwnerOf<A>]: NonNullable<OwnerOf<A>[K]> }>,
): Associated<A> {
  const filters = Object.entries(links).map(([field, source]): Clause =>
    Object.freeze({ kind: 'filter', field, op: 'eq', value: (row as Record<string, unknown> | undefined)?.[source] }),
  )
  return statement(target, filters) as never
}
