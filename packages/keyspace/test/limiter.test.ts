import { cql, createCluster, from, increment, keyspace, pipe, run, set, table, where } from 'ringlet'
import { expect, it, onTestFinished } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'
import { proxiedCluster } from '../../../test/support/proxy.js'

const Item = table('items', { columns: { p: cql.int(), c: cql.int() }, partitionKey: ['p'], clustering: ['c'] })
const Hits = table('hits', { columns: { id: cql.int(), n: cql.counter() }, partitionKey: ['id'] })
const tables = [Item, Hits]
const { db } = await useKeyspace({ tables })

it('a burst of 20,000 calls all land', async () => {
  const cluster = createCluster()
  onTestFinished(cluster.close)
  const own = keyspace(cluster, db.name, { tables })
  await Promise.all(Array.from({ length: 20_000 }, (_, c) => run(own.insert(Item, { p: 1, c }))))
  expect(await pipe(from(Item), where({ p: 1 }), db.count, run)).toBe(20_000)
})

it('a call that finds the queue full, or gives up in it, is known not to have been sent', async () => {
  const proxy = await proxiedCluster({ maxInFlight: 1, maxQueued: 1 })
  onTestFinished(proxy.close)
  const own = keyspace(proxy.cluster, db.name, { tables })
  const hit = (options) => own.execute(pipe(from(Hits), where({ id: 1 }), set({ n: increment() })), options)
  await run(hit())

  let release
  const gate = new Promise((resolve) => (release = resolve))
  proxy.intercept = (_, forward) => gate.then(forward)
  const [held, impatient] = [run(hit()), failure(hit({ timeout: 50 }))]
  expect((await failure(hit()))._tag).toBe('Overloaded')
  expect((await impatient)._tag).toBe('Timeout')

  const patient = run(hit())
  release()
  await Promise.all([held, patient])
  await run(hit())
  expect(await run(db.find(Hits, { id: 1 }))).toEqual({ id: 1, n: 4n })
})
