import type { Statement } from '@ringlet/query'
import { lastOf, type Clause } from '@ringlet/query/internal'
import { layoutOf } from '@ringlet/schema/internal'
import type { BatchKind } from '../cluster/transport.js'
import type { Call } from '../session/session.js'
import { runAfterHooks, type Intent } from './intent.js'
import { sendInOrder, sendOne } from './ordered.js'

/** An intent's statement, with the keyspace's default TTL where it has none. */
export function statementOf({ session }: Call, { table, action, clauses }: Intent): Statement {
  const { defaultTtl } = session.config
  if (defaultTtl === undefined || action === 'delete' || layoutOf(table).hasCounters || lastOf(clauses, 'ttl'))
    return { table, clauses }
  return { table, clauses: [...clauses, { kind: 'ttl', value: defaultTtl } satisfies Clause] }
}

/** How several intents are sent: as the user's own batch, which is never split. */
export interface AsBatch {
  readonly kind: BatchKind | undefined
}

/** Every write but raw CQL ends here. */
export async function perform(call: Call, intents: readonly Intent[], batch?: AsBatch): Promise<void> {
  const statements = intents.map((intent) => statementOf(call, intent))
  const [only] = statements
  if (only === undefined) return
  await (batch === undefined ? sendOne(call, only) : sendInOrder(call, statements, batch.kind))
  if (call.session.config.hooks.length > 0) await runAfterHooks(call.session, intents)
}
