import { cql, createCluster, from, keyspace, pipe, run, table, udt, where } from 'ringlet'
import { sync } from 'ringlet/migrate'
import { afterAll, expect, it } from 'vitest'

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
