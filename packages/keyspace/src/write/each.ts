// `updateAll` and `deleteAll`: one statement where Cassandra has one, and otherwise one for each row that a read finds.
import { IllegalQuery, type Statement } from '@ringlet/query'
import {
  assertStatement,
  extended,
  factsOn,
  inListedOrder,
  judge,
  lastOf,
  planOf,
  validated,
  type Clause,
} from '@ringlet/query/internal'
import { layoutOf, type Layout } from '@ringlet/schema/internal'
import type { Row } from '../codec/rows.js'
import { NotApplied } from '../errors.js'
import { guardOn } from '../guard/guarded.js'
import { rowWriteOf } from '../guard/row-write.js'
import { atQuorum } from '../guard/stored-row.js'
import { equalities, givenKey } from '../read/by-key.js'
import { bindRead, Reading } from '../read/reading.js'
import { CONCURRENCY, inParallel } from '../session/parallel.js'
import type { Call, Session } from '../session/session.js'
import { checkCount } from '../session/settings.js'
import { fromChecked } from './intent.js'
import { clausesIn, type WriteOptions } from './options.js'
import { perform } from './perform.js'

export interface EachOptions extends WriteOptions {
  /** Runs the table's hooks for each row, which always takes a write for each. */
  readonly hooks?: boolean | undefined
  /** How many rows are written at once; 32 by default. */
  readonly concurrency?: number | undefined
}

const FINDING: readonly Clause['kind'][] = [
  'filter',
  'tuple',
  'token',
  'allowFiltering',
  'limit',
  'perPartitionLimit',
  'orderBy',
  'reverse',
  'nearest',
  'fault',
]

/** Reads the whole keys of a query's rows a page at a time, and works through each page. */
export async function forEachRow(
  call: Call,
  query: Statement,
  work: (key: Row) => Promise<void>,
  width = CONCURRENCY,
): Promise<void> {
  const keys = extended(query, [
    { kind: 'select', fields: layoutOf(query.table).key.map(({ field }) => field), computed: [], value: [] },
  ])
  const reading = new Reading(await bindRead(call, planOf(keys, 'read'), keys.clauses))
  while (!reading.done) await inParallel(await reading.batch(), width, work)
}

/** A write of static columns alone names its partition, and any other its row. */
function targetOf(layout: Layout, writing: readonly Clause[], key: Row): Clause[] {
  const fields = writing.flatMap((clause) =>
    clause.kind === 'assign' || clause.kind === 'condition' ? clause.field : [],
  )
  const onlyStatics =
    !lastOf(writing, 'remove') &&
    fields.length > 0 &&
    fields.every((field) => layout.byField.get(field)?.role === 'static')
  return equalities(layout, onlyStatics ? layout.partitionKey : givenKey(layout), key)
}

export async function writeEach(
  session: Session,
  action: 'update' | 'delete',
  query: Statement,
  options: EachOptions | undefined,
): Promise<{ count: number | null }> {
  assertStatement(query)
  const { table } = query
  const layout = layoutOf(table)
  if (lastOf(query.clauses, 'insert') ?? (action === 'update' && lastOf(query.clauses, 'remove'))) {
    throw new IllegalQuery(`${action}All() takes a query of ${table.name} that finds the rows to ${action}.`)
  }
  const all: Clause[] = [
    ...query.clauses,
    ...clausesIn(options),
    ...(action === 'delete' ? [{ kind: 'remove' } as const] : []),
  ]
  const call = session.call('write', all, options)
  const finding = all.filter(({ kind }) => FINDING.includes(kind))
  const given = all.filter(({ kind }) => !FINDING.includes(kind))
  planOf({ table, clauses: [...targetOf(layout, given, {}), ...given] }, 'write')
  const writing = inListedOrder(layout, validated(layout, given))

  const whole = {
    table,
    action,
    clauses: [...finding.filter(({ kind }) => kind !== 'allowFiltering'), ...writing],
    row: {},
  }
  const facts = factsOn(layout, whole.clauses)
  const hooked = options?.hooks === true
  // A condition is asked of each row, and a row that fails it is passed over.
  const isOneStatement =
    !hooked && judge(layout, whole.clauses, facts, 'write') === undefined && !planOf(whole, 'write').conditional
  if (isOneStatement) session.prepared(planOf(whole, 'write')).read(whole.clauses)
  if (isOneStatement && guardOn(session, rowWriteOf(whole)) === undefined) {
    await perform(call, [whole])
    return { count: null }
  }

  let count = 0
  const writeRow = async (key: Row): Promise<void> => {
    const intent = await fromChecked(
      session,
      { table, action, clauses: [...targetOf(layout, writing, key), ...writing], row: {} },
      hooked,
    )
    try {
      if (intent !== undefined) await perform(call, [intent])
      count++
    } catch (thrown) {
      if (!(thrown instanceof NotApplied)) throw thrown
    }
  }
  await forEachRow(
    atQuorum(call),
    { table, clauses: finding },
    writeRow,
    checkCount('concurrency', options?.concurrency ?? CONCURRENCY),
  )
  return { count }
}
