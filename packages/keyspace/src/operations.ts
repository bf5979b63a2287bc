// What a keyspace can do, as its users see it.
/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters --
   Whatever ends a pipe must be generic. The compiler judges a plain function before the steps, and then blames a step
   for an illegal query instead of showing the rule's sentence. */
import type { AnyChangeset } from '@ringlet/changeset'
import type { Association, Read, RunOptions, Statement, Write } from '@ringlet/query'
import type { Associated, OwnerOf } from '@ringlet/query/internal'
import type { AnyTable, Input, Key, Row } from '@ringlet/schema'
import type { Plain } from '@ringlet/schema/internal'
import type { Option } from 'fp-ts/lib/Option.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { RepairOptions } from './guard/repair.js'
import type { Page, PageOptions } from './read/paging.js'
import type { Scan, ScanOptions } from './read/scan.js'
import type { ReadOptions } from './session/settings.js'
import type { Task } from './task.js'
import type { BatchOptions } from './write/batch.js'
import type { EachOptions } from './write/each.js'
import type { InsertAllError, InsertAllOptions } from './write/insert-all.js'
import type { DeleteOptions, InsertOptions, UpdateOptions, WriteOptions } from './write/options.js'

/** What `cql` gives: a task for all the rows, which `stream`, `batches` and `page` also take in place of a query. */
export type RawQuery<R> = Task<R[]> & { readonly '~row': R }

// In a pipe, a function with overloads loses its type parameters. One signature with a rest tuple keeps them.
type Counted = readonly [options?: ReadOptions] | readonly [count: number, options?: ReadOptions]
type OneOrSeveral<Rest, R> = Rest extends readonly [number, ...unknown[]] ? R[] : Option<R>

type Preloaded<A> =
  A extends Association<infer Kind, AnyTable, infer Target>
    ? Kind extends 'hasMany'
      ? Row<Target>[]
      : Row<Target> | null
    : never

/** Refuses an association whose query is illegal, with that query's sentence, or whose fields the rows lack. */
type Preloadable<R, A> = A extends Association
  ? Associated<A>['~read'] extends 'legal'
    ? R extends OwnerOf<A>
      ? unknown
      : { readonly 'the rows must have': OwnerOf<A> }
    : Associated<A>['~read']
  : never

interface Countable<R> extends Read<R> {
  readonly '~count'?: 'legal'
}
interface Reversible<R> extends Read<R> {
  readonly '~last'?: 'legal'
}

export interface Reads {
  /** Every row, through all pages. */
  readonly all: <R>(query: Read<R>, options?: ReadOptions) => Task<R[]>
  /** The only row, if any. A second one is `TooManyRows`. */
  readonly one: <R>(query: Read<R>, options?: ReadOptions) => Task<Option<R>>
  /** The first row, or with a count, the first rows. */
  readonly first: <R, Rest extends Counted = []>(query: Read<R>, ...rest: Rest) => Task<OneOrSeveral<NoInfer<Rest>, R>>
  /** The last row, or with a count, the last rows in reading order. It reads from the far end, so it needs a partition. */
  readonly last: <R, Rest extends Counted = []>(
    query: Reversible<R>,
    ...rest: Rest
  ) => Task<OneOrSeveral<NoInfer<Rest>, R>>
  /** The row with this key, if any. */
  readonly get: <T extends AnyTable>(table: T, key: NoInfer<Key<T>>, options?: ReadOptions) => Task<Option<Row<T>>>
  /** The row with this key, or `NotFound`. */
  readonly find: <T extends AnyTable>(table: T, key: NoInfer<Key<T>>, options?: ReadOptions) => Task<Row<T>>
  /** One answer for each key, in the keys' order. Keys of one partition share a request. */
  readonly getMany: <T extends AnyTable>(
    table: T,
    keys: readonly NoInfer<Key<T>>[],
    options?: ReadOptions,
  ) => Task<Option<Row<T>>[]>
  readonly exists: <R>(query: Read<R>, options?: ReadOptions) => Task<boolean>
  /** How many rows `all` would give. Counting a whole table needs `allowFiltering()`. */
  readonly count: <R>(query: Countable<R>, options?: ReadOptions) => Task<number>
  /** One page of rows, with a cursor that is valid only for the same query with the same values. */
  readonly page: <R>(query: Read<R> | RawQuery<R>, options: PageOptions) => Task<Page<R>>
  /** The rows one by one, fetched a page ahead. Iterating throws a `RingletError`. */
  readonly stream: <R>(query: Read<R> | RawQuery<R>, options?: ReadOptions) => AsyncIterable<R>
  /** As `stream`, a page at a time. */
  readonly batches: <R>(query: Read<R> | RawQuery<R>, options?: ReadOptions) => AsyncIterable<R[]>
  /** Every row of a table once, in no order, read by token ranges in parallel. */
  readonly scan: <T extends AnyTable>(table: T, options?: ScanOptions) => Scan<Row<T>>
  /** The rows, each with what its associations lead to. It makes one read for each distinct key. */
  readonly preload: <R extends object, A extends Readonly<Record<string, Association>>>(
    rows: readonly R[],
    associations: A & NoInfer<{ readonly [K in keyof A]: Preloadable<R, A[K]> }>,
    options?: ReadOptions,
  ) => Task<Plain<Omit<R, keyof A> & { readonly [K in keyof A]: Preloaded<A[K]> }>[]>
}

/** A table that can be written: not a view or a copy. One that was described at run time is judged then. */
export type Writable = AnyTable & { readonly '~writable'?: true }

type ChangesetOf<T> = AnyChangeset & { readonly schema: T }
type SchemaOf<C extends AnyChangeset> = Extract<C['schema'], AnyTable>

export interface Writes {
  /**
   * Inserts a changeset, or a table's values, and gives the row as written. As in Cassandra, it overwrites a row that
   * has the key, unless `ifNotExists` is set.
   */
  readonly insert: <Subject extends ChangesetOf<Writable> | Writable>(
    subject: Subject,
    ...rest: Subject extends AnyTable ? [values: Input<Subject>, options?: InsertOptions] : [options?: InsertOptions]
  ) => Task<Row<Subject extends AnyChangeset ? SchemaOf<Subject> : Extract<Subject, AnyTable>>>
  /**
   * Writes what a changeset changes, and gives the fields that it knows. With no change there is no request. As in
   * Cassandra, it creates a row that is missing, unless `ifExists` is set.
   */
  readonly update: <C extends ChangesetOf<Writable>>(
    changeset: C,
    options?: UpdateOptions<SchemaOf<C>>,
  ) => Task<Plain<Pick<Row<SchemaOf<C>>, keyof Key<SchemaOf<C>> & keyof Row<SchemaOf<C>>> & C['~known']>>
  /** Deletes the row with this key. A whole row will do as a key. */
  readonly delete: <T extends Writable>(
    table: T,
    key: NoInfer<Key<T> & Partial<Row<T>>>,
    options?: DeleteOptions<T>,
  ) => Task<void>
  /** Runs an insert, update or delete. */
  readonly execute: <W extends Write>(write: W, options?: WriteOptions) => Task<void>
  /**
   * Sends writes as one request, to apply in the order listed. A changeset is an update if its data has the whole key,
   * and an insert otherwise. One member that is invalid stops them all.
   */
  readonly batch: (members: readonly (Write | ChangesetOf<Writable>)[], options?: BatchOptions) => Task<void>
  /**
   * Inserts many rows or changesets, fast and not atomically. It reads no further ahead than it can write. Of two rows
   * with one key, the later wins. A failure has a `report` of what became of each row.
   */
  readonly insertAll: <T extends Writable>(
    table: T,
    rows: NoInfer<Iterable<Input<T> | ChangesetOf<T>> | AsyncIterable<Input<T> | ChangesetOf<T>>>,
    options?: InsertAllOptions,
  ) => TaskEither<InsertAllError, { count: number }>
  /**
   * Applies a query's `set` to every row that it finds: in one statement if Cassandra has one, and otherwise row by
   * row. `count` is null after one statement, since the server doesn't tell.
   */
  readonly updateAll: <Q extends Statement & { readonly '~updateAll': 'legal' }>(
    query: Q,
    options?: EachOptions,
  ) => Task<{ count: number | null }>
  /** Deletes every row that a query finds, in the way of `updateAll`. */
  readonly deleteAll: <Q extends Statement & { readonly '~deleteAll'?: 'legal' }>(
    query: Q,
    options?: EachOptions,
  ) => Task<{ count: number | null }>
  /** Empties a table, with its copies and claims. It runs no hooks, and needs every node to be up. */
  readonly truncate: (table: Writable, options?: RunOptions) => Task<void>
  /** Brings a copy, or all the copies of a table, in line with that table. It also fills a copy that is new. */
  readonly repairCopies: (table: AnyTable, options?: RepairOptions) => Task<{ written: number; removed: number }>
  /** Claims the unique values of rows that were written before the table had `unique`, and lists those that are not. */
  readonly repairClaims: <T extends Writable>(
    table: T,
    options?: RunOptions,
  ) => Task<{ claimed: number; duplicates: { field: string; key: Key<T> }[] }>
}

export interface Statements {
  /**
   * Checks and compiles a statement with `param`s once, and gives the function that runs it.
   *
   * @example
   * const titled = Blog.prepare(pipe(from(Post), where({ blog: param('blog') }), select('title')))
   */
  readonly prepare: <Params, Outcome>(
    statement: Statement & { readonly '~prepare': 'legal'; readonly '~params': Params; readonly '~outcome': Outcome },
  ) => (args: Params, options?: ReadOptions & WriteOptions) => Task<Outcome>
  /**
   * Runs hand-written CQL, with `?` or `:name` markers, and gives all its rows as plain values, or as rows of the table
   * `into`. A table's name needs no keyspace. It passes by hooks, locks, claims and copies, and only a SELECT is retried.
   */
  readonly cql: <T extends AnyTable | undefined = undefined>(
    text: string,
    params?: readonly unknown[] | Readonly<Record<string, unknown>>,
    options?: ReadOptions & { readonly into?: T },
  ) => RawQuery<NoInfer<T> extends AnyTable ? Row<NoInfer<T> & AnyTable> : Record<string, unknown>>
}
