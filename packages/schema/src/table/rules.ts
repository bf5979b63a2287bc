// What Cassandra would refuse in a CREATE TABLE, found when the table is defined.
import { InvalidSchema, Misfit, showPath, type Path } from '../errors.js'
import { listed } from '../names.js'
import { holds, isMultiCell, partsOf, type CqlType } from '../types/cql-type.js'
import { layersOf, tagOf } from '../types/tag.js'
import { BUCKET_UNITS } from '../values/bucket.js'
import { toStored } from '../values/stored.js'
import { isKey, type Column, type Layout } from './layout.js'
import type { AnyTable } from './table-type.js'

export function checkList(table: string, part: string, fields: unknown): void {
  if (!Array.isArray(fields)) throw new InvalidSchema(`The ${part} of ${table} must be an array of its columns.`)
}

/** Checks that each part of the definition names columns that exist, and gives each one role. */
export function checkReferences(table: AnyTable): void {
  const { name, columns, partitionKey, clustering, order } = table
  const parts = {
    partitionKey,
    clustering,
    static: table.static,
    indexes: Object.keys(table.indexes),
    unique: table.unique,
    lock: table.lock === undefined ? [] : [table.lock],
  }
  for (const [part, fields] of Object.entries(parts)) {
    checkList(name, part, fields)
    for (const field of fields) {
      if (Object.hasOwn(columns, field)) continue
      throw new InvalidSchema(`${name} has no column ${field} for its ${part}. It has ${listed(Object.keys(columns))}.`)
    }
  }
  if (partitionKey.length === 0) throw new InvalidSchema(`${name} needs at least one column in its partitionKey.`)

  const repeated = [...partitionKey, ...clustering, ...table.static].find((field, i, all) => all.indexOf(field) < i)
  if (repeated !== undefined) {
    throw new InvalidSchema(`${name}.${repeated} stands twice among partitionKey, clustering and static. Keep one.`)
  }
  for (const [field, direction] of Object.entries<unknown>(order)) {
    if (!clustering.includes(field)) {
      throw new InvalidSchema(`${name}.${field} has an order, which only a clustering column can have.`)
    }
    if (direction !== 'asc' && direction !== 'desc') {
      throw new InvalidSchema(`The order of ${name}.${field} must be 'asc' or 'desc'.`)
    }
  }
}

export function checkLayout(layout: Layout): void {
  for (const column of layout.columns) {
    const problem = (isKey(column) ? keyProblem : cellProblem)(column, layout) ?? indexProblem(column, layout)
    if (problem !== undefined) throw new InvalidSchema(`${layout.name}.${column.field} ${problem}.`)
    checkDefaults(column.type, [layout.name, column.field])
  }
  checkIndexNames(layout)
  if (layout.hasCounters && (layout.options.get('default_time_to_live') ?? 0) !== 0) {
    throw new InvalidSchema(`${layout.name} has counters, which can't expire. Remove its defaultTtl.`)
  }
}

export function checkBuckets(table: AnyTable, { name, bucket }: Layout): void {
  for (const [field, schema] of Object.entries(table.columns)) {
    if (!layersOf(schema).some((layer) => tagOf(layer).bucket)) continue
    if (bucket?.column.field !== field || !['timestamp', 'timeuuid'].includes(bucket.source.type.kind)) {
      throw new InvalidSchema(
        `${name}.${field} is a bucket. A table can have one, in its partitionKey, of a timestamp or timeuuid in its clustering.`,
      )
    }
    if (!BUCKET_UNITS.includes(bucket.unit)) {
      throw new InvalidSchema(`The unit of the bucket ${name}.${field} must be one of ${listed(BUCKET_UNITS)}.`)
    }
  }
}

export function checkCompact({ options }: AnyTable, { name, kind, columns, clustering }: Layout): void {
  if (options.compactStorage !== true) return
  const cells = columns.filter((column) => !isKey(column))
  const misfit = cells.find(
    ({ role, type }, i) => role === 'static' || isMultiCell(type) || (i > 0 && clustering.length > 0),
  )
  if (kind === 'table' && misfit === undefined && cells.length + clustering.length > 0) return
  throw new InvalidSchema(
    `${name}${misfit ? `.${misfit.field}` : ''} doesn't fit compactStorage. That takes a plain table with at most one column after a clustering key, or else at least one, each frozen and not static.`,
  )
}

function keyProblem({ type }: Column): string | undefined {
  if (type.kind === 'counter') return "is a counter, which can't be part of a key. Use cql.bigint()"
  if (isMultiCell(type)) return 'is part of the key, so it must be frozen. Wrap it in cql.frozen()'
  if (holds(type, 'duration')) return "holds a duration, which can't be part of a key. Use a number of units"
  return type.nullable === true
    ? "is part of the key, which can't be null. Remove .nullable() or .optional()"
    : undefined
}

function cellProblem({ type, role }: Column, layout: Layout): string | undefined {
  if (role === 'static' && layout.clustering.length === 0) {
    return 'is static, which needs a table with clustering columns. Make it an ordinary column'
  }
  if (layout.hasCounters && type.kind !== 'counter') {
    return 'is not a counter, and a table with counters holds nothing else outside its key. Move it to another table'
  }
  return undefined
}

function indexProblem({ indexes, role }: Column, layout: Layout): string | undefined {
  if (indexes.length === 0) return undefined
  if (layout.hasCounters) return "can't be indexed, since its table has counters. Remove the index"
  const isSoleKey = role === 'partition' && layout.partitionKey.length === 1
  return isSoleKey ? 'is the whole partition key, and so is found without an index. Remove the index' : undefined
}

/** `CREATE INDEX IF NOT EXISTS` passes over a name that is taken, which would leave a column with no index. */
function checkIndexNames({ name: table, columns }: Layout): void {
  const fieldByName = new Map<string, string>()
  for (const { field, indexes } of columns) {
    for (const { name } of indexes) {
      const rival = fieldByName.get(name)
      if (rival !== undefined) {
        throw new InvalidSchema(
          `${table}.${rival} and ${table}.${field} would both have an index called ${name}. Give one a name.`,
        )
      }
      fieldByName.set(name, field)
    }
  }
}

function checkDefaults(type: CqlType, path: Path): void {
  if (type.kind === 'udt') for (const each of type.fields) checkDefaults(each.type, [...path, each.field])
  else partsOf(type).forEach((part, i) => checkDefaults(part, type.kind === 'tuple' ? [...path, i] : path))

  let value: unknown
  try {
    value = type.defaultValue?.()
  } catch {
    throw new InvalidSchema(`The default of ${showPath(path)} fails its own checks, or throws. Give one that passes.`)
  }
  try {
    if (value != null) toStored(type, value)
  } catch (thrown) {
    const misfit = Misfit.of(thrown)
    throw new InvalidSchema(`The default of ${showPath([...path, ...misfit.path])} ${misfit.message}.`)
  }
}
