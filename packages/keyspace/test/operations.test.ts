import {
  cast,
  change,
  changeset,
  cql,
  from,
  insertInto,
  keyspace,
  onlyIf,
  orNull,
  pipe,
  remove,
  run,
  select,
  set,
  table,
  ttl,
  where,
} from 'ringlet'
import { traverseErrors, validateRequired } from 'ringlet'
import { describe, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Post = table('posts', {
  columns: {
    blog: cql.text(),
    id: cql.timeuuid({ auto: true }),
    title: cql.text().min(1),
    status: cql.text().default('draft'),
    body: cql.text().nullable(),
    tags: cql.set(cql.text()),
  },
  partitionKey: ['blog'],
  clustering: ['id'],
})
const { db, cluster, requests } = await useKeyspace({ tables: [Post] })
// Operations need no `this`.
const { all, one, get, find, insert, update, execute, batch } = db

const postChangeset = (params, post) =>
  pipe(changeset(Post, post), cast(params, ['blog', 'title', 'body']), validateRequired(['title']))
const inBlog = (blog) => pipe(from(Post), where({ blog }))
const itself = ({ blog, id }) => pipe(from(Post), where({ blog, id }))

describe('a row', () => {
  it('is inserted from a changeset with its id and defaults, and reads back the same by every way', async () => {
    const post = await pipe(postChangeset({ blog: 'one', title: 'Hi', status: 'ignored' }), insert, run)
    expect(post).toEqual({
      blog: 'one',
      id: expect.any(String),
      title: 'Hi',
      status: 'draft',
      body: null,
      tags: new Set(),
    })
    expect(await run(find(Post, post))).toEqual(post)
    expect(await run(get(Post, post))).toEqual({ _tag: 'Some', value: post })
    expect(await pipe(inBlog('one'), one, orNull, run)).toEqual(post)
    expect(await pipe(inBlog('one'), select('title'), all, run)).toEqual([{ title: 'Hi' }])
  })

  it('is updated and deleted', async () => {
    const post = await run(insert(Post, { blog: 'two', title: 'Old', body: 'Text' }))
    const updated = await pipe(postChangeset({ title: 'New' }, post), update, run)
    expect(updated).toEqual({ ...post, title: 'New' })
    expect(await run(find(Post, post))).toEqual(updated)
    expect(await pipe(changeset(Post, { blog: 'two', id: post.id }), change({ body: null }), update, run)).toEqual({
      blog: 'two',
      id: post.id,
      body: null,
    })

    await run(db.delete(Post, post))
    expect(await pipe(get(Post, post), orNull, run)).toBeNull()
    const error = await failure(find(Post, post))
    expect(error).toMatchObject({ _tag: 'NotFound', key: { blog: 'two', id: post.id } })
    expect(error.message).toBe(
      `posts has no row with the key { blog: 'two', id: '${post.id}' }. Use get() if that is expected.`,
    )
  })

  it('is written by statements, alone and in a batch', async () => {
    await run(batch([insertInto(Post, { blog: 'three', title: 'A' }), postChangeset({ blog: 'three', title: 'B' })]))
    const [a, b] = await run(all(inBlog('three')))
    expect((await failure(one(inBlog('three'))))._tag).toBe('TooManyRows')

    await pipe(itself(a), set({ body: 'Brief' }), ttl(600), execute, run)
    const [{ left }] = await run(
      db.cql('SELECT ttl(body) AS left FROM posts WHERE blog = ? AND id = ?', [a.blog, a.id]),
    )
    expect(left).toBeGreaterThan(0)

    expect(await failure(pipe(itself(b), remove(), onlyIf({ title: 'A' }), execute))).toMatchObject({
      _tag: 'NotApplied',
      current: { title: 'B' },
    })
    await pipe(itself(b), remove(), onlyIf({ title: 'B' }), execute, run)
    expect(await run(all(inBlog('three')))).toEqual([{ ...a, body: 'Brief' }])
  })
})

describe('an operation', () => {
  it('does nothing until it is run, and does it again each time', async () => {
    const task = insert(Post, { blog: 'lazy', title: 'T' })
    expect(await run(all(inBlog('lazy')))).toEqual([])
    await run(task)
    await run(task)
    expect(await run(all(inBlog('lazy')))).toHaveLength(2)
  })

  it('refuses an invalid changeset, or invalid values, with every error and no request', async () => {
    requests.length = 0
    for (const task of [insert(postChangeset({ title: '' })), insert(Post, { title: '' })]) {
      const error = await failure(task)
      expect(error._tag).toBe('InvalidChangeset')
      expect(traverseErrors(error.changeset)).toEqual({
        blog: ['is required'],
        title: [expect.stringContaining('Too small')],
      })
    }
    expect(requests).toEqual([])
  })

  const takesArguments = Object.keys(db).filter(
    (name) => typeof db[name] === 'function' && !['drop', 'prepare', 'stream', 'batches', 'scan'].includes(name),
  )
  it.each(takesArguments)(
    '%s fails as a task, with a tag that blames the argument, whatever it is given',
    async (name) => {
      for (const args of [[], [null, null, null], [7, 7], [Post, 'text'], [{}, {}]]) {
        expect(['IllegalQuery', 'InvalidValue', 'InvalidSchema']).toContain((await failure(db[name](...args)))._tag)
      }
    },
  )

  it('says to sync when the table is missing', async () => {
    const Missing = table('missing', { columns: { id: cql.int() }, partitionKey: ['id'] })
    const error = await failure(keyspace(cluster, db.name, { tables: [Missing] }).get(Missing, { id: 1 }))
    expect(error).toMatchObject({
      _tag: 'Refused',
      message: expect.stringMatching(/missing does not exist.*Run sync\(\)/),
    })
  })
})
