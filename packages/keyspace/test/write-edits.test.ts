// Random edits, several to a column. What `update` gives back must be what the server then holds.
import { add, append, change, changeset, cql, decrement, discard, from, increment, pipe, prepend, put } from 'ringlet'
import { removeAt, run, set, setAt, setFields, table, udt, where } from 'ringlet'
import { expect, it } from 'vitest'
import { failure, useKeyspace } from '../../../test/support/keyspace.js'

const SCALE = Number(process.env.RINGLET_SCALE ?? 1)

const Place = udt('place', { town: cql.text().nullable(), zipCode: cql.int().nullable() })
const Bag = table('bags', {
  columns: {
    id: cql.int(),
    tags: cql.set(cql.int().max(9)),
    xs: cql.list(cql.int()),
    marks: cql.map(cql.text(), cql.int()),
    place: Place.nullable(),
  },
  partitionKey: ['id'],
})
const Tally = table('tallies', { columns: { id: cql.int(), n: cql.counter() }, partitionKey: ['id'] })
const { db } = await useKeyspace({ tables: [Bag, Tally] })

function dice(seed) {
  const below = (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return Math.floor((seed / 2 ** 32) * bound)
  }
  return { below, pick: (items) => items[below(items.length)], some: (make) => Array.from({ length: below(4) }, make) }
}

/** Writes the same steps to a row through `change`, and to its twin through `set`. */
async function both(of, row, steps) {
  const twin = { id: -row.id }
  const given = await run(db.update(pipe(changeset(of, row), ...steps.map(change))))
  await run(db.execute(pipe(from(of), where(twin), ...steps.map(set))))
  const stored = await run(db.find(of, row))
  expect(given, JSON.stringify(steps)).toEqual(stored)
  expect(await run(db.find(of, twin)), JSON.stringify(steps)).toEqual({ ...stored, ...twin })
  return stored
}

const start = { tags: new Set([1, 2]), xs: [1, 2, 1], marks: new Map([['a', 1]]), place: { town: 'Ayr', zipCode: 1 } }
let ids = 0
async function fresh() {
  const id = ++ids
  await run(db.insert(Bag, { ...start, id: -id }))
  return run(db.insert(Bag, { ...start, id }))
}

it.each([
  ['an added element that is then discarded', 'tags', [add([3, 4]), discard([3, 1])], new Set([2, 4])],
  ['a discarded element that is then added', 'tags', [discard([1]), add([1])], new Set([1, 2])],
  ['both ends of a list', 'xs', [prepend([5, 6]), append([7]), prepend([4]), append([8])], [4, 5, 6, 1, 2, 1, 7, 8]],
  ['every occurrence in a list', 'xs', [append([1, 3]), discard([1])], [2, 3]],
  ['indexes of the list as it was', 'xs', [removeAt(0), setAt(1, 9), setAt(1, 5)], [5, 1]],
  ['several indexes, after a prepend', 'xs', [prepend([7]), removeAt(0), removeAt(1), setAt(2, 0)], [7, 0]],
  ['an index after a discard', 'xs', [discard([1]), setAt(2, 5)], [2, 5]],
  ['a replaced element that is then discarded', 'xs', [setAt(1, 9), discard([9])], [1, 1]],
  ['a key that is put twice', 'marks', [discard(['a']), put({ a: 9 }), put([['a', 2]])], new Map([['a', 2]])],
  [
    'one field of a user type',
    'place',
    [setFields({ zipCode: 9 }), setFields({ zipCode: 2 })],
    { town: 'Ayr', zipCode: 2 },
  ],
  ['every field of a user type', 'place', [setFields({ town: null, zipCode: null })], null],
])('edits %s', async (_, field, edits, expected) => {
  const stored = await both(
    Bag,
    await fresh(),
    edits.map((edit) => ({ [field]: edit })),
  )
  expect(stored[field]).toEqual(expected)
})

it('gives back the row that is then read, whatever is combined', async () => {
  const { below, pick, some } = dice(5)
  const small = () => below(4)
  const letter = () => pick(['a', 'b', 'c'])
  for (let round = 0; round < 15 * SCALE; round++) {
    let row = await fresh()
    for (let turn = 0; turn < 10; turn++) {
      const index = () => below(row.xs.length)
      const makers = [
        () => ({ tags: pick([add, discard])(some(small)) }),
        () => ({ xs: pick([append, prepend, discard])(some(small)) }),
        () => ({ xs: row.xs.length === 0 ? append([0]) : pick([setAt(index(), small()), removeAt(index())]) }),
        () => ({ marks: pick([put(some(() => [letter(), small()])), discard(some(letter))]) }),
        () => ({
          place: setFields(pick([{ town: pick([letter(), null]) }, { zipCode: pick([small(), null, undefined]) }])),
        }),
      ]
      row = await both(
        Bag,
        row,
        Array.from({ length: 1 + below(7) }, () => pick(makers)()),
      )
    }
  }
})

it('adds up the edits of a counter', async () => {
  const steps = [increment(5), decrement(2n), increment(), increment(5)].map((n) => ({ n }))
  const update = pipe(changeset(Tally, { id: 1, n: 0n }), ...steps.map(change))
  expect(await run(db.update(update))).toEqual({ id: 1, n: 9n })
  await run(db.execute(pipe(from(Tally), where({ id: 1 }), ...steps.map(set))))
  expect(await run(db.find(Tally, { id: 1 }))).toEqual({ id: 1, n: 18n })
})

it("runs the column's checks on an operand, and leaves the row alone", async () => {
  const row = await fresh()
  const write = (values) => db.execute(pipe(from(Bag), where({ id: row.id }), set(values)))
  for (const values of [
    { tags: add([10]) },
    { xs: append([null]) },
    { xs: setAt(-1, 1) },
    { marks: put([1]) },
    { xs: { _tag: 'Append', value: [1] } },
  ]) {
    expect((await failure(write(values)))._tag).toBe('InvalidValue')
    expect((await failure(db.update(pipe(changeset(Bag, row), change(values)))))._tag).toBe('InvalidChangeset')
  }
  expect((await failure(write({ xs: setAt(7, 1) })))._tag).toBe('Refused')
  expect(await run(db.find(Bag, row))).toEqual(row)
})
