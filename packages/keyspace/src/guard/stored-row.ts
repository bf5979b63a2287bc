// Reads a row as it is stored, for Ringlet's own use: a null stays null, whatever its column requires.
import type { Consistency } from '@ringlet/query'
import { planOf, type Clause, type ReadPlan } from '@ringlet/query/internal'
import type { AnyTable } from '@ringlet/schema'
import { givenKey, isKey, layoutOf, type Column } from '@ringlet/schema/internal'
import type { Row } from '../codec/rows.js'
import { equalities } from '../read/by-key.js'
import { bindRead } from '../read/reading.js'
import { take } from '../read/select.js'
import type { Call } from '../session/session.js'

export interface StoredRow {
  readonly values: Row
  /** The seconds that each value has left; `Infinity` if it doesn't expire. */
  readonly ttls: Readonly<Record<string, number>>
}

const OVERLAPPING: readonly Consistency[] = ['quorum', 'localQuorum', 'eachQuorum', 'all']

/** The call at a level at which a read meets every write that was confirmed, and with no row ever skipped. */
export function atQuorum(call: Call): Call {
  const { consistency } = call.settings
  return {
    ...call,
    settings: {
      ...call.settings,
      onInvalidRow: undefined,
      consistency: OVERLAPPING.includes(consistency) ? consistency : 'localQuorum',
    },
  }
}

const lenientPlans = new WeakMap<ReadPlan, ReadPlan>()

function lenient(plan: ReadPlan): ReadPlan {
  const made = lenientPlans.get(plan) ?? {
    ...plan,
    outputs: plan.outputs.map(({ type: { schema, ...type }, ...output }) => ({ ...output, type, absent: () => null })),
  }
  lenientPlans.set(plan, made)
  return made
}

// Keeps the name of a TTL apart from those of the fields.
const TTL = '\0ttl '

/** A collection is kept as long as its last element. */
function secondsLeft(ttl: unknown): number {
  const each = (Array.isArray(ttl) ? ttl : [ttl]) as (number | null)[]
  return each.reduce<number>((most, left) => Math.max(most, left ?? Infinity), 0)
}

/** Reads the key and some columns of a row, and the TTLs of those that are `timed`. */
export async function readStored(
  call: Call,
  table: AnyTable,
  key: object,
  columns: readonly Column[],
  timed: readonly Column[] = [],
): Promise<StoredRow | undefined> {
  const layout = layoutOf(table)
  const fields = layout.columns.filter((column) => isKey(column) || columns.includes(column)).map(({ field }) => field)
  const computed = timed
    .filter((column) => !isKey(column))
    .map(({ field }) => ({ alias: TTL + field, fn: 'ttl' as const, field }))
  const clauses: Clause[] = [
    ...equalities(layout, givenKey(layout), key),
    { kind: 'select', fields, computed, value: [] },
  ]
  const [row] = await take(bindRead(call, lenient(planOf({ table, clauses }, 'read')), clauses))
  if (row === undefined) return undefined
  return {
    values: Object.fromEntries(fields.map((field) => [field, row[field]])),
    ttls: Object.fromEntries(computed.map(({ field, alias }) => [field, secondsLeft(row[alias])])),
  }
}

/** The `ttl` step for a number of seconds left. */
export const ttlClause = (seconds: number): Clause => ({ kind: 'ttl', value: seconds === Infinity ? 0 : seconds })
