import {
  change,
  changeset,
  cql,
  createCluster,
  from,
  insertInto,
  keyspace,
  onlyIf,
  pipe,
  remove,
  run,
  set,
  table,
  where,
} from 'ringlet'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Account = table('accounts', {
  columns: { bank: cql.int(), id: cql.int(), balance: cql.int(), marks: cql.set(cql.int()), version: cql.bigint() },
  partitionKey: ['bank'],
  clustering: ['id'],
  lock: 'version',
})
const { db, requests } = await useKeyspace({ tables: [Account] })

let banks = 0
const open = (balance = 0) => run(db.insert(Account, { bank: ++banks, id: 1, balance }))
const withBalance = (account, balance) => pipe(changeset(Account, account), change({ balance }))
const row = ({ bank, id }) => pipe(from(Account), where({ bank, id }))

afterEach(() => vi.restoreAllMocks())

describe('a table with a lock', () => {
  it('counts versions from 1, with one conditional request for a loaded row', async () => {
    const account = await open()
    requests.length = 0
    const updated = await run(db.update(withBalance(account, 5)))
    expect([account.version, updated]).toEqual([1n, { ...account, balance: 5, version: 2n }])
    expect(requests.map(({ cql: text }) => text)).toEqual([expect.stringMatching(/ IF "version" = \?$/)])
    expect(await run(db.find(Account, account))).toEqual(updated)
  })

  it('refuses a stale update, delete or second insert, with the whole row as it is', async () => {
    const stale = await open()
    const current = await run(db.update(withBalance(stale, 5)))
    const tasks = [
      db.update(withBalance(stale, 6)),
      db.delete(Account, stale),
      db.insert(Account, stale),
      db.execute(pipe(row(stale), set({ balance: 6 }), onlyIf({ version: 1n }))),
    ]
    for (const task of tasks) expect(await failure(task)).toMatchObject({ _tag: 'NotApplied', current })
    await run(db.delete(Account, current))
    expect(await failure(db.update(withBalance(current, 7)))).toMatchObject({ _tag: 'NotApplied', current: null })
  })

  it('moves the version on writes that name none, and keeps their own conditions', async () => {
    const account = await open()
    await Promise.all([1, 2, 3].map((balance) => run(db.execute(pipe(row(account), set({ balance }))))))
    expect(await failure(db.execute(pipe(row(account), set({ balance: 9 }), onlyIf({ balance: 0 }))))).toMatchObject({
      _tag: 'NotApplied',
      current: { version: 4n },
    })
    const missing = { bank: account.bank, id: 2 }
    expect((await failure(db.update(withBalance(missing, 1), { ifExists: true })))._tag).toBe('NotApplied')
    await run(db.delete(Account, missing))
    expect(await run(db.deleteAll(pipe(from(Account), where({ bank: account.bank }))))).toEqual({ count: 1 })
  })

  it('takes a row from before the lock for version 0', async () => {
    await run(db.cql('INSERT INTO accounts (bank, id, balance) VALUES (-1, 1, 0)'))
    const old = await run(db.find(Account, { bank: -1, id: 1 }))
    expect([old.version, (await run(db.update(withBalance(old, 1)))).version]).toEqual([0n, 1n])
    expect((await failure(db.update(withBalance(old, 2))))._tag).toBe('NotApplied')
  })

  it('keeps the version for as long as the row, when an update has a TTL', async () => {
    const account = await open()
    await run(db.update(pipe(changeset(Account, account), change({ marks: new Set([1]) })), { ttl: 1 }))
    await expect.poll(() => run(db.find(Account, account)), { timeout: 10_000 }).toEqual({ ...account, version: 2n })

    const brief = await run(db.insert(Account, { bank: ++banks, id: 1, balance: 0 }, { ttl: 1 }))
    await db.update(withBalance(brief, 1), { ttl: 1 })()
    await expect.poll(() => run(db.exists(row(brief))), { timeout: 10_000 }).toBe(false)
  })

  it('refuses writes through another definition of the table', async () => {
    const twin = table('accounts', { columns: Account.columns, partitionKey: ['bank'], clustering: ['id'] })
    const values = { bank: 0, id: 0, balance: 0, version: 1n }
    for (const task of [
      db.insert(twin, values),
      db.insertAll(twin, [values]),
      db.delete(twin, values),
      db.truncate(twin),
    ]) {
      expect((await failure(task)).message).toContain('this is another definition of it')
    }
  })

  it('makes a batch all or nothing', async () => {
    const first = await open(10)
    const second = await run(db.insert(Account, { bank: first.bank, id: 2, balance: 0 }))
    const transfer = db.batch([withBalance(first, 7), withBalance(second, 3)])
    await run(transfer)
    expect((await failure(transfer))._tag).toBe('NotApplied')
    expect(
      (await run(db.all(pipe(from(Account), where({ bank: first.bank }))))).map(({ balance, version }) => [
        balance,
        version,
      ]),
    ).toEqual([
      [7, 2n],
      [3, 2n],
    ])
  })

  it.each([
    [
      'a range delete',
      () => db.execute(pipe(from(Account), where({ bank: 1 }), remove())),
      'each write must name exactly one row',
    ],
    ['a timestamp', () => db.insert(Account, { bank: 0, id: 0, balance: 0 }, { timestamp: 1n }), 'Remove timestamp()'],
    [
      'a new version',
      () => db.execute(pipe(row({ bank: 0, id: 0 }), set({ version: 9n }))),
      'accounts.version is the lock',
    ],
    [
      'a batch of two partitions',
      () => db.batch([0, -2].map((bank) => insertInto(Account, { bank, id: 0, balance: 0 }))),
      'one partition of one table',
    ],
  ])('refuses %s', async (_, task, words) => {
    expect(await failure(task())).toMatchObject({ _tag: 'IllegalQuery', message: expect.stringContaining(words) })
  })

  it('loses none of 20 racing increments that retry', async () => {
    const account = await open()
    const cluster = createCluster()
    onTestFinished(cluster.close)
    const clients = [db, keyspace(cluster, db.name, { tables: [Account] })]
    // A write in doubt may have landed, so each racer leaves a mark by which it knows its own.
    async function increment(mark) {
      const client = clients[mark % 2]
      for (;;) {
        const { right: seen } = await client.find(Account, account, { consistency: 'localSerial' })()
        if (seen?.marks.has(mark)) return
        if (seen === undefined) continue
        const { left } = await pipe(
          withBalance(seen, seen.balance + 1),
          change({ marks: new Set([...seen.marks, mark]) }),
          client.update,
        )()
        if (left === undefined) return
        expect(['NotApplied', 'OutcomeUnknown']).toContain(left._tag)
      }
    }
    await Promise.all(Array.from({ length: 20 }, (_, mark) => increment(mark)))
    expect(await run(db.find(Account, account))).toMatchObject({ balance: 20, version: 21n })
  })

  it.each([-1000, 1000])("keeps the order of writes with the client's clock %i ms off", async (skew) => {
    const now = Date.now
    vi.spyOn(Date, 'now').mockImplementation(() => now() + skew)
    for (let i = 0; i < 100; i++) {
      const account = await open(9)
      await run(db.execute(pipe(row(account), set({ balance: 1 }), onlyIf({ balance: 9 }))))
      await run(db.execute(pipe(row(account), set({ marks: new Set([i]) }))))
      expect(await run(db.find(Account, account))).toMatchObject({ balance: 1, marks: new Set([i]) })
    }
  })
})

it.each([
  [{ lock: 'name' }, 't.name is the lock, which must be an int or a bigint'],
  [{ lock: 'nope' }, 't has no column nope for its lock'],
  [{ unique: ['id'] }, "t.id can't be unique, since it is static, the lock or in the key"],
  [{ unique: ['tags'] }, "t.tags can't be unique, which takes a single value"],
])('a table refuses %o', (parts, words) => {
  expect(() =>
    table('t', {
      columns: { id: cql.int(), name: cql.text(), tags: cql.set(cql.int()) },
      partitionKey: ['id'],
      ...parts,
    }),
  ).toThrow(words)
})
