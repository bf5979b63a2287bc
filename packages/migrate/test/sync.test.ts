import { cql, createCluster, from, keyspace, pipe, run, table, udt, where } from 'ringlet'
import { introspect, sync } from 'ringlet/migrate'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { failure } from '../../../test/support/keyspace.js'
import { proxiedCluster, replies } from '../../../test/support/proxy.js'

const cluster = createCluster()
const Point = udt('point', { x: cql.int() })
const Place = udt('place', { at: cql.frozen(Point) })
const Visit = table('visits', {
  columns: { id: cql.int(), place: Place, guest: cql.text() },
  partitionKey: ['id'],
  indexes: { guest: 'sai' },
  options: { defaultTtl: 60, comment: "it's; a -- comment", compaction: { class: 'LeveledCompactionStrategy' } },
})
const db = keyspace(cluster, `Sync_${Date.now()}`, { tables: [Visit] })

afterAll(async () => {
  await run(db.cql(`DROP KEYSPACE "${db.name}"`))
  await cluster.close()
})

it('creates the keyspace, its types, its tables with their options, and indexes that can be used at once', async () => {
  await run(sync(db))
  const visit = await run(db.insert(Visit, { id: 1, place: { at: { x: 2 } }, guest: 'Ada' }))
  await run(sync(db))
  expect(await pipe(from(Visit), where({ guest: 'Ada' }), db.all, run)).toEqual([visit])

  const [options] = await run(db.cql('SELECT * FROM system_schema.tables WHERE keyspace_name = ?', [db.name]))
  expect(options).toMatchObject({ default_time_to_live: 60, comment: "it's; a -- comment" })
  expect(options.compaction.get('class')).toMatch(/LeveledCompactionStrategy$/)
})

it('creates a keyspace with the replication that it is given, and never alters one that exists', async () => {
  const name = `sync_${Date.now()}_dc`
  const center = process.env.CASSANDRA_LOCAL_DC ?? 'datacenter1'
  const own = keyspace(cluster, name, { tables: [], replication: { [center]: 1 }, durableWrites: false })
  onTestFinished(() => run(own.cql(`DROP KEYSPACE ${name}`)))
  await run(sync(own))
  expect(await run(sync(keyspace(cluster, name, { tables: [], replication: 3 })))).toEqual({ applied: [], skipped: [] })
  expect(await run(introspect(cluster, name))).toMatchObject({ durableWrites: false, replication: { [center]: '1' } })
})

describe('through a server that is slow to be ready', () => {
  async function slow(name, intercept) {
    const proxy = await proxiedCluster()
    onTestFinished(proxy.close)
    proxy.intercept = intercept
    const Slow = table(name, { columns: { id: cql.int(), v: cql.int() }, partitionKey: ['id'], indexes: { v: 'sai' } })
    await run(sync(keyspace(cluster, db.name, { tables: [] })))
    return keyspace(proxy.cluster, db.name, { tables: [Slow] })
  }

  it('waits for a new table, and runs no statement on the keyspace', async () => {
    const seen = []
    const probes = () => seen.filter((text) => text.startsWith('SELECT * FROM')).length
    const own = await slow('late', ({ cql: text }, forward) => {
      seen.push(text)
      return text.startsWith('SELECT * FROM') && probes() <= 3 ? replies.invalid('unconfigured table late') : forward()
    })
    await run(sync(own))
    expect([probes(), seen.filter((text) => text.includes('KEYSPACE'))]).toEqual([4, []])
  })

  it('says at its deadline what is not ready', async () => {
    const own = await slow('never', ({ cql: text }, forward) =>
      text.includes('IndexInfo') ? replies.rows([['name', 13]], []) : forward(),
    )
    expect(await failure(sync(own, { timeout: 8000 }))).toMatchObject({
      _tag: 'Timeout',
      message: expect.stringMatching(/_idx exists, but is still being built/),
    })
  })
})
