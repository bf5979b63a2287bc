import { InvalidSchema } from '../errors.js'
import { checkObjectName, listed } from '../names.js'
import type { Columns } from '../types/infer.js'
import type { IndexDefinition } from './indexes.js'
import { checkGuards } from './guards.js'
import { LAYOUT, layOut } from './layout.js'
import type { TableOptions } from './options.js'
import { checkBuckets, checkCompact, checkLayout, checkReferences } from './rules.js'
import type { AnyTable, Direction, Table } from './table-type.js'

/** The parts of a table's definition beside its columns. */
export interface TableDefinition<Field extends string> {
  readonly partitionKey: readonly Field[]
  /** The columns that sort the rows within a partition. */
  readonly clustering?: readonly Field[]
  /** The direction of clustering columns; `asc` by default. */
  readonly order?: { readonly [K in Field]?: Direction }
  /** Columns that the rows of a partition share. */
  readonly static?: readonly Field[]
  readonly indexes?: { readonly [K in Field]?: IndexDefinition }
  /** Stored names, for the fields whose snake_case won't do. */
  readonly names?: { readonly [K in Field]?: string }
  readonly options?: TableOptions
  /**
   * An int or bigint column that counts the row's writes. Every write is then conditional, and one that was made from a
   * stale row fails with `NotApplied`.
   */
  readonly lock?: Field
  /** Columns in which no two rows may have one value. A value that is taken is an error on its field. */
  readonly unique?: readonly Field[]
}

/** The parts of a definition that decide which statements are legal, and so stay in its type. */
export type Shaping = 'partitionKey' | 'clustering' | 'order' | 'static' | 'indexes' | 'lock'

const [NONE, EMPTY] = [Object.freeze([]), Object.freeze({})]
const UNSTATED = {
  columns: EMPTY,
  partitionKey: NONE,
  clustering: NONE,
  order: EMPTY,
  static: NONE,
  indexes: EMPTY,
  names: EMPTY,
  options: EMPTY,
  lock: undefined,
  unique: NONE,
}

/**
 * Defines a table. It needs no connection, and throws `InvalidSchema` for what Cassandra would refuse.
 *
 * @example
 * const Post = table('posts', {
 *   columns: { blog: cql.text(), id: cql.timeuuid({ auto: true }), title: cql.text().min(1) },
 *   partitionKey: ['blog'],
 *   clustering: ['id'],
 *   order: { id: 'desc' },
 * })
 */
export function table<Name extends string, C extends Columns, const D extends TableDefinition<keyof C & string>>(
  name: Name,
  definition: { readonly columns: C } & D,
): Table<Name, C, { [K in keyof D & Shaping]: D[K] }> {
  // What the checks find of the definition is what the return type states.
  return define('table', name, definition, Object.keys(UNSTATED)) as never
}

/** Checks a definition that may state the parts listed, and freezes it with its layout. */
export function define(
  kind: AnyTable['kind'],
  name: string,
  definition: object,
  parts: readonly string[],
  base?: AnyTable,
): AnyTable {
  checkObjectName(`a ${kind}`, name)
  const stated = Object.entries(definition).filter(([, value]) => value !== undefined)
  const stray = stated.find(([part]) => !parts.includes(part))
  if (stray !== undefined) {
    throw new InvalidSchema(`${name} has the unknown part ${stray[0]}. A ${kind} has ${listed(parts)}.`)
  }
  const copies = stated.map(([part, value]) => [part, frozenCopy(value)])
  const shown = { kind, name, ...UNSTATED, ...Object.fromEntries(copies) } as AnyTable
  checkReferences(shown)
  const layout = layOut(shown, base)
  checkGuards(layout)
  checkLayout(layout)
  checkCompact(shown, layout)
  if (base === undefined) checkBuckets(shown, layout)
  return Object.freeze(Object.defineProperty(shown, LAYOUT, { value: layout }))
}

const frozenCopy = (value: unknown): unknown =>
  typeof value === 'object' ? Object.freeze(Array.isArray(value) ? Array.from(value) : { ...value }) : value
