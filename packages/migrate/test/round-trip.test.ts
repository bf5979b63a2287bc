import { createCluster, from, keyspace, run } from 'ringlet'
import { introspect, plan } from 'ringlet/migrate'
import { testKeyspace } from 'ringlet/testing'
import { afterAll, expect, it, onTestFinished } from 'vitest'
import { failure } from '../../../test/support/keyspace.js'
import { randomSchemas } from '../../../test/support/schemas.js'

const SCALE = Number(process.env.RINGLET_SCALE ?? 1)
const NOTHING = { steps: [], conflicts: [] }

const cluster = createCluster()
afterAll(cluster.close)

async function synced(tables) {
  const db = await testKeyspace(cluster, { tables })
  onTestFinished(db.drop)
  return db
}

async function described(name) {
  const { tables, leftOut } = await run(introspect(cluster, name))
  return { db: keyspace(cluster, name, { tables }), leftOut }
}

it.each(randomSchemas(25 * SCALE, 6).map((tables, i) => [i, tables]))(
  'random schema %i plans empty once synced, and so does its introspection',
  async (_, tables) => {
    const db = await synced(tables)
    expect(await run(plan(db))).toEqual(NOTHING)

    const found = await described(db.name)
    expect([found.leftOut, found.db.tables.map(({ name }) => name).sort()]).toEqual([
      [],
      tables.map(({ name }) => name).sort(),
    ])
    expect(await run(plan(found.db))).toEqual(NOTHING)
    for (const table of found.db.tables) expect(await run(found.db.all(from(table)))).toEqual([])
  },
)

it.each(['system_auth', 'system_distributed', 'system_traces'])('%s can be described and read', async (name) => {
  const { db, leftOut } = await described(name)
  expect([leftOut, await run(plan(db))]).toEqual([[], NOTHING])
  expect(db.tables.length).toBeGreaterThan(1)
  for (const table of db.tables)
    expect(await run(db.first(from(table), 5, { consistency: 'one' }))).toBeInstanceOf(Array)
})

it('describes what was made by hand, says what it leaves out, and plans no drop for that', async () => {
  const db = await synced([])
  for (const text of [
    'CREATE TYPE settings (tags list<varchar>, "Zip Code" int)',
    'CREATE TABLE a (id int PRIMARY KEY, s frozen<settings>, "userId" int, user_id int, v vector<int, 2>)',
    'CREATE TABLE b (id vector<int, 2> PRIMARY KEY)',
    'INSERT INTO a (id, s, "userId", user_id) VALUES (1, {tags: [\'x\']}, 2, 3)',
  ])
    await run(db.cql(text))

  const found = await described(db.name)
  expect(await run(found.db.all(from(found.db.tables[0])))).toEqual([
    { id: 1, s: { tags: ['x'], zipCode: null }, userId2: 2, userId: 3 },
  ])
  expect(found.leftOut).toEqual([
    'A column of a: Ringlet has no type for v, which is vector<int, 2>.',
    'The table b: Ringlet has no type for id, which is vector<int, 2>.',
  ])
  expect(await run(plan(found.db))).toEqual(NOTHING)
  expect(await run(introspect(cluster, db.name))).toMatchObject({
    version: expect.stringMatching(/^\d+\.\d+/),
    durableWrites: true,
    replication: { replication_factor: '1' },
  })
})

it('says that a keyspace is missing', async () => {
  expect((await failure(introspect(cluster, 'Nowhere'))).message).toBe(
    'The cluster has no keyspace Nowhere. Its case counts.',
  )
})
