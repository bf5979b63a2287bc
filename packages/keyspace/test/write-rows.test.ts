import { append, change, changeset, cql, forceChange, from, gt, ifExists, ifNotExists, insertInto } from 'ringlet'
import { between, keyspace, ne, onlyIf, pipe, remove, run, select, set, table, timestamp, ttl } from 'ringlet'
import { ttlOf, where, writetimeOf } from 'ringlet'
import { setTimeout as sleep } from 'node:timers/promises'
import { beforeEach, describe, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Item = table('items', {
  columns: {
    p: cql.int(),
    c: cql.int(),
    title: cql.text(),
    n: cql.int().nullable(),
    s: cql.text().nullable(),
    xs: cql.list(cql.int()),
  },
  partitionKey: ['p'],
  clustering: ['c'],
  static: ['s'],
})
const Brief = table('briefs', {
  columns: { id: cql.int(), v: cql.text().nullable(), tags: cql.set(cql.text()) },
  partitionKey: ['id'],
  options: { defaultTtl: 1000 },
})
const Reading = table('readings', {
  columns: { p: cql.int(), day: cql.bucket('at', 'day'), at: cql.timestamp(), v: cql.int() },
  partitionKey: ['p', 'day'],
  clustering: ['at'],
})
const Note = table('notes', {
  columns: {
    id: cql.int(),
    v: cql.int().nullable(),
    createdAt: cql.timestamp({ auto: true }),
    updatedAt: cql.timestamp({ auto: 'update' }),
  },
  partitionKey: ['id'],
})
const tables = [Item, Brief, Reading, Note]
const { db, cluster, requests } = await useKeyspace({ tables })

let p = 0
beforeEach(() => void p++)
const item = (c) => pipe(from(Item), where({ p, c }))
const partition = (of = Item) => pipe(from(of), where({ p }))
const seed = (...cs) => Promise.all(cs.map((c) => run(db.insert(Item, { p, c, title: 'old', n: c }))))
const left = async () => (await run(db.all(partition()))).map(({ c }) => c)
const edit = (data, changes, of = Item) => pipe(changeset(of, data), change(changes))
async function sent(task) {
  requests.length = 0
  await run(task)
  return requests.map(({ cql }) => cql.replace(`"${db.name}".`, ''))
}

describe('an update', () => {
  it('writes only what changed, and reads nothing', async () => {
    const [row] = await seed(1)
    await run(db.update(edit(row, { n: 7 })))
    expect(await sent(db.update(edit(row, { title: 'new', n: 1 })))).toEqual([
      'UPDATE "items" SET "title" = ? WHERE "p" = ? AND "c" = ?',
    ])
    expect(await run(db.find(Item, row))).toEqual({ ...row, title: 'new', n: 7 })
  })

  it('makes no request when nothing changed, unless a change is forced', async () => {
    const [row] = await seed(1)
    expect(await sent(db.update(edit(row, { title: 'old', xs: [], n: undefined, c: 1 })))).toEqual([])
    expect(await run(db.update(changeset(Item, row)))).toEqual(row)
    expect(await sent(db.update(pipe(changeset(Item, row), forceChange('title', 'old'))))).toHaveLength(1)
  })

  it('refuses a changed key with the way out, and a missing one', async () => {
    const [row] = await seed(1)
    const moved = await failure(db.update(edit(row, { c: 2, n: 5 })))
    expect(moved.changeset.errors).toMatchObject([{ path: ['c'], code: 'key_change' }])
    expect(moved.message).toContain('Insert a row with the new key')
    expect((await failure(db.update(edit({ p }, { n: 5 })))).changeset.errors).toMatchObject([{ path: ['c'] }])
    expect(await run(db.all(partition()))).toEqual([row])
  })

  it('gives the fields that it knows, and takes a key from the changes', async () => {
    await seed(1)
    expect(await run(db.update(edit({ p, c: 1 }, { n: null, xs: append([1]) })))).toEqual({ p, c: 1, n: null })
    expect(await run(db.update(edit({ p, c: undefined }, { c: 1, n: 3 })))).toEqual({ p, c: 1, n: 3 })
    expect(await run(db.find(Item, { p, c: 1 }))).toMatchObject({ n: 3, xs: [1] })
  })

  it('of a missing row can leave one that only onInvalidRow reads past', async () => {
    await seed(1)
    await run(db.update(edit({ p, c: 2 }, { n: 5 })))
    const error = await failure(db.all(partition()))
    expect(error).toMatchObject({ _tag: 'DecodeError', key: { p, c: 2 }, column: 'title' })
    expect(error.message).toContain('onInvalidRow')
    expect(await run(db.all(partition(), { onInvalidRow: () => undefined }))).toMatchObject([{ c: 1 }])
  })

  it('writes statics by the partition key alone', async () => {
    const [row] = await seed(1, 2)
    const statics = ['UPDATE "items" SET "s" = ? WHERE "p" = ?']
    expect(await sent(db.update(edit(row, { s: 'a' })))).toEqual(statics)
    expect(await sent(db.update(edit({ p }, { s: 'b' }), { onlyIf: { s: 'a' } }))).toHaveLength(1)
    expect(await sent(db.execute(pipe(partition(), set({ s: 'c' }))))).toEqual(statics)
    await run(db.update(edit(row, { s: 'd' }), { onlyIf: { n: 1 } }))
    expect(await run(db.all(partition()))).toMatchObject([{ s: 'd' }, { s: 'd' }])
  })
})

describe('an insert', () => {
  it.each([[{}], [{ v: null, tags: new Set() }]])('of a key and %o makes a row', async (rest) => {
    const row = await run(db.insert(Brief, { id: p, ...rest }))
    expect(await run(db.find(Brief, { id: p }))).toEqual(row)
  })

  it('can be sent at consistency any, which a read refuses', async () => {
    await sent(db.insert(Brief, { id: p }, { consistency: 'any' }))
    expect(requests).toMatchObject([{ consistency: 'any' }])
    expect((await failure(db.get(Brief, { id: p }, { consistency: 'any' })))._tag).toBe('InvalidValue')
  })

  it('is refused with its size when it is too large, and the connection lives on', async () => {
    const limit = 16 * 1024 * 1024
    requests.length = 0
    const error = await failure(db.insert(Brief, { id: p, v: 'x'.repeat(limit) }))
    expect(error._tag).toBe('TooLarge')
    expect(error.bytes).toBeGreaterThan(limit)
    expect(error.message).toContain(`${error.bytes} bytes`)
    expect(requests).toEqual([])
    await run(db.insert(Brief, { id: p, v: 'x'.repeat(1024 * 1024) }))
  })
})

describe('a delete', () => {
  it('takes a row, a range or a partition', async () => {
    const [row] = await seed(1, 2, 3, 4, 5)
    await run(db.delete(Item, row))
    await run(db.execute(pipe(item(gt(3)), remove())))
    expect(await left()).toEqual([2, 3])
    expect((await failure(db.delete(Item, { p })))._tag).toBe('InvalidValue')
    await run(db.execute(pipe(partition(), remove())))
    expect(await left()).toEqual([])
  })

  it('finds the buckets of a row and of a range', async () => {
    const at = (hours) => new Date(Date.UTC(2024, 0, 1, hours))
    await run(
      db.insertAll(
        Reading,
        [0, 12, 24, 36, 48, 60, 72].map((v) => ({ p, at: at(v), v })),
      ),
    )
    const during = (start, end) => pipe(partition(Reading), where({ at: between(at(start), at(end)) }))
    await run(db.update(edit({ p, at: at(60) }, { v: 61 }, Reading)))
    await run(db.delete(Reading, { p, at: at(0) }))
    await run(db.execute(pipe(during(20, 50), remove())))
    await run(db.execute(pipe(partition(Reading), where({ day: at(72) }), remove())))
    expect((await run(db.all(during(0, 99)))).map(({ v }) => v)).toEqual([12, 61])
  })
})

describe('time', () => {
  const brief = () => pipe(from(Brief), where({ id: p }))
  const cell = async () =>
    (await run(db.all(pipe(brief(), select('v', { left: ttlOf('v'), at: writetimeOf('v') })))))[0]
  const lasting = keyspace(cluster, db.name, { tables, write: { ttl: 5000 } })

  it.each([
    ['the table', 1, () => db.insert(Brief, { id: p, v: 'a' })],
    ['the keyspace', 5, () => lasting.insert(Brief, { id: p, v: 'a' })],
    ['the keyspace, in an update', 5, () => lasting.update(edit({ id: p }, { v: 'a' }, Brief))],
    [
      'the keyspace, in a batch',
      5,
      () => lasting.batch([pipe(brief(), remove()), insertInto(Brief, { id: p, v: 'a' })]),
    ],
    ['the keyspace, in a bulk load', 5, () => lasting.insertAll(Brief, [{ id: p, v: 'a' }])],
    ['a step', 2, () => lasting.execute(pipe(brief(), set({ v: 'a' }), ttl(2000)))],
    ['an option', 3, () => lasting.execute(pipe(brief(), set({ v: 'a' }), ttl(2000)), { ttl: 3000 })],
    ['a batch', 3, () => db.batch([pipe(brief(), remove()), insertInto(Brief, { id: p, v: 'a' })], { ttl: 3000 })],
  ])('to live comes from %s', async (_, thousands, write) => {
    await run(write())
    expect(Math.round((await cell()).left / 1000)).toBe(thousands)
  })

  it('to live of 0 overrides both defaults, and a bad one is refused', async () => {
    await run(lasting.insert(Brief, { id: p, v: 'a' }, { ttl: 0 }))
    for (const bad of [-1, 1.5, null, '5'])
      expect((await failure(db.insert(Brief, { id: p }, { ttl: bad })))._tag).toBe('InvalidValue')
    expect(await cell()).toMatchObject({ v: 'a', left: null })
  })

  it('of a write decides which wins', async () => {
    await run(db.insert(Brief, { id: p, v: 'later' }, { timestamp: new Date(2000), ttl: 60 }))
    await run(db.execute(pipe(brief(), set({ v: 'sooner' }), timestamp(1_999_999n))))
    await run(db.delete(Brief, { id: p }, { timestamp: new Date(1000) }))
    expect(await cell()).toMatchObject({ v: 'later', at: 2_000_000n })
  })

  it('to live of an update spares a required updated-at, which would take the row with it', async () => {
    await run(db.update(edit(await run(db.insert(Note, { id: p })), { v: 1 }, Note), { ttl: 1000 }))
    const lives = select('id', { created: ttlOf('createdAt'), updated: ttlOf('updatedAt') })
    expect(await run(db.all(pipe(from(Note), where({ id: p }), lives)))).toEqual([
      { id: p, created: null, updated: null },
    ])
  })

  it('fills created-at once, and updated-at on every kind of update', async () => {
    let row = await run(db.insert(Note, { id: p, v: 0 }))
    const note = pipe(from(Note), where({ id: p }), set({ v: 9 }))
    expect(await sent(db.update(edit(row, { v: 0 }, Note)))).toEqual([])
    for (const write of [
      db.execute(note),
      db.batch([note]),
      db.updateAll(note),
      db.update(edit(row, { v: 1 }, Note)),
    ]) {
      await sleep(2)
      const given = await run(write)
      const stored = await run(db.find(Note, row))
      expect(stored.createdAt).toEqual(row.createdAt)
      expect(+stored.updatedAt).toBeGreaterThan(+row.updatedAt)
      if (given?.id) expect(given).toEqual(stored)
      row = stored
    }
    await run(db.update(edit(row, { v: 2, updatedAt: new Date(5) }, Note)))
    expect((await run(db.find(Note, row))).updatedAt).toEqual(new Date(5))
  })
})

describe('a condition', () => {
  it('keeps the first of two inserts, and shows it to the second', async () => {
    const row = await run(db.insert(Item, { p, c: 1, title: 'first' }, { ifNotExists: true }))
    const second = insertInto(Item, { p, c: 1, title: 'second' })
    const texts = []
    for (const task of [
      db.execute(pipe(second, ttl(5), ifNotExists())),
      db.execute(pipe(second, ifNotExists(), ttl(5))),
      db.insert(edit(undefined, { p, c: 1, title: 'second' }), { ifNotExists: true, ttl: 5 }),
    ]) {
      const error = await failure(task)
      expect([error._tag, error.current]).toEqual(['NotApplied', row])
      texts.push(requests.at(-1).cql)
    }
    expect(new Set(texts).size).toBe(1)
    expect(await run(db.find(Item, row))).toEqual(row)
  })

  it('on a missing row leaves the table empty, through each operation', async () => {
    const write = pipe(item(1), set({ title: 'a' }))
    for (const task of [
      db.execute(pipe(write, ifExists())),
      db.execute(write, { ifExists: true }),
      db.prepare(pipe(write, ifExists()))({}),
      db.batch([pipe(write, ifExists())]),
      db.update(edit({ p, c: 1 }, { title: 'a' }), { ifExists: true }),
      db.update(edit({ p, c: 1 }, { title: 'a' }), { onlyIf: { n: 1 } }),
      db.delete(Item, { p, c: 1 }, { ifExists: true }),
    ])
      expect(await failure(task)).toMatchObject({ _tag: 'NotApplied', current: null })
    expect(await run(db.updateAll(pipe(write, ifExists())))).toEqual({ count: 0 })
    expect(await left()).toEqual([])
  })

  it('that fails gives the columns that it asked about', async () => {
    const [row] = await seed(1)
    expect((await failure(db.delete(Item, row, { onlyIf: { n: gt(1), xs: [1] } }))).current).toEqual({ n: 1, xs: [] })
    expect((await failure(db.execute(pipe(item(1), set({ n: 2 }), onlyIf({ n: null }))))).current).toEqual({ n: 1 })
    await run(db.execute(pipe(item(1), remove(), onlyIf({ n: ne(2), s: null }))))
    expect(await left()).toEqual([])
  })

  it('is never dropped for being empty or undefined, nor combined with a timestamp', async () => {
    const [row] = await seed(1)
    for (const conditions of [{}, { n: undefined }, null]) await failure(db.delete(Item, row, { onlyIf: conditions }))
    expect((await failure(db.delete(Item, row, { ifExists: true, timestamp: 1n }))).message).toContain(
      'Remove timestamp()',
    )
    expect(await left()).toEqual([1])
  })
})
