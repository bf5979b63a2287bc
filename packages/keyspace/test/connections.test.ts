import fc from 'fast-check'
import net from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { cql, createCluster, from, keyspace, pipe, run, table, where } from 'ringlet'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'
import { proxiedCluster, replies } from '../../../test/support/proxy.js'
import { tokenOfKey } from '../src/codec/token.js'
import { Latencies } from '../src/driver/latencies.js'

const Item = table('items', { columns: { p: cql.blob(), c: cql.int() }, partitionKey: ['p'], clustering: ['c'] })
const { db } = await useKeyspace({ tables: [Item] })
const key = { p: Uint8Array.of(1), c: 1 }
await run(db.insert(Item, key))

async function proxied(options) {
  const proxy = await proxiedCluster(options)
  onTestFinished(proxy.close)
  return { proxy, via: keyspace(proxy.cluster, db.name, { tables: [Item] }) }
}

describe('retries', () => {
  it('send the very same write, as often as the cluster allows', async () => {
    const { proxy, via } = await proxied({ retries: { attempts: 5, delay: 1 } })
    const bodies = []
    proxy.intercept = ({ frame }) => (bodies.push(frame.toString('hex', 9)), replies.writeTimeout())
    expect((await failure(via.insert(Item, key)))._tag).toBe('Timeout')
    expect(bodies).toEqual(Array(5).fill(bodies[0]))
  })

  it('end with the deadline, which keeps the doubt', async () => {
    const { proxy, via } = await proxied({ retries: { delay: 600_000 } })
    await run(via.insert(Item, key))
    proxy.intercept = replies.writeTimeout
    expect((await failure(via.insert(Item, key, { timeout: 500 }))).message).toContain('timeout of 500 ms')
  })

  it('give up on a node that keeps losing a statement', async () => {
    const { proxy, via } = await proxied({ retries: { attempts: 1 } })
    let sent = 0
    proxy.intercept = ({ frame }) => (sent++, replies.error(0x2500, 'unprepared', frame.subarray(9, 27)))
    expect((await failure(via.find(Item, key)))._tag).toBe('Unavailable')
    expect(sent).toBe(4)
  })

  it('leave a conditional write in doubt if it was agreed on and could not be committed', async () => {
    const late = { ...key, c: 2 }
    expect((await failure(db.insert(Item, late, { ifNotExists: true, consistency: 'three' })))._tag).toBe(
      'OutcomeUnknown',
    )
    expect(await run(db.find(Item, late, { consistency: 'serial' }))).toEqual(late)
  })
})

it('a call that gave up while its statement was prepared again does not write later', async () => {
  const { proxy, via } = await proxied()
  await run(via.insert(Item, key))
  const controller = new AbortController()
  proxy.intercept = ({ frame }) => {
    proxy.intercept = undefined
    controller.abort()
    return replies.error(0x2500, 'unprepared', frame.subarray(9, 27))
  }
  await failure(via.insert(Item, { ...key, c: 3 }, { signal: controller.signal }))
  await vi.waitFor(() => expect(proxy.cluster.metrics().queue.inFlight).toBe(0), 10_000)
  expect((await run(db.get(Item, { ...key, c: 3 })))._tag).toBe('None')
})

it('a bulk load leaves room for single reads', async () => {
  const { proxy, via } = await proxied({ maxInFlight: 8 })
  let release
  const released = new Promise((resolve) => (release = resolve))
  proxy.intercept = ({ cql }, forward) => (cql.startsWith('INSERT') ? released.then(forward) : forward())
  const rows = Array.from({ length: 200 }, (_, i) => ({ p: Uint8Array.of(2, i), c: 0 }))
  const load = run(via.insertAll(Item, rows))
  await vi.waitFor(() => expect(proxy.cluster.metrics().queue).toEqual({ inFlight: 4, waiting: 196 }), 10_000)
  expect(await run(via.find(Item, key))).toEqual(key)
  release()
  expect(await load).toEqual({ count: 200 })
})

it('a cluster that comes back is used again', async () => {
  const { proxy, via } = await proxied()
  await run(via.find(Item, key))
  proxy.accepting = false
  proxy.cut()
  await vi.waitFor(async () =>
    expect((await failure(via.find(Item, key))).message).toContain(`${proxy.address} (down)`),
  )
  await sleep(1000)
  proxy.accepting = true
  await vi.waitFor(() => run(via.find(Item, key)), 20_000)
})

it('the pool has the size and the TCP options that were given', async () => {
  const spies = ['setNoDelay', 'setKeepAlive', 'setTimeout'].map((name) => vi.spyOn(net.Socket.prototype, name))
  const cluster = createCluster({
    connectionsPerHost: 3,
    tcp: { noDelay: false, keepAlive: 7000, connectTimeout: 9000 },
  })
  onTestFinished(() => (vi.restoreAllMocks(), cluster.close()))
  await cluster.health({ timeout: 30_000 })
  expect(cluster.metrics().connections).toBe(3)
  expect(spies.map((spy) => spy.mock.lastCall)).toEqual([[false], [true, 7000], [9000]])
})

it.each([
  [{ retries: { attempts: 0 } }, 'retries.attempts'],
  [{ speculation: {} }, 'speculation.delay'],
  [{ connectionsPerHost: 1.5 }, 'connectionsPerHost'],
  [{ tcp: { connectTimeout: '5s' } }, 'tcp.connectTimeout'],
  [{ healthCheck: {} }, 'healthCheck.onChange'],
])('createCluster refuses %o', (options, name) => {
  expect(() => createCluster(options)).toThrow(name)
})

it('one definition serves 1,000 keyspaces, and each statement is prepared once', async () => {
  const { proxy } = await proxied()
  // Keyspaces share 256 counts of schema changes, so one by another test would have some tenants prepare again.
  proxy.passesEvents = false
  const tenants = Array.from({ length: 1000 }, (_, i) => keyspace(proxy.cluster, `tenant_${i}`, { tables: [Item] }))
  // Making so many takes the server minutes, so each tenant's statements are pointed at the one that is there.
  const prepared = []
  proxy.rewritesPrepare = (text) => (prepared.push(text), text.replace(/"tenant_\d+"/, `"${db.name}"`))
  for (let round = 0; round < 3; round++) {
    const found = await Promise.all(tenants.map((tenant) => run(tenant.find(Item, key))))
    expect(found).toEqual(Array(1000).fill(key))
  }
  expect([prepared.length, new Set(prepared).size]).toEqual([1000, 1000])
})

it('two clusters share no setting, connection or figure, and their writes keep their order', async () => {
  const [a, b] = [await proxied({ retries: { attempts: 1 } }), await proxied()]
  const p = Uint8Array.of(3)
  for (let c = 0; c < 20; c++) {
    await run(b.via.delete(Item, { p, c }))
    await run(a.via.insert(Item, { p, c }))
  }
  expect(await pipe(from(Item), where({ p }), b.via.count, run)).toBe(20)
  for (const { proxy, via } of [a, b]) {
    proxy.intercept = replies.unavailable
    await failure(via.find(Item, key))
    proxy.intercept = undefined
  }
  expect([a, b].map(({ proxy }) => proxy.cluster.metrics().retries)).toEqual([0, 2])
  await a.proxy.cluster.close()
  expect(await run(b.via.find(Item, key))).toEqual(key)
})

it("a key's token is the server's", async () => {
  const keys = fc.sample(fc.uint8Array({ minLength: 1, maxLength: 70, size: 'max' }), { seed: 7, numRuns: 200 })
  await run(
    db.insertAll(
      Item,
      keys.map((p) => ({ p, c: 9 })),
    ),
  )
  const rows = await run(db.cql('SELECT p, token(p) AS "token" FROM items'))
  expect(rows.length).toBeGreaterThan(190)
  expect(rows.map(({ p }) => tokenOfKey(p))).toEqual(rows.map(({ token }) => token))
})

it('a slow node is passed over, gets one trial in two seconds, and is taken back once it is fast', () => {
  const latencies = new Latencies()
  latencies.record('fast', 1, 0)
  latencies.record('near', 3, 0)
  latencies.record('slow', 50, 0)
  expect(['fast', 'near', 'slow', 'new'].map((node) => latencies.shuns(node, 10))).toEqual([false, false, true, false])
  latencies.record('fast', 1, 2100)
  expect([2100, 2101].map((now) => latencies.shuns('slow', now))).toEqual([false, true])
  latencies.record('slow', 2, 2102)
  expect(latencies.shuns('slow', 2103)).toBe(false)
})
