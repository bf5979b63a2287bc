import { lastOf, type Clause } from '@ringlet/query/internal'
import { layoutOf, whenAbsent } from '@ringlet/schema/internal'
import { performGuarded } from '../guard/guarded.js'
import type { Call } from '../session/session.js'
import { runAfterHooks, type Intent } from './intent.js'
import { sendInOrder, sendOne, type AsBatch } from './ordered.js'

/** Renews a row's updated-at columns, unless the update writes them itself or is about no row. */
function renewals({ table, clauses, row }: Intent): Clause[] {
  const { columns, byField } = layoutOf(table)
  const assigned = clauses.flatMap((clause) =>
    clause.kind === 'assign' && clause.value !== undefined ? (byField.get(clause.field) ?? []) : [],
  )
  const roles = new Set(assigned.map(({ role }) => role))
  // A required column that expired with the update would leave the whole row unreadable.
  const expires = (lastOf(clauses, 'ttl')?.value ?? 0) !== 0
  return columns
    .filter(({ renewed, type }) => renewed && !(expires && whenAbsent(type) === undefined))
    .filter((column) => !assigned.includes(column) && (roles.has('regular') || roles.has(column.role)))
    .map(({ field, auto }) => ({ kind: 'assign', field, op: 'set', value: (row[field] = auto?.()) }))
}

/** Adds what Ringlet fills in: updated-at columns, and the keyspace's default TTL. */
export function filledIn({ session }: Call, intent: Intent): Intent {
  const { table, action, clauses } = intent
  const { defaultTtl } = session.config
  const added = action === 'update' ? renewals(intent) : []
  if (defaultTtl !== undefined && action !== 'delete' && !layoutOf(table).hasCounters && !lastOf(clauses, 'ttl')) {
    added.push({ kind: 'ttl', value: defaultTtl })
  }
  if (added.length === 0) return intent
  const isReplaced = (clause: Clause): boolean =>
    clause.kind === 'assign' && added.some((each) => each.kind === 'assign' && each.field === clause.field)
  return { ...intent, clauses: [...clauses.filter((clause) => !isReplaced(clause)), ...added] }
}

/** Every write but raw CQL comes through here, or, in `insertAll`, has been found to need none of it. */
export async function perform(call: Call, given: readonly Intent[], batch?: AsBatch): Promise<void> {
  const { session } = call
  const intents = given.map((intent) => filledIn(call, intent))
  const [first] = intents
  if (first === undefined) return
  if (intents.filter(({ table }) => session.isGuarded(table)).length > 0) await performGuarded(call, intents, batch)
  else await (batch === undefined ? sendOne(call, first) : sendInOrder(call, intents, batch.kind))
  if (session.config.hooks.length > 0) await runAfterHooks(session, intents)
}
