import { assoc, belongsTo, between, cql, from, gt, hasMany, insertInto, limit, oneOf, param, pipe } from 'ringlet'
import { remove, reverse, run, select, set, table, where } from 'ringlet'
import { describe, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Site = table('sites', { columns: { name: cql.text() }, partitionKey: ['name'] })
const User = table('users', { columns: { id: cql.int(), fullName: cql.text() }, partitionKey: ['id'] })
const Post = table('posts', {
  columns: { blog: cql.text(), id: cql.int(), authorId: cql.int().nullable() },
  partitionKey: ['blog'],
  clustering: ['id'],
  indexes: { authorId: 'sai' },
})
const Reading = table('readings', {
  columns: { p: cql.int(), day: cql.bucket('at', 'day'), at: cql.timestamp(), v: cql.int() },
  partitionKey: ['p', 'day'],
  clustering: ['at'],
})
const SPELLINGS = { float: 0.1, inet: '0:0:0:0:0:0:0:1', uuid: 'ABCDEF00-0000-4000-8000-000000000000', decimal: '1.50' }
const spelled = Object.keys(SPELLINGS).map((kind) =>
  table(`by_${kind}`, { columns: { p: cql.int(), c: cql[kind]() }, partitionKey: ['p'], clustering: ['c'] }),
)
const { db, requests } = await useKeyspace({ tables: [Site, User, Post, Reading, ...spelled] })

const day = (n) => new Date(Date.UTC(2024, 0, n, 12))
const sites = [{ name: 'a' }, { name: 'b' }, { name: 'empty' }]
const users = [
  { id: 1, fullName: 'Ada' },
  { id: 2, fullName: 'Bo' },
]
const posts = [1, 1, null, 404].map((authorId, id) => ({ blog: id < 3 ? 'a' : 'b', id, authorId }))
for (const [subject, rows] of [
  [Site, sites],
  [User, users],
  [Post, posts],
]) {
  for (const row of rows) await run(db.insert(subject, row))
}
for (const v of [1, 2, 5]) await run(db.insert(Reading, { p: 1, at: day(v), v }))

describe('getMany', () => {
  const getMany = async (subject, keys) => (await run(db.getMany(subject, keys))).map(({ value }) => value ?? null)

  it("answers in the keys' order, for missing and repeated keys too", async () => {
    const keys = [posts[3], { blog: 'a', id: 9 }, posts[2], posts[0], posts[2]]
    requests.length = 0
    expect(await getMany(Post, keys)).toEqual(keys.with(1, null))
    expect(requests).toHaveLength(2)
    expect(await getMany(User, [{ id: 2 }, { id: 3 }, { id: 1 }])).toEqual([users[1], null, users[0]])
    expect(await getMany(User, [])).toEqual([])
  })

  it('derives the bucket of each key', async () => {
    const rows = await getMany(
      Reading,
      [5, 3, 1].map((n) => ({ p: 1, at: day(n) })),
    )
    expect(rows.map((row) => row?.v)).toEqual([5, undefined, 1])
  })

  it.each(spelled)('finds a key of $name that the server spells another way', async (subject) => {
    const key = { p: 1, c: SPELLINGS[subject.name.slice(3)] }
    await run(db.insert(subject, key))
    expect(await getMany(subject, [key])).toEqual([await run(db.find(subject, key))])
  })

  it('takes 100,000 keys', async () => {
    const rows = await getMany(
      Post,
      Array.from({ length: 100_000 }, (_, i) => ({ blog: 'a', id: 99_999 - i })),
    )
    expect([rows.length, rows.filter(Boolean).length]).toEqual([100_000, 3])
    expect(rows.slice(-3)).toEqual(posts.slice(0, 3).reverse())
  })

  it.each([
    [[posts[0], { blog: 'a' }], /id is part of the key/],
    [[posts[0], null], /blog is part of the key/],
    [[{ blog: 'a', id: '1' }], /id must be/],
    [[{ blog: '', id: 1 }], /blog .*empty/],
    [new Array(1_000_001), /at most 1000000 keys/],
  ])('refuses bad keys, case %#', async (keys, message) => {
    expect(await failure(db.getMany(Post, keys))).toMatchObject({
      _tag: 'InvalidValue',
      message: expect.stringMatching(message),
    })
  })
})

describe('a prepared statement', () => {
  const ids = db.prepare(
    pipe(from(Post), where({ blog: param('blog'), id: gt(param('after')) }), select('id'), limit(param('most'))),
  )

  it('reads with the arguments of each call', async () => {
    const calls = [ids({ blog: 'a', after: 0, most: 1 }), ids({ blog: 'b', after: 0, most: 9 })]
    expect(await Promise.all(calls.map(run))).toEqual([[{ id: 1 }], [{ id: 3 }]])
  })

  it('merges partitions and walks buckets that arguments name', async () => {
    const filter = { p: oneOf(param('ps')), at: between(param('since'), param('until')) }
    const values = db.prepare(pipe(from(Reading), where(filter), reverse(), select('v')))
    expect(await run(values({ ps: [1, 2], since: day(2), until: day(9) }))).toEqual([{ v: 5 }, { v: 2 }])
  })

  it('inserts, updates and deletes', async () => {
    const user = pipe(from(User), where({ id: param('id') }))
    const read = () => run(db.prepare(user)({ id: 7 }))
    await run(db.prepare(insertInto(User, { id: param('id'), fullName: param('name') }))({ id: 7, name: 'Cy' }))
    expect(await read()).toEqual([{ id: 7, fullName: 'Cy' }])
    await run(db.prepare(pipe(user, set({ fullName: param('name') })))({ id: 7, name: 'Di' }))
    expect(await read()).toEqual([{ id: 7, fullName: 'Di' }])
    await run(db.prepare(pipe(user, remove()))({ id: 7 }))
    expect(await read()).toEqual([])
  })

  it.each([
    ['a missing argument', { after: 0, most: 1 }, /blog/],
    ['no arguments', undefined, /blog/],
    ['an operator as an argument', { blog: oneOf(['a']), after: 0, most: 1 }, /blog/],
    ['a parameter as an argument', { blog: param('after'), after: 0, most: 1 }, /blog/],
  ])('refuses %s', async (_, args, message) => {
    expect(await failure(ids(args))).toMatchObject({ _tag: 'InvalidValue', message: expect.stringMatching(message) })
  })

  it('is the only way to run a parameter', async () => {
    expect((await failure(db.all(pipe(from(User), where({ id: param('id') }))))).message).toContain('prepare()')
  })
})

describe('raw CQL', () => {
  const raw = db.cql('SELECT id FROM posts WHERE blog = ?', ['a'])
  const ids = [{ id: 0 }, { id: 1 }, { id: 2 }]

  it('takes positional or named values', async () => {
    expect(await run(raw)).toEqual(ids)
    const text = 'SELECT id FROM posts WHERE blog = :blogName AND id IN :ids LIMIT :most'
    expect(await run(db.cql(text, { blogName: 'a', ids: [2, 1], most: 1 }))).toEqual([{ id: 1 }])
  })

  it('pages and streams', async () => {
    expect(await run(db.cql('SELECT id FROM posts WHERE blog = ?', ['a'], { pageSize: 1 }))).toEqual(ids)
    const { rows, next } = await run(db.page(raw, { size: 2 }))
    expect(rows).toEqual(ids.slice(0, 2))
    expect(await run(db.page(raw, { size: 1, cursor: next }))).toEqual({ rows: ids.slice(2), next: null })
    const streamed = []
    for await (const row of db.stream(raw, { pageSize: 2 })) streamed.push(row)
    expect(streamed).toEqual(ids)
  })

  it('keeps its own options where those of page are undefined', async () => {
    requests.length = 0
    await run(db.page(db.cql('SELECT id FROM users', [], { consistency: 'one' }), { size: 9, consistency: undefined }))
    expect(requests.map(({ consistency }) => consistency)).toEqual(['one'])
  })

  it('decodes into the rows of a table, which need all of its columns', async () => {
    expect(await run(db.cql('SELECT * FROM users WHERE id = 1', [], { into: User }))).toEqual([users[0]])
    expect((await failure(db.cql('SELECT id FROM users', [], { into: User }))).message).toContain('no column full_name')
  })

  it('finds table names, but not in strings or comments', async () => {
    const text = `/* FROM x */ select id -- from y\n from "posts" where blog in ('from it''s', $$ from z$$, 'b');`
    expect(await run(db.cql(text))).toEqual([{ id: 3 }])
    expect(await run(db.cql('SELECT key FROM system.local'))).toEqual([{ key: 'local' }])
    expect(await run(db.cql('DESCRIBE TABLE users'))).toMatchObject([{ keyspace_name: db.name, name: 'users' }])
    for (const step of ['CREATE TABLE IF NOT EXISTS own (id int PRIMARY KEY)', 'TRUNCATE own', 'DROP TABLE own']) {
      expect(await run(db.cql(step))).toEqual([])
    }
  })

  it.each([
    ['USE system', [], 'IllegalQuery'],
    ['/* first */ use system', [], 'IllegalQuery'],
    [' -- nothing', [], 'IllegalQuery'],
    ['SELECT id FROM users WHERE id = ?', [], 'InvalidValue'],
    ['SELECT id FROM users WHERE id = ?', ['1'], 'InvalidValue'],
    ['SELECT id FROM users WHERE id = :id', { other: 1 }, 'InvalidValue'],
    ['SELEC id', [], 'Refused'],
  ])('refuses %j with %j', async (text, params, tag) => {
    expect((await failure(db.cql(text, params)))._tag).toBe(tag)
  })
})

describe('associations', () => {
  const [sitePosts, site] = [hasMany(Site, Post), belongsTo(Post, Site)]
  const via = { authorId: 'id' }

  it('make a query with no read of the parent', async () => {
    requests.length = 0
    expect(await run(db.all(pipe(assoc(sitePosts, { name: 'a' }), reverse(), limit(1))))).toEqual([posts[2]])
    expect(requests).toHaveLength(1)
  })

  it('preload with one read for each distinct key', async () => {
    requests.length = 0
    const rows = await run(db.preload([...sites, sites[0]], { posts: sitePosts }))
    expect(rows.map((row) => row.posts)).toEqual([posts.slice(0, 3), [posts[3]], [], posts.slice(0, 3)])
    expect(requests).toHaveLength(3)
    expect(sites[0]).toEqual({ name: 'a' })
  })

  it('preload null for a parent that is missing, and for a null key with no read', async () => {
    requests.length = 0
    const rows = await run(db.preload(posts, { site, author: belongsTo(Post, User, { via }) }))
    expect(rows.map(({ author }) => author)).toEqual([users[0], users[0], null, null])
    expect(rows.map((row) => row.site.name)).toEqual(['a', 'a', 'a', 'b'])
    expect(requests).toHaveLength(4)
  })

  it('preload through an index', async () => {
    const rows = await run(db.preload(users, { written: hasMany(User, Post, { via }) }))
    expect(rows.map(({ written }) => written)).toEqual([posts.slice(0, 2), []])
  })

  it('refuse keys that do not match', () => {
    expect(() => hasMany(User, Post)).toThrow('Say which fields link them with via')
    expect(() => hasMany(User, Post, { via: { blog: 'id' } })).toThrow('of the same type')
  })

  it.each([
    ['a row without its key', [{}], { sitePosts }, 'InvalidValue'],
    ['a row that is null', [null], { sitePosts }, 'InvalidValue'],
    ['a table for an association', sites, { Post }, 'IllegalQuery'],
    ['an association that has no name', sites, sitePosts, 'IllegalQuery'],
    ['no associations', sites, undefined, 'IllegalQuery'],
  ])('refuse to preload %s', async (_, rows, associations, tag) => {
    expect((await failure(db.preload(rows, associations)))._tag).toBe(tag)
  })
})
