import type { AnyChangeset, Changeset } from '@ringlet/changeset'
import { InvalidSchema, type AnyTable, type Key, type Row } from '@ringlet/schema'
import { layoutOf, listed } from '@ringlet/schema/internal'
import type { Either } from 'fp-ts/lib/Either.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { run } from '../task.js'

/** A callback may answer at once, with a promise, or with a task, which is then run. */
type Eventually<A> = A | Promise<A> | TaskEither<unknown, A>

type Before<T extends AnyTable> = (changeset: Changeset<T>) => Eventually<AnyChangeset & { readonly schema: T }>

export interface HookFunctions<T extends AnyTable> {
  /** Gives the changeset to write. One with errors refuses the write. */
  readonly beforeInsert?: Before<T>
  readonly beforeUpdate?: Before<T>
  /** The changeset's `data` has the row's key. */
  readonly beforeDelete?: Before<T>
  readonly afterInsert?: (row: Row<T>) => unknown
  /** Gets the fields that the update knows. */
  readonly afterUpdate?: (row: Key<T> & Partial<Row<T>>) => unknown
  readonly afterDelete?: (key: Key<T> & Partial<Row<T>>) => unknown
}

export type HookName = keyof HookFunctions<AnyTable>

/** The hooks of one table, for a keyspace's `hooks`. */
export interface Hooks {
  readonly table: AnyTable
  readonly functions: Readonly<Partial<Record<HookName, (subject: never) => unknown>>>
}

const NAMES = ['beforeInsert', 'beforeUpdate', 'beforeDelete', 'afterInsert', 'afterUpdate', 'afterDelete']

/**
 * Functions that run around each write of one row of a table, alone or in a batch.
 *
 * @example
 * keyspace(cluster, 'blog', { tables: [Post], hooks: [hooks(Post, { afterInsert: (post) => notify(post.id) })] })
 */
export function hooks<T extends AnyTable>(table: T, functions: HookFunctions<NoInfer<T>>): Hooks {
  const stray = Object.keys(functions).find((name) => !NAMES.includes(name))
  if (stray !== undefined)
    throw new InvalidSchema(`${layoutOf(table).name} has the unknown hook ${stray}. The hooks are ${listed(NAMES)}.`)
  for (const [name, hook] of Object.entries<unknown>({ ...functions })) {
    if (hook !== undefined && typeof hook !== 'function')
      throw new InvalidSchema(`The ${name} hook of ${layoutOf(table).name} must be a function.`)
  }
  return Object.freeze({ table, functions: Object.freeze({ ...functions }) })
}

export const hooksOf = (all: readonly Hooks[], table: AnyTable, name: HookName): ((subject: never) => unknown)[] =>
  all.flatMap((each) => (each.table === table ? (each.functions[name] ?? []) : []))

/** A task that a callback gives is lazy, and would otherwise never run. */
export async function outcomeOf(result: unknown): Promise<unknown> {
  const value = await result
  return typeof value === 'function' ? run(value as () => Promise<Either<unknown, unknown>>) : value
}
