// The reads that give their whole answer at once.
import type { Statement } from '@ringlet/query'
import { assertStatement, extended, planOf, type Clause } from '@ringlet/query/internal'
import type { Row } from '../codec/rows.js'
import { TooManyRows } from '../errors.js'
import type { Call, Session } from '../session/session.js'
import type { ReadOptions } from '../session/settings.js'
import { bindRaw, rawOf } from './raw.js'
import { bindRead, Reading, type BoundRead } from './reading.js'

/** Checks and binds a statement, or what `cql` gave. */
export function bind(
  session: Session,
  query: unknown,
  options: ReadOptions | undefined,
): BoundRead | Promise<BoundRead> {
  const raw = rawOf(query)
  if (raw !== undefined) return bindRaw(session, raw, options)
  const statement = query as Statement
  const plan = planOf(statement, 'read')
  return bindRead(session.call('read', statement.clauses, options), plan, statement.clauses)
}

export const take = (read: BoundRead | Promise<BoundRead>, most?: number): Promise<Row[]> =>
  read instanceof Promise ? read.then((bound) => new Reading(bound).take(most)) : new Reading(read).take(most)

/** Reads a statement as a part of a larger call. */
export const rowsOf = (call: Call, statement: Statement): Promise<Row[]> =>
  take(bindRead(call, planOf(statement, 'read'), statement.clauses))

export async function one(
  session: Session,
  query: Statement,
  options: ReadOptions | undefined,
): Promise<Row | undefined> {
  const [row, second] = await take(bind(session, query, options), 2)
  if (second !== undefined) throw new TooManyRows(query.table.name)
  return row
}

function marked(query: Statement, kind: 'count' | 'probe' | 'backwards'): Statement {
  assertStatement(query)
  return extended(query, [{ kind } satisfies Clause])
}

/** Goes through all of a read's rows, a page at a time. */
async function fold<A>(read: BoundRead, start: A, step: (sofar: A, rows: Row[]) => A): Promise<A> {
  const reading = new Reading(read)
  let result = start
  while (!reading.done) result = step(result, await reading.batch())
  return result
}

export async function last(
  session: Session,
  query: Statement,
  count: number,
  options: ReadOptions | undefined,
): Promise<Row[]> {
  const { limit, perPartitionLimit, groupBy, distinct, total } = planOf(query, 'read')
  if (limit === undefined) planOf(marked(query, 'backwards'), 'read')
  // These pick their rows from the front, so reading from the far end would pick others.
  if (limit ?? perPartitionLimit ?? (groupBy.length > 0 || distinct || total)) {
    return fold<Row[]>(await bind(session, query, options), [], (tail, rows) => [...tail, ...rows].slice(-count))
  }
  return (await take(bind(session, marked(query, 'backwards'), options), count)).reverse()
}

export async function exists(session: Session, query: Statement, options: ReadOptions | undefined): Promise<boolean> {
  planOf(query, 'read')
  return new Reading(await bind(session, marked(query, 'probe'), options)).hasMore()
}

export async function count(session: Session, query: Statement, options: ReadOptions | undefined): Promise<number> {
  // Each row is a count that the server made, or else one to be counted here.
  const add = (sum: number, rows: Row[]): number => rows.reduce((total, row) => total + Number(row.count ?? 1), sum)
  return fold(await bind(session, marked(query, 'count'), options), 0, add)
}
