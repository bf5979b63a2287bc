import { inspect } from 'node:util'
import { cast, changeset, cql, createCluster, from, keyspace, pipe, run, set, table, toJson, udt, where } from 'ringlet'
import { describe, expect, it, onTestFinished } from 'vitest'
import { z } from 'zod'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Link = z.codec(cql.text(), z.instanceof(URL), { decode: (text) => new URL(text), encode: (url) => url.href })
const Csv = z.codec(cql.list(cql.text()), z.string(), {
  decode: (all) => all.join(),
  encode: (text) => text.split(','),
})
const Settings = cql.json(z.object({ theme: z.string(), sizes: z.array(z.number()).default([]) }))
const marked = cql.text().transform((text) => `${text}!`)
const Card = udt('card', {
  link: Link,
  settings: Settings.nullable(),
  mark: marked.nullable(),
  rank: cql.int().default(7),
})
const Page = table('pages', {
  columns: {
    url: Link,
    csv: Csv,
    links: cql.map(Link, cql.frozen(cql.set(Link))),
    settings: cql.list(Settings),
    cards: cql.list(cql.frozen(Card)),
    home: Link.default(new URL('https://example.org/')),
    mark: marked.nullable(),
    marks: cql.list(marked),
  },
  partitionKey: ['url'],
})
const Note = table('notes', {
  columns: {
    k: cql.int(),
    c: cql.int(),
    title: cql.text().max(6),
    body: cql.text().nullable(),
    link: Link.nullable(),
    data: Settings.nullable(),
  },
  partitionKey: ['k'],
  clustering: ['c'],
})
const { db, cluster } = await useKeyspace({ tables: [Page, Note] })
const raw = (text, params) => run(db.cql(text, params))
const url = (path) => new URL(`https://example.org/${path}`)

describe('codecs, JSON and transforms', () => {
  const input = (path) => ({
    url: url(path),
    csv: 'a,b',
    links: new Map([[url('from'), new Set([url('to')])]]),
    settings: [{ theme: 'dark' }],
    cards: [{ link: url('card'), settings: { theme: 'light', sizes: [1.5] } }],
  })

  it('store their CQL value and read back as your own, at any depth', async () => {
    const written = await run(db.insert(Page, input('a')))
    expect(written).toEqual({
      ...input('a'),
      settings: [{ theme: 'dark', sizes: [] }],
      cards: [{ ...input('a').cards[0], mark: null, rank: 7 }],
      home: url(''),
      mark: null,
      marks: [],
    })
    expect(await run(db.find(Page, { url: url('a') }))).toEqual(written)
    expect(await raw('SELECT csv, links, settings FROM pages WHERE url = ?', [url('a').href])).toEqual([
      {
        csv: ['a', 'b'],
        links: new Map([[url('from').href, new Set([url('to').href])]]),
        settings: ['{"theme":"dark","sizes":[]}'],
      },
    ])
  })

  it('pass through toJson and cast unchanged', async () => {
    const row = await run(db.insert(Page, input('b')))
    const json = JSON.parse(JSON.stringify(toJson(Page, row)))
    expect(await pipe(changeset(Page), cast(json, Object.keys(row)), db.insert, run)).toEqual(row)
  })

  it('run a one-way transform once, whichever way the value is written', async () => {
    const values = { mark: 'a', marks: ['b'], cards: [{ link: url('card'), mark: 'c' }] }
    const json = { ...values, url: url('cast').href, cards: [{ link: url('card').href, mark: 'c' }] }
    await run(db.insert(Page, { url: url('insert'), ...values }))
    await pipe(from(Page), where({ url: url('set') }), set(values), db.execute, run)
    await pipe(changeset(Page), cast(json, Object.keys(json)), db.insert, run)
    const validating = keyspace(cluster, db.name, { tables: [Page], validateReads: true })
    for (const path of ['insert', 'set', 'cast']) {
      for (const reader of [db, validating]) {
        const row = await run(reader.find(Page, { url: url(path) }))
        expect(row, path).toMatchObject({ mark: 'a!', marks: ['b!'], cards: [{ mark: 'c!' }] })
      }
    }
  })
})

describe('a row that its types cannot describe', () => {
  const partition = (k) => pipe(from(Note), where({ k }))

  it('is a DecodeError with its table, key and column, or is skipped by onInvalidRow', async () => {
    await raw("UPDATE notes SET body = 'b' WHERE k = 1 AND c = 1")
    const good = await run(db.insert(Note, { k: 1, c: 2, title: 'good' }))
    const error = await failure(db.all(partition(1)))
    expect(error).toMatchObject({ _tag: 'DecodeError', table: 'notes', column: 'title', key: { k: 1, c: 1 } })
    expect(error.message).toContain('notes.title is null, but is required, in the row { k: 1, c: 1 }.')

    const skipped = []
    const onInvalidRow = (each) => skipped.push(each.key)
    expect(await run(db.all(partition(1), { onInvalidRow }))).toEqual([good])
    expect(await run(keyspace(cluster, db.name, { tables: [Note], onInvalidRow }).all(partition(1)))).toEqual([good])
    expect(skipped).toEqual([error.key, error.key])
  })

  it.each([
    [2, 'link', 'could not be converted by its codec'],
    [3, 'data', 'is not JSON'],
  ])('shows no value but its key (%i: %s %s)', async (k, column, problem) => {
    await raw(`INSERT INTO notes (k, c, title, body, ${column}) VALUES (?, 1, 'secret', 'secret', 'secret')`, [k])
    const error = await failure(db.all(partition(k)))
    expect(error.message).toContain(`notes.${column} ${problem}`)
    expect([error.message, inspect(error, { depth: null }), JSON.stringify(error)].join()).not.toContain('secret')
  })

  it("fails a schema's check only with validateReads", async () => {
    await raw("INSERT INTO notes (k, c, title) VALUES (4, 1, 'far too long')")
    expect(await run(db.all(partition(4)))).toMatchObject([{ title: 'far too long' }])
    const validating = keyspace(cluster, db.name, { tables: [Note], validateReads: true })
    expect(await failure(validating.all(partition(4)))).toMatchObject({ _tag: 'DecodeError', column: 'title' })
  })
})

describe("a definition that is not the server's", async () => {
  await raw('CREATE TYPE size (width int, note text, height int)')
  await raw(
    'CREATE TABLE boxes (id int PRIMARY KEY, size size, sizes list<frozen<size>>, n int, pair tuple<int, int>, v vector<float, 2>)',
  )
  const boxes = (columns) => table('boxes', { columns: { id: cql.int(), ...columns }, partitionKey: ['id'] })
  const Size = udt('size', { height: cql.int(), width: cql.int() })
  const Box = boxes({ size: Size, sizes: cql.list(cql.frozen(Size)) })
  const box = (id) => ({ id, size: { height: 1, width: 2 }, sizes: [{ height: 3, width: 4 }] })

  it("matches a user type's fields by name, and passes over those it lacks", async () => {
    await run(db.insert(Box, box(1)))
    expect(await raw('SELECT size, sizes FROM boxes WHERE id = 1')).toEqual([
      { size: { width: 2, note: null, height: 1 }, sizes: [{ width: 4, note: null, height: 3 }] },
    ])
    await raw("UPDATE boxes SET size.note = 'unknown here' WHERE id = 1")
    expect(await run(db.find(Box, { id: 1 }))).toStrictEqual(box(1))
  })

  it('follows a user type that gains a field while the client runs', async () => {
    const Deep = udt('size', { depth: cql.int().nullable(), width: cql.int() })
    const DeepBox = boxes({ sizes: cql.list(cql.frozen(Deep)) })
    const deep = { id: 3, sizes: [{ depth: 9, width: 1 }] }
    await run(db.insert(Box, box(2)))
    expect((await failure(db.insert(DeepBox, deep))).message).toContain("depth, which the server's type size lacks")

    await raw('ALTER TYPE size ADD depth int')
    await run(db.insert(DeepBox, deep))
    await run(db.insert(Box, box(4)))
    expect(await run(db.find(DeepBox, { id: 3 }))).toEqual(deep)
    expect(await run(db.find(DeepBox, { id: 2 }))).toEqual({ id: 2, sizes: [{ depth: null, width: 4 }] })
    expect(await run(db.find(Box, { id: 4 }))).toEqual(box(4))
  })

  it('follows a user type that another client alters', async () => {
    const other = createCluster()
    onTestFinished(() => other.close())
    const Heavy = udt('size', { weight: cql.int().nullable(), width: cql.int() })
    const HeavyBox = boxes({ sizes: cql.list(cql.frozen(Heavy)) })
    const heavy = { id: 5, sizes: [{ weight: 7, width: 1 }] }
    await run(db.insert(Box, box(6)))
    await run(db.find(Box, { id: 6 }))
    expect((await failure(db.insert(HeavyBox, heavy)))._tag).toBe('SchemaMismatch')

    const elsewhere = keyspace(other, db.name, { tables: [] })
    await run(elsewhere.cql('ALTER TYPE size ADD weight int'))
    await run(elsewhere.insert(HeavyBox, heavy))
    await run(db.insert(Box, box(7)))
    expect(await run(db.find(Box, { id: 7 }))).toEqual(box(7))
    await expect.poll(async () => (await db.insert(HeavyBox, heavy)())._tag, { timeout: 20_000 }).toBe('Right')
    expect(await run(db.find(HeavyBox, { id: 5 }))).toEqual(heavy)
  })

  it.each([
    ['n', cql.float(), 1],
    ['sizes', cql.set(cql.frozen(Size)), new Set([{ height: 1, width: 1 }])],
    ['size', udt('size', { width: cql.float() }), { width: 1 }],
    ['pair', cql.tuple([cql.int()]), [1]],
    ['v', cql.vector(3), [1, 2, 3]],
  ])('is a SchemaMismatch both ways when %s has another type', async (field, schema, value) => {
    await raw('INSERT INTO boxes (id) VALUES (9)')
    const Wrong = boxes({ [field]: schema })
    for (const task of [db.insert(Wrong, { id: 9, [field]: value }), db.find(Wrong, { id: 9 })]) {
      const error = await failure(task)
      expect(error._tag).toBe('SchemaMismatch')
      expect(error.message).toMatch(new RegExp(`^boxes\\.${field}.* is defined as .*, but the server has`))
    }
  })
})
