import { append, cql, from, ifNotExists, increment, insertInto, keyspace, onlyIf, pipe, run, set } from 'ringlet'
import { table, where } from 'ringlet'
import { afterAll, beforeEach, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'
import { int, proxiedCluster, replies } from '../../../test/support/proxy.js'

const Item = table('items', {
  columns: { p: cql.int(), c: cql.int(), v: cql.int().nullable(), xs: cql.list(cql.int()) },
  partitionKey: ['p'],
  clustering: ['c'],
})
const Tally = table('tallies', { columns: { p: cql.int(), n: cql.counter() }, partitionKey: ['p'] })
const tables = [Item, Tally]
const { db } = await useKeyspace({ tables })
const proxy = await proxiedCluster()
const far = keyspace(proxy.cluster, db.name, { tables })
afterAll(() => proxy.close())

let [p, frames] = [0, []]
beforeEach(() => void ([p, frames, proxy.intercept] = [p + 1, [], undefined]))
const item = (c, ...steps) => pipe(from(Item), where({ p, c }), ...steps)
const stored = () => run(db.find(Item, { p, c: 1 }))

function timeOutAfterApplying(times = Infinity) {
  proxy.intercept = async ({ frame }, forward) => {
    frames.push(frame.toString('hex', 9))
    const reply = await forward()
    return frames.length <= times ? replies.writeTimeout() : reply
  }
}

it.each([
  ['an append', () => far.execute(item(1, set({ xs: append([1, 2]) })))],
  ['a whole list', () => far.execute(item(1, set({ xs: [1, 2] })))],
  ['an inserted list', () => far.insert(Item, { p, c: 1, xs: [1, 2] })],
  ['a list in a batch', () => far.batch([insertInto(Item, { p, c: 2 }), insertInto(Item, { p, c: 1, xs: [1, 2] })])],
  [
    'a list in a bulk load',
    () =>
      far.insertAll(Item, [
        { p, c: 2 },
        { p, c: 1, xs: [1, 2] },
      ]),
  ],
])('sends %s once, and says that its outcome is unknown', async (_, write) => {
  timeOutAfterApplying()
  expect([(await failure(write()))._tag, frames.length]).toEqual(['OutcomeUnknown', 1])
  expect((await stored()).xs).toEqual([1, 2])
})

it('sends an increment and a conditional write once', async () => {
  timeOutAfterApplying()
  expect((await failure(far.execute(pipe(from(Tally), where({ p }), set({ n: increment() })))))._tag).toBe(
    'OutcomeUnknown',
  )
  expect((await failure(far.insert(Item, { p, c: 1 }, { ifNotExists: true })))._tag).toBe('OutcomeUnknown')
  expect(frames).toHaveLength(2)
  expect((await run(db.find(Tally, { p }))).n).toBe(1n)
})

it.each([
  ['an insert', () => far.insert(Item, { p, c: 1, v: 1, xs: [] })],
  ['a delete', () => far.delete(Item, { p, c: 1 })],
  ['a batch', () => far.batch([item(1, set({ v: 1 })), item(2, set({ v: 1 }))])],
  [
    'a bulk load',
    () =>
      far.insertAll(Item, [
        { p, c: 1 },
        { p, c: 2 },
      ]),
  ],
  ['a bulk load of one row', () => far.insertAll(Item, [{ p, c: 1 }])],
])('repeats %s byte for byte, timestamp and all', async (_, write) => {
  timeOutAfterApplying(1)
  await run(write())
  expect(frames).toEqual([frames[0], frames[0]])
})

it('lets no repeat undo a write that came between', async () => {
  proxy.intercept = async (_, forward) => {
    proxy.intercept = undefined
    await forward()
    await run(db.execute(item(1, set({ v: 2 }))))
    return replies.writeTimeout()
  }
  await run(far.insert(Item, { p, c: 1, v: 1 }))
  expect((await stored()).v).toBe(2)
})

it('gives up on a safe write after three attempts, and repeats any write that no replica took', async () => {
  timeOutAfterApplying()
  expect([(await failure(far.insert(Item, { p, c: 1 })))._tag, frames.length]).toEqual(['Timeout', 3])
  proxy.intercept = async () => ((proxy.intercept = undefined), replies.unavailable())
  await run(far.execute(item(1, set({ xs: append([1]) }))))
  expect((await stored()).xs).toEqual([1])
})

it("gives the size of a write that passes the server's own limit", async () => {
  proxy.intercept = async () => replies.invalid('Rejected an oversized mutation (2048/1024) for keyspace: blog')
  const error = await failure(far.insert(Item, { p, c: 1 }))
  expect(error._tag).toBe('TooLarge')
  expect(error.message).toContain(`The write has ${error.bytes} bytes`)
})

it('reads the same outcome from a server that answers with a row for each statement', async () => {
  await run(db.insert(Item, { p, c: 1, v: 1 }))
  const members = (v) => [pipe(insertInto(Item, { p, c: 0 }), ifNotExists()), item(1, set({ v: 2 }), onlyIf({ v }))]
  const lost = await failure(far.batch(members(7)))
  const answer = (applied) => async () =>
    replies.rows(
      [
        ['p', 9],
        ['c', 9],
        ['extra', 9],
        ['[applied]', 4],
        ['v', 9],
      ],
      [
        [null, null, null, Buffer.of(applied), null],
        [int(p), int(1), int(0), Buffer.of(applied), int(1)],
      ],
    )
  proxy.intercept = answer(0)
  for (const error of [lost, await failure(far.batch(members(7)))])
    expect(error).toMatchObject({ _tag: 'NotApplied', current: { p, c: 1, v: 1 } })
  proxy.intercept = answer(1)
  expect((await far.batch(members(1))())._tag).toBe('Right')
})

it('keeps plain and conditional writes in order, through two clusters', async () => {
  const lane = async (_, start) => {
    for (let i = start; i < 1000; i += 10) {
      const [one, other] = i % 20 < 10 ? [db, far] : [far, db]
      const [first, second] = [
        { p: -1 - i, c: 1 },
        { p: -1 - i, c: 2 },
      ]
      const toOne = (key) => pipe(from(Item), where(key), set({ v: 1 }))
      await run(one.insert(Item, { ...first, v: 9 }))
      await run(other.execute(pipe(toOne(first), onlyIf({ v: 9 }))))
      await run(one.insert(Item, { ...second, v: 9 }, { ifNotExists: true }))
      await run(other.execute(toOne(second)))
      expect(await run(db.all(pipe(from(Item), where({ p: first.p }))))).toMatchObject([{ v: 1 }, { v: 1 }])
    }
  }
  await Promise.all(Array.from({ length: 10 }, lane))
})
