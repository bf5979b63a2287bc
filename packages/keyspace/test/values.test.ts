import { Client, types } from 'cassandra-driver'
import { inspect } from 'node:util'
import {
  allowFiltering,
  cql,
  from,
  gt,
  insertInto,
  onlyIf,
  orderBy,
  pipe,
  remove,
  run,
  set,
  table,
  udt,
  where,
} from 'ringlet'
import { describe, expect, it, onTestFinished } from 'vitest'
import { z } from 'zod'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const optional = (columns) => Object.fromEntries(Object.entries(columns).map(([k, schema]) => [k, schema.nullable()]))
const Address = udt('address', optional({ street: cql.text(), zipCode: cql.tinyint() }))
const Value = table('vals', {
  columns: {
    id: cql.int(),
    ...optional({ n: cql.bigint(), d: cql.decimal(), at: cql.time(), a: cql.text(), b: cql.text() }),
    ...optional({ tiny: cql.tinyint(), day: cql.date(), ip: cql.inet(), code: cql.ascii(), v: cql.vector(2) }),
    ...optional({ f: cql.frozen(cql.list(cql.int())), home: Address, real: cql.float(), plain: z.string() }),
    pair: cql.tuple([cql.int().nullable(), cql.frozen(Address).nullable()]).nullable(),
    xs: cql.list(cql.bigint()),
    l: cql.list(cql.text()),
    s: cql.set(cql.int()),
    m: cql.map(cql.text(), cql.int()),
    places: cql.map(cql.text(), cql.frozen(cql.list(Address))),
  },
  partitionKey: ['id'],
})
const Reserved = table('reserved', {
  columns: { from: cql.text(), order: cql.int(), userId: cql.text() },
  partitionKey: ['from'],
  clustering: ['order'],
  names: { userId: 'userId' },
})
const Pair = table('pairs', { columns: { k: cql.text(), v: cql.text() }, partitionKey: ['k'] })
const { db, requests } = await useKeyspace({ tables: [Value, Reserved, Pair] })

let lastId = 0
const serverJson = async (columns, id) =>
  (await run(db.cql(`SELECT JSON ${columns} FROM vals WHERE id = ?`, [id])))[0]['[json]']

async function stored(values) {
  const id = ++lastId
  await run(db.insert(Value, { id, ...values }))
  return run(db.find(Value, { id }))
}

describe('a value comes back exactly', () => {
  it.each([2n ** 31n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)])(
    'the bigint %s, alone and in a list',
    async (n) => {
      const row = await stored({ n, xs: [n] })
      expect(row).toMatchObject({ n, xs: [n] })
      expect(await serverJson('n, xs', row.id)).toBe(`{"n": ${n}, "xs": [${n}]}`)
    },
  )

  it.each(['0.10', '-0.001', '1E+3', '0.123456789012345678901234567890'])(
    'the decimal %s, with its scale',
    async (d) => {
      const row = await stored({ d })
      expect(row.d).toBe(d)
      expect(await serverJson('d', row.id)).toBe(`{"d": ${d}}`)
    },
  )

  it('a time, with all nine digits', async () => {
    const row = await stored({ at: '13:45:10.123456789' })
    expect(row.at).toBe('13:45:10.123456789')
    expect(await serverJson('at', row.id)).toBe('{"at": "13:45:10.123456789"}')
  })

  it('an IPv4-mapped address, which stays IPv6', async () => {
    expect((await stored({ ip: '::FFFF:102:304' })).ip).toBe('::ffff:1.2.3.4')
  })

  it('a float, once rounded to 32 bits, as the insert gave it', async () => {
    const { id, real } = await run(db.insert(Value, { id: ++lastId, real: 0.1 }))
    expect([real, (await run(db.find(Value, { id }))).real]).toEqual([Math.fround(0.1), Math.fround(0.1)])
  })

  it('values that outgrow the buffer in which they are written', async () => {
    const values = { a: '😀é'.repeat(30_000), l: Array.from({ length: 3000 }, (_, i) => `élément ${i}`) }
    expect(await stored(values)).toMatchObject(values)
  })

  it('empty collections, of which only a frozen one differs from null', async () => {
    const empty = { l: [], s: new Set(), m: new Map() }
    expect(await stored({ ...empty, f: [] })).toMatchObject({ ...empty, f: [] })
    expect(await stored({ f: null })).toMatchObject({ ...empty, f: null })
  })

  it('tuples and user types with null parts', async () => {
    for (const pair of [
      [null, null],
      [1, null],
      [null, { street: null, zipCode: null }],
    ]) {
      expect((await stored({ pair })).pair).toEqual(pair)
    }
    const row = await stored({ home: { zipCode: 5 } })
    expect(row.home).toEqual({ street: null, zipCode: 5 })
    expect(await serverJson('home', row.id)).toBe('{"home": {"street": null, "zip_code": 5}}')
  })
})

it('leaves a field that is absent untouched, and clears one that is null', async () => {
  const { id } = await stored({ b: 'kept' })
  await run(db.insert(Value, { id, a: 'a', b: undefined }))
  expect(await serverJson('a, b', id)).toBe('{"a": "a", "b": "kept"}')
  await pipe(from(Value), where({ id }), set({ b: null }), db.execute, run)
  expect(await serverJson('a, b', id)).toBe('{"a": "a", "b": null}')
})

it('quotes reserved and mixed-case names in every clause', async () => {
  for (const order of [1, 2, 3]) await run(db.insert(Reserved, { from: 'a', order, userId: 'old' }))
  const row = (order) => pipe(from(Reserved), where({ from: 'a', order }))
  await pipe(row(2), set({ userId: 'new' }), onlyIf({ userId: 'old' }), db.execute, run)
  await pipe(row(3), remove(), onlyIf({ userId: 'old' }), db.execute, run)
  expect(await pipe(row(gt(0)), orderBy({ order: 'desc' }), db.all, run)).toEqual([
    { from: 'a', order: 2, userId: 'new' },
    { from: 'a', order: 1, userId: 'old' },
  ])
})

it('binds keys that look like CQL, so that a batch changes only the rows it names', async () => {
  const keys = ["it's", "'; --", '?', 'a;b?', "''"]
  await run(db.batch(keys.map((k) => insertInto(Pair, { k, v: k }))))
  await run(db.batch(keys.slice(0, 3).map((k) => pipe(from(Pair), where({ k }), remove()))))
  const rows = await run(db.cql('SELECT * FROM pairs'))
  expect(new Set(rows)).toEqual(new Set(keys.slice(3).map((k) => ({ k, v: k }))))
})

describe.each([
  ['tiny', 128],
  ['tiny', 1.5],
  ['day', '2023-02-31'],
  ['ip', '999.1.1.1'],
  ['code', 'Łukasz'],
  ['a', 'half\ud800'],
  ['plain', 'half\udc00'],
  ['n', 2 ** 53],
  ['n', 2n ** 63n],
  ['d', 0.125],
  ['real', 1e40],
  ['v', [1, 2, 3]],
  ['a', { _tag: 'Gt', value: 'secret' }],
  ['f', [1, 2 ** 31], ['f', 1]],
  ['pair', [1.5, null], ['pair', 0]],
])('%s = %o is refused with its path, and no request', (field, value, path = [field]) => {
  it.each([
    ['insert', () => db.insert(Value, { id: 0, [field]: value })],
    ['set', () => pipe(from(Value), where({ id: 0 }), set({ [field]: value }), db.execute)],
    ['where', () => pipe(from(Value), where({ id: 0, [field]: value }), allowFiltering(), db.all)],
    ['cql', () => db.cql(`UPDATE vals SET ${field} = ? WHERE id = 0`, [value])],
  ])('by %s', async (_, task) => {
    requests.length = 0
    const error = await failure(task())
    expect(error._tag).toMatch(/^Invalid(Value|Changeset)$/)
    expect(error.path ?? error.changeset.errors[0].path).toEqual(path)
    expect(requests).toEqual([])
  })
})

it('names a bad value deep in a map by position, and shows none of the row', async () => {
  const places = new Map([
    ['first', []],
    ['secret key', [{ street: 'secret street', zipCode: 300 }]],
  ])
  const tasks = [
    db.insert(Value, { id: 0, a: 'secret text', places }),
    db.insert(Value, { id: 0, home: { secretField: 1 }, code: 'secret é' }),
    pipe(from(Value), where({ id: 0 }), set({ places }), db.execute),
    db.cql('UPDATE vals SET a = ?, code = ? WHERE id = 0', ['secret text', 'secret é']),
  ]
  const errors = await Promise.all(tasks.map(failure))
  expect(errors[0].message).toContain('places[1][0].zipCode must be a whole number from -128 to 127')
  for (const error of errors) {
    expect([error.message, inspect(error, { depth: null }), JSON.stringify(error)].join()).not.toContain('secret')
  }
})

it("leaves another client of the driver with the driver's own types", async () => {
  const { id } = await stored({ n: 5n, m: new Map([['a', 1]]), s: new Set([1]), day: '2024-03-10' })
  const client = new Client({
    contactPoints: process.env.CASSANDRA_CONTACT_POINTS.split(','),
    localDataCenter: process.env.CASSANDRA_LOCAL_DC,
    keyspace: db.name,
    isMetadataSyncEnabled: false,
  })
  onTestFinished(() => client.shutdown())
  await client.execute('UPDATE vals SET xs = ?, d = ? WHERE id = ?', [['7'], '1.50', id], { prepare: true })
  const row = (await client.execute('SELECT * FROM vals WHERE id = ?', [id], { prepare: true })).first()
  expect(row).toBeInstanceOf(types.Row)
  expect(row).toMatchObject({ n: types.Long.fromInt(5), m: { a: 1 }, s: [1], l: null })
  expect(row.day).toBeInstanceOf(types.LocalDate)
  expect(await run(db.find(Value, { id }))).toMatchObject({ xs: [7n], d: '1.50' })
})
