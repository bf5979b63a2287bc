// Schema models as CQL. DDL takes no bound values, so each name is quoted and each text escaped here.
import { qualified } from '@ringlet/keyspace/internal'
import { quote, type OptionValue } from '@ringlet/schema/internal'
import {
  withRole,
  type ColumnModel,
  type FieldModel,
  type IndexModel,
  type KeyspaceModel,
  type TableModel,
  type TypeModel,
} from '../schema/model.js'
import { printType } from '../schema/type-expr.js'

function literal(value: OptionValue): string {
  if (typeof value === 'number') return String(value)
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`
  const entries = Object.entries(value).map(([key, each]) => `${literal(key)}: ${literal(each)}`)
  return `{${entries.join(', ')}}`
}

const names = (columns: readonly FieldModel[]): string => columns.map(({ name }) => quote(name)).join(', ')

const definition = ({ name, type, role }: FieldModel & Partial<ColumnModel>): string =>
  `${quote(name)} ${printType(type)}${role === 'static' ? ' STATIC' : ''}`

const settings = (options: TableModel['options']): string[] =>
  Array.from(options, ([name, value]) => `${name} = ${literal(value)}`)

export const primaryKey = (table: TableModel): string =>
  `PRIMARY KEY (${[`(${names(withRole(table, 'partition'))})`, names(withRole(table, 'clustering'))].filter(Boolean).join(', ')})`

export const clusteringOrder = (table: TableModel): string =>
  withRole(table, 'clustering')
    .map(({ name, descending }) => `${quote(name)} ${descending ? 'DESC' : 'ASC'}`)
    .join(', ')

function properties(table: TableModel): string {
  const order = clusteringOrder(table)
  const all = [
    ...(table.compact ? ['COMPACT STORAGE'] : []),
    ...(order ? [`CLUSTERING ORDER BY (${order})`] : []),
    ...settings(table.options),
  ]
  return all.length > 0 ? ` WITH ${all.join(' AND ')}` : ''
}

export const createKeyspace = ({ name, replication, durableWrites }: KeyspaceModel): string =>
  `CREATE KEYSPACE IF NOT EXISTS ${quote(name)} WITH replication = ${literal(replication)}${durableWrites ? '' : ' AND durable_writes = false'}`

const objectOf = ({ view }: TableModel): string => (view === undefined ? 'TABLE' : 'MATERIALIZED VIEW')

/** Prints statements for one keyspace, or for any if it is `undefined`. */
export class Ddl {
  readonly #ifNotExists: string
  readonly #ifExists: string

  constructor(
    private readonly keyspace: string | undefined,
    serverVersion: string,
  ) {
    // ALTER can be guarded since Cassandra 4.1.
    const guards = parseFloat(serverVersion) >= 4.1
    this.#ifNotExists = guards ? 'IF NOT EXISTS ' : ''
    this.#ifExists = guards ? 'IF EXISTS ' : ''
  }

  #name({ name }: { readonly name: string }): string {
    return qualified(this.keyspace, name)
  }

  createType(type: TypeModel): string {
    return `CREATE TYPE IF NOT EXISTS ${this.#name(type)} (${type.fields.map(definition).join(', ')})`
  }

  addField(type: TypeModel, field: FieldModel): string {
    return `ALTER TYPE ${this.#name(type)} ADD ${this.#ifNotExists}${definition(field)}`
  }

  dropType(type: TypeModel): string {
    return `DROP TYPE IF EXISTS ${this.#name(type)}`
  }

  createTable(table: TableModel): string {
    const { view, columns } = table
    const head = `CREATE ${objectOf(table)} IF NOT EXISTS ${this.#name(table)}`
    if (view === undefined)
      return `${head} (${columns.map(definition).join(', ')}, ${primaryKey(table)})${properties(table)}`
    const present = withRole(table, 'partition', 'clustering').map(({ name }) => `${quote(name)} IS NOT NULL`)
    const source = `SELECT ${view.allColumns ? '*' : names(columns)} FROM ${this.#name({ name: view.base })} WHERE ${present.join(' AND ')}`
    return `${head} AS ${source} ${primaryKey(table)}${properties(table)}`
  }

  alterOptions(table: TableModel, options: TableModel['options']): string {
    return `ALTER ${objectOf(table)} ${this.#name(table)} WITH ${settings(options).join(' AND ')}`
  }

  dropTable(table: TableModel): string {
    return `DROP ${objectOf(table)} IF EXISTS ${this.#name(table)}`
  }

  addColumn(table: TableModel, column: ColumnModel): string {
    return `ALTER TABLE ${this.#name(table)} ADD ${this.#ifNotExists}${definition(column)}`
  }

  dropColumn(table: TableModel, { name }: ColumnModel): string {
    return `ALTER TABLE ${this.#name(table)} DROP ${this.#ifExists}${quote(name)}`
  }

  createIndex(table: TableModel, index: IndexModel): string {
    const { column, target, using, options } = index
    const isCollection = table.columns.some(
      ({ name, type }) => name === column && ['list', 'set', 'map'].includes(type.kind),
    )
    const subject = isCollection
      ? `${target === 'whole' ? 'FULL' : target.toUpperCase()}(${quote(column)})`
      : quote(column)
    const how =
      using === 'sai'
        ? ` USING 'sai'${Object.keys(options).length > 0 ? ` WITH OPTIONS = ${literal(options)}` : ''}`
        : ''
    return `CREATE INDEX IF NOT EXISTS ${quote(index.name)} ON ${this.#name(table)} (${subject})${how}`
  }

  dropIndex(index: IndexModel): string {
    return `DROP INDEX IF EXISTS ${this.#name(index)}`
  }
}
