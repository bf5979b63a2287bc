// A server's schema as the definitions that a user would write for it. It can be made into tables, or printed as code.
import { InvalidSchema, udt, type IndexSettings, type TableOptions } from '@ringlet/schema'
import { defaultIndexName, MAX_NAME_LENGTH, snakeCase, type Direction } from '@ringlet/schema/internal'
import { z } from 'zod'
import {
  deepExprs,
  named,
  ownFormat,
  withRole,
  type FieldModel,
  type KeyspaceModel,
  type TableModel,
  type TypeModel,
} from './model.js'
import { printType, type TypeExpr } from './type-expr.js'

export interface FieldBlueprint {
  /** Always a JavaScript identifier. */
  readonly field: string
  readonly type: TypeExpr
  readonly nullable: boolean
}

export interface TypeBlueprint {
  readonly name: string
  readonly fields: readonly FieldBlueprint[]
  /** Stored names, only for the fields whose snake_case would not give them back. */
  readonly names: Readonly<Record<string, string>>
}

/** The second argument of `table`, less its columns. A part that says nothing is left out. */
export interface KeysBlueprint {
  readonly partitionKey: readonly string[]
  readonly clustering?: readonly string[]
  readonly order?: Readonly<Record<string, Direction>>
  readonly static?: readonly string[]
  readonly indexes?: Readonly<Record<string, IndexSettings['using'] | IndexSettings | readonly IndexSettings[]>>
  readonly names?: Readonly<Record<string, string>>
  readonly options?: TableOptions
}

export interface TableBlueprint {
  readonly name: string
  readonly columns: readonly FieldBlueprint[]
  readonly definition: KeysBlueprint
}

export interface ViewBlueprint {
  readonly name: string
  readonly base: string
  /** The third argument of `view`. */
  readonly definition: KeysBlueprint & { readonly columns?: readonly string[] }
}

export interface Blueprint {
  /** Each comes after those that it holds. */
  readonly types: readonly TypeBlueprint[]
  readonly tables: readonly TableBlueprint[]
  readonly views: readonly ViewBlueprint[]
  /** A sentence for each thing on the server that Ringlet can't describe, and so leaves out. */
  readonly leftOut: readonly string[]
}

function isTypeName(name: string): boolean {
  try {
    return Boolean(udt(name, { field: z.string() }))
  } catch (thrown) {
    if (thrown instanceof InvalidSchema) return false
    throw thrown
  }
}

export const isDeclarable = (type: TypeExpr, types: readonly TypeModel[]): boolean =>
  deepExprs(type, types).every((each) =>
    each.kind === 'udt'
      ? isTypeName(each.name)
      : each.kind === 'vector'
        ? each.parts[0]?.kind === 'float'
        : each.kind !== 'custom',
  )

/** `author_id` and `AuthorID` are `authorId`. */
export function camelCase(name: string): string {
  const words = snakeCase(name).match(/[\p{L}\d]+/gu) ?? ['field']
  const joined = words.map((word, i) => (i === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join('')
  return /^\p{ID_Start}\p{ID_Continue}*$/u.test(joined) ? joined : `_${joined.replace(/\P{ID_Continue}/gu, '')}`
}

/** A field for each stored name. The names that map back on their own have the first choice. */
function fieldNames(stored: readonly FieldModel[]): Map<string, string> {
  const mapsBack = ({ name }: FieldModel): number => Number(snakeCase(camelCase(name)) === name)
  const [fields, used] = [new Map<string, string>(), new Set<string>()]
  for (const { name } of stored.toSorted((a, b) => mapsBack(b) - mapsBack(a))) {
    let field = camelCase(name)
    for (let n = 2; used.has(field) || field in Object.prototype; n++) field = `${camelCase(name)}${n}`
    fields.set(name, field)
    used.add(field)
  }
  return fields
}

const overrides = (fields: ReadonlyMap<string, string>): Record<string, string> =>
  Object.fromEntries([...fields].flatMap(([name, field]) => (snakeCase(field) === name ? [] : [[field, name]])))

/** The parts that say something. */
const stated = <A extends object>(parts: A): A =>
  Object.fromEntries(
    Object.entries(parts).filter(
      ([, part]) => part !== undefined && (typeof part !== 'object' || Object.keys(part as object).length > 0),
    ),
  ) as A

const DEFAULT_OPTIONS: Readonly<Record<string, readonly [keyof TableOptions, unknown]>> = {
  default_time_to_live: ['defaultTtl', 0],
  gc_grace_seconds: ['gcGraceSeconds', 864_000],
  comment: ['comment', ''],
  compaction: ['compaction', { class: 'SizeTieredCompactionStrategy', max_threshold: '32', min_threshold: '4' }],
  compression: ['compression', { chunk_length_in_kb: '16', class: 'LZ4Compressor' }],
  caching: ['caching', { keys: 'ALL', rows_per_partition: 'NONE' }],
}

export const shortClass = (name: string): string =>
  name.replace(/^org\.apache\.cassandra\.(db\.compaction|io\.compress)\./, '')

/** The options that are not at Cassandra's defaults. */
function optionsOf({ options, compact }: TableModel): TableOptions {
  const entries = Object.entries(DEFAULT_OPTIONS).flatMap(([name, [key, usual]]) => {
    const given = options.get(name)
    const value =
      typeof given === 'object' && given.class !== undefined ? { ...given, class: shortClass(given.class) } : given
    return value === undefined || JSON.stringify(value) === JSON.stringify(usual) ? [] : [[key, value] as const]
  })
  return { ...Object.fromEntries(entries), ...(compact && { compactStorage: true }) }
}

function indexesOf(table: TableModel, fields: ReadonlyMap<string, string>): NonNullable<KeysBlueprint['indexes']> {
  const entries = [...fields].flatMap(([column, field]) => {
    const all = table.indexes.flatMap(({ using, target, name, options, column: on }) => {
      if (on !== column || using === 'custom') return []
      const usualName = name === defaultIndexName(table.name, column, target)
      return [
        stated({
          using,
          ...(target !== 'whole' && target !== 'values' && { on: target }),
          ...(!usualName && name.length <= MAX_NAME_LENGTH && { name }),
          options,
        }),
      ]
    })
    const [only] = all
    if (only === undefined) return []
    return [[field, all.length > 1 ? all : Object.keys(only).length > 1 ? only : only.using] as const]
  })
  return Object.fromEntries(entries)
}

function keysOf(table: TableModel, fields: ReadonlyMap<string, string>): KeysBlueprint {
  const fieldsWith = (...columns: FieldModel[]): string[] => columns.flatMap(({ name }) => fields.get(name) ?? [])
  const descending = fieldsWith(...withRole(table, 'clustering').filter((column) => column.descending))
  return stated({
    partitionKey: fieldsWith(...withRole(table, 'partition')),
    clustering: fieldsWith(...withRole(table, 'clustering')),
    order: Object.fromEntries(descending.map((field) => [field, 'desc' as const])),
    static: fieldsWith(...withRole(table, 'static')),
    indexes: indexesOf(table, fields),
    names: table.view === undefined ? overrides(fields) : {},
    options: optionsOf(table),
  })
}

/** A counter and a collection that is not frozen read as 0 and as empty, never as null. */
const readsAsNull = (type: TypeExpr): boolean =>
  type.kind !== 'counter' && !('parts' in type && 'frozen' in type && !type.frozen)

/** Ringlet's own tables are left out without a word. */
export function blueprintOf({ types, tables }: KeyspaceModel): Blueprint {
  const leftOut: string[] = []
  const fieldsByTable = new Map<string, Map<string, string>>()
  const plain = tables.filter((table) => table.view === undefined && ownFormat(table) === undefined)

  const tableBlueprints = plain.flatMap((table): TableBlueprint[] => {
    const strange = table.columns.filter(({ type }) => !isDeclarable(type, types))
    const inKey = strange.some(({ role }) => role === 'partition' || role === 'clustering')
    for (const { name, type } of strange)
      leftOut.push(
        `${inKey ? 'The table' : 'A column of'} ${table.name}: Ringlet has no type for ${name}, which is ${printType(type)}.`,
      )
    for (const { name, using } of table.indexes)
      if (using === 'custom') leftOut.push(`The index ${name}: it is neither SAI nor a legacy index.`)
    if (inKey) return []
    const kept = table.columns.filter((column) => !strange.includes(column))
    const fields = fieldNames(kept)
    fieldsByTable.set(table.name, fields)
    const columns = kept.map(({ name, type, role }) => ({
      field: fields.get(name) ?? name,
      type,
      nullable: (role === 'regular' || role === 'static') && readsAsNull(type),
    }))
    return [{ name: table.name, columns, definition: keysOf(table, fields) }]
  })

  const views = tables.flatMap((table): ViewBlueprint[] => {
    if (table.view === undefined) return []
    const fields = fieldsByTable.get(table.view.base)
    if (fields === undefined || withRole(table, 'partition', 'clustering').some(({ name }) => !fields.has(name))) {
      leftOut.push(`The view ${table.name}: its table, or a column of its key, is left out.`)
      return []
    }
    const all = (named(tables, table.view.base)?.columns ?? []).every(
      ({ name, role }) => role === 'static' || named(table.columns, name),
    )
    const columns = withRole(table, 'regular').flatMap(({ name }) => fields.get(name) ?? [])
    return [
      { name: table.name, base: table.view.base, definition: { ...keysOf(table, fields), ...(!all && { columns }) } },
    ]
  })

  const typeBlueprints = types.flatMap(({ name, fields: stored }): TypeBlueprint[] => {
    if (!isDeclarable({ kind: 'udt', name, frozen: true }, types)) return []
    const fields = fieldNames(stored)
    return [
      {
        name,
        fields: stored.map((each) => ({ field: fields.get(each.name) ?? each.name, type: each.type, nullable: true })),
        names: overrides(fields),
      },
    ]
  })
  return { types: typeBlueprints, tables: tableBlueprints, views, leftOut }
}
