import { assoc, IllegalQuery, type Association } from '@ringlet/query'
import { isAssociation } from '@ringlet/query/internal'
import { InvalidValue } from '@ringlet/schema'
import { layoutOf } from '@ringlet/schema/internal'
import type { Row } from '../codec/rows.js'
import { TooManyRows } from '../errors.js'
import { CONCURRENCY, inParallel } from '../session/parallel.js'
import type { Call } from '../session/session.js'
import { keyIdentity } from './by-key.js'
import { rowsOf } from './select.js'

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null

/** What each row has through one association, in the rows' order. */
async function load(call: Call, rows: readonly Row[], association: Association): Promise<unknown[]> {
  const { kind, owner, target, links } = association
  const layout = layoutOf(owner)
  const columns = Object.values(links).flatMap((field) => layout.byField.get(field) ?? [])
  // A null refers to nothing.
  const identities = rows.map((row) =>
    columns.some(({ field }) => row[field] === null) ? undefined : keyIdentity(layout, columns, row),
  )
  const distinct = new Map(identities.map((identity, i) => [identity, rows[i]]))
  distinct.delete(undefined)

  const found = new Map<string | undefined, Row[]>()
  await inParallel(distinct, CONCURRENCY, async ([identity, row]) => {
    const related = await rowsOf(call, assoc(association, row as never))
    if (kind === 'belongsTo' && related.length > 1) throw new TooManyRows(target.name)
    found.set(identity, related)
  })
  return identities.map((identity) =>
    kind === 'hasMany' ? (found.get(identity) ?? []) : (found.get(identity)?.[0] ?? null),
  )
}

export async function preload(
  call: Call,
  rows: readonly Row[],
  associations: Readonly<Record<string, Association>>,
): Promise<Row[]> {
  if (!(rows instanceof Array) || !Array.from(rows).every(isObject))
    throw new InvalidValue(['rows'], 'must be an array of rows')
  if (!isObject(associations) || isAssociation(associations))
    throw new IllegalQuery('preload() takes an object that names each association, such as { posts }.')
  const loaded: [string, unknown[]][] = []
  for (const [name, association] of Object.entries(associations)) {
    if (!isAssociation(association))
      throw new IllegalQuery(`${name} is no association. Make one with hasMany() or belongsTo().`)
    loaded.push([name, await load(call, rows, association)])
  }
  return rows.map((row, i) => ({ ...row, ...Object.fromEntries(loaded.map(([name, values]) => [name, values[i]])) }))
}
