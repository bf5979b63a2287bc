import { cql, InvalidSchema, table, udt, view } from '@ringlet/schema'
import { layoutOf } from '@ringlet/schema/internal'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const { int, text, list, frozen } = cql
const Point = udt('point', { x: int() })
const define = (columns, more = {}) =>
  table('t', { columns: { k: int(), c: int(), ...columns }, partitionKey: ['k'], clustering: ['c'], ...more })
const indexed = (v, index) => () => define({ v }, { indexes: { v: index } })
const sai = (options) => ({ using: 'sai', options })

function refuses(words, make) {
  expect(make).toThrow(InvalidSchema)
  expect(make).toThrow(words)
}

describe('a table', () => {
  it('is frozen data that shows its definition, and does not follow the object it was made from', () => {
    const partitionKey = ['k']
    const made = define({}, { partitionKey, order: { c: 'desc' }, static: undefined })
    partitionKey.push('c')
    expect(made).toMatchObject({ name: 't', partitionKey: ['k'], clustering: ['c'], order: { c: 'desc' }, static: [] })
    expect([made, made.columns, made.partitionKey].every(Object.isFrozen)).toBe(true)
  })

  it('stores fields in snake_case at every depth, unless names says otherwise', () => {
    const v = udt('u', { zipCode: int(), poBox: int() }, { names: { poBox: 'POBox' } })
    const columns = { v, imageURLPath: int(), line2Text: int(), größeÜber: int(), toString: int(), userId: int() }
    const layout = layoutOf(define(columns, { names: { userId: 'UserID' } }))
    expect(layout.columns.map(({ name }) => name).join(' ')).toBe(
      'k c v image_url_path line2_text größe_über to_string UserID',
    )
    expect(layout.byField.get('v').type.fields.map(({ name }) => name)).toEqual(['zip_code', 'POBox'])
  })

  it('names its indexes after the column and the part they cover', () => {
    const indexes = { byTag: ['sai', { using: 'sai', on: 'keys' }, { using: 'legacy', on: 'entries', name: 'mine' }] }
    const column = layoutOf(define({ byTag: cql.map(text(), int()) }, { indexes })).byField.get('byTag')
    expect(column.indexes.map(({ name }) => name)).toEqual(['t_by_tag_idx', 't_by_tag_keys_idx', 'mine'])
  })
})

describe('a definition fails when it is made', () => {
  it.each([
    ['t has no column x for its partitionKey. It has k, c.', () => define({}, { partitionKey: ['x'] })],
    ['t needs at least one column in its partitionKey.', () => define({}, { partitionKey: [] })],
    ['The partitionKey of t must be an array of its columns.', () => define({}, { partitionKey: 'k' })],
    ['t has the unknown part clusteringKey. A table has columns,', () => define({}, { clusteringKey: [] })],
    ['t.c stands twice among partitionKey, clustering and static.', () => define({}, { static: ['c'] })],
    ['t.k has an order, which only a clustering column can have.', () => define({}, { order: { k: 'asc' } })],
    ["The order of t.c must be 'asc' or 'desc'.", () => define({}, { order: { c: 'DESC' } })],
    ['t.c is part of the key, so it must be frozen. Wrap it in cql.frozen().', () => define({ c: Point })],
    ["t.c is part of the key, which can't be null.", () => define({ c: int().optional() })],
    ["t.c is a counter, which can't be part of a key.", () => define({ c: cql.counter() })],
    ["t.c holds a duration, which can't be part of a key.", () => define({ c: cql.tuple([cql.duration()]) })],
    ['t.c is static, which needs a table with clustering', () => define({}, { clustering: [], static: ['c'] })],
    ['t.v is not a counter, and a table with counters', () => define({ n: cql.counter(), v: int() })],
    ['t.v holds a counter, which can only be a column of its own.', () => define({ v: list(cql.counter()) })],
    ['t.v holds a user type that is not frozen', () => define({ v: list(Point) })],
    ['t.v.xs holds a list that is not frozen', () => define({ v: udt('u', { xs: list(int()) }) })],
    ["t.v has nullable elements, but a collection can't hold null.", () => define({ v: list(int().nullable()) })],
    ['t.v sorts by a duration, which has no order.', () => define({ v: cql.set(cql.duration()) })],
    ['t.v is a vector, whose dimension must be a whole number above 0.', () => define({ v: cql.vector(1.5) })],
    ['t.v is a tuple, which needs a fixed number of elements.', () => define({ v: z.tuple([int()], int()) })],
    ['t.v is not a zod 4 schema. Use one such as cql.text(), with its parentheses.', () => define({ v: text })],
    ['u.n holds a counter', () => udt('u', { n: cql.counter() })],
    ['u.v is not a zod 4 schema.', () => udt('u', { v: text })],
    ['t.v is not a zod 4 schema.', () => define({ v: list(text) })],
    ['t.v is not a zod 4 schema.', () => define({ v: frozen(list) })],
    ['The default of t.v[1] must be a whole number', () => define({ v: list(cql.tinyint()).default([1, 128]) })],
    ['The default of t.v.x must be a whole number', () => define({ v: udt('u', { x: int().default(0.5) }) })],
    ['The default of t.v fails', () => define({ v: text().min(3).prefault('a') })],
    ['t.aB and t.a_b would both be stored as a_b.', () => define({ aB: int(), a_b: int() })],
    ['t has no field x, which its names mention.', () => define({}, { names: { x: 'y' } })],
    ['t can\'t have a field called "__proto__".', () => define({ ['__proto__']: int() })],
    ['"a-b" can\'t name a table. Use 1 to 48 letters, digits and underscores.', () => table('a-b', {})],
    ['"text" can\'t name a user type.', () => udt('text', { x: int() })],
    ['The user type u needs at least one field.', () => udt('u', {})],
    ['t has the unknown option ttl. The options are defaultTtl,', () => define({}, { options: { ttl: 1 } })],
    ['The option defaultTtl of t must be whole seconds from 0 to', () => define({}, { options: { defaultTtl: -1 } })],
    [
      'The option compaction of t must be an object of settings with a class.',
      () => define({}, { options: { compaction: {} } }),
    ],
    ["t.v can't have this index: the kinds are 'sai' and 'legacy'.", indexed(int(), 'sasi')],
    ["t.v can't have this index: SAI takes no blob, so use 'legacy'.", indexed(cql.blob(), 'sai')],
    ["on: 'keys' is for a map that is not frozen.", indexed(list(int()), { using: 'sai', on: 'keys' })],
    ["only 'sai' takes options.", indexed(text(), { using: 'legacy', options: { ascii: true } })],
    ['SAI has no option case_sensitiv. Its options are case_sensitive,', indexed(text(), sai({ caseSensitiv: false }))],
    ['the option ascii must be one of true, false.', indexed(text(), sai({ ascii: 'yes' }))],
    ['the option similarity_function is for a vector.', indexed(text(), sai({ similarityFunction: 'cosine' }))],
    ['t.v has two indexes that serve the same filter. Keep one.', indexed(int(), ['sai', 'legacy'])],
    [
      't.é and t.ü would both have an index called t__idx. Give one a name.',
      () => define({ é: int(), ü: int() }, { indexes: { é: 'legacy', ü: 'legacy' } }),
    ],
  ])('%s', refuses)
})

describe('a view', () => {
  const Base = define({ a: text().nullable(), b: int(), s: int() }, { static: ['s'], names: { a: 'A' } })
  const keyed = (partitionKey, more) => () => view(Base, 'v', { partitionKey, ...more })

  it("keeps its table's names, and all columns but the static ones unless it lists some", () => {
    const namesOf = (made) => layoutOf(made()).columns.map(({ name }) => name)
    expect(namesOf(keyed(['a', 'k', 'c']))).toEqual(['k', 'c', 'A', 'b'])
    expect(namesOf(keyed(['c', 'k'], { columns: ['b'] }))).toEqual(['k', 'c', 'b'])
  })

  it.each([
    ['The key of v lacks c. It needs every key column of t.', keyed(['a', 'k'])],
    ['The key of v adds a, b, and a view may add only one.', keyed(['a', 'b', 'k', 'c'])],
    ["v can't hold s. A view takes columns of t that are not static.", keyed(['k', 'c'], { columns: ['s'] })],
    ["v can't have a defaultTtl", keyed(['k', 'c'], { options: { defaultTtl: 5 } })],
    ['v has the unknown part indexes.', keyed(['k', 'c'], { indexes: { b: 'sai' } })],
    ['The partitionKey of v must be an array of its columns.', keyed(undefined)],
    [
      "w can't follow v: a view needs a plain table",
      () => view(keyed(['k', 'c'])(), 'w', { partitionKey: ['k', 'c'] }),
    ],
  ])('fails with: %s', refuses)
})

describe('a bucket', () => {
  it('is found with its source and unit', () => {
    const { bucket } = layoutOf(define({ k: cql.bucket('c', 'day'), c: cql.timeuuid() }))
    expect(bucket).toMatchObject({ column: { field: 'k' }, source: { field: 'c' }, unit: 'day' })
  })

  it.each([
    ['t.k is a bucket. A table can have one, in its partitionKey', () => define({ k: cql.bucket('c', 'day') })],
    ['t.v is a bucket.', () => define({ c: cql.timestamp(), v: cql.bucket('c', 'day') })],
    ['t.k must be one of hour, day, month, year.', () => define({ k: cql.bucket('c', 'week'), c: cql.timestamp() })],
  ])('fails with: %s', refuses)
})
