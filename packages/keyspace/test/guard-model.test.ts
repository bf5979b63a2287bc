// Random writes go to the server and to a plain Map. The table, its copies and its claims must all follow the Map.
import fc from 'fast-check'
import * as r from 'ringlet'
import { change, changeset, copyOf, cql, from, pipe, run, table, where } from 'ringlet'
import { describe, expect, it } from 'vitest'
import { useKeyspace } from '../../../test/support/keyspace.js'

const SCALE = Number(process.env.RINGLET_SCALE ?? 1)

function tablesOf(name, lock) {
  const columns = {
    ...{
      org: cql.int(),
      id: cql.int(),
      email: cql.text().nullable(),
      team: cql.text().nullable(),
      rank: cql.int().nullable(),
    },
    ...{ tags: cql.set(cql.int()), log: cql.list(cql.int()), version: cql.int().default(0) },
  }
  const base = table(name, { columns, partitionKey: ['org'], clustering: ['id'], unique: ['email'], lock })
  const copies = [
    copyOf(base, `${name}_by_team`, { partitionKey: ['team'], clustering: ['rank', 'org', 'id'] }),
    copyOf(base, `${name}_by_email`, { partitionKey: ['email'], clustering: ['org', 'id'], columns: ['tags'] }),
    copyOf(base, `${name}_by_id`, { partitionKey: ['id'], clustering: ['org'] }),
  ]
  return { base, copies }
}
const variants = [tablesOf('plain'), tablesOf('locked', 'version')]
const { db } = await useKeyspace({ tables: variants.flatMap(({ base, copies }) => [base, ...copies]) })

const small = fc.integer({ min: 0, max: 2 })
const orNull = (values) => fc.option(values, { freq: 4 })
const key = fc.record({ org: fc.constantFrom(0, 1), id: small })
const values = fc.record(
  {
    email: orNull(fc.constantFrom('a', 'b', 'c', 'd')),
    team: orNull(fc.constantFrom('x', 'y')),
    rank: orNull(small),
    log: fc.array(small, { maxLength: 2 }),
  },
  { requiredKeys: [] },
)
const kinds = [
  'insert',
  'insert',
  'insertAll',
  'update',
  'set',
  'edit',
  'conditional',
  'delete',
  'batch',
  'updateAll',
  'deleteAll',
]
const operation = fc.record({ kind: fc.constantFrom(...kinds), key, values, n: small, other: key })

const idOf = ({ org, id }) => `${org}/${id}`
const sorted = (rows) => rows.toSorted((a, b) => idOf(a).localeCompare(idOf(b)))

/** What each operation should do, by no code of Ringlet's. It gives the tag of the error to expect, if any. */
class Model {
  rows = new Map()

  constructor(locks) {
    this.locks = locks
  }

  isTaken = (key, { email }) =>
    email != null && [...this.rows.values()].some((row) => row.email === email && idOf(row) !== idOf(key))

  write(key, changes, isInsert) {
    const before = this.rows.get(idOf(key))
    if (this.isTaken(key, changes)) return 'InvalidChangeset'
    if (isInsert && this.locks && before) return 'NotApplied'
    const blank = { email: null, team: null, rank: null, tags: new Set(), log: [], version: 0 }
    const row = { ...blank, ...before, ...key, ...changes }
    this.rows.set(idOf(key), { ...row, version: row.version + Number(this.locks && !isInsert) })
    return undefined
  }
}

/** Every update also writes `tags`, so that a row which only updates made has a value to keep it alive. */
function perform({ base, model }, { kind, key, values, n, other }) {
  const row = pipe(from(base), where(key))
  const held = model.rows.get(idOf(key))
  const changes = { ...values, tags: new Set([n]) }
  const matching = [...model.rows.values()].filter(({ rank }) => rank === n)
  const ranked = pipe(from(base), where({ rank: n }), r.allowFiltering())
  switch (kind) {
    case 'insert':
      return [db.insert(base, { ...key, ...values }), model.write(key, values, true)]
    case 'insertAll':
      return [db.insertAll(base, [{ ...key, ...values }]), model.write(key, values, true)]
    case 'update':
      return [pipe(changeset(base, key), change(changes), db.update), model.write(key, changes)]
    case 'set':
      return [pipe(row, r.set(changes), db.execute), model.write(key, changes)]
    case 'edit': {
      const edited = { tags: new Set([...(held?.tags ?? []), n].sort()), log: [...(held?.log ?? []), n], rank: n }
      return [pipe(row, r.set({ tags: r.add([n]), log: r.append([n]), rank: n }), db.execute), model.write(key, edited)]
    }
    case 'conditional': {
      const expected = model.isTaken(key, changes)
        ? 'InvalidChangeset'
        : held?.rank === n
          ? model.write(key, changes)
          : 'NotApplied'
      return [pipe(row, r.set(changes), r.onlyIf({ rank: n }), db.execute), expected]
    }
    case 'delete':
      model.rows.delete(idOf(key))
      return [db.delete(base, key), undefined]
    case 'batch': {
      // Under a lock, a batch stays in one partition and writes each row once.
      const second = model.locks ? { org: key.org, id: (key.id + 1) % 3 } : other
      const task = db.batch([
        pipe(row, r.set(changes)),
        pipe(from(base), where(second), r.set({ team: 'y', tags: new Set([n]) })),
      ])
      return [task, model.write(key, changes) ?? model.write(second, { team: 'y', tags: new Set([n]) })]
    }
    case 'updateAll':
      for (const each of matching) model.write(each, { ...each, team: 'x' })
      return [pipe(ranked, r.set({ team: 'x' }), db.updateAll), undefined]
    default:
      for (const each of matching) model.rows.delete(idOf(each))
      return [db.deleteAll(ranked), undefined]
  }
}

describe.each(variants)('$base.name', ({ base, copies }) => {
  it('follows the model, with its copies and claims, after every operation', { timeout: 600_000 }, async () => {
    const model = new Model(base.lock !== undefined)
    const outcomes = new Set()
    for (const each of fc.sample(operation, { seed: 11, numRuns: 300 * SCALE, unbiased: true })) {
      const [task, expected] = perform({ base, model }, each)
      const { left } = await task()
      const context = JSON.stringify(each) + (left?.message ?? '')
      expect(left?._tag, context).toBe(expected)
      outcomes.add(expected)

      const rows = sorted([...model.rows.values()])
      expect(sorted(await run(db.all(from(base)))), context).toEqual(rows)
      for (const copy of copies) {
        const placed = rows.filter((row) =>
          [...copy.partitionKey, ...copy.clustering].every((field) => row[field] !== null),
        )
        const picked = placed.map((row) =>
          Object.fromEntries(Object.keys(copy.columns).map((field) => [field, row[field]])),
        )
        expect(sorted(await run(db.all(from(copy)))), `${copy.name} ${context}`).toEqual(picked)
      }
      const claims = await run(db.cql(`SELECT value, owner, state FROM ${base.name}_claims`))
      expect(
        claims.map(({ value, owner, state }) => `${value} ${owner.map((part) => part[3]).join('/')} ${state}`).sort(),
        context,
      ).toEqual(rows.flatMap((row) => (row.email === null ? [] : `"${row.email}" ${idOf(row)} held`)).sort())
    }
    expect(outcomes).toEqual(new Set([undefined, 'InvalidChangeset', 'NotApplied']))
    expect(await run(db.repairCopies(base, { dryRun: true }))).toEqual({ written: 0, removed: 0 })
  })
})
