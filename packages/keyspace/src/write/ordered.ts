// Sends writes together so that they apply in the order listed.
import { IllegalQuery, type Statement } from '@ringlet/query'
import { lastOf, planOf, type Clause } from '@ringlet/query/internal'
import { layoutOf } from '@ringlet/schema/internal'
import { nextTimestamp } from '../cluster/clock.js'
import type { BatchKind } from '../cluster/transport.js'
import { givenKey, keyIdentity } from '../read/by-key.js'
import type { Call } from '../session/session.js'
import { singleKey } from './intent.js'
import { bindWrite, send, type BoundWrite } from './send.js'

/** The protocol counts a batch's statements in 16 bits. */
const MAX_STATEMENTS = 65_535

/** Dates a statement, unless it has a date of its own. */
export const dated = (statement: Statement, timestamp: number): Statement =>
  lastOf(statement.clauses, 'timestamp')
    ? statement
    : { table: statement.table, clauses: [...statement.clauses, { kind: 'timestamp', value: BigInt(timestamp) }] }

/** What a member writes: some columns of one row or of the partition's statics, or with no `row`, any of its rows. */
interface Footprint {
  readonly row: string | undefined
  readonly deletes: boolean
  readonly fields: readonly string[]
}

function footprintOf({ table, clauses }: Statement): Footprint {
  const layout = layoutOf(table)
  const key = singleKey(layout, clauses)
  const written = (clause: Clause): string[] => {
    if (clause.kind === 'insert')
      return Object.keys(clause.value as object).filter((field) => !layout.key.some((column) => column.field === field))
    return clause.kind === 'assign' && clause.value !== undefined ? [clause.field] : []
  }
  return {
    row: key && keyIdentity(layout, givenKey(layout), key),
    deletes: clauses.some(({ kind }) => kind === 'remove'),
    fields: clauses.flatMap(written),
  }
}

/** Conditional and counter batches have one timestamp, so nothing could put two writes of one cell in order. */
function checkNoOverlap(statements: readonly Statement[], kind: string, cellsCollide: boolean): void {
  const prints = statements.map(footprintOf)
  for (const [i, { table }] of statements.entries()) {
    const mine = prints[i] as Footprint
    const earlier = prints.slice(0, i).findIndex((other, j) => {
      if (statements[j]?.table !== table) return false
      const sameRow = mine.row === undefined || other.row === undefined || mine.row === other.row
      const collides = (field: string): boolean =>
        other.fields.includes(field) && (sameRow || table.static.includes(field))
      return mine.deletes !== other.deletes ? sameRow : cellsCollide && mine.fields.some(collides)
    })
    if (earlier < 0) continue
    throw new IllegalQuery(
      `Members ${earlier} and ${i} of a ${kind} batch may write the same cells of ${table.name}, and such a batch has no order. Make them one write, or send them apart.`,
    )
  }
}

const isOnePartition = ([first, ...others]: readonly BoundWrite[]): boolean =>
  others.every(
    ({ template, routingKey }) =>
      template.plan.layout === first?.template.plan.layout && routingKey && first.routingKey?.equals(routingKey),
  )

function checkConditional(statements: readonly Statement[], writes: readonly BoundWrite[]): void {
  const plans = writes.map(({ template }) => template.plan)
  if (!isOnePartition(writes) || plans.some(({ restrictions }) => restrictions.some(({ op }) => op === 'in'))) {
    throw new IllegalQuery(
      'A batch with a condition, or on a table with a lock, must stay in one partition of one table, with no oneOf(). Send the other writes apart.',
    )
  }
  if (plans.some(({ timestamp }) => timestamp))
    throw new IllegalQuery('A batch with a condition takes its time from the server. Remove timestamp().')
  checkNoOverlap(statements, 'conditional', true)
}

/** Sends statements as one batch. `kind` is inferred if it is not given; `first` is the timestamp of the first. */
export async function sendInOrder(
  call: Call,
  statements: readonly Statement[],
  kind?: BatchKind,
  first = nextTimestamp(statements.length),
): Promise<void> {
  if (statements.length > MAX_STATEMENTS)
    throw new IllegalQuery(`A batch holds at most ${MAX_STATEMENTS} statements. Use insertAll() for a bulk load.`)
  const plans = statements.map((statement) => planOf(statement, 'write'))
  const conditional = plans.some((plan) => plan.conditional)
  const counters = plans.filter(({ layout }) => layout.hasCounters).length
  if (counters > 0 && counters < plans.length)
    throw new IllegalQuery("A batch can't mix counters with other writes. Send two batches.")
  if (kind !== undefined && (kind === 'counter') !== counters > 0) {
    throw new IllegalQuery(
      `A batch is of the kind 'counter' exactly when it writes counters, so this one can't be '${kind}'. Leave its kind out.`,
    )
  }
  if (counters > 0 && statements.some(({ clauses }) => lastOf(clauses, 'remove')))
    checkNoOverlap(statements, 'counter', false)

  // Statements of a batch share one timestamp, and a delete wins a tie. Rising timestamps keep the listed order.
  const ordered =
    conditional || counters > 0 ? statements : statements.map((statement, i) => dated(statement, first + i))
  const [head, ...tail] = await Promise.all(ordered.map(async (statement) => bindWrite(call, statement)))
  if (head === undefined) return
  const writes = [head, ...tail] as const
  if (conditional) checkConditional(statements, writes)
  // One partition is written atomically without the batch log.
  await send(call, writes, kind ?? (counters > 0 ? 'counter' : isOnePartition(writes) ? 'unlogged' : 'logged'), first)
}

/** How several writes are sent when they are the user's own batch, which is never split. */
export interface AsBatch {
  readonly kind: BatchKind | undefined
}

export async function sendOne(call: Call, statement: Statement, timestamp?: number): Promise<void> {
  const write = bindWrite(call, statement)
  return send(call, [write instanceof Promise ? await write : write], undefined, timestamp ?? nextTimestamp())
}
