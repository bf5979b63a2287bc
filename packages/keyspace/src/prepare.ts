import type { Statement } from '@ringlet/query'
import { planOf, withArguments, type Plan } from '@ringlet/query/internal'
import { bindRead } from './read/reading.js'
import { take } from './read/select.js'
import type { Session } from './session/session.js'
import type { ReadOptions } from './session/settings.js'
import type { Task } from './task.js'
import { execute } from './write/operations.js'
import type { WriteOptions } from './write/options.js'

export function prepare(
  session: Session,
  statement: Statement,
): (args: unknown, options?: ReadOptions & WriteOptions) => Task<unknown> {
  // Planned on the first call, where a fault can be a failed task. A keyspace module that is loaded must not throw for it.
  let plan: Plan | undefined
  return (args, options) =>
    session.task<unknown>(() => {
      plan ??= planOf(statement)
      const clauses = withArguments(statement.clauses, args)
      if (plan.kind !== 'select') return execute(session, { table: statement.table, clauses }, options)
      return take(bindRead(session.call('read', clauses, options), plan, clauses))
    })
}
