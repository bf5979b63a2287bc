import { allowFiltering, append, change, changeset, consistency, cql, discard, from, gt, ifNotExists } from 'ringlet'
import { increment, insertInto, limit, onlyIf, pipe, remove, run, select, set, setAt, table, where } from 'ringlet'
import { writetimeOf } from 'ringlet'
import { beforeEach, describe, expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const Item = table('items', {
  columns: {
    p: cql.int(),
    c: cql.int(),
    n: cql.int().max(99).nullable(),
    body: cql.text().nullable(),
    xs: cql.list(cql.int()),
    s: cql.int().nullable(),
    log: cql.list(cql.int()),
    updatedAt: cql.timestamp({ auto: 'update' }),
  },
  partitionKey: ['p'],
  clustering: ['c'],
  static: ['s', 'log'],
})
const Tally = table('tallies', {
  columns: { p: cql.int(), c: cql.int(), n: cql.counter() },
  partitionKey: ['p'],
  clustering: ['c'],
})
const { db, requests } = await useKeyspace({ tables: [Item, Tally] })

let p = 0
beforeEach(() => {
  p += 2
  requests.length = 0
})
const partition = () => pipe(from(Item), where({ p }))
const item = (c, ...steps) => pipe(partition(), where({ c }), ...steps)
const adding = (c, rest) => insertInto(Item, { p, c, ...rest })
const counting = (key) => pipe(from(Tally), where({ p, c: 1, ...key }), set({ n: increment() }))
const stored = (field) => run(db.all(partition())).then((rows) => rows.map((row) => row[field]))
async function seed(...cs) {
  await run(
    db.insertAll(
      Item,
      cs.map((c) => ({ p, c, n: c, xs: [c] })),
    ),
  )
  requests.length = 0
}

describe('a batch', () => {
  it('infers its kind, or takes one that fits', async () => {
    await run(db.batch([]))
    await run(db.batch([adding(1), adding(2)]))
    await run(db.batch([adding(1), adding(1, { p: p + 1 })]))
    await run(db.batch([adding(1), adding(1, { p: p + 1 })], { kind: 'unlogged' }))
    await run(db.batch([counting(), counting()]))
    expect((await failure(db.batch([counting(), adding(1)]))).message).toContain("can't mix counters")
    expect((await failure(db.batch([counting()], { kind: 'logged' }))).message).toContain('Leave its kind out')
    expect(requests.map(({ batch }) => batch)).toEqual(['unlogged', 'logged', 'unlogged', 'counter'])
    expect((await run(db.find(Tally, { p, c: 1 }))).n).toBe(2n)
  })

  it.each([[{}], [{ timestamp: new Date() }]])('applies in the order listed, with %o', async (options) => {
    const members = [pipe(partition(), remove()), adding(1, { n: 9, xs: [1] }), item(1, set({ n: 1, xs: [2] }))]
    await run(db.batch([...members, item(1, set({ xs: append([3]) })), adding(2), item(2, remove())], options))
    expect(await run(db.all(partition()))).toMatchObject([{ c: 1, n: 1, xs: [2, 3] }])
  })

  it("refuses an edit that would read a list without an earlier member's write", async () => {
    await seed(1, 2)
    for (const members of [
      [item(1, set({ xs: append([5]) })), item(1, set({ xs: discard([5]) }))],
      [item(1, set({ xs: [7] })), item(1, set({ xs: setAt(0, 8) }))],
      [item(1, remove()), item(1, set({ xs: setAt(0, 8) }))],
    ])
      expect((await failure(db.batch(members))).message).toContain('the list items.xs as it was before the batch')
    await run(
      db.batch([item(2, set({ xs: [7] })), item(1, set({ xs: setAt(0, 8) })), item(1, set({ xs: append([9]) }))]),
    )
    expect(await stored('xs')).toEqual([[8, 9], [7]])
  })

  it('takes changesets as inserts and updates, and leaves out one with no change', async () => {
    await seed(1, 2)
    const members = [
      pipe(changeset(Item), change({ p, c: 3, n: 3 })),
      pipe(changeset(Item, { p, c: 1 }), change({ n: 7 })),
      changeset(Item, { p, c: 2 }),
    ]
    await run(db.batch(members))
    expect(requests[0].cql.match(/^\w+/gm)).toEqual(['INSERT', 'UPDATE'])
    expect(await stored('n')).toEqual([7, 2, 3])
  })

  it.each([
    ['InvalidChangeset', () => pipe(changeset(Item), change({ p, c: 3, n: 100 }))],
    ['InvalidValue', () => item(1, set({ n: 100 }))],
    ['InvalidValue', () => item('one', remove())],
    ['IllegalQuery', () => partition()],
    ['IllegalQuery', () => null],
  ])('names the member that is an %s, and sends nothing', async (tag, member) => {
    const error = await failure(db.batch([adding(1), member()]))
    expect([error._tag, requests]).toEqual([tag, []])
    expect(error.message).toContain('Member 1 of the batch')
  })

  it('names members by their places in the list, idle ones included', async () => {
    const members = [changeset(Item, { p, c: 9 }), pipe(adding(1), ifNotExists()), item(1, remove())]
    expect((await failure(db.batch(members))).message).toContain('Members 1 and 2 of a conditional batch')
  })

  it('with conditions has one outcome', async () => {
    await seed(1)
    const members = (n) => [adding(2, { n: 2 }), item(1, set({ n: 5 }), onlyIf({ n }))]
    expect(await failure(db.batch(members(0)))).toMatchObject({ _tag: 'NotApplied', current: { p, c: 1, n: 1 } })
    expect(await stored('n')).toEqual([1])
    await run(db.batch(members(1)))
    expect(await stored('n')).toEqual([5, 2])
  })

  it('with conditions refuses what it could not keep in order, or in one partition', async () => {
    const guarded = item(1, set({ n: 5, s: 1 }), onlyIf({ n: 1 }))
    for (const other of [
      item(1, set({ n: 2 })),
      item(1, remove()),
      item(2, set({ n: 1, s: 2 })),
      pipe(partition(), remove()),
    ])
      expect((await failure(db.batch([guarded, other]))).message).toContain('may write the same cells')
    expect((await failure(db.batch([guarded, adding(1, { p: p + 1 })]))).message).toContain('one partition')
    expect((await failure(db.batch([guarded], { timestamp: 1n }))).message).toContain('Remove timestamp()')
    expect((await failure(db.batch([adding(1)], { ifNotExists: true }))).message).toContain('on a member')
    expect(requests).toEqual([])
  })

  it('with conditions takes members that only seem to overlap', async () => {
    await seed(1, 2, 3)
    await run(
      db.batch([pipe(partition(), set({ s: 1 }), onlyIf({ s: null })), item(2, remove()), item(gt(2), remove())]),
    )
    await run(db.batch([item(1, set({ n: 5 }), onlyIf({ n: 1 })), item(1, set({ body: 'b' }))]))
    expect(await run(db.all(partition()))).toMatchObject([{ c: 1, s: 1, n: 5, body: 'b' }])
  })

  it('of counters refuses a delete only where it meets an increment', async () => {
    const wipe = pipe(from(Tally), where({ p }), remove())
    expect((await failure(db.batch([wipe, counting()]))).message).toContain('of a counter batch')
    await run(db.batch([wipe, counting({ p: p + 1 })]))
    expect((await run(db.find(Tally, { p: p + 1, c: 1 }))).n).toBe(1n)
  })

  it("honours its members' options, or refuses them", async () => {
    const members = [pipe(adding(1), consistency('one')), item(2, remove(), consistency('all'))]
    expect((await failure(db.batch(members))).message).toContain('differ in consistency')
    await run(db.batch(members, { consistency: 'all' }))
    await run(db.batch([adding(1), members[1]]))
    expect(requests.map((request) => request.consistency)).toEqual(['all', 'all'])
    await run(db.batch([adding(1, { p: p + 1, n: 1 })], { timestamp: 7n }))
    expect(await run(db.all(pipe(from(Item), where({ p: p + 1 }), select('c', { at: writetimeOf('n') }))))).toEqual([
      { c: 1, at: 7n },
    ])
  })

  it('that is too large is refused with its size and never split, where insertAll succeeds', async () => {
    const rows = Array.from({ length: 2000 }, (_, i) => ({ p: -1 - i, c: 0, body: 'x'.repeat(1000) }))
    const error = await failure(db.batch(rows.map((row) => insertInto(Item, row))))
    expect(error._tag).toBe('TooLarge')
    expect(error.message).toContain(`2000 statements and ${error.bytes} bytes`)
    expect(requests).toHaveLength(1)
    expect((await run(db.get(Item, rows[0])))._tag).toBe('None')
    expect(await run(db.insertAll(Item, rows))).toEqual({ count: 2000 })
  })
})

describe('updateAll and deleteAll', () => {
  const above = (n, ...steps) => pipe(partition(), where({ n: gt(n) }), allowFiltering(), ...steps)

  it('take one statement where Cassandra has one', async () => {
    await seed(1, 2, 3)
    expect(await run(db.updateAll(item(1, set({ n: 7 }))))).toEqual({ count: null })
    expect(await run(db.deleteAll(item(gt(2))))).toEqual({ count: null })
    expect(requests).toHaveLength(2)
    expect(await stored('n')).toEqual([7, 2])
  })

  it('otherwise write each row that they find, through all pages', async () => {
    await seed(1, 2, 3, 4, 5, 6)
    expect(await run(db.updateAll(above(1, set({ xs: append([0]) })), { pageSize: 2 }))).toEqual({ count: 5 })
    expect(await run(db.deleteAll(above(3), { pageSize: 2, concurrency: 1 }))).toEqual({ count: 3 })
    expect(await run(db.deleteAll(item(gt(1), limit(1))))).toEqual({ count: 1 })
    expect(await stored('xs')).toEqual([[1], [3, 0]])
  })

  it('pass over a row that fails the condition', async () => {
    await seed(1, 2, 3)
    expect(await run(db.updateAll(pipe(partition(), set({ n: 0 }), onlyIf({ n: gt(1) }))))).toEqual({ count: 2 })
    expect(await stored('n')).toEqual([1, 0, 0])
  })

  it("write a partition's statics once, however many of its rows are found", async () => {
    await seed(1, 2, 3)
    expect(await run(db.updateAll(above(0, set({ log: append([1]) }))))).toEqual({ count: 1 })
    expect((await failure(db.updateAll(above(0, set({ n: 1, log: append([2]) }))))).message).toContain(
      'once for each row',
    )
    expect(await stored('log')).toEqual([[1], [1], [1]])
  })

  it('refuse bad input before they read', async () => {
    for (const task of [
      db.updateAll(above(0, set({ n: 100 }))),
      db.updateAll(above(0)),
      db.updateAll(above(0, set({ n: 1 })), { ttl: -1 }),
      db.deleteAll(above(0, set({ n: 1 }))),
      db.deleteAll(adding(1)),
      db.deleteAll(partition(), { concurrency: 0 }),
    ])
      expect((await failure(task))._tag).toMatch(/IllegalQuery|InvalidValue/)
    expect(requests).toEqual([])
  })

  it('say how far they came when a row fails', async () => {
    await seed(1, 2)
    await run(db.execute(item(2, set({ xs: [] }))))
    const error = await failure(db.updateAll(above(0, set({ xs: setAt(0, 5) })), { concurrency: 1 }))
    expect(error.message).toContain('updateAll() had written 1 of the rows')
  })
})

it('truncates a table', async () => {
  await run(db.execute(counting()))
  await run(db.truncate(Tally))
  expect(await run(db.all(from(Tally)))).toEqual([])
})
