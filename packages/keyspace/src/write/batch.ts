import type { AnyChangeset } from '@ringlet/changeset'
import { isChangeset } from '@ringlet/changeset/internal'
import { IllegalQuery, type RunOptions } from '@ringlet/query'
import { assertStatement, microseconds, type Clause } from '@ringlet/query/internal'
import { InvalidValue } from '@ringlet/schema'
import { givenKey, layoutOf, ownValue } from '@ringlet/schema/internal'
import type { BatchKind } from '../cluster/transport.js'
import type { Session } from '../session/session.js'
import { fromChangeset, fromStatement, naming, tableOf, type Intent } from './intent.js'
import { clausesIn, type WriteOptions } from './options.js'
import { perform } from './perform.js'

export interface BatchOptions extends WriteOptions {
  /** By default `counter` for counters, `unlogged` within one partition, and otherwise `logged`. */
  readonly kind?: BatchKind | undefined
}

const KINDS: readonly unknown[] = ['logged', 'unlogged', 'counter', undefined] satisfies (BatchKind | undefined)[]

/** A changeset that was given a row, or its whole key, is an update. Any other is an insert. */
const actionOf = (changeset: AnyChangeset): 'insert' | 'update' =>
  givenKey(layoutOf(tableOf(changeset))).every(({ field }) => ownValue(changeset.data, field) !== undefined)
    ? 'update'
    : 'insert'

async function intentOf(session: Session, member: unknown): Promise<Intent | undefined> {
  if (isChangeset(member)) return (await fromChangeset(session, actionOf(member), member, [])).intent
  assertStatement(member)
  return fromStatement(session, member.table, member.clauses)
}

function withOptions(intent: Intent, { ttl, timestamp }: BatchOptions, position: number): Intent {
  const clauses = [...intent.clauses]
  if (ttl !== undefined && intent.action !== 'delete') clauses.push({ kind: 'ttl', value: ttl })
  if (timestamp !== undefined) clauses.push({ kind: 'timestamp', value: shifted(timestamp, position) })
  return { ...intent, clauses, position }
}

/** Each member is a microsecond after the one before, which keeps their order. A bad time is left for the check. */
function shifted(timestamp: unknown, position: number): unknown {
  try {
    return microseconds(timestamp) + BigInt(position)
  } catch {
    return timestamp
  }
}

/** A batch is one request, so its members' ways of being sent must agree, unless the call settles it. */
function sharedOptions(intents: readonly Intent[], options: RunOptions): Clause[] {
  const chosen = new Map<keyof RunOptions, Clause & { kind: 'option' }>()
  for (const { clauses } of intents) {
    const own = new Map(clauses.flatMap((clause) => (clause.kind === 'option' ? [[clause.name, clause] as const] : [])))
    for (const [name, clause] of own) {
      if (options[name] === undefined && (chosen.get(name) ?? clause).value !== clause.value) {
        throw new IllegalQuery(
          `The members of a batch differ in ${name}, and a batch has only one. Set it on the batch.`,
        )
      }
      chosen.set(name, clause)
    }
  }
  return [...chosen.values()]
}

export async function batch(session: Session, members: readonly unknown[], options: BatchOptions = {}): Promise<void> {
  if (!(members instanceof Array)) throw new InvalidValue(['members'], 'must be an array of writes and changesets')
  if (!KINDS.includes(options.kind)) throw new InvalidValue(['kind'], "must be 'logged', 'unlogged' or 'counter'")
  if (clausesIn(options).some(({ kind }) => kind !== 'ttl' && kind !== 'timestamp'))
    throw new IllegalQuery('A batch takes no condition of its own. Put it on a member, and it holds for them all.')
  const intents: Intent[] = []
  for (const [position, member] of members.entries()) {
    try {
      const intent = await intentOf(session, member)
      if (intent === undefined) continue
      const complete = withOptions(intent, options, position)
      session.checkWrite(complete)
      intents.push(complete)
    } catch (thrown) {
      throw naming(`Member ${position} of the batch`, thrown)
    }
  }
  await perform(session.call('write', sharedOptions(intents, options), options), intents, { kind: options.kind })
}
