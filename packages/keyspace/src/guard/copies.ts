// The statements that keep a copy in line with one write to its table.
import type { Statement } from '@ringlet/query'
import { lastOf, type Clause } from '@ringlet/query/internal'
import type { AnyTable } from '@ringlet/schema'
import { isEmptyValue, isKey, layoutOf, type Column } from '@ringlet/schema/internal'
import type { Row } from '../codec/rows.js'
import { equalities, keyIdentity } from '../read/by-key.js'
import type { Session } from '../session/session.js'
import { touches, type RowWrite } from './row-write.js'
import { ttlClause, type StoredRow } from './stored-row.js'

export const copiesOf = ({ config }: Session, table: AnyTable): AnyTable[] =>
  config.tables.filter((each) => each.kind === 'copy' && layoutOf(each).base === table)

/** The table's own columns for those of a copy. */
export function sourceColumns(copy: AnyTable): Column[] {
  const { base = copy, byField } = layoutOf(copy)
  return layoutOf(base).columns.filter(({ field }) => byField.has(field))
}

/** The columns that a copy adds to its table's key. They decide where a row's copy is, and whether it has one. */
const placingColumns = (copy: AnyTable): Column[] =>
  sourceColumns(copy).filter(
    (column) => !isKey(column) && layoutOf(copy).key.some(({ field }) => field === column.field),
  )

export const affects = (write: RowWrite, copy: AnyTable): boolean =>
  write.intent.action === 'insert' || sourceColumns(copy).some((column) => touches(write, column))

export const needsRow = (write: RowWrite, copy: AnyTable): boolean =>
  placingColumns(copy).length > 0 && affects(write, copy)

/** Text that tells a row's place in a copy, if it has one. */
export function placeOf(copy: AnyTable, row: StoredRow | undefined): string | undefined {
  const layout = layoutOf(copy)
  if (row === undefined || layout.key.some(({ field }) => row.values[field] == null)) return undefined
  return keyIdentity(layout, layout.key, row.values)
}

/** Whether the row's value is empty where a copy's partition key can't be. Only a write from outside can leave that. */
export function hasEmptyKey(copy: AnyTable, { values }: StoredRow): boolean {
  const [only, other] = layoutOf(copy).partitionKey.map(({ field }) => values[field])
  return other === undefined && isEmptyValue(only)
}

const upkeep = (copy: AnyTable, ...clauses: Clause[]): Statement => ({
  table: copy,
  clauses: [{ kind: 'upkeep' }, ...clauses],
})
const at = (copy: AnyTable, values: Row): Clause[] => equalities(layoutOf(copy), layoutOf(copy).key, values)

export const removal = (copy: AnyTable, values: Row): Statement => upkeep(copy, ...at(copy, values), { kind: 'remove' })

/** A row's copy must go when the value that places it expires, so nothing in it may last longer. */
export const lifetimeOf = (copy: AnyTable, { ttls }: StoredRow): number =>
  Math.min(...placingColumns(copy).map(({ field }) => ttls[field] ?? Infinity))

/**
 * Writes a row's whole copy: one statement for each TTL among its values. A null is written only for the fields that
 * are `cleared`, so that no needless tombstone is.
 */
export function wholeCopy(copy: AnyTable, row: StoredRow, cleared: (field: string) => boolean): Statement[] {
  const { key, columns } = layoutOf(copy)
  const cells = columns.filter(
    (column) => !isKey(column) && (row.values[column.field] != null || cleared(column.field)),
  )
  const own = cells.flatMap(({ field }) => (row.values[field] == null ? [] : (row.ttls[field] ?? Infinity)))
  // With nothing to place it, the copy lasts as long as the longest of its values.
  const lifetime = placingColumns(copy).length > 0 || own.length === 0 ? lifetimeOf(copy, row) : Math.max(...own)
  const ttlOf = ({ field }: Column): number =>
    row.values[field] == null ? lifetime : Math.min(lifetime, row.ttls[field] ?? Infinity)
  const valuesOf = (some: readonly Column[]): Row =>
    Object.fromEntries(some.map(({ field }) => [field, row.values[field] ?? null]))

  return [...new Set([lifetime, ...cells.map(ttlOf)])].map((ttl) => {
    const group = cells.filter((column) => ttlOf(column) === ttl)
    if (ttl === lifetime) return upkeep(copy, { kind: 'insert', value: valuesOf([...key, ...group]) }, ttlClause(ttl))
    const assignments = Object.entries(valuesOf(group)).map(([field, value]): Clause => ({
      kind: 'assign',
      field,
      op: 'set',
      value,
    }))
    return upkeep(copy, ...at(copy, row.values), ...assignments, ttlClause(ttl))
  })
}

/** The write itself, made to a copy's row that stays where it is. */
function mirrored(copy: AnyTable, write: RowWrite, after: StoredRow): Statement[] {
  const { key, byField } = layoutOf(copy)
  const terms = [...write.terms].flatMap(([{ field }, own]) => (byField.has(field) ? own : []))
  const ttl = ttlClause(Math.min(write.ttl, lifetimeOf(copy, after)))
  if (write.intent.action === 'update') return [upkeep(copy, ...at(copy, after.values), ...terms, ttl)]
  const value = Object.fromEntries([...key, ...terms].map(({ field }) => [field, after.values[field]]))
  return [upkeep(copy, { kind: 'insert', value }, ttl)]
}

function statementsFor(
  copy: AnyTable,
  write: RowWrite,
  before: StoredRow | undefined,
  after: StoredRow | undefined,
): Statement[] {
  const placing = placingColumns(copy)
  if (placing.length === 0) return after === undefined ? [removal(copy, write.key ?? {})] : mirrored(copy, write, after)
  const [from, to] = [placeOf(copy, before), placeOf(copy, after)]
  const leaves = before !== undefined && from !== undefined && from !== to && !hasEmptyKey(copy, before)
  const old = leaves ? [removal(copy, before.values)] : []
  if (after === undefined || to === undefined) return old
  // A placing value that is written again has a new TTL, which the whole copy must follow.
  if (!placing.some((column) => write.terms.has(column)))
    return hasEmptyKey(copy, after) ? [] : mirrored(copy, write, after)
  const written = [...write.terms.keys()].map(({ field }) => field)
  return [...old, ...wholeCopy(copy, after, (field) => from === to && written.includes(field))]
}

export function copyStatements(
  copy: AnyTable,
  write: RowWrite,
  before: StoredRow | undefined,
  after: StoredRow | undefined,
): Statement[] {
  if (!affects(write, copy)) return []
  const timestamp = lastOf(write.intent.clauses, 'timestamp') ?? []
  return statementsFor(copy, write, before, after).map(({ table, clauses }) => ({
    table,
    clauses: clauses.concat(timestamp),
  }))
}
