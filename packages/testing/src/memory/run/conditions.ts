// Judges the conditions of a write or a batch, which are all on one partition.
import { refusal } from '../refusal.js'
import { compareKeys, type StoredColumn } from '../store/column.js'
import type { LiveRow } from '../store/live-row.js'
import { conditionOf } from './match.js'
import { targetsOf, type Write } from './mutations.js'
import type { Result } from './result.js'

interface Condition {
  /** `undefined` for the static columns. */
  readonly key: readonly Buffer[] | undefined
  readonly kind: 'ifExists' | 'ifNotExists' | 'onlyIf'
  readonly holds: (row: LiveRow | undefined) => boolean
}

function conditionsOf(write: Write): Condition[] {
  const { guard, conditions } = write.plan
  const key = targetsOf(write).slices?.[0]?.prefix
  if (guard === undefined) {
    return conditions.map((each) => ({
      key: each.columns[0].role === 'static' ? undefined : key,
      kind: 'onlyIf',
      holds: conditionOf(write, each),
    }))
  }
  const holds = (row: LiveRow | undefined): boolean =>
    ((key ? row?.exists : row?.hasStatics()) === true) === (guard === 'ifExists')
  return [{ key, kind: guard, holds }]
}

export interface Verdict {
  readonly applied: boolean
  readonly result: Result
}

const APPLIED = { name: '[applied]', type: { kind: 'boolean' } } as const
const [NO, YES] = [Buffer.of(0), Buffer.of(1)]

type Writes = readonly [Write, ...Write[]]

const testedBy = (writes: Writes): string[] =>
  writes.flatMap(({ plan }) => plan.conditions.map(({ columns: [{ name }] }) => name))

/** The server fetches the static columns that are tested, or all if a conditional statement writes one, and likewise a row's. */
function fetchedBy(writes: Writes): (column: Pick<StoredColumn, 'name' | 'role'>) => boolean {
  const tested = testedBy(writes)
  const wholly = {
    partition: true,
    clustering: true,
    regular: writes.some((write) => targetsOf(write).slices !== undefined),
    static: writes.some(
      ({ plan }) => plan.conditional && plan.assignments.some(({ column }) => column.role === 'static'),
    ),
  }
  return ({ name, role }) => wholly[role] || tested.includes(name)
}

/** A failure shows the columns that were tested, with the key in a batch, or all of them if it was about existence. */
function failure(writes: Writes, isBatch: boolean, read: readonly LiveRow[], statics: LiveRow | undefined): Result {
  const [{ table }] = writes
  const [all, tested, isFetched] = [
    table.model.columns.map(({ name }) => table.column(name)),
    testedBy(writes),
    fetchedBy(writes),
  ]
  const hasStatics = statics?.hasStatics(all.filter(isFetched).map(({ name }) => name))
  const rows = read.length === 0 && statics && hasStatics ? [statics] : read
  if (rows.length === 0) return { columns: [APPLIED], rows: [[NO]] }
  const isShown = ({ name, role }: StoredColumn): boolean =>
    writes.some(({ plan }) => plan.guard) ||
    tested.includes(name) ||
    (isBatch && (role === 'partition' || role === 'clustering'))
  const columns = all.filter(isShown)
  return {
    columns: [APPLIED, ...columns],
    rows: rows.map((row) => [NO, ...columns.map((column) => (isFetched(column) ? row.value(column.name) : null))]),
  }
}

export function judge(writes: Writes, isBatch: boolean): Verdict {
  const [first] = writes
  const { table, second } = first
  const { clustering } = table
  const conditions = writes.flatMap(conditionsOf)
  const isSameRow = (a: Condition['key'], b: Condition['key']): boolean =>
    a === undefined || b === undefined ? a === b : compareKeys(clustering, a, b, false) === 0
  const distinct = conditions.filter((each, i) => conditions.findIndex(({ key }) => isSameRow(key, each.key)) === i)
  if (conditions.some((each) => !distinct.some(({ key, kind }) => kind === each.kind && isSameRow(key, each.key))))
    throw refusal('one row can have only one of ifExists(), ifNotExists() and onlyIf() in a batch')

  const partition = table.find(targetsOf(first).partitionKeys[0] ?? [])
  const rowAt = (key: Condition['key']): LiveRow | undefined => table.rowAt(partition, key, second)
  if (conditions.every(({ key, holds }) => holds(rowAt(key))))
    return { applied: true, result: { columns: [APPLIED], rows: [[YES]] } }

  const keys = distinct.flatMap(({ key }) => (key ? [key] : [])).sort((a, b) => compareKeys(clustering, a, b, true))
  const read = keys.flatMap((key) => rowAt(key) ?? []).filter((row) => row.exists)
  // With only static conditions the server reads the first row, to tell an empty partition from one without statics.
  const seesValues = fetchedBy(writes)({ name: '', role: 'regular' })
  for (const each of (keys.length === 0 ? partition?.rows.within() : undefined) ?? []) {
    const row = rowAt(each.key)
    if (row === undefined || !(seesValues ? row.exists : row.isMarked)) continue
    read.push(row)
    break
  }
  return { applied: false, result: failure(writes, isBatch, read, rowAt(undefined)) }
}
