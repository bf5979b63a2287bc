import { InvalidSchema } from '../errors.js'
import { listed } from '../names.js'
import type { Present } from '../types/infer.js'
import { layoutOf } from './layout.js'
import { checkList } from './rules.js'
import type { AnyTable, FieldOf, Table } from './table-type.js'
import { define, type Shaping, type TableDefinition } from './table.js'

/** Another key for a table's rows. It must hold every column of that table's own key. */
export interface Rekeying<Field extends string> extends Omit<
  TableDefinition<Field>,
  'static' | 'names' | 'lock' | 'unique'
> {
  /** The columns to keep beside the key; all but the static ones by default. */
  readonly columns?: readonly Field[]
}

type Listed<D, Part extends string> = D extends Record<Part, readonly (infer Field)[]> ? Field : never
type NewKey<D> = Listed<D, 'partitionKey'> | Listed<D, 'clustering'>
type Kept<T extends AnyTable, D> = D extends { columns: unknown }
  ? Listed<D, 'columns'> | NewKey<D>
  : Exclude<FieldOf<T>, T['static'][number]>

/** A view or copy of `T`. */
export type Rekeyed<Kind, Name extends string, T extends AnyTable, D> = Table<
  Name,
  { [K in FieldOf<T> & Kept<T, D>]: K extends NewKey<D> ? T['columns'][K] & Present : T['columns'][K] },
  { [K in (keyof D & Shaping) | 'kind']: K extends keyof D ? D[K] : Kind }
>

function rekey(kind: 'view' | 'copy', base: AnyTable, name: string, definition: Rekeying<string>): AnyTable {
  const layout = layoutOf(base)
  if (layout.kind !== 'table' || layout.hasCounters) {
    throw new InvalidSchema(`${name} can't follow ${base.name}: a ${kind} needs a plain table with no counters.`)
  }
  const { partitionKey, clustering = [], columns: chosen = [] } = definition
  for (const [part, fields] of Object.entries({ partitionKey, clustering, columns: chosen }))
    checkList(name, part, fields)
  const key = [...partitionKey, ...clustering]
  const lacking = layout.key.find(({ field }) => !key.includes(field))
  if (lacking !== undefined) {
    throw new InvalidSchema(`The key of ${name} lacks ${lacking.field}. It needs every key column of ${base.name}.`)
  }
  const available = layout.columns.filter(({ role }) => role !== 'static')
  const wanted = [...key, ...(definition.columns ?? available.map(({ field }) => field))]
  const stray = wanted.find((field) => !available.some((column) => column.field === field))
  if (stray !== undefined) {
    throw new InvalidSchema(`${name} can't hold ${stray}. A ${kind} takes columns of ${base.name} that are not static.`)
  }
  const kept = available.filter(({ field }) => wanted.includes(field))
  const columns = Object.fromEntries(kept.map(({ field }) => [field, base.columns[field]]))
  const names = Object.fromEntries(
    kept.filter(({ field }) => Object.hasOwn(base.names, field)).map((each) => [each.field, each.name]),
  )
  const parts = [
    'columns',
    'partitionKey',
    'clustering',
    'order',
    'names',
    'options',
    ...(kind === 'copy' ? ['indexes'] : []),
  ]
  return define(kind, name, { ...definition, columns, names }, parts, base)
}

/**
 * A materialized view: the rows of `base` under another key, kept by the server. List it in the keyspace's `tables`,
 * and read it like any table. Its key may add one column to that of `base`.
 *
 * @example
 * const PostByTitle = view(Post, 'posts_by_title', { partitionKey: ['title'], clustering: ['blog', 'id'] })
 */
export function view<T extends AnyTable, Name extends string, const D extends Omit<Rekeying<FieldOf<T>>, 'indexes'>>(
  base: T,
  name: Name,
  definition: D,
): Rekeyed<'view', Name, T, D> {
  const made = rekey('view', base, name, definition)
  const added = [...made.partitionKey, ...made.clustering].filter(
    (field) => !layoutOf(base).key.some((column) => column.field === field),
  )
  if (added.length > 1) {
    throw new InvalidSchema(`The key of ${name} adds ${listed(added)}, and a view may add only one. Use copyOf().`)
  }
  if (made.options.defaultTtl !== undefined) {
    throw new InvalidSchema(`${name} can't have a defaultTtl, since its rows expire with those of ${base.name}.`)
  }
  if (base.options.gcGraceSeconds === 0) {
    throw new InvalidSchema(`${base.name} can't have the view ${name} while its gcGraceSeconds is 0. Raise it.`)
  }
  return made as Rekeyed<'view', Name, T, D>
}

/**
 * A table that holds the rows of `base` under another key, kept by Ringlet's own writes. List it in the keyspace's
 * `tables`, and read it like any table. Unlike a view, its key may add several columns, and it may have indexes.
 *
 * @example
 * const PostByAuthor = copyOf(Post, 'posts_by_author', { partitionKey: ['authorId'], clustering: ['id', 'blog'] })
 */
export const copyOf = <T extends AnyTable, Name extends string, const D extends Rekeying<FieldOf<T>>>(
  base: T,
  name: Name,
  definition: D,
): Rekeyed<'copy', Name, T, D> => rekey('copy', base, name, definition) as Rekeyed<'copy', Name, T, D>
