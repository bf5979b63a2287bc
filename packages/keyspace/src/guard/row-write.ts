import { applyEdits, lastOf, type ClauseOf } from '@ringlet/query/internal'
import { isKey, layoutOf, withBucket, type Column, type Layout } from '@ringlet/schema/internal'
import type { Row } from '../codec/rows.js'
import { singleKey, type Intent } from '../write/intent.js'
import type { StoredRow } from './stored-row.js'

/** What a write does to one row, in the terms that locks, claims and copies need. */
export interface RowWrite {
  readonly intent: Intent
  readonly layout: Layout
  /** With its bucket. `undefined` if the write names several rows, or none. */
  readonly key: Row | undefined
  /** The columns that it writes, each with its terms. */
  readonly terms: ReadonlyMap<Column, readonly ClauseOf<'assign'>[]>
  /** The seconds that what it writes will last. */
  readonly ttl: number
}

function assignments({ clauses }: Intent): ClauseOf<'assign'>[] {
  const inserted = Object.entries((lastOf(clauses, 'insert')?.value ?? {}) as Row)
  return [
    ...inserted.map(([field, value]) => ({ kind: 'assign', field, op: 'set', value }) as const),
    ...clauses.filter((clause): clause is ClauseOf<'assign'> => clause.kind === 'assign'),
  ]
}

export function rowWriteOf(intent: Intent): RowWrite {
  const layout = layoutOf(intent.table)
  const all = assignments(intent).filter(({ value }) => value !== undefined)
  const terms = layout.columns.map(
    (column) => [column, isKey(column) ? [] : all.filter(({ field }) => field === column.field)] as const,
  )
  const key = singleKey(layout, intent.clauses)
  const ttl = (lastOf(intent.clauses, 'ttl')?.value ?? intent.table.options.defaultTtl ?? 0) as number
  return {
    intent,
    layout,
    key: key && withBucket(layout, key, undefined, () => undefined),
    terms: new Map(terms.filter(([, own]) => own.length > 0)),
    ttl: ttl === 0 ? Infinity : ttl,
  }
}

/** Whether the write changes a column: by writing it, or by deleting its row. */
export const touches = ({ intent, terms }: RowWrite, column: Column): boolean =>
  intent.action === 'delete' || terms.has(column)

/** The row once the write has landed. */
export function rowAfter({ intent, key, terms, ttl }: RowWrite, before: StoredRow | undefined): StoredRow | undefined {
  if (intent.action === 'delete') return undefined
  const [values, ttls] = [{ ...before?.values, ...key }, { ...before?.ttls }]
  for (const [{ field, type }, own] of terms) {
    const keepsElements = own[0]?.op !== 'set' && values[field] != null
    values[field] = applyEdits(type, values[field], own)
    ttls[field] = Math.max(ttl, keepsElements ? (ttls[field] ?? 0) : 0)
  }
  return { values, ttls }
}
