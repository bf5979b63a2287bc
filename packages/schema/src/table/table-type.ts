import type {
  Bucket,
  Columns,
  ColumnValue,
  InputValue,
  Inputs,
  IsClearable,
  KindOf,
  KindsWithin,
  Plain,
} from '../types/infer.js'
import type { IndexDefinition } from './indexes.js'
import type { TableOptions } from './options.js'

export type Direction = 'asc' | 'desc'

/** What every table has, whatever its columns. Use it as a constraint: `<T extends AnyTable>`. */
export interface AnyTable {
  /** The server writes a `view` and Ringlet a `copy`, both from another table. */
  readonly kind: 'table' | 'view' | 'copy'
  readonly name: string
  readonly columns: Columns
  readonly partitionKey: readonly string[]
  readonly clustering: readonly string[]
  readonly order: Readonly<Record<string, Direction | undefined>>
  readonly static: readonly string[]
  readonly indexes: Readonly<Record<string, IndexDefinition | undefined>>
  readonly names: Readonly<Record<string, string | undefined>>
  readonly options: TableOptions
  readonly lock: string | undefined
  readonly unique: readonly string[]
}

type Stated<D, Part extends string, Otherwise> = D extends Record<Part, infer Value> ? Value : Otherwise
// eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- a part that states nothing has no keys
type Nothing = Readonly<Record<never, never>>

/** A table: plain data that shows its definition. `C` is its columns, and `D` the rest of what was stated. */
export interface Table<in out Name extends string, in out C extends Columns, in out D> {
  readonly kind: Extract<Stated<D, 'kind', 'table'>, AnyTable['kind']>
  /** Exists only in the types. */
  readonly '~writable': D extends { kind: unknown }
    ? `${Name} is a view or a copy. Write to the table that it follows.`
    : true
  readonly name: Name
  readonly columns: C
  readonly partitionKey: Extract<Stated<D, 'partitionKey', never>, readonly string[]>
  readonly clustering: Extract<Stated<D, 'clustering', readonly []>, readonly string[]>
  readonly order: Extract<Stated<D, 'order', Nothing>, AnyTable['order']>
  readonly static: Extract<Stated<D, 'static', readonly []>, readonly string[]>
  readonly indexes: Extract<Stated<D, 'indexes', Nothing>, AnyTable['indexes']>
  readonly names: AnyTable['names']
  readonly lock: Extract<Stated<D, 'lock', undefined>, string | undefined>
  readonly unique: readonly string[]
  readonly options: TableOptions
}

export type FieldOf<T extends AnyTable> = keyof T['columns'] & string
export type PartitionField<T extends AnyTable> = T['partitionKey'][number]
export type KeyField<T extends AnyTable> = T['partitionKey'][number] | T['clustering'][number]

type Buckets<C> = { [K in keyof C]: C[K] extends Bucket<infer Source> ? { field: K; source: Source } : never }[keyof C]

/** The table's bucket and the column that it is derived from, or `never`. */
export type BucketOf<T extends AnyTable> = Extract<
  Buckets<T['columns']>,
  { field: PartitionField<T>; source: T['clustering'][number] }
>

// Each of these is a mapped type of the columns alone, so the compiler works it out once for a table, not for each query.
type Values<C> = { readonly [K in keyof C]: ColumnValue<C[K]> } & {}
type Operands<C> = { readonly [K in keyof C]: InputValue<C[K]> }
type Kinds<C> = { readonly [K in keyof C]: KindOf<C[K]> }

/** A row as a read gives it. */
export type Row<T extends AnyTable> = Values<T['columns']>

/** What `insert` takes: a row that may leave out what is nullable, defaulted, `auto` or a non-frozen collection. */
export type Input<T extends AnyTable> = Inputs<T['columns'], T['lock']>

/** The primary key of a row, less a bucket, which is derived. */
export type Key<T extends AnyTable> = Plain<{
  readonly [K in Exclude<KeyField<T>, BucketOf<T>['field']>]: Operand<T, K>
}>

/** A value that a column can be compared with, or set to. */
export type Operand<T extends AnyTable, K> = Operands<T['columns']>[K & keyof T['columns']]
export type KindAt<T extends AnyTable, K> = Kinds<T['columns']>[K & keyof T['columns']]
export type KindsAt<T extends AnyTable, K> = KindsWithin<T['columns'][K & keyof T['columns']]>
export type NullAt<T extends AnyTable, K> =
  IsClearable<T['columns'][K & keyof T['columns']]> extends true ? null : never
