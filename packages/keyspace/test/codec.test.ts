import { resolve, toStored } from '@ringlet/schema/internal'
import { Client } from 'cassandra-driver'
import fc from 'fast-check'
import { cql, run, table } from 'ringlet'
import { afterAll, expect, it } from 'vitest'
import {
  describeType,
  keyOf,
  literalOf,
  SCALE,
  scalarTypes,
  schemaOf,
  types,
  valuesOf,
} from '../../../test/support/arbitraries.js'
import { useKeyspace } from '../../../test/support/keyspace.js'
import { comparatorFor } from '../src/codec/compare.js'
import { encoderFor } from '../src/codec/encode.js'

const seed = 20_240_310 + SCALE
const sample = (arbitrary, numRuns, offset = 0) => fc.sample(arbitrary, { seed: seed + offset, numRuns })
const columnsOf = (all, schemaFor) => Object.fromEntries(all.map((type, i) => [`c${i}`, schemaFor(type)]))
const frozen = (type) => (type.parts ? cql.frozen(schemaOf(type)) : schemaOf(type))

// Creating a table takes far longer than filling it, so each table has a column for each of many types.
const cellTables = Array.from({ length: SCALE }, (_, n) => {
  const all = [...scalarTypes, ...sample(types(3), 20, n)]
  const columns = { id: cql.int(), ...columnsOf(all, schemaOf) }
  return [`cells_${n}`, all, table(`cells_${n}`, { columns, partitionKey: ['id'] })]
})
const keyTables = Array.from({ length: SCALE }, (_, n) => {
  const scalars = scalarTypes.filter(({ kind }) => kind !== 'duration')
  const all = [...scalars, { kind: 'vector', dimension: 2 }, ...sample(types(2, { sortable: true }), 14, n)]
  const keys = columnsOf(all, frozen)
  const columns = { id: cql.int(), ...keys, position: cql.int() }
  return [`keys_${n}`, all, table(`keys_${n}`, { columns, partitionKey: ['id'], clustering: Object.keys(keys) })]
})
const Keyed = table('keyed', {
  columns: {
    tags: cql.frozen(cql.set(cql.int())),
    scores: cql.frozen(cql.map(cql.varint(), cql.set(cql.text()))),
    pair: cql.tuple([cql.set(cql.decimal())]),
  },
  partitionKey: ['tags', 'scores'],
  clustering: ['pair'],
})

const { db } = await useKeyspace({ tables: [Keyed, ...[...cellTables, ...keyTables].map((each) => each[2])] })
const driver = new Client({
  contactPoints: process.env.CASSANDRA_CONTACT_POINTS.split(','),
  localDataCenter: process.env.CASSANDRA_LOCAL_DC,
  keyspace: db.name,
  isMetadataSyncEnabled: false,
})
afterAll(() => driver.shutdown())

it.each(cellTables)('writes what a literal stores, and reads a literal as its value: %s', async (name, all, Cells) => {
  const names = all.map((_, i) => `c${i}`)
  const jsonOf = async (id) =>
    (await driver.execute(`SELECT JSON ${names} FROM ${name} WHERE id = ${id}`)).first().get(0)
  let id = 0
  const property = fc.asyncProperty(fc.tuple(...all.map(valuesOf)), async (values) => {
    const [ours, theirs] = [++id, ++id]
    const row = Object.fromEntries(names.map((column, i) => [column, values[i]]))
    await run(db.insert(Cells, { id: ours, ...row }))
    const literals = all.map((type, i) => literalOf(type, values[i]))
    await driver.execute(`INSERT INTO ${name} (id, ${names}) VALUES (${theirs}, ${literals})`)

    expect(await jsonOf(ours)).toBe(await jsonOf(theirs))
    expect(await run(db.find(Cells, { id: theirs }))).toEqual({ id: theirs, ...row })
    // The server's JSON shows NaN and the infinities alike, as null.
    expect(await run(db.find(Cells, { id: ours }))).toEqual({ id: ours, ...row })
  })
  await fc.assert(property, { seed, numRuns: 60, endOnFailure: true })
})

it.each(keyTables)('orders the values of each type as a clustering column does: %s', async (name, all, Keys) => {
  const fixed = Object.fromEntries(all.map((type, i) => [`c${i}`, sample(valuesOf(type), 1)[0]]))
  for (const [id, type] of all.entries()) {
    const drawn = sample(valuesOf(type), 30, id)
    const values = [...new Map(drawn.map((value) => [keyOf(type, value), value])).values()]
    await Promise.all(
      values.map((value, position) => run(db.insert(Keys, { ...fixed, id, [`c${id}`]: value, position }))),
    )

    const resolved = resolve(frozen(type), 'value')
    const [encode, compare] = [encoderFor(resolved), comparatorFor(resolved)]
    const bytes = values.map((value) => encode(toStored(resolved, value)))
    const { rows } = await driver.execute(`SELECT position FROM ${name} WHERE id = ${id}`)
    const shown = (position) => literalOf(type, values[position])
    expect([...bytes.keys()].sort((a, b) => compare(bytes[a], bytes[b])).map(shown), describeType(type)).toEqual(
      rows.map(({ position }) => shown(position)),
    )
  }
})

it('finds a row by equal frozen sets and maps, in whatever order they were built', async () => {
  await driver.execute(
    "INSERT INTO keyed (tags, scores, pair) VALUES ({-1, 2, 300}, {-5: {'a', 'é'}, 128: {}}, ({9.5, 10}))",
  )
  const orders = fc.tuple(
    ...[
      [-1, 2, 300],
      [-5n, 128n],
      ['a', 'é'],
      ['9.5', '10'],
    ].map((all) => fc.shuffledSubarray(all, { minLength: all.length })),
  )
  for (const [tags, scores, words, decimals] of sample(orders, 12)) {
    const key = {
      tags: new Set(tags),
      scores: new Map(scores.map((score) => [score, new Set(score < 0n ? words : [])])),
      pair: [new Set(decimals)],
    }
    expect(await run(db.find(Keyed, key))).toEqual(key)
    await run(db.insert(Keyed, key))
  }
  expect((await driver.execute('SELECT tags FROM keyed')).rowLength).toBe(1)
})
