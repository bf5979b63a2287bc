import { setTimeout as pause } from 'node:timers/promises'
import { abortOn, allowFiltering, cql, from, gt, keyspace, limit, oneOf, orderBy, pageSize, pipe } from 'ringlet'
import { reverse, run, select, table, timeuuid, where } from 'ringlet'
import { describe, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'
import { int, proxiedCluster, replies } from '../../../test/support/proxy.js'

const Item = table('items', { columns: { p: cql.int(), c: cql.int() }, partitionKey: ['p'], clustering: ['c'] })
const Flag = table('flags', { columns: { id: cql.int(), flag: cql.boolean() }, partitionKey: ['id'] })
const Id = table('ids', { columns: { p: cql.int(), id: cql.timeuuid() }, partitionKey: ['p'], clustering: ['id'] })
const Cell = table('cells', {
  columns: { p: cql.int(), q: cql.text(), a: cql.int(), b: cql.int(), v: cql.int() },
  partitionKey: ['p', 'q'],
  clustering: ['a', 'b'],
  order: { a: 'desc' },
})
const tables = [Item, Flag, Id, Cell]
const { db, cluster, requests } = await useKeyspace({ tables })

const upTo = (length) => Array.from({ length }, (_, i) => i)
const items = (p) => pipe(from(Item), where({ p }))

async function fill(name, rows) {
  const insert = `INSERT INTO ${name} JSON ?;`
  for (let i = 0; i < rows.length; i += 200) {
    const texts = rows.slice(i, i + 200).map((row) => JSON.stringify(row))
    await run(db.cql(`BEGIN UNLOGGED BATCH ${insert.repeat(texts.length)} APPLY BATCH`, texts))
  }
}

async function collect(iterable, most = Infinity) {
  const got = []
  for await (const each of iterable) if (got.push(each) === most) break
  return got
}

async function paged(query, size) {
  const rows = []
  for (let cursor; cursor !== null;) {
    const page = await run(db.page(query, { size, cursor }))
    rows.push(...page.rows)
    cursor = page.next
  }
  return rows
}

await fill(
  'items',
  [12_000, 30, 700, 450].flatMap((count, p) => upTo(count).map((c) => ({ p, c }))),
)
await fill(
  'cells',
  upTo(900).map((v) => ({ p: v % 30, q: `q${v % 4}`, a: v % 7, b: v, v })),
)

describe('a read of many pages', () => {
  it('gives all 12,000 rows of a partition', async () => {
    expect((await run(db.all(items(0)))).map(({ c }) => c)).toEqual(upTo(12_000))
    expect(await run(db.count(items(0)))).toBe(12_000)
  })

  it('finds every one of a few filtered matches', async () => {
    await fill(
      'flags',
      upTo(400).map((id) => ({ id, flag: id % 97 === 0 })),
    )
    const rows = await collect(db.stream(pipe(from(Flag), where({ flag: true }), allowFiltering(), pageSize(2))))
    expect(rows.map(({ id }) => id).sort((a, b) => a - b)).toEqual([0, 97, 194, 291, 388])
  })

  it('goes on past an empty page that has a paging state', async ({ onTestFinished }) => {
    const proxy = await proxiedCluster()
    onTestFinished(() => proxy.close())
    const stubbed = keyspace(proxy.cluster, db.name, { tables })
    const query = pipe(items(1), select('c'))
    const firstPage = async () => (await run(stubbed.page(query, { size: 5 }))).rows
    for (const read of [() => run(stubbed.all(query)), () => collect(stubbed.stream(query)), firstPage]) {
      const pages = [[[int(1)]], [], [], [[int(2)]], []]
      proxy.intercept = async () => replies.rows([['c', 9]], pages.shift(), pages.length > 0 && Buffer.from('more'))
      expect(await read()).toEqual([{ c: 1 }, { c: 2 }])
    }
  })

  it('gives each row once when a page ends among rows that share a clustering prefix', async () => {
    await fill(
      'cells',
      upTo(25).map((b) => ({ p: -1, q: 'x', a: 1, b, v: 900 + b })),
    )
    expect((await paged(pipe(from(Cell), where({ p: -1, q: 'x' })), 10)).map(({ b }) => b)).toEqual(upTo(25))
  })

  it('keeps 30,000 ids of one process in the order they were made', async () => {
    const ids = upTo(30_000).map(() => timeuuid())
    await fill(
      'ids',
      ids.map((id) => ({ p: 1, id })),
    )
    expect((await run(db.all(pipe(from(Id), where({ p: 1 }))))).map(({ id }) => id)).toEqual(ids)
  })

  it('merges partitions that each take several requests', async () => {
    const query = pipe(items(oneOf([3, 1, 2])), orderBy({ c: 'desc' }))
    const rows = upTo(700).flatMap((c) => [30, 700, 450].flatMap((count, i) => (c < count ? [{ p: i + 1, c }] : [])))
    rows.reverse()
    expect(await run(db.all(query, { pageSize: 40 }))).toEqual(rows)
    expect(await paged(query, 171)).toEqual(rows)
  })
})

describe.each(['stream', 'batches'])('%s', (operation) => {
  const sent = async () => (await pause(200), requests.length)

  it('sends nothing until it is iterated, keeps one page ahead, and stops on break', async () => {
    requests.length = 0
    const iterable = db[operation](items(0), { pageSize: 10 })
    expect(await sent()).toBe(0)
    for await (const first of iterable) {
      expect([first].flat()[0]).toEqual({ p: 0, c: 0 })
      await expect.poll(() => requests.length, { timeout: 20_000 }).toBe(2)
      break
    }
    expect(await sent()).toBe(2)
  })

  it('throws Aborted at the next step after an abort', async () => {
    const controller = new AbortController()
    const iterator = db[operation](pipe(items(0), pageSize(10), abortOn(controller.signal)))[Symbol.asyncIterator]()
    await iterator.next()
    controller.abort()
    await expect(iterator.next()).rejects.toMatchObject({ _tag: 'Aborted' })
    expect(await iterator.next()).toEqual({ done: true, value: undefined })
  })

  it('begins again each time it is iterated', async () => {
    const iterable = db[operation](items(1))
    expect([(await collect(iterable)).flat().length, (await collect(iterable)).flat().length]).toEqual([30, 30])
  })

  it('throws for an illegal query only when it is iterated', async () => {
    const iterable = db[operation](pipe(from(Item), where({ c: 1 })))
    await expect(collect(iterable)).rejects.toMatchObject({ _tag: 'IllegalQuery' })
  })
})

describe('a cursor', () => {
  const falling = pipe(items(1), reverse())
  const cursorOf = async (query, source = db) => (await run(source.page(query, { size: 3 }))).next
  const refusal = (query, cursor, source = db) => failure(source.page(query, { size: 3, cursor }))

  it('is safe in a URL, and keeps a descending order', async () => {
    expect(await cursorOf(falling)).toMatch(/^[\w-]+$/)
    expect((await paged(falling, 7)).map(({ c }) => c)).toEqual(upTo(30).reverse())
  })

  it.each([
    ['the other order', falling, items(1)],
    ['another partition', items(1), items(2)],
    ['another filter', items(1), pipe(items(1), where({ c: gt(0) }))],
    ['another limit', pipe(items(1), limit(9)), pipe(items(1), limit(10))],
    ['another table', from(Item), from(Cell)],
    ['other merged partitions', pipe(items(oneOf([1, 2])), reverse()), pipe(items(oneOf([1, 3])), reverse())],
    ['other values of raw CQL', ...[1, 2].map((p) => db.cql('SELECT c FROM items WHERE p = ?', [p]))],
  ])('is refused for %s', async (_, query, other) => {
    expect((await refusal(other, await cursorOf(query)))._tag).toBe('InvalidCursor')
  })

  it('is refused with no request if it is damaged anywhere, cut, huge or no text', async () => {
    const good = await cursorOf(falling)
    const damaged = [...good].map((letter, i) => good.slice(0, i) + (letter === 'A' ? 'B' : 'A') + good.slice(i + 1))
    requests.length = 0
    for (const cursor of [...damaged, good.slice(0, -1), `${good}A`, 'é'.repeat(50), 'A'.repeat(2 ** 20), 7, [good]]) {
      expect((await refusal(falling, cursor))._tag).toBe('InvalidCursor')
    }
    expect(requests).toEqual([])
  })

  it('works wherever the secret is the same, and nowhere else', async () => {
    const server = (cursorSecret) => keyspace(cluster, db.name, { tables, cursorSecret })
    const cursor = await cursorOf(falling, server('one'))
    expect((await run(server('one').page(falling, { size: 1, cursor }))).rows).toEqual([{ p: 1, c: 26 }])
    expect((await refusal(falling, cursor, server('two'))).message).not.toContain('cursorSecret')
    expect((await refusal(falling, cursor)).message).toContain('set one for several servers')
  })

  it('loses no row when those before it are deleted', async () => {
    await fill(
      'items',
      [8, 9].flatMap((p) => upTo(6).map((c) => ({ p, c }))),
    )
    const query = pipe(items(oneOf([8, 9])), orderBy({ c: 'asc' }))
    const cursor = await cursorOf(query)
    await run(db.cql('DELETE FROM items WHERE p = 8 AND c <= 1'))
    expect((await run(db.page(query, { size: 1, cursor }))).rows).toEqual([{ p: 9, c: 1 }])
  })
})

describe('a scan', () => {
  const sorted = (rows) => rows.map(({ v }) => v).sort((a, b) => a - b)
  const everything = async () => sorted(await run(db.all(from(Cell))))

  it.each([1, 4, 1000])('visits every row of a composite key once, %i ranges at a time', async (concurrency) => {
    expect(sorted(await collect(db.scan(Cell, { concurrency, pageSize: 7 })))).toEqual(await everything())
  })

  it.each([4, 5000])('goes on from its position in a new scan, with pages of %i', async (pageSize) => {
    const rows = []
    for (let resume, more = true; more;) {
      const scan = db.scan(Cell, { resume, pageSize })
      const part = await collect(scan, 53)
      rows.push(...part)
      ;[resume, more] = [scan.position, part.length > 0]
    }
    expect(sorted(rows)).toEqual(await everything())
  })

  it('goes on where it stands when it is iterated again', async () => {
    const scan = db.scan(Cell)
    expect(sorted([...(await collect(scan, 101)), ...(await collect(scan))])).toEqual(await everything())
  })

  it('refuses a position that is damaged or from another table', async () => {
    for (const resume of ['', 'nonsense', db.scan(Cell).position.slice(0, -2), db.scan(Item).position]) {
      await expect(collect(db.scan(Cell, { resume }))).rejects.toMatchObject({ _tag: 'InvalidCursor' })
    }
  })

  it('stops on abort', async () => {
    const controller = new AbortController()
    const iterator = db.scan(Cell, { signal: controller.signal })[Symbol.asyncIterator]()
    await iterator.next()
    controller.abort()
    await expect(iterator.next()).rejects.toMatchObject({ _tag: 'Aborted' })
  })

  it('stands before a row that it fails on, so that a resumed scan reports it', async () => {
    await fill('flags', [{ id: -1, flag: null }])
    const scan = db.scan(Flag)
    await expect(collect(scan)).rejects.toMatchObject({ _tag: 'DecodeError' })
    const errors = []
    await collect(db.scan(Flag, { resume: scan.position, onInvalidRow: (error) => errors.push(error.key) }))
    expect(errors).toEqual([{ id: -1 }])
  })

  it('misses no row on resuming, when those that it gave have been deleted', async () => {
    const before = await everything()
    const scan = db.scan(Cell)
    const given = await collect(scan, 200)
    for (const row of given) await run(db.delete(Cell, row))
    expect(sorted([...given, ...(await collect(db.scan(Cell, { resume: scan.position })))])).toEqual(before)
  })
})
