import type { Statement } from '@ringlet/query'
import { inListedOrder, planOf, readSlot, validated, withArguments } from '@ringlet/query/internal'
import { compile } from './compile.js'

export interface ToCqlOptions {
  /** Qualifies the table's name. */
  readonly keyspace?: string
  /** The values of the statement's parameters. */
  readonly args?: object
}

/**
 * The CQL of a statement and the values bound to it, with no connection. An `undefined` leaves its column untouched.
 * For a read that takes a request for each partition, it shows that for the first. Throws what running it would give.
 *
 * @example
 * toCql(pipe(from(Post), where({ blog: 'a' }), select('title')), { keyspace: 'blog' })
 * // { cql: 'SELECT "title" FROM "blog"."posts" WHERE "blog" = ?', params: ['a'] }
 */
export function toCql(statement: Statement, { keyspace, args }: ToCqlOptions = {}): { cql: string; params: unknown[] } {
  const { kind, layout } = planOf(statement)
  const given = args === undefined ? statement.clauses : withArguments(statement.clauses, args)
  const clauses = kind === 'select' ? given : inListedOrder(layout, validated(layout, given))
  const plan = planOf({ table: statement.table, clauses })
  const { cql, slots } = compile(plan, keyspace)
  const params = slots.map((slot) => {
    const spread = plan.kind === 'select' ? plan.spreads.find(({ each }) => each === slot) : undefined
    const value =
      spread === undefined ? readSlot(layout, slot, clauses) : (readSlot(layout, spread.list, clauses) as unknown[])[0]
    return slot.type.kind === 'json' && value != null ? JSON.stringify(value) : value
  })
  return { cql, params }
}
