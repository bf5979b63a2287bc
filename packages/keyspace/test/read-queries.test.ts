import { after, allowFiltering, at, avgOf, before, between, contains, containsKey, countOf, cql } from 'ringlet'
import { distinct, from, groupBy, gt, gte, hasEntry, limit, lt, lte, maxOf, maxTimeuuid, minOf } from 'ringlet'
import { minTimeuuid, nearest, oneOf, orNull, pipe, reverse, run, select, similarityOf, startingAt } from 'ringlet'
import { sumOf, table, tokenOf, ttlOf, upTo, valuesAt, view, where, whereToken, within, writetimeOf } from 'ringlet'
import { describe, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Sale = table('sales', {
  columns: {
    shop: cql.text(),
    id: cql.int(),
    owner: cql.text().nullable(),
    n: cql.int().nullable(),
    big: cql.bigint().nullable(),
    price: cql.decimal().nullable(),
    weight: cql.float().nullable(),
  },
  partitionKey: ['shop'],
  clustering: ['id'],
  order: { id: 'desc' },
  static: ['owner'],
})
const Hit = table('hits', {
  columns: { p: cql.int(), c: cql.int(), n: cql.counter() },
  partitionKey: ['p'],
  clustering: ['c'],
})
const Doc = table('docs', {
  columns: {
    id: cql.int(),
    rank: cql.int(),
    kind: cql.text(),
    tags: cql.set(cql.text()),
    meta: cql.map(cql.text(), cql.int()),
    embedding: cql.vector(2).nullable(),
  },
  partitionKey: ['id'],
  indexes: {
    rank: 'sai',
    kind: 'legacy',
    tags: 'sai',
    embedding: 'sai',
    meta: [
      { using: 'sai', on: 'keys' },
      { using: 'sai', on: 'entries' },
    ],
  },
})
const Event = table('events', {
  columns: { p: cql.int(), id: cql.timeuuid(), name: cql.text().nullable(), note: cql.text().nullable() },
  partitionKey: ['p'],
  clustering: ['id'],
  order: { id: 'desc' },
})
const EventByName = view(Event, 'events_by_name', { partitionKey: ['name'], clustering: ['id', 'p'], columns: [] })
const Reading = table('readings', {
  columns: { p: cql.int(), day: cql.bucket('at', 'day'), at: cql.timestamp(), v: cql.int() },
  partitionKey: ['p', 'day'],
  clustering: ['at'],
  order: { at: 'desc' },
})
const { db, requests } = await useKeyspace({ tables: [Sale, Hit, Doc, Event, EventByName, Reading] })

const all = (subject, ...steps) => run(db.all(pipe(from(subject), ...steps)))
const column = async (field, ...read) => (await all(...read)).map((row) => row[field])
const day = (n) => new Date(Date.UTC(2024, 0, n, 12))
const instant = day(1)
const [earlier, later] = [-1, 1].map((ms) => new Date(instant.getTime() + ms))
const ids = [maxTimeuuid(earlier), minTimeuuid(instant), maxTimeuuid(instant), minTimeuuid(later)]

const sale = { shop: 'a', owner: 'Ada', n: 2_000_000_000, big: 2n ** 63n - 1n }
await run(db.insert(Sale, { ...sale, id: 1, price: '0.10', weight: 1 }, { ttl: 5000, timestamp: 77n }))
await run(db.insert(Sale, { ...sale, id: 2, price: '0.25', weight: 2 }))
await run(db.insert(Sale, { shop: 'a', id: 3 }))
await run(db.cql("UPDATE sales SET owner = 'Bo' WHERE shop = 'bare'"))
for (const n of [1, 2]) await run(db.cql('UPDATE hits SET n = n + ? WHERE p = 1 AND c = ?', [BigInt(n), n]))
for (const [i, id] of ids.entries()) await run(db.insert(Event, { p: 1, id, name: i < 2 ? 'early' : null, note: 'x' }))
for (const v of [1, 2, 5]) await run(db.insert(Reading, { p: 1, at: day(v), v }))
for (let id = 0; id < 12; id++) {
  const embedding = id === 11 ? null : [Math.cos(id / 4), Math.sin(id / 4)]
  const [tags, meta] = [new Set([`t${id % 4}`]), new Map([[`k${id % 6}`, id]])]
  await run(db.insert(Doc, { id, rank: id * 10, kind: id % 5 ? 'plain' : 'rare', tags, meta, embedding }))
}

describe('computed columns', () => {
  const totalsOf = (field) =>
    select({ n: countOf(field), sum: sumOf(field), avg: avgOf(field), min: minOf(field), max: maxOf(field) })

  it.each([
    ['n', 4_000_000_000n, 2_000_000_000, 2_000_000_000, 2_000_000_000, 0n],
    ['big', 2n ** 64n - 2n, 2 ** 63, sale.big, sale.big, 0n],
    ['price', '0.35', '0.175', '0.10', '0.25', '0'],
    ['weight', 3, 1.5, 1, 2, 0],
  ])('fold %s exactly, and fold nothing to null or zero', async (field, sum, avg, min, max, zero) => {
    for (const shop of ['a', oneOf(['a', 'bare'])]) {
      expect(await all(Sale, where({ shop }), totalsOf(field))).toEqual([{ n: 2, sum, avg, min, max }])
    }
    for (const filter of [{ shop: 'none' }, { shop: 'bare' }, { shop: 'a', id: 3 }, { shop: oneOf([]) }]) {
      expect(await all(Sale, where(filter), totalsOf(field))).toEqual([
        { n: 0, sum: zero, avg: null, min: null, max: null },
      ])
    }
  })

  it('fold counters', async () => {
    expect(await all(Hit, at(1), totalsOf('n'))).toEqual([{ n: 2, sum: 3n, avg: 1.5, min: 1n, max: 2n }])
    expect(await all(Hit, at(2), totalsOf('n'))).toEqual([{ n: 0, sum: 0n, avg: null, min: null, max: null }])
  })

  it('fold a range of buckets into one row, and group it by bucket', async () => {
    const range = where({ p: 1, at: between(day(0), day(9)) })
    expect(await all(Reading, range, totalsOf('v'))).toEqual([{ n: 3, sum: 8n, avg: 8 / 3, min: 1, max: 5 }])
    expect(await column('sum', Reading, range, groupBy('day'), totalsOf('v'))).toEqual([5n, 2n, 1n])
    expect(await all(Reading, at(1), within(day(9), day(0)), select({ n: countOf() }))).toEqual([{ n: 0 }])
  })

  it('give ttl and write time, or null', async () => {
    const [unset, lasting, expiring] = await all(Sale, at('a'), select({ left: ttlOf('n'), written: writetimeOf('n') }))
    expect([unset, lasting.left, expiring.written]).toEqual([{ left: null, written: null }, null, 77n])
    expect(expiring.left).toBeGreaterThan(4000)
    expect(await all(Doc, at(1), select({ left: ttlOf('tags') }))).toEqual([{ left: [null] }])
  })

  it('give a token that whereToken takes', async () => {
    const [token] = await column('token', Doc, at(3), select({ token: tokenOf() }))
    expect(await column('id', Doc, whereToken(token))).toEqual([3])
  })
})

describe('a partition with only static values', () => {
  it('is no row', async () => {
    expect(await all(Sale, at('bare'), select('owner'))).toEqual([])
    expect(await all(Sale, at('bare'), select({ n: countOf(), top: maxOf('owner') }))).toEqual([{ n: 0, top: null }])
    expect(await all(Sale, groupBy('shop'), select('shop', { n: countOf() }))).toEqual([{ shop: 'a', n: 3 }])
    expect(await run(db.count(pipe(from(Sale), allowFiltering())))).toBe(3)
  })

  it('is found by distinct', async () => {
    const shops = pipe(from(Sale), valuesAt('a', 'bare'), distinct())
    const rows = [
      { shop: 'a', owner: 'Ada' },
      { shop: 'bare', owner: 'Bo' },
    ]
    expect(await run(db.all(shops, { pageSize: 1 }))).toEqual(rows)
    expect([await run(db.count(shops)), await run(db.exists(shops))]).toEqual([2, true])
    expect(await run(db.last(shops, 1))).toEqual(rows.slice(1))
  })
})

describe('a vector search', () => {
  const near = pipe(
    from(Doc),
    nearest('embedding', [1, 0]),
    limit(7),
    select('id', { score: similarityOf('embedding', [1, 0]) }),
  )

  it('gives the nearest first, with their similarity', async () => {
    const rows = await run(db.all(near))
    expect(rows.map(({ id }) => id)).toEqual([0, 1, 2, 3, 4, 5, 6])
    expect(rows[4].score).toBeCloseTo((1 + Math.cos(1)) / 2)
    expect(await all(Doc, at(11), select({ score: similarityOf('embedding', [1, 0]) }))).toEqual([{ score: null }])
  })

  it('pages, counts and has ends like any read, with no warning from the server', async () => {
    const rows = await run(db.all(near))
    requests.length = 0
    const pages = []
    for (let cursor; cursor !== null; cursor = pages.at(-1).next)
      pages.push(await run(db.page(near, { size: 3, cursor })))
    expect(pages.map((page) => page.rows)).toEqual([rows.slice(0, 3), rows.slice(3, 6), rows.slice(6)])
    expect(await run(db.all(near, { pageSize: 2 }))).toEqual(rows)
    expect([await run(db.first(near, 2)), await run(db.last(near, 2))]).toEqual([rows.slice(0, 2), rows.slice(-2)])
    expect([await run(db.count(near)), await run(db.exists(near))]).toEqual([7, true])
    expect(requests.flatMap(({ warnings }) => warnings).filter((text) => /page size|consistency/i.test(text))).toEqual(
      [],
    )
  })
})

it.each([
  [{ rank: between(20, 40) }, [2, 3, 4]],
  [{ kind: 'rare' }, [0, 5, 10]],
  [{ tags: contains('t1'), rank: gt(10) }, [5, 9]],
  [{ meta: containsKey('k2') }, [2, 8]],
  [{ meta: hasEntry('k2', 8) }, [8]],
])('an index serves filter %#', async (filter, wanted) => {
  const query = pipe(from(Doc), where(filter))
  expect((await run(db.all(query, { pageSize: 2 }))).map(({ id }) => id).sort((a, b) => a - b)).toEqual(wanted)
  expect([await run(db.count(query)), await run(db.exists(query))]).toEqual([wanted.length, true])
})

it('a view gives its own columns by its own key', async () => {
  expect(await all(EventByName, at('early'))).toEqual(ids.slice(0, 2).map((id) => ({ name: 'early', id, p: 1 })))
})

it.each([
  ['gt', where({ id: gt(instant) }), [3]],
  ['gte', where({ id: gte(instant) }), [3, 2, 1]],
  ['lt', where({ id: lt(instant) }), [0]],
  ['lte', where({ id: lte(instant) }), [2, 1, 0]],
  ['between', where({ id: between(instant, instant) }), [2, 1]],
  ['after', after(instant), [3]],
  ['startingAt', startingAt(instant), [3, 2, 1]],
  ['before', before(instant), [0]],
  ['upTo', upTo(instant), [2, 1, 0]],
  ['within', within(instant, later), [3, 2, 1]],
  ['within, without its end', within(instant, later, { end: 'excluded' }), [2, 1]],
])('a Date bounds a timeuuid at the edge of its millisecond in %s, in either order', async (_, step, places) => {
  const wanted = places.map((i) => ids[i])
  expect(await column('id', Event, at(1), step)).toEqual(wanted)
  expect(await column('id', Event, at(1), step, reverse())).toEqual(wanted.toReversed())
})

it('reverse on a descending table gives the oldest first, and last the oldest', async () => {
  expect(await column('id', Event, at(1), reverse(), limit(2))).toEqual(ids.slice(0, 2))
  expect((await pipe(from(Event), at(1), db.last, orNull, run)).id).toBe(ids[0])
})

it('steps by key order take the next open column, and pass over a bucket', async () => {
  expect(await column('id', Sale, at('a', 2))).toEqual([2])
  expect(await column('id', Sale, where({ shop: 'a' }), valuesAt(1, 3, 1))).toEqual([3, 1])
  expect(await column('v', Reading, at(1, day(2)))).toEqual([2])
})

it('one refuses a second row', async () => {
  expect((await failure(db.one(pipe(from(Sale), at('a')))))._tag).toBe('TooManyRows')
})

describe('bad input', () => {
  const many = (length) => Array.from({ length }, (_, i) => i)

  it.each([
    ['a limit of 0', Sale, [at('a'), limit(0)], /limit must be a whole number from 1/],
    ['an undefined filter', Sale, [where({ shop: 'a', id: undefined })], /id is undefined/],
    ['a null filter', Sale, [where({ shop: null })], /shop is null/],
    ['a null bound', Sale, [at('a'), after(null)], /id is null/],
    ['a null in oneOf', Sale, [valuesAt('a', null)], /shop/],
    ['an empty partition key', Sale, [at('')], /shop .*empty/],
    ['an empty partition key in oneOf', Sale, [valuesAt('a', '')], /shop.*empty/],
    ['an empty partition key in a merge', Sale, [valuesAt('a', ''), reverse()], /shop.*empty/],
    ['a body that looks like an operator', Doc, [where(JSON.parse('{"id":{"_tag":"Gt","value":0}}'))], /id must be/],
    ['too many values', Doc, [where({ id: oneOf(many(10_001)) })], /more than 10000 values/],
    ['too many buckets', Reading, [at(1), within(day(1), day(10_001))], /more than 10000 buckets/],
    ['an invalid Date', Reading, [at(1), within(day(1), new Date(NaN))], /at must be/],
    ['too many merged partitions', Hit, [valuesAt(...many(1001)), reverse()], /at most 1000 can be merged/],
    ['too many nearest rows', Doc, [nearest('embedding', [1, 0]), limit(1001)], /from 1 to 1000/],
  ])('%s is refused before any request', async (_, subject, steps, message) => {
    requests.length = 0
    const error = await failure(db.all(pipe(from(subject), ...steps)))
    expect([error._tag, error.message, requests]).toEqual(['InvalidValue', expect.stringMatching(message), []])
  })

  it.each([
    ['a partition key', Sale, [valuesAt()]],
    ['merged partitions', Sale, [valuesAt(), reverse()]],
    ['a clustering column', Sale, [at('a'), valuesAt()]],
    ['the source of a bucket', Reading, [at(1), valuesAt()]],
    ['a static column', Sale, [where({ owner: oneOf([]) }), allowFiltering()]],
    ['a plain column', Sale, [where({ n: oneOf([]) }), allowFiltering()]],
    ['a filtered clustering column', Sale, [where({ id: oneOf([]) }), allowFiltering()]],
    ['a part of a partition key', Reading, [where({ p: oneOf([]) }), allowFiltering()]],
    ['a column with a SAI index', Doc, [where({ rank: oneOf([]) }), allowFiltering()]],
    ['a column with a legacy index', Doc, [where({ kind: oneOf([]) }), allowFiltering()]],
  ])('an empty oneOf on %s matches nothing', async (_, subject, steps) => {
    const query = pipe(from(subject), ...steps)
    expect(await run(db.page(query, { size: 1 }))).toEqual({ rows: [], next: null })
    expect([await run(db.count(query)), await run(db.exists(query))]).toEqual([0, false])
  })
})
