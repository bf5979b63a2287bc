// Finds the members of a batch that Cassandra would not apply in the order listed.
import { IllegalQuery, type Statement } from '@ringlet/query'
import { lastOf, MAX_INT, planOf, readsListFor, type Clause } from '@ringlet/query/internal'
import { givenKey, isKey, layoutOf, ownValue, type Column, type Layout } from '@ringlet/schema/internal'
import { keyIdentity } from '../read/by-key.js'
import type { Intent } from './intent.js'

export type Member = Statement & Pick<Intent, 'position'>

/** What a member may touch. */
interface Footprint {
  readonly position: number
  readonly layout: Layout
  /** The identity of each key column that it fixes to one value. */
  readonly key: ReadonlyMap<Column, string>
  readonly deletes: 'rows' | 'partition' | undefined
  readonly writes: readonly Column[]
  readonly reads: readonly Column[]
}

/** The list that the server must read to find the elements that an edit is about. */
function listReadBy(layout: Layout, clause: Clause): Column[] {
  if (clause.kind !== 'assign') return []
  const column = layout.byField.get(clause.field)
  return column !== undefined && readsListFor(column.type, clause.op) ? [column] : []
}

function footprintOf({ table, clauses, position }: Member, index: number): Footprint {
  const layout = layoutOf(table)
  const values = Object.fromEntries(
    clauses.flatMap((clause): [string, unknown][] => {
      if (clause.kind === 'insert') return Object.entries(clause.value as object)
      const gives = clause.kind === 'assign' || (clause.kind === 'filter' && clause.op === 'eq')
      return gives && clause.value !== undefined ? [[clause.field, clause.value]] : []
    }),
  )
  const has = ({ field }: Column): boolean => ownValue(values, field) !== undefined
  const isNarrowed = clauses.some(
    (clause) =>
      clause.kind === 'tuple' || (clause.kind === 'filter' && layout.byField.get(clause.field)?.role === 'clustering'),
  )
  const fixed = givenKey(layout).filter(has)
  return {
    position: position ?? index,
    layout,
    key: new Map(fixed.map((column) => [column, keyIdentity(layout, [column], values)])),
    deletes: clauses.some(({ kind }) => kind === 'remove') ? (isNarrowed ? 'rows' : 'partition') : undefined,
    writes: layout.columns.filter((column) => !isKey(column) && has(column)),
    reads: clauses.flatMap((clause) => listReadBy(layout, clause)),
  }
}

/** Whether two members may be about one row, or with `onlyPartition`, one partition. */
const mayMeet = (a: Footprint, b: Footprint, onlyPartition: boolean): boolean =>
  a.layout === b.layout &&
  [...a.key].every(
    ([column, identity]) =>
      (onlyPartition && column.role !== 'partition') || (b.key.get(column) ?? identity) === identity,
  )

/** Whether `a` may write or delete the cell that `b` has in a column. */
function touches(a: Footprint, b: Footprint, column: Column): boolean {
  const isStatic = column.role === 'static'
  const isDeleted = isStatic ? a.deletes === 'partition' : a.deletes !== undefined
  return (isDeleted || a.writes.includes(column)) && mayMeet(a, b, isStatic)
}

/** An insert of a key alone writes no column, and is still undone by a delete. */
const erases = (a: Footprint, b: Footprint): boolean =>
  a.deletes !== undefined &&
  b.deletes === undefined &&
  (b.writes.some((column) => touches(a, b, column)) ||
    (b.layout.clustering.every((column) => b.key.has(column)) && mayMeet(a, b, false)))

/** Conditional and counter batches have one timestamp, so nothing could put two writes of one cell in order. */
export function checkNoOverlap(members: readonly Member[], kind: 'conditional' | 'counter'): void {
  const prints = members.map(footprintOf)
  for (const [i, mine] of prints.entries()) {
    // Increments add up in any order. Of two updated-at times the greater wins, which is the later.
    const contested = kind === 'counter' ? [] : mine.writes.filter(({ renewed }) => !renewed)
    const earlier = prints
      .slice(0, i)
      .find(
        (other) => erases(mine, other) || erases(other, mine) || contested.some((each) => touches(other, mine, each)),
      )
    if (earlier === undefined) continue
    throw new IllegalQuery(
      `Members ${earlier.position} and ${mine.position} of a ${kind} batch may write the same cells of ${mine.layout.name}, and such a batch has no order. Make them one write, or send them apart.`,
    )
  }
}

const readsList = ({ table, clauses }: Member): boolean =>
  clauses.some((clause) => listReadBy(layoutOf(table), clause).length > 0)

/**
 * In a conditional request the server reads only the rows that are tested, and takes the lists of the others for empty.
 * So the edit of such a list gets a test that always holds: that it has no element at the greatest index.
 */
export function withListsRead<M extends Member>(members: readonly M[]): readonly M[] {
  if (!members.some(readsList) || !members.some((member) => planOf(member, 'write').conditional)) return members
  const prints = members.map(footprintOf)
  // A row whose existence is tested is read, and can have no other test.
  const guarded = prints.filter((_, i) => {
    const { guard, kind, restrictions } = planOf(members[i] as M, 'write')
    return guard && (kind === 'insert' || restrictions.some(({ columns }) => columns[0].role === 'clustering'))
  })
  return members.map((member, i) => {
    const print = prints[i] as Footprint
    const list = print.reads.find(({ role }) => role === 'regular')
    const isTested =
      lastOf(member.clauses, 'ifExists') !== undefined ||
      planOf(member, 'write').conditions.some(({ columns }) => columns[0].role === 'regular') ||
      guarded.some((other) => mayMeet(print, other, false))
    if (list === undefined || isTested || print.layout.clustering.length === 0) return member
    const test: Clause = { kind: 'condition', field: list.field, op: 'entry', key: MAX_INT, value: null }
    return { ...member, clauses: [...member.clauses, test] }
  })
}

/** The server reads lists before it applies any member, so no timestamp lets an edit see an earlier member's write. */
export function checkListReads(members: readonly Member[]): void {
  if (!members.some(readsList)) return
  const prints = members.map(footprintOf)
  for (const [i, mine] of prints.entries()) {
    for (const column of mine.reads) {
      const earlier = prints.slice(0, i).find((other) => touches(other, mine, column))
      if (earlier === undefined) continue
      throw new IllegalQuery(
        `Member ${mine.position} of the batch would edit the list ${mine.layout.name}.${column.field} as it was before the batch, without the write of member ${earlier.position}. Make them one write, or send them apart.`,
      )
    }
  }
}
