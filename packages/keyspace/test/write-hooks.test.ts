import { add, addError, change, changeset, cql, deleteChange, from, getField, hooks, insertInto } from 'ringlet'
import { keyspace, onlyIf, pipe, prepareChanges, putChange, remove, run, set, table, where } from 'ringlet'
import { beforeEach, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Post = table('posts', {
  columns: { p: cql.int(), c: cql.int(), title: cql.text(), slug: cql.text().nullable(), tags: cql.set(cql.text()) },
  partitionKey: ['p'],
  clustering: ['c'],
})
const { db, cluster, requests } = await useKeyspace({ tables: [Post] })
const hooked = (...all) => keyspace(cluster, db.name, { tables: [Post], hooks: all.map((each) => hooks(Post, each)) })

let [p, calls] = [0, []]
beforeEach(() => void ([p, calls, requests.length] = [p + 1, [], 0]))
const partition = () => pipe(from(Post), where({ p }))
const post = (c, ...steps) => pipe(partition(), where({ c }), ...steps)
const values = (c) => ({ p, c, title: 'A' })
const stored = () => run(db.all(partition()))

const recording = hooked(
  Object.fromEntries(
    ['Insert', 'Update', 'Delete'].flatMap((action) => [
      [`before${action}`, (subject) => (calls.push(`before${action} ${getField('c')(subject)}`), subject)],
      [`after${action}`, ({ c }) => calls.push(`after${action} ${c}`)],
    ]),
  ),
)

it.each([
  ['values', 'Insert', () => recording.insert(Post, values(1))],
  ['a changeset', 'Insert', () => recording.insert(pipe(changeset(Post), change(values(1))))],
  ['a statement', 'Insert', () => recording.execute(insertInto(Post, values(1)))],
  ['a bulk load', 'Insert', () => recording.insertAll(Post, [values(1)])],
  ['a changeset', 'Update', () => recording.update(pipe(changeset(Post, { p, c: 1 }), change({ title: 'B' })))],
  ['a statement', 'Update', () => recording.execute(post(1, set({ title: 'B' })))],
  ['a key', 'Delete', () => recording.delete(Post, { p, c: 1 })],
  ['a statement', 'Delete', () => recording.execute(post(1, remove()))],
])('runs hooks around %s, on %s', async (_, action, write) => {
  await run(write())
  expect(calls).toEqual([`before${action} 1`, `after${action} 1`])
})

it('runs all before hooks of a batch, and then all after hooks', async () => {
  await run(recording.batch([insertInto(Post, values(1)), post(2, remove())]))
  expect(calls).toEqual(['beforeInsert 1', 'beforeDelete 2', 'afterInsert 1', 'afterDelete 2'])
})

it('runs hooks for many rows only on request, and none where nothing changes', async () => {
  await run(db.insertAll(Post, [values(1), values(2)]))
  await run(recording.updateAll(pipe(partition(), set({ title: 'B' }))))
  await run(recording.update(changeset(Post, values(1))))
  await run(recording.execute(pipe(from(Post), where({ p: -1 }), remove())))
  expect(calls).toEqual([])
  expect(await run(recording.deleteAll(partition(), { hooks: true, concurrency: 1 }))).toEqual({ count: 2 })
  expect(calls).toEqual(['beforeDelete 1', 'afterDelete 1', 'beforeDelete 2', 'afterDelete 2'])
})

it('runs no after hook for a write that was not applied', async () => {
  await failure(recording.delete(Post, { p, c: 1 }, { ifExists: true }))
  expect(calls).toEqual(['beforeDelete 1'])
})

it('takes a change from a hook that answers at once, with a promise or with a task', async () => {
  const blog = hooked(
    { beforeInsert: putChange('title', 'Filled') },
    { beforeInsert: async (subject) => putChange('slug', getField('title')(subject).toLowerCase())(subject) },
    { beforeUpdate: (subject) => async () => ({ _tag: 'Right', right: change({ tags: add(['seen']) })(subject) }) },
    { afterUpdate: () => db.insert(Post, values(2)) },
  )
  expect(await run(blog.insert(Post, { p, c: 1 }))).toMatchObject({ title: 'Filled', slug: 'filled' })
  await run(blog.execute(post(1, set({ tags: add(['own']) }))))
  expect(await stored()).toMatchObject([{ slug: 'filled', tags: new Set(['own', 'seen']) }, { c: 2 }])
})

it.each([
  ['InvalidChangeset', addError('title', 'is locked')],
  ['InvalidChangeset', putChange('c', 5)],
  ['IllegalQuery', () => undefined],
  ['Unexpected', () => Promise.reject(new Error('no'))],
  ['InvalidValue', () => db.find(Post, {})],
])('lets a before hook stop a whole batch with %s', async (tag, beforeUpdate) => {
  const error = await failure(
    hooked({ beforeUpdate }).batch([insertInto(Post, values(2)), post(1, set({ title: 'B' }))]),
  )
  expect([error._tag, requests]).toEqual([tag, []])
})

it('says that the write landed when an after hook fails, and still runs the others', async () => {
  const reason = new Error('no mail')
  const blog = hooked({ afterInsert: () => Promise.reject(reason) }, { afterInsert: ({ c }) => calls.push(c) })
  const error = await failure(blog.batch([insertInto(Post, values(1)), insertInto(Post, values(2))]))
  expect([error._tag, error.reason, calls]).toEqual(['AfterHookFailed', reason, [1, 2]])
  expect(error.message).toContain('did land')
  expect(await stored()).toHaveLength(2)
  expect((await failure(blog.insertAll(Post, [values(3)]))).report).toMatchObject({ written: 1, notWritten: [] })
})

it("keeps a member's condition when it is left with nothing to write", async () => {
  await run(db.insert(Post, values(1)))
  for (const [blog, slug] of [
    [db, undefined],
    [recording, undefined],
    [hooked({ beforeUpdate: deleteChange('slug') }), 'a'],
  ]) {
    const members = (title) => [post(1, set({ slug }), onlyIf({ title })), insertInto(Post, values(2))]
    expect((await failure(blog.batch(members('Other'))))._tag).toBe('NotApplied')
    await run(blog.batch(members('A')))
  }
  expect(await stored()).toMatchObject([{ slug: null }, { c: 2 }])
})

it('refuses the same values with hooks as without', async () => {
  for (const bad of [
    { p, c: 1 },
    { ...values(1), title: 5 },
    { ...values(1), tags: add(['a']) },
    { ...values(1), extra: 1 },
  ]) {
    const outcomes = await Promise.all([db, recording].map((blog) => blog.insert(Post, bad)()))
    const [plain, withHooks] = outcomes.map(({ left }) => [left?._tag, left?.changeset?.errors.map(({ path }) => path)])
    expect(withHooks).toEqual(plain)
  }
})

it('runs prepareChanges before the hooks, each time, and only for a valid changeset', async () => {
  const slugged = pipe(
    changeset(Post),
    change(values(1)),
    prepareChanges(async (subject) => (calls.push('prepare'), putChange('slug', 'a')(subject))),
  )
  await failure(recording.insert(addError('title', 'is bad')(slugged)))
  expect(calls).toEqual([])
  expect((await run(recording.insert(slugged))).slug).toBe('a')
  await run(db.batch([slugged]))
  expect(calls).toEqual(['prepare', 'beforeInsert 1', 'afterInsert 1', 'prepare'])
})

it('refuses a hook that is unknown or no function', () => {
  expect(() => hooks(Post, { afterSave: () => undefined })).toThrow('unknown hook afterSave')
  expect(() => hooks(Post, { afterInsert: 'notify' })).toThrow('afterInsert hook of posts must be a function')
})
