import type { Clause, ClauseOf } from '@ringlet/query/internal'
import { ownValue, type Column } from '@ringlet/schema/internal'
import type { RowWrite } from './row-write.js'
import { ttlClause, type StoredRow } from './stored-row.js'

type Version = number | bigint

const isVersionTest = (clause: Clause, lock: Column): clause is ClauseOf<'condition'> =>
  clause.kind === 'condition' && clause.field === lock.field && clause.op === 'eq'

/** The version that the caller has seen, from a loaded row or from `onlyIf`. Without one, any version will do. */
export function expectedVersion({ intent }: RowWrite, lock: Column): Version | undefined {
  const stated = intent.clauses.find((clause) => isVersionTest(clause, lock))
  return (stated?.value ?? ownValue(intent.changeset?.data ?? {}, lock.field) ?? undefined) as Version | undefined
}

/** The value that the write's condition asks of the lock's column. `stored` is the row, if it has been read. */
export function versionToTest(write: RowWrite, lock: Column, stored: StoredRow | undefined): Version | null {
  const [expected, found] = [expectedVersion(write, lock), (stored?.values[lock.field] ?? null) as Version | null]
  if (expected === undefined) return found
  // A row with no version was read as having the default.
  return stored !== undefined && found === null && expected === lock.type.defaultValue?.() ? null : expected
}

/**
 * The write's clauses, made conditional on a version. An update moves to the next, which the caller gets back. If the
 * version expired before the row, counting would start again and a stale write could pass, so where the update has a
 * shorter TTL, the version gets a statement of its own.
 */
export function locked(
  write: RowWrite,
  lock: Column,
  tested: Version | null,
  stored: StoredRow | undefined,
): Clause[][] {
  const { action, clauses, row } = write.intent
  const { field, type } = lock
  if (action === 'insert') return [[...clauses, { kind: 'ifNotExists' }]]
  const kept = clauses.filter(
    (clause) =>
      clause.kind !== 'ifExists' &&
      !isVersionTest(clause, lock) &&
      !(clause.kind === 'assign' && clause.field === field),
  )
  const guarded: Clause[] = [...kept, { kind: 'condition', field, op: 'eq', value: tested }]
  if (action === 'delete') return [guarded]
  const next = BigInt(tested ?? (type.defaultValue?.() as Version)) + 1n
  row[field] = type.kind === 'bigint' ? next : Number(BigInt.asIntN(32, next))
  const move: Clause = { kind: 'assign', field, op: 'set', value: row[field] }
  const left = stored?.ttls[field] ?? 0
  if (left <= write.ttl) return [[...guarded, move]]
  return [guarded, [...clauses.filter(({ kind }) => kind === 'filter'), move, ttlClause(left)]]
}
