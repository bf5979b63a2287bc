// The server is the judge of Ringlet's rules for definitions: the two must accept and refuse alike.
import { contains, containsKey, cql, from, hasEntry, increment, InvalidSchema, pipe } from 'ringlet'
import { run, set, table, udt, view, where } from 'ringlet'
import { describe, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const { int, text, frozen, list, map } = cql
const Point = udt('point', { x: int() })
const Bag = udt('bag', { items: list(int()) })
const Span = udt('span', { length: cql.duration() })
const ID = '5d1c2a40-dee0-11ee-8080-808080808080'

/** For each type: its CQL, its schema, a value, and the kinds of index that it can't have. */
const TYPES = [
  ['text', text(), 'a'],
  ['ascii', cql.ascii(), 'a'],
  ['inet', cql.inet(), '::1'],
  ['uuid', cql.uuid(), ID],
  ['timeuuid', cql.timeuuid(), ID],
  ...['tinyint', 'smallint', 'int', 'float', 'double'].map((kind) => [kind, cql[kind](), 1]),
  ['bigint', cql.bigint(), 1n],
  ['varint', cql.varint(), 1n],
  ['decimal', cql.decimal(), '1.5'],
  ['boolean', cql.boolean(), true],
  ['timestamp', cql.timestamp(), new Date(5)],
  ['date', cql.date(), '2024-03-10'],
  ['time', cql.time(), '01:02:03.000000004'],
  ['blob', cql.blob(), Uint8Array.of(1), 'sai'],
  ['duration', cql.duration(), undefined, 'sai legacy'],
  ['vector<float, 2>', cql.vector(2), [1, 2]],
  ['list<int>', list(int()), [1]],
  ['list<blob>', list(cql.blob()), [Uint8Array.of(1)], 'sai'],
  ['list<duration>', list(cql.duration()), undefined, 'sai legacy'],
  ['list<vector<float, 2>>', list(cql.vector(2)), [[1, 2]]],
  ['set<frozen<point>>', cql.set(frozen(Point)), new Set([{ x: 1 }])],
  ['map<text, int>', map(text(), int()), new Map([['a', 1]])],
  ['frozen<list<blob>>', frozen(list(cql.blob())), [Uint8Array.of(1)]],
  ['frozen<map<text, int>>', frozen(map(text(), int())), new Map([['a', 1]])],
  ['tuple<int, blob>', cql.tuple([int(), cql.blob()]), [1, Uint8Array.of(1)]],
  ['frozen<point>', frozen(Point), { x: 1 }],
  ['point', Point, undefined, 'sai legacy'],
]
const KINDS = ['sai', 'legacy']

const simple = (v, more = {}) => table('t', { columns: { k: int(), v }, partitionKey: ['k'], ...more })
const clustered = (columns, more = {}, name = 't') =>
  table(name, { columns: { k: int(), c: int(), ...columns }, partitionKey: ['k'], clustering: ['c'], ...more })

const Nested = table('Nested', {
  columns: {
    k: frozen(map(text(), list(Point))),
    v: cql.vector(2),
    c: cql.tuple([cql.set(int()), Bag]),
    d: frozen(Point),
    w: cql.vector(2),
    shared: cql.set(text()),
    bag: frozen(Bag),
    spans: map(int(), frozen(Span)),
  },
  partitionKey: ['k', 'v'],
  clustering: ['c', 'd', 'w'],
  order: { d: 'desc', w: 'desc' },
  static: ['shared'],
  indexes: { shared: 'sai', d: 'sai', k: 'legacy' },
  options: {
    defaultTtl: 3600,
    gcGraceSeconds: 0,
    compaction: { class: 'TimeWindowCompactionStrategy', compactionWindowUnit: 'DAYS', compactionWindowSize: 1 },
    compression: { class: 'LZ4Compressor', chunkLengthInKb: 4 },
    caching: { keys: 'NONE', rowsPerPartition: 10 },
  },
})
const Odd = table('1'.padEnd(48, '_'), {
  columns: {
    select: int(),
    constructor: text(),
    'a "b"; ?': text(),
    größeInCm: udt('Map', { from: int(), toString: int() }, { names: { from: 'a"b c' } }),
    lower: udt('list', { x: int() }),
    ['x'.repeat(48)]: int(),
  },
  partitionKey: ['select'],
  clustering: ['constructor'],
  indexes: { 'a "b"; ?': 'legacy', ['x'.repeat(48)]: 'sai' },
})
const Counts = clustered(
  { n: cql.counter(), total: cql.counter() },
  { static: ['total'], options: { defaultTtl: 0 } },
  'counts',
)
const Tuned = clustered(
  { name: text(), m: map(text(), int()), n: map(text(), cql.blob()), one: cql.vector(1) },
  {
    indexes: {
      name: { using: 'sai', name: 'ByName', options: { caseSensitive: false, normalize: true, ascii: true } },
      m: ['keys', 'values', 'entries'].map((on) => ({ using: 'sai', on })),
      n: [
        { using: 'sai', on: 'keys' },
        { using: 'legacy', on: 'entries' },
      ],
      one: { using: 'sai', options: { similarityFunction: 'euclidean', optimizeFor: 'recall' } },
    },
  },
  'tuned',
)
const Base = clustered(
  { a: text().nullable(), b: int().nullable(), s: int().nullable() },
  { names: { a: 'A' } },
  'base',
)
const Shared = clustered({ a: int(), s: int() }, { static: ['s'] }, 'shared')
const ByA = view(Base, 'by_a', { partitionKey: ['a'], clustering: ['c', 'k'], order: { c: 'desc' }, columns: ['b'] })
const ByC = view(Shared, 'by_c', { partitionKey: ['c', 'k'] })

const Indexed = KINDS.map((using) => {
  const columns = TYPES.map((type, i) => [`c${i}`, ...type]).filter(
    ([, , , , refused = '']) => !refused.includes(using),
  )
  const definition = table(using, {
    columns: { k: int(), ...Object.fromEntries(columns.map(([field, , schema]) => [field, schema])) },
    partitionKey: ['k'],
    indexes: Object.fromEntries(columns.map(([field]) => [field, using])),
  })
  return [using, definition, { k: 1, ...Object.fromEntries(columns.map(([field, , , value]) => [field, value])) }]
})

const { db } = await useKeyspace({
  tables: [Nested, Odd, Counts, Tuned, Base, Shared, ByA, ByC, ...Indexed.map(([, definition]) => definition)],
})
const filtered = (source, filter) => pipe(from(source), where(filter), db.all, run)

describe('what Ringlet accepts is created, written and read', () => {
  it('has nested values in its key, a static collection and every option', async () => {
    const key = {
      k: new Map([['a', [{ x: 1 }]]]),
      v: [1, 2],
      c: [new Set([2, 1]), { items: [] }],
      d: { x: 3 },
      w: [3, 4],
    }
    const spans = new Map([[1, { length: { months: 1, days: 0, nanoseconds: 0n } }]])
    const row = { ...key, shared: new Set(['s']), bag: { items: [1] }, spans }
    await run(db.insert(Nested, row))
    expect(await run(db.find(Nested, key))).toEqual(row)
    expect(await filtered(Nested, { shared: contains('s') })).toEqual([row])
  })

  it('has names that are reserved, long or full of punctuation', async () => {
    const row = await run(
      db.insert(Odd, {
        select: 1,
        constructor: 'c',
        'a "b"; ?': 'q',
        größeInCm: { from: 1, toString: 2 },
        lower: { x: 1 },
        ['x'.repeat(48)]: 3,
      }),
    )
    expect(await filtered(Odd, { 'a "b"; ?': 'q' })).toEqual([row])
    expect(await filtered(Odd, { ['x'.repeat(48)]: 3 })).toEqual([row])
  })

  it('has a static counter, which reads 0 until it is set', async () => {
    await pipe(from(Counts), where({ k: 1, c: 1 }), set({ n: increment(2n) }), db.execute, run)
    expect(await filtered(Counts, { k: 1 })).toEqual([{ k: 1, c: 1, n: 2n, total: 0n }])
  })

  it('has index options, and an index on each part of a map', async () => {
    const [m, n] = [new Map([['a', 1]]), new Map([['b', Uint8Array.of(1)]])]
    const row = await run(db.insert(Tuned, { k: 1, c: 1, name: 'Émile', m, n, one: [1] }))
    const filters = [{ name: 'EMILE' }, { m: contains(1) }, { m: containsKey('a') }, { m: hasEntry('a', 1) }]
    for (const filter of [...filters, { n: containsKey('b') }]) expect(await filtered(Tuned, filter)).toEqual([row])
  })

  it('is a view of some columns, or of a table with a static one', async () => {
    await run(db.insert(Base, { k: 1, c: 2, a: 'x' }))
    await run(db.insert(Shared, { k: 1, c: 2, a: 3, s: 4 }))
    await expect.poll(() => filtered(ByA, { a: 'x' })).toEqual([{ k: 1, c: 2, a: 'x', b: null }])
    await expect.poll(() => filtered(ByC, { k: 1, c: 2 })).toEqual([{ k: 1, c: 2, a: 3 }])
  })

  it.each(Indexed)('has a %s index on each type that takes one', async (_, definition, row) => {
    await run(db.insert(definition, row))
    expect(await run(db.find(definition, { k: 1 }))).toEqual(row)
    for (const [field, value] of Object.entries(row).slice(1)) {
      const [name] = TYPES[field.slice(1)]
      if (name.includes('vector')) continue
      const filter = /^(list|set|map)/.test(name) ? contains([...value.values()][0]) : value
      expect(await filtered(definition, { [field]: filter }), name).toEqual([row])
    }
  })
})

describe('what Ringlet refuses, the server refuses too', async () => {
  const columns = TYPES.map(([name], i) => `c${i} ${name}`)
  await run(
    db.cql(`CREATE TABLE bare (k int, t text, one vector<float, 1>, "a b" int, ${columns}, PRIMARY KEY (k, t))`),
  )

  const column = (type, schema) => [`CREATE TABLE t (k int PRIMARY KEY, v ${type})`, () => simple(schema())]
  const key = (type, schema) => [
    `CREATE TABLE t (k int, v ${type}, PRIMARY KEY (k, v))`,
    () => simple(schema, { clustering: ['v'] }),
  ]
  const index = (target, using, schema, settings, options = '') => [
    `CREATE INDEX ON bare (${target})${using === 'sai' ? " USING 'sai'" : ''}${options && ` WITH OPTIONS = {${options}}`}`,
    () => simple(schema, { indexes: { v: { using, ...settings } } }),
  ]
  const viewOf = (base, selection, partitionKey, more = {}, options = '') => [
    `CREATE MATERIALIZED VIEW v AS SELECT ${selection} FROM "${base.name}" WHERE ${partitionKey.map((each) => `${each} IS NOT NULL`).join(' AND ')} PRIMARY KEY ((${partitionKey})) ${options}`,
    () => view(base, 'v', { partitionKey, ...more }),
  ]

  it.each([
    column('list<list<int>>', () => list(list(int()))),
    column('map<int, point>', () => map(int(), Point)),
    column('list<counter>', () => list(cql.counter())),
    column('tuple<counter>', () => cql.tuple([cql.counter()])),
    column('set<duration>', () => cql.set(cql.duration())),
    column('frozen<map<duration, int>>', () => frozen(map(cql.duration(), int()))),
    column('vector<float, 0>', () => cql.vector(0)),
    key('list<int>', list(int())),
    key('point', Point),
    key('counter', cql.counter()),
    key('duration', cql.duration()),
    key('frozen<span>', frozen(Span)),
    ['CREATE TYPE u (n counter)', () => udt('u', { n: cql.counter() })],
    ['CREATE TABLE t (k int PRIMARY KEY, v int STATIC)', () => simple(int(), { static: ['v'] })],
    [
      'CREATE TABLE t (k int, c int, n counter, v int, PRIMARY KEY (k, c))',
      () => clustered({ n: cql.counter(), v: int() }),
    ],
    [
      'CREATE TABLE t (k int PRIMARY KEY, v counter) WITH default_time_to_live = 1',
      () => simple(cql.counter(), { options: { defaultTtl: 1 } }),
    ],
    [
      'CREATE TABLE t (k int PRIMARY KEY) WITH default_time_to_live = 630720001',
      () => simple(int(), { options: { defaultTtl: 630_720_001 } }),
    ],
    ['CREATE TABLE "a-b" (k int PRIMARY KEY)', () => clustered({}, {}, 'a-b')],
    ['CREATE INDEX ON bare (k)', () => simple(int(), { indexes: { k: 'legacy' } })],
    ['CREATE INDEX ON counts (c)', () => clustered({ n: cql.counter() }, { indexes: { c: 'legacy' } })],
    [`CREATE INDEX ON bare ("a b") USING 'sai'`, () => simple(int(), { names: { v: 'a b' }, indexes: { v: 'sai' } })],
    [
      "CREATE INDEX ON bare (t) USING 'sai' WITH OPTIONS = {'normalize': 'true'}",
      () => clustered({ c: text() }, { indexes: { c: { using: 'sai', options: { normalize: true } } } }),
    ],
    ...TYPES.flatMap(
      ([, schema, , refused], i) => refused?.split(' ').map((using) => index(`c${i}`, using, schema)) ?? [],
    ),
    index('KEYS(c20)', 'sai', list(int()), { on: 'keys' }),
    index('one', 'sai', cql.vector(1)),
    index('c7', 'sai', int(), { options: { caseSensitive: false } }, "'case_sensitive': 'false'"),
    index('c0', 'sai', text(), { options: { caseSensitiv: false } }, "'case_sensitiv': 'false'"),
    index('c0', 'sai', text(), { options: { ascii: 'yes' } }, "'ascii': 'yes'"),
    index('c0', 'sai', text(), { options: { similarityFunction: 'cosine' } }, "'similarity_function': 'cosine'"),
    index('c19', 'sai', cql.vector(2), { options: { similarityFunction: 'near' } }, "'similarity_function': 'near'"),
    viewOf(Base, '*', ['k']),
    viewOf(Base, '*', ['k', 'c', 'b', 's']),
    viewOf(Base, '*', ['k', 'c'], { options: { defaultTtl: 1 } }, 'WITH default_time_to_live = 1'),
    viewOf(Shared, 'k, c, s', ['k', 'c'], { columns: ['s'] }),
    viewOf(Counts, 'k, c', ['k', 'c']),
    viewOf(Tuned, '*', ['k', 'c', 'm']),
    viewOf(Nested, 'k, v, c, d, w', ['k', 'v', 'c', 'd', 'w']),
    viewOf(ByC, '*', ['k', 'c']),
  ])('%s', async (statement, define) => {
    const error = await failure(db.cql(statement))
    expect(error._tag).toBe('Refused')
    expect(error.message).not.toMatch(/no viable|mismatched input|extraneous|Undefined column|already exists/)
    expect(define).toThrow(InvalidSchema)
  })
})
