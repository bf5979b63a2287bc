// What a table must be like for Ringlet to keep its lock and its unique columns.
import { InvalidSchema } from '../errors.js'
import { holds } from '../types/cql-type.js'
import { scalars } from '../types/scalars.js'
import type { Column, Layout } from './layout.js'

function lockProblem({ role, type }: Column): string | undefined {
  const counts = (type.kind === 'int' || type.kind === 'bigint') && type.mapping === undefined
  return role === 'regular' && counts
    ? undefined
    : 'is the lock, which must be an int or a bigint, neither static nor in the key'
}

function uniqueProblem(column: Column, { lock, key }: Layout): string | undefined {
  const { role, type } = column
  if (role !== 'regular' || column === lock)
    return "can't be unique, since it is static, the lock or in the key. Use an ordinary column"
  if (!(type.kind in scalars) || type.kind === 'counter')
    return "can't be unique, which takes a single value such as text or a number"
  return key.some((part) => holds(part.type, 'udt'))
    ? "can't be unique in a table whose key holds a user type. Use a tuple there"
    : undefined
}

export function checkGuards(layout: Layout): void {
  const problems = [
    ...(layout.lock ? [[layout.lock, lockProblem(layout.lock)] as const] : []),
    ...layout.unique.map((column) => [column, uniqueProblem(column, layout)] as const),
  ]
  for (const [{ field }, problem] of problems) {
    if (problem !== undefined) throw new InvalidSchema(`${layout.name}.${field} ${problem}.`)
  }
}
