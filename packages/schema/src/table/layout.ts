import { InvalidSchema } from '../errors.js'
import { storedNames } from '../names.js'
import type { Field } from '../types/cql-type.js'
import { resolve } from '../types/resolve.js'
import { layersOf, tagOf } from '../types/tag.js'
import type { BucketUnit } from '../values/bucket.js'
import { hasCodec, shortcutFor } from '../values/shortcut.js'
import { ownValue } from '../values/stored.js'
import { resolveIndexes, type Index, type IndexDefinition } from './indexes.js'
import { resolveOptions, type OptionValue } from './options.js'
import type { AnyTable } from './table-type.js'

export interface Column extends Field {
  readonly role: 'partition' | 'clustering' | 'static' | 'regular'
  readonly descending: boolean
  readonly indexes: readonly Index[]
  /** Makes a value for an insert that has none. */
  readonly auto: (() => unknown) | undefined
  /** Whether an update that doesn't write it gets a new `auto` value too. */
  readonly renewed: boolean
  /** Gives a valid value in stored form without running the schema, where it can. */
  readonly shortcut: (value: unknown) => unknown
}

export interface BucketLayout {
  readonly column: Column
  readonly source: Column
  readonly unit: BucketUnit
}

/** A table's definition, worked out once into the form that the other packages read. */
export interface Layout {
  readonly kind: AnyTable['kind']
  /** The table that a view or copy follows. */
  readonly base: AnyTable | undefined
  readonly name: string
  readonly columns: readonly Column[]
  readonly byField: ReadonlyMap<string, Column>
  readonly partitionKey: readonly Column[]
  readonly clustering: readonly Column[]
  readonly key: readonly Column[]
  readonly bucket: BucketLayout | undefined
  readonly hasCounters: boolean
  readonly hasCodecs: boolean
  readonly lock: Column | undefined
  readonly unique: readonly Column[]
  readonly options: ReadonlyMap<string, OptionValue>
}

// A registered symbol, so that a tool which loads the application's modules a second time still knows their tables.
export const LAYOUT = Symbol.for('ringlet.layout')

export const isTable = (value: unknown): value is AnyTable =>
  typeof value === 'object' && value !== null && LAYOUT in value

export function layoutOf(table: AnyTable): Layout {
  const layout = (table as { [LAYOUT]?: Layout } | undefined)?.[LAYOUT]
  if (layout !== undefined) return layout
  throw new InvalidSchema('Expected a table made by table(). If it is undefined, look for a cycle among your imports.')
}

export const isKey = ({ role }: Column): boolean => role === 'partition' || role === 'clustering'

/** The key columns that a user gives: all but a bucket. */
export const givenKey = ({ key, bucket }: Layout): readonly Column[] =>
  bucket === undefined ? key : key.filter((column) => column !== bucket.column)

function roleOf(table: AnyTable, field: string): Column['role'] {
  if (table.partitionKey.includes(field)) return 'partition'
  if (table.clustering.includes(field)) return 'clustering'
  return table.static.includes(field) ? 'static' : 'regular'
}

function bucketOf(table: AnyTable, byField: ReadonlyMap<string, Column>): BucketLayout | undefined {
  for (const [field, schema] of Object.entries(table.columns)) {
    const { bucket } = tagOf(schema)
    if (bucket === undefined) continue
    const [column, source] = [byField.get(field), byField.get(bucket.source)]
    if (column?.role === 'partition' && source?.role === 'clustering') return { column, source, unit: bucket.unit }
  }
  return undefined
}

export function layOut(table: AnyTable, base?: AnyTable): Layout {
  const names = storedNames(table.name, Object.keys(table.columns), table.names)
  const columns = Object.entries(table.columns).map(([field, schema]): Column => {
    const role = roleOf(table, field)
    const inKey = role === 'partition' || role === 'clustering'
    const declared = resolve(schema, `${table.name}.${field}`)
    const counts = field === (base ?? table).lock && declared.defaultValue === undefined
    // A row that was written before its table had a lock is at version 0.
    const type = counts ? { ...declared, defaultValue: () => (declared.kind === 'bigint' ? 0n : 0) } : declared
    // A view or copy may be keyed by a nullable column: it has no row where that is null.
    const column = { field, name: names.get(field) ?? field, type: base && inKey ? { ...type, nullable: false } : type }
    const index = ownValue(table.indexes, field) as IndexDefinition | undefined
    return {
      ...column,
      role,
      descending: table.order[field] === 'desc',
      indexes: resolveIndexes(table.name, column, inKey, index ?? []),
      auto: counts ? () => 1 : layersOf(schema).flatMap((layer) => tagOf(layer).auto ?? [])[0],
      shortcut: shortcutFor(type),
      renewed: !inKey && layersOf(schema).some((layer) => tagOf(layer).renewed),
    }
  })
  const byField = new Map(columns.map((column) => [column.field, column]))
  const inOrder = (fields: readonly string[]): Column[] => fields.flatMap((field) => byField.get(field) ?? [])
  return {
    kind: table.kind,
    base,
    name: table.name,
    columns,
    byField,
    partitionKey: inOrder(table.partitionKey),
    clustering: inOrder(table.clustering),
    key: inOrder([...table.partitionKey, ...table.clustering]),
    bucket: bucketOf(table, byField),
    hasCounters: columns.some(({ type }) => type.kind === 'counter'),
    hasCodecs: columns.some(({ type }) => hasCodec(type)),
    lock: columns.find(({ field }) => field === table.lock),
    unique: inOrder([...new Set(table.unique)]),
    options: resolveOptions(table.name, table.options),
  }
}
