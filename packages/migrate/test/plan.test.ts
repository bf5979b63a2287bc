import { copyOf, cql, createCluster, from, keyspace, pipe, run, set, table, udt, view, where } from 'ringlet'
import { plan, sync } from 'ringlet/migrate'
import { describe, expect, it, onTestFinished } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const { db: empty, cluster, requests } = await useKeyspace({ tables: [] })
const having = (...tables) => keyspace(cluster, empty.name, { tables })
const text = () => cql.text().nullable()

let count = 0
/** A function that defines one table, each time as it is at some point of its life. */
function evolving() {
  const name = `t${++count}`
  return (columns = {}, parts = {}) =>
    table(name, {
      columns: { p: cql.int(), c: cql.int(), ...columns },
      partitionKey: ['p'],
      clustering: ['c'],
      ...parts,
    })
}

async function stepsOf(...tables) {
  const { steps, conflicts } = await run(plan(having(...tables)))
  expect(conflicts).toEqual([])
  return steps.map(
    ({ cql: statement, destructive }) =>
      `${destructive ? '! ' : ''}${statement.replaceAll(`"${empty.name}".`, '').replace(/t\d+/g, 't')}`,
  )
}

async function syncs(tables, options) {
  await run(sync(having(...tables), options))
  expect(await stepsOf(...tables)).toEqual([])
}

describe('a change', () => {
  it('that adds keeps the rows, and one that drops waits for consent', async () => {
    const t = evolving()
    await syncs([t({ a: text() }, { indexes: { a: 'sai' } })])
    await run(empty.insert(t({ a: text() }), { p: 1, c: 1, a: 'kept' }))

    const next = t({ b: cql.int().default(7), s: cql.set(cql.int()) }, { static: ['s'] })
    expect(await stepsOf(next)).toEqual([
      '! DROP INDEX IF EXISTS "t_a_idx"',
      'ALTER TABLE "t" ADD IF NOT EXISTS "b" int',
      'ALTER TABLE "t" ADD IF NOT EXISTS "s" set<int> STATIC',
      '! ALTER TABLE "t" DROP IF EXISTS "a"',
    ])
    const { applied, skipped } = await run(sync(having(next)))
    expect([applied.length, skipped.length]).toEqual([2, 2])
    expect((await run(sync(having(next), { allowDrop: true, only: [skipped[0].cql] }))).applied).toEqual([])
    expect(await run(empty.cql(`SELECT a FROM ${next.name}`))).toEqual([{ a: 'kept' }])
    await syncs([next], { allowDrop: true })
    expect(await run(empty.all(from(next)))).toEqual([{ p: 1, c: 1, b: 7, s: new Set() }])
  })

  it('of options touches only what was stated, and keeps the rest of a map', async () => {
    const t = evolving()
    await syncs([
      t({}, { options: { comment: 'old', compaction: { class: 'LeveledCompactionStrategy', sstableSizeInMb: 80 } } }),
    ])
    expect(await stepsOf(t())).toEqual([])
    for (const options of [
      { defaultTtl: 5, compaction: { class: 'LeveledCompactionStrategy', fanoutSize: 8 } },
      { compression: { enabled: false }, caching: { rowsPerPartition: 'all' } },
      { compression: { class: 'SnappyCompressor' }, gcGraceSeconds: 9 },
    ]) {
      expect(await stepsOf(t({}, { options }))).toEqual([expect.stringMatching(/^ALTER TABLE "t" WITH /)])
      await syncs([t({}, { options })])
    }
    expect(
      await stepsOf(
        t(
          {},
          { options: { comment: 'old', compaction: { class: 'LeveledCompactionStrategy', sstable_size_in_mb: '80' } } },
        ),
      ),
    ).toEqual([])
  })

  it("of an index's kind, or of a view's key, makes it again, with consent, and it can be used at once", async () => {
    const t = evolving()
    const tablesWith = (using, partitionKey, clustering) => {
      const base = t({ a: text() }, { indexes: { a: using } })
      return [base, view(base, `${base.name}_v`, { partitionKey, clustering })]
    }
    const before = tablesWith('legacy', ['c'], ['p'])
    await syncs(before)
    await run(
      empty.insertAll(
        before[0],
        Array.from({ length: 2000 }, (_, c) => ({ p: c % 7, c, a: 'x' })),
      ),
    )

    const after = tablesWith('sai', ['a'], ['p', 'c'])
    expect((await stepsOf(...after)).map((step) => step.replace(/ IF .*/, ''))).toEqual([
      '! DROP MATERIALIZED VIEW',
      '! DROP INDEX',
      '! CREATE INDEX',
      '! CREATE MATERIALIZED VIEW',
    ])
    await syncs(after, { allowDrop: true })
    for (const each of after) expect(await pipe(from(each), where({ a: 'x' }), empty.count, run)).toBe(2000)
  })

  it('that adds a copy or a unique column says how to fill its table', async () => {
    const t = evolving()
    await syncs([t({ a: text() })])
    const base = t({ a: text() }, { unique: ['a'] })
    const tables = [base, copyOf(base, `${base.name}_copy`, { partitionKey: ['a'], clustering: ['p', 'c'] })]
    expect((await run(plan(having(...tables)))).steps.map(({ note }) => note)).toEqual([
      expect.stringContaining('repairClaims()'),
      expect.stringContaining('repairCopies()'),
    ])
    await syncs(tables)
  })

  it('leaves a running client working, whatever the order of the fields', async () => {
    const t = evolving()
    const old = t({ m: text(), u: cql.frozen(udt(`u${count}`, { m: text() })).nullable() })
    await syncs([old])
    const other = createCluster()
    onTestFinished(other.close)
    const running = keyspace(other, empty.name, { tables: [old] })
    const first = await run(running.insert(old, { p: 1, c: 1, m: 'm', u: { m: 'm' } }))

    const next = t({
      a: text(),
      m: text(),
      z: text(),
      u: cql.frozen(udt(`u${count}`, { a: text(), m: text() })).nullable(),
    })
    await syncs([next])
    await run(empty.insert(next, { p: 1, c: 2, a: 'a', u: { a: 'a', m: 'n' } }))
    await run(running.insert(old, { p: 1, c: 3, u: { m: 'o' } }))
    expect((await run(running.all(from(old)))).map(({ u }) => u)).toEqual([first.u, { m: 'n' }, { m: 'o' }])
    expect((await run(empty.all(from(next)))).map(({ u }) => u)).toEqual([
      { a: null, m: 'm' },
      { a: 'a', m: 'n' },
      { a: null, m: 'o' },
    ])
  })
})

describe('a conflict', () => {
  const typed = (fields) => udt(`u${count}`, { x: text(), ...fields })

  it.each([
    [
      'a new key',
      (t) => t(),
      (t) => t({}, { partitionKey: ['p', 'c'], clustering: [] }),
      /differs in its key.*copy the rows to it in a migration/,
    ],
    [
      'a new order',
      (t) => t(),
      (t) => t({}, { order: { c: 'desc' } }),
      /differs in its order: it is defined as "c" DESC, and the server has "c" ASC/,
    ],
    ['a new key type', (t) => t(), (t) => t({ c: cql.bigint() }), /differs in its key types/],
    [
      'a new type',
      (t) => t({ a: text() }),
      (t) => t({ a: cql.int().nullable() }),
      /\.a is defined as int, and the server has text. Add a column with a new name/,
    ],
    [
      'a column turned static',
      (t) => t({ a: text() }),
      (t) => t({ a: text() }, { static: ['a'] }),
      /defined as static text/,
    ],
    [
      'a new required column',
      (t) => t(),
      (t) => t({ a: cql.text() }),
      /\.a is new and required.*Make it nullable or give it a default/,
    ],
    [
      'a new required field',
      (t) => t({ u: typed() }),
      (t) => t({ u: typed({ y: cql.int() }) }),
      /The field y of the type u\d+ is new and required/,
    ],
    [
      'a field of a new type',
      (t) => t({ u: typed() }),
      (t) => t({ u: typed({ x: cql.int() }) }),
      /is defined as int, and the server has text/,
    ],
    [
      'a field in a partition key',
      (t) => t({ p: cql.frozen(typed()) }),
      (t) => t({ p: cql.frozen(typed({ y: text() })) }),
      /is in the partition key of/,
    ],
    [
      'a column that can never be dropped',
      (t) => t({ u: typed() }),
      (t) => t(),
      /drops no column whose user type is not frozen/,
    ],
    ['compact storage', (t) => t(), (t) => t({}, { options: { compactStorage: true } }), /defined as a compact table/],
  ])('is %s, and sync then changes nothing', async (_, before, after, words) => {
    const t = evolving()
    await syncs([before(t)])
    const fresh = table(`fresh${count}`, { columns: { id: cql.int() }, partitionKey: ['id'] })
    const next = having(fresh, after(t))
    const planned = await run(plan(next))
    expect(planned.conflicts).toEqual([expect.stringMatching(words)])
    expect(await failure(sync(next, { allowDrop: true }))).toMatchObject({
      _tag: 'SchemaConflict',
      conflicts: planned.conflicts,
    })
    expect(await run(plan(next))).toEqual(planned)
  })

  it('is a dropped column that comes back as another type', async () => {
    const t = evolving()
    await syncs([t({ a: text() })])
    await syncs([t()], { allowDrop: true })
    expect((await run(plan(having(t({ a: cql.int().nullable() }))))).conflicts).toEqual([
      expect.stringContaining("was once dropped as text, and can't come back as int"),
    ])
    await syncs([t({ a: text() })])
  })

  it('is an index name that two tables would share', async () => {
    const indexed = (name, field) =>
      table(name, { columns: { id: cql.int(), [field]: text() }, partitionKey: ['id'], indexes: { [field]: 'sai' } })
    const [first, second] = [indexed('a_b', 'c'), indexed('a', 'b_c')]
    expect((await run(plan(having(first, second)))).conflicts).toEqual([
      expect.stringContaining('would both be called a_b_c_idx'),
    ])
    await syncs([first])
    expect((await run(plan(having(second)))).conflicts).toEqual([expect.stringContaining('as one on a_b is')])
  })
})

it.each([
  ['with clustering columns', { a: text() }, {}],
  ['with only a key', {}, {}],
  ['with no clustering columns', { a: text() }, { clustering: [] }],
])('a compact table %s can be declared, written and read', async (_, columns, parts) => {
  const compact = evolving()(columns, { ...parts, options: { compactStorage: true } })
  await syncs([compact])
  const values = { p: 1, c: 2, ...(columns.a && { a: 'x' }) }
  await run(empty.insert(compact, values))
  if (columns.a)
    await pipe(from(compact), where(parts.clustering ? { p: 1 } : { p: 1, c: 2 }), set({ a: 'y' }), empty.execute, run)
  expect(await run(empty.all(from(compact)))).toEqual([{ ...values, ...(columns.a && { a: 'y' }) }])
  await run(empty.delete(compact, values))
  expect(await run(empty.all(from(compact)))).toEqual([])
})

it('planning 200 tables takes as many queries as planning one', async () => {
  const queriesFor = async (size) => {
    requests.length = 0
    const { steps } = await run(plan(having(...Array.from({ length: size }, () => evolving()()))))
    return [steps.length, requests.length]
  }
  expect([await queriesFor(1), await queriesFor(200)]).toEqual([
    [1, 8],
    [200, 8],
  ])
})
