import {
  change,
  changeset,
  copyOf,
  cql,
  from,
  insertInto,
  keyspace,
  pipe,
  remove,
  run,
  select,
  table,
  ttlOf,
  where,
  writetimeOf,
} from 'ringlet'
import { describe, expect, it, onTestFinished } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'
import { proxiedCluster, replies } from '../../../test/support/proxy.js'

const Post = table('posts', {
  columns: {
    id: cql.uuid({ auto: true }),
    author: cql.text().nullable(),
    title: cql.text().nullable(),
    body: cql.text().nullable(),
  },
  partitionKey: ['id'],
})
const ByAuthor = copyOf(Post, 'by_author', { partitionKey: ['author'], clustering: ['id'] })
const Reading = table('readings', {
  columns: { sensor: cql.text(), day: cql.bucket('at', 'day'), at: cql.timestamp(), value: cql.int() },
  partitionKey: ['sensor', 'day'],
  clustering: ['at'],
  options: { defaultTtl: 5000 },
})
const ByDay = copyOf(Reading, 'by_day', { partitionKey: ['day'], clustering: ['at', 'sensor'] })
const tables = [Post, ByAuthor, Reading, ByDay]
const { db, cluster, requests } = await useKeyspace({ tables })

const by = (author) => pipe(from(ByAuthor), where({ author }))
const update = ({ id }, changes, options, client = db) =>
  client.update(pipe(changeset(Post, { id }), change(changes)), options)
const thousands = (seconds) => seconds && Math.ceil(seconds / 1000)

describe('a copy', () => {
  it('is written in one logged batch with its table, after one read', async () => {
    const post = await run(db.insert(Post, { author: 'ann', title: 'T' }))
    requests.length = 0
    await run(update(post, { author: 'bob' }))
    expect(requests.map(({ cql: text, batch }) => [text.match(/^\w+/gm).join(), batch])).toEqual([
      ['SELECT', undefined],
      ['UPDATE,DELETE,INSERT', 'logged'],
    ])
    expect([await run(db.all(by('ann'))), await run(db.all(by('bob')))]).toEqual([[], [{ ...post, author: 'bob' }]])
  })

  it("needs no read when its key is the table's own, and takes its bucket, default TTL and timestamp", async () => {
    const at = new Date('2024-03-10T12:00:00Z')
    requests.length = 0
    await run(db.insert(Reading, { sensor: 's', at, value: 1 }, { timestamp: 77n }))
    expect(requests).toHaveLength(1)
    const [copy] = await pipe(
      from(ByDay),
      where({ at }),
      select('value', { left: ttlOf('value'), time: writetimeOf('value') }),
      db.all,
      run,
    )
    expect({ ...copy, left: thousands(copy.left) }).toEqual({ value: 1, left: 5, time: 77n })
    await run(db.delete(Reading, { sensor: 's', at }))
    expect(await run(db.all(from(ByDay)))).toEqual([])
  })

  it('carries each TTL over, and lets nothing outlast the value that places it', async () => {
    const ttls = async (author) =>
      Object.values(
        (await pipe(by(author), select({ title: ttlOf('title'), body: ttlOf('body') }), db.all, run))[0],
      ).map(thousands)
    const post = await run(db.insert(Post, { author: 'cy', title: 'T' }, { ttl: 3000 }))
    await run(update(post, { body: 'B' }))
    expect(await ttls('cy')).toEqual([3, 3])
    await run(update(post, { author: 'di' }))
    expect(await ttls('di')).toEqual([3, null])
    await run(update(post, { author: 'di' }, { ttl: 1 }))
    await expect.poll(() => run(db.all(by('di'))), { timeout: 10_000 }).toEqual([])
  })

  it('of a row too large for one batch is written after it, but never by splitting a batch of the user', async () => {
    const values = { author: 'eve', body: 'x'.repeat(100_000) }
    const post = await run(db.insert(Post, values))
    expect((await failure(db.batch([insertInto(Post, values)])))._tag).toBe('TooLarge')
    expect(await run(db.all(by('eve')))).toEqual([post])
  })

  it('that fails after a conditional write is CopiesBehind, until it is repaired', async () => {
    const proxy = await proxiedCluster()
    onTestFinished(proxy.close)
    proxy.intercept = ({ cql: text }, forward) => (text.includes('by_author') ? replies.unavailable() : forward())
    const post = await run(db.insert(Post, { author: 'fay' }))
    const error = await failure(
      update(post, { author: 'gus' }, { ifExists: true }, keyspace(proxy.cluster, db.name, { tables })),
    )
    expect(error).toMatchObject({ _tag: 'CopiesBehind', reason: { _tag: 'Unavailable' } })
    expect(await run(db.repairCopies(Post))).toEqual({ written: 1, removed: 1 })
    expect([await run(db.count(by('fay'))), await run(db.count(by('gus')))]).toEqual([0, 1])
  })

  it.each([
    ['a write of its own', () => db.insert(ByAuthor, { author: 'x' }), 'IllegalQuery', 'by_author is a copy'],
    [
      'a range delete of its table',
      () => db.execute(pipe(from(Reading), where({ sensor: 's', day: new Date(0) }), remove())),
      'IllegalQuery',
      'readings has copies',
    ],
    [
      'an unlogged batch',
      () => db.batch([insertInto(Post, { author: 'x' })], { kind: 'unlogged' }),
      'IllegalQuery',
      "must be 'logged'",
    ],
    [
      'a key that it could not hold',
      () => db.insert(Post, { author: '' }, { ifNotExists: true }),
      'InvalidValue',
      'by_author.author is empty',
    ],
  ])('refuses %s, and writes nothing', async (_, task, tag, words) => {
    requests.length = 0
    expect(await failure(task())).toMatchObject({ _tag: tag, message: expect.stringContaining(words) })
    expect(requests.filter(({ cql: text }) => !text.startsWith('SELECT'))).toEqual([])
  })
})

it('repairCopies fills a new copy, mends values and removes orphans', async () => {
  await run(db.truncate(Post))
  const without = keyspace(cluster, db.name, { tables: [Post] })
  const [kept, changed, deleted] = await Promise.all(
    [1, 2, 3].map(() => run(db.insert(Post, { author: 'hal', title: 'T' }))),
  )
  const added = await run(without.insert(Post, { author: 'hal' }))
  await run(without.insert(Post, {}))
  await run(update(changed, { title: null, body: 'B' }, undefined, without))
  await run(without.delete(Post, deleted))

  expect(await run(db.repairCopies(ByAuthor, { dryRun: true }))).toEqual({ written: 2, removed: 1 })
  expect(await run(db.repairCopies(ByAuthor))).toEqual({ written: 2, removed: 1 })
  expect(new Set(await run(db.all(from(ByAuthor))))).toEqual(
    new Set([kept, added, { ...changed, title: null, body: 'B' }]),
  )
  expect(await run(db.repairCopies(ByAuthor))).toEqual({ written: 0, removed: 0 })
})
