// Definitions as CQL. DDL takes no bound values, so each name is quoted and each text escaped here.
import type { Replication } from '@ringlet/keyspace'
import { names, qualified } from '@ringlet/keyspace/internal'
import { InvalidSchema } from '@ringlet/schema'
import {
  layoutOf,
  quote,
  typeName,
  type Column,
  type Index,
  type Layout,
  type OptionValue,
  type UdtType,
} from '@ringlet/schema/internal'

export function literal(value: OptionValue): string {
  if (typeof value === 'number') return String(value)
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`
  return `{${Object.entries(value)
    .map(([key, each]) => `${literal(key)}: ${literal(each)}`)
    .join(', ')}}`
}

export function createKeyspace(name: string, replication: Replication = 1, durableWrites = true): string {
  const factors = Object.entries(typeof replication === 'number' ? { replication_factor: replication } : replication)
  if (factors.length === 0 || factors.some(([, factor]) => !Number.isInteger(factor) || factor < 0)) {
    throw new InvalidSchema(
      `The replication of ${name} must be a number of replicas, or one for each data center: { dc1: 3 }.`,
    )
  }
  const strategy = typeof replication === 'number' ? 'SimpleStrategy' : 'NetworkTopologyStrategy'
  const settings = literal({
    class: strategy,
    ...Object.fromEntries(factors.map(([key, factor]) => [key, String(factor)])),
  })
  return `CREATE KEYSPACE IF NOT EXISTS ${quote(name)} WITH replication = ${settings}${durableWrites ? '' : ' AND durable_writes = false'}`
}

export function createType(keyspace: string, { name, fields }: UdtType): string {
  const definitions = fields.map((field) => `${quote(field.name)} ${typeName(field.type)}`)
  return `CREATE TYPE IF NOT EXISTS ${qualified(keyspace, name)} (${definitions.join(', ')})`
}

const columnDefinition = ({ name, type, role }: Column): string =>
  `${quote(name)} ${typeName(type)}${role === 'static' ? ' STATIC' : ''}`

const primaryKey = ({ partitionKey, clustering }: Layout): string =>
  `PRIMARY KEY ((${names(partitionKey)})${clustering.length > 0 ? `, ${names(clustering)}` : ''})`

function properties({ clustering, options }: Layout): string {
  const order = clustering.map(({ name, descending }) => `${quote(name)} ${descending ? 'DESC' : 'ASC'}`)
  const all = [
    ...(order.length > 0 ? [`CLUSTERING ORDER BY (${order.join(', ')})`] : []),
    ...Array.from(options, ([name, value]) => `${name} = ${literal(value)}`),
  ]
  return all.length > 0 ? ` WITH ${all.join(' AND ')}` : ''
}

export function createTable(keyspace: string, layout: Layout): string {
  const name = qualified(keyspace, layout.name)
  if (layout.kind !== 'view' || layout.base === undefined) {
    return `CREATE TABLE IF NOT EXISTS ${name} (${layout.columns.map(columnDefinition).join(', ')}, ${primaryKey(layout)})${properties(layout)}`
  }
  // A view of `*` gains the columns that its table gains.
  const selection = layout.columns.length === layoutOf(layout.base).columns.length ? '*' : names(layout.columns)
  const present = layout.key.map((column) => `${quote(column.name)} IS NOT NULL`).join(' AND ')
  const source = `SELECT ${selection} FROM ${qualified(keyspace, layout.base.name)} WHERE ${present}`
  return `CREATE MATERIALIZED VIEW IF NOT EXISTS ${name} AS ${source} ${primaryKey(layout)}${properties(layout)}`
}

export function createIndex(keyspace: string, table: string, { name, type }: Column, index: Index): string {
  const isCollection = type.kind === 'list' || type.kind === 'set' || type.kind === 'map'
  const target = isCollection
    ? `${index.target === 'whole' ? 'FULL' : index.target.toUpperCase()}(${quote(name)})`
    : quote(name)
  const options = Object.keys(index.options).length > 0 ? ` WITH OPTIONS = ${literal(index.options)}` : ''
  const using = index.using === 'sai' ? ` USING 'sai'${options}` : ''
  return `CREATE INDEX IF NOT EXISTS ${quote(index.name)} ON ${qualified(keyspace, table)} (${target})${using}`
}
