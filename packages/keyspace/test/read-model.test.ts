// Random reads, judged by a plain array that is filtered and sorted here. RINGLET_SCALE multiplies the runs.
import { between, countOf, cql, from, groupBy, gt, gte, limit, lt, lte, oneOf, orderBy } from 'ringlet'
import { orNull, perPartitionLimit, pipe, reverse, run, select, sumOf, table, timeuuid, toCql } from 'ringlet'
import { where, whereTuple } from 'ringlet'
import { expect, it } from 'vitest'
import { useKeyspace } from '../../../test/support/keyspace.js'

const SCALE = Number(process.env.RINGLET_SCALE ?? 1)

function dice(seed) {
  const below = (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return Math.floor((seed / 2 ** 32) * bound)
  }
  const pick = (items) => items[below(items.length)]
  const some = (items) => Array.from({ length: below(12) === 0 ? 0 : 1 + below(5) }, () => pick(items))
  return { below, pick, some, oneIn: (odds) => below(odds) === 0 }
}

const compare = (a, b) => (Array.isArray(a) ? compare(a[0], b[0]) || compare(a[1], b[1]) : a < b ? -1 : a > b ? 1 : 0)
const BOUNDS = {
  lower: [
    [gt, (sign) => sign > 0],
    [gte, (sign) => sign >= 0],
  ],
  upper: [
    [lt, (sign) => sign < 0],
    [lte, (sign) => sign <= 0],
  ],
}

const VALUES = { p: [-2, 0, 1, 2, 3, 300], q: ['x', 'yy'], a: [-300, -1, 0, 1, 256], b: ['', 'a', 'ab', 'b'] }

const keyed = (name, partitionKey, order, statics = []) =>
  table(name, {
    columns: { p: cql.int(), q: cql.text(), a: cql.int(), b: cql.text(), v: cql.int(), s: cql.int().nullable() },
    partitionKey,
    clustering: ['a', 'b'],
    order,
    static: statics,
  })

const KEYED = [
  keyed('rising', ['p'], {}),
  keyed('mixed', ['p', 'q'], { a: 'desc' }),
  keyed('with_statics', ['p'], { b: 'desc' }, ['s']),
  keyed('falling_with_statics', ['p', 'q'], { a: 'desc', b: 'desc' }, ['s']),
]

const PREFIX = { hour: 13, day: 10, month: 7, year: 4 }
const STARTS = {
  hour: (n) => Date.UTC(2023, 11, 31, 20 + n),
  day: (n) => Date.UTC(2024, 1, 25 + n),
  month: (n) => Date.UTC(2023, 8 + n),
  year: (n) => Date.UTC(1966 + n, 0),
}

function bucketed(unit, kind, direction, clustering) {
  const made = table(`${unit}_${kind}_${clustering.join('_')}`, {
    columns: { p: cql.int(), bucket: cql.bucket('at', unit), at: cql[kind](), a: cql.int(), v: cql.int() },
    partitionKey: ['p', 'bucket'],
    clustering,
    order: { at: direction },
  })
  const times = Array.from({ length: 9 }, (_, n) => [-1, 0, 1, 60_000].map((ms) => STARTS[unit](n) + ms)).flat()
  return { table: made, unit, kind, times }
}

const BUCKETED = [
  ...Object.keys(STARTS).flatMap((unit, i) => [
    bucketed(unit, 'timestamp', i % 2 ? 'asc' : 'desc', ['at', 'a']),
    bucketed(unit, 'timeuuid', i % 2 ? 'desc' : 'asc', ['at', 'a']),
  ]),
  bucketed('day', 'timestamp', 'desc', ['a', 'at']),
]

const { db } = await useKeyspace({ tables: [...KEYED, ...BUCKETED.map((each) => each.table)] })

const sorter = (fields, signOf) => (x, y) =>
  fields.reduce((sign, field) => sign || compare(x[field], y[field]) * signOf(field), 0)

/** A read under construction, beside the rows that it must give. */
function modelOf(subject, rows, random) {
  const model = { query: from(subject), rows }
  model.step = (step, keep = () => true) => {
    model.query = step(model.query)
    model.rows = model.rows.filter(keep)
  }
  model.fix = (field, values) => {
    const single = random.oneIn(2)
    const chosen = single ? [random.pick(values)] : random.some(values)
    model.step(where({ [field]: single ? chosen[0] : oneOf(chosen) }), (row) => chosen.includes(row[field]))
  }
  model.bound = (end, value, stepOf, valueOf) => {
    const [operator, holds] = random.pick(BOUNDS[end])
    model.step(stepOf(operator), (row) => holds(compare(valueOf(row), value)))
  }
  return model
}

function filterClustering(model, random) {
  const range = (stepOf, pick, valueOf) => {
    for (const end of random.pick([['lower'], ['upper'], ['lower', 'upper']])) {
      const value = pick()
      model.bound(end, value, (operator) => stepOf(operator(value)), valueOf)
    }
  }
  const rangeOf = (field) =>
    range(
      (bound) => where({ [field]: bound }),
      () => random.pick(VALUES[field]),
      (row) => row[field],
    )
  const pair = () => [random.pick(VALUES.a), random.pick(VALUES.b)]
  random.pick([
    () => undefined,
    () => undefined,
    () => rangeOf('a'),
    () => model.fix('a', VALUES.a),
    () => (model.fix('a', VALUES.a), rangeOf('b')),
    () => (model.fix('a', VALUES.a), model.fix('b', VALUES.b)),
    () =>
      range(
        (bound) => whereTuple(['a', 'b'], bound),
        pair,
        (row) => [row.a, row.b],
      ),
    () => {
      const pairs = Array.from({ length: random.below(8) }, pair)
      model.step(whereTuple(['a', 'b'], oneOf(pairs)), (row) => pairs.some(([a, b]) => a === row.a && b === row.b))
    },
  ])()
}

/** Sorts by the clustering columns, with ties in the partitions' order, or else one partition after another. */
function sort(model, random, byPartition, mayOrder = true) {
  const { clustering, order } = model.query.table
  const signOf = (field) => (order[field] === 'desc' ? -1 : 1)
  const byClustering = sorter(clustering, signOf)
  const [ordered, against, flipped] = [2, 2, 3].map((odds) => mayOrder && random.oneIn(odds))
  if (ordered) {
    const fields = clustering.slice(0, 1 + random.below(2))
    model.step(orderBy(Object.fromEntries(fields.map((each) => [each, signOf(each) < 0 === against ? 'asc' : 'desc']))))
  }
  if (flipped) model.step(reverse())
  const [major, minor] = ordered || flipped ? [byClustering, byPartition] : [byPartition, byClustering]
  model.rows.sort((x, y) => major(x, y) || minor(x, y))
  if ((ordered && against) !== flipped) model.rows.reverse()
}

function shape(model, random, mayGroup) {
  const { partitionKey } = model.query.table
  const keyOf = (fields, row) => fields.map((field) => row[field]).join()
  const grouped = mayGroup && random.oneIn(4) && [...partitionKey, ...['a', 'b'].slice(0, random.below(3))]
  if (grouped) {
    const groups = new Map()
    for (const row of model.rows) {
      const group = groups.get(keyOf(grouped, row)) ?? { ...row, n: 0, sum: 0n }
      groups.set(keyOf(grouped, row), { ...group, n: group.n + 1, sum: group.sum + BigInt(row.v) })
    }
    model.rows = [...groups.values()]
    model.step(groupBy(...grouped))
  }
  if (random.oneIn(4)) {
    const [most, seen] = [1 + random.below(4), {}]
    model.step(perPartitionLimit(most), (row) => {
      const key = keyOf(partitionKey, row)
      return (seen[key] = (seen[key] ?? 0) + 1) <= most
    })
  }
  if (random.oneIn(3)) {
    const most = 1 + random.below(15)
    model.step(limit(most), (_, i) => i < most)
  }
  model.step(grouped ? select('v', { n: countOf(), sum: sumOf('v') }) : select('v'))
  model.rows = model.rows.map(({ v, n, sum }) => (grouped ? { v, n, sum } : { v }))
}

async function check({ query, rows }, random, hasEnd = true) {
  const options = { pageSize: random.pick([2, 3, 7, 5000]) }
  const about = `${JSON.stringify(query.clauses)} ${toCql(query).cql} ${options.pageSize}`
  const same = (name, got, wanted) => expect(got, `${name} of ${about}`).toEqual(wanted)
  const collect = async (iterable) => {
    const items = []
    for await (const item of iterable) items.push(item)
    return items
  }
  same('all', await run(db.all(query, options)), rows)
  same('stream', await collect(db.stream(query, { pageSize: 11 })), rows)
  const batches = await collect(db.batches(query, options))
  same('batches', batches.flat(), rows)
  same(
    'misfit batches',
    batches.filter(({ length }) => length === 0 || length > options.pageSize),
    [],
  )

  for (let cursor, at = 0; cursor !== null;) {
    const size = random.oneIn(4) ? Math.max(1, rows.length - at) : 1 + random.below(8)
    const page = await run(db.page(query, { ...options, size, cursor }))
    same(`page at ${at}`, page.rows, rows.slice(at, (at += size)))
    same(`the end at ${at}`, page.next === null, at >= rows.length)
    cursor = page.next
  }

  const few = 1 + random.below(6)
  same('first', await pipe(db.first(query), orNull, run), rows[0] ?? null)
  same('first few', await run(db.first(query, few, options)), rows.slice(0, few))
  same('exists', await run(db.exists(query, options)), rows.length > 0)
  if (!hasEnd) return
  same('last', await pipe(db.last(query), orNull, run), rows.at(-1) ?? null)
  same('last few', await run(db.last(query, few, options)), rows.slice(-few))
  same('count', await run(db.count(query, options)), rows.length)
}

it.each(KEYED)('reads of $name give what an array does', async (subject) => {
  const random = dice(subject.name.length)
  const { partitionKey } = subject
  const partitions = VALUES.p.flatMap((p) => VALUES.q.slice(0, partitionKey.length).map((q) => ({ p, q })))
  const rows = partitions
    .filter(({ p }) => p !== 0 && p !== 3)
    .flatMap((key) => VALUES.a.flatMap((a) => VALUES.b.map((b) => ({ ...key, a, b }))))
    .filter(() => !random.oneIn(3))
    .map((row, v) => ({ ...row, v }))
  await Promise.all(rows.map((row) => run(db.insert(subject, row))))
  for (const key of subject.static.length > 0 ? partitions : []) {
    const filters = partitionKey.map((field) => `${field} = :${field}`).join(' AND ')
    await run(db.cql(`UPDATE ${subject.name} SET s = 1 WHERE ${filters}`, key))
  }
  const ring = await run(db.cql(`SELECT DISTINCT ${partitionKey.join()} FROM ${subject.name}`))
  const placeOf = (row) => ring.findIndex((key) => partitionKey.every((field) => key[field] === row[field]))

  for (let i = 0; i < 70 * SCALE; i++) {
    const model = modelOf(subject, rows.slice(), random)
    const named = !random.oneIn(10)
    if (named) {
      for (const field of partitionKey) model.fix(field, VALUES[field])
      filterClustering(model, random)
    }
    sort(model, random, named ? sorter(partitionKey, () => 1) : (x, y) => placeOf(x) - placeOf(y), named)
    shape(model, random, true)
    await check(model, random, named)
  }
})

it.each(BUCKETED)('reads of the buckets of $table.name give what an array does', async (each) => {
  const { table: subject, unit, kind, times } = each
  const random = dice(subject.name.length + PREFIX[unit])
  const stored = new Map(times.map((ms) => [ms, kind === 'timeuuid' ? timeuuid(new Date(ms)) : new Date(ms)]))
  const rows = times
    .filter((ms) => ms < STARTS[unit](3) || ms >= STARTS[unit](5))
    .flatMap((at) => [1, 2].flatMap((p) => [0, 1].map((a) => ({ p, at, a }))))
    .filter(() => random.oneIn(2))
    .map((row, v) => ({ ...row, v, bucket: new Date(row.at).toISOString().slice(0, PREFIX[unit]) }))
  await Promise.all(rows.map(({ p, at, a, v }) => run(db.insert(subject, { p, a, v, at: stored.get(at) }))))
  const byPartition = sorter(['bucket', 'p'], (field) => (field === 'bucket' && subject.order.at === 'desc' ? -1 : 1))

  for (let i = 0; i < 12 * SCALE; i++) {
    const model = modelOf(subject, rows.slice(), random)
    model.fix('p', [1, 2, 3])
    if (subject.clustering[0] === 'a') model.fix('a', [0, 1])
    const ends = [random.pick(times), random.pick(times)]
    const [least, greatest] = random.oneIn(8) ? ends : ends.sort(compare)
    const bound = (end, ms) =>
      model.bound(
        end,
        ms,
        (operator) => where({ at: operator(new Date(ms)) }),
        ({ at }) => at,
      )
    random.pick([
      () => (bound('lower', least), bound('upper', greatest)),
      () => (bound('upper', greatest), bound('lower', least)),
      () =>
        model.step(
          where({ at: between(new Date(least), new Date(greatest)) }),
          ({ at }) => at >= least && at <= greatest,
        ),
      () => {
        const chosen = random.some(times)
        model.step(where({ at: oneOf(chosen.map((ms) => stored.get(ms))) }), ({ at }) => chosen.includes(at))
      },
    ])()
    sort(model, random, byPartition)
    shape(model, random, false)
    await check(model, random)
  }
})
