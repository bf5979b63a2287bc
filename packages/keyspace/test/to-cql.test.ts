import * as r from 'ringlet'
import { cql, from, pipe, table, toCql, where } from 'ringlet'
import { describe, expect, it } from 'vitest'

const Post = table('posts', {
  columns: {
    blog: cql.text(),
    id: cql.int(),
    title: cql.text().nullable(),
    authorId: cql.int().nullable(),
    tags: cql.set(cql.text()),
  },
  partitionKey: ['blog'],
  clustering: ['id'],
  order: { id: 'desc' },
  names: { title: 'The "Title"' },
})
const row = pipe(from(Post), where({ blog: 'a', id: 1 }))

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]))

describe('toCql', () => {
  it.each([
    [from(Post), 'SELECT "blog", "id", "The ""Title""", "author_id", "tags" FROM "ks"."posts"', []],
    [
      pipe(
        from(Post),
        where({ id: r.between(1, 5), blog: "'; --" }),
        r.select('id'),
        r.orderBy({ id: 'asc' }),
        r.limit(3),
      ),
      'SELECT "id" FROM "ks"."posts" WHERE "blog" = ? AND "id" >= ? AND "id" <= ? ORDER BY "id" ASC LIMIT ?',
      ["'; --", 1, 5, 3],
    ],
    [
      pipe(from(Post), where({ authorId: r.oneOf([1, 2]) }), r.select('id'), r.allowFiltering()),
      'SELECT "id" FROM "ks"."posts" WHERE "author_id" IN ? ALLOW FILTERING',
      [[1, 2]],
    ],
    [
      pipe(r.insertInto(Post, { blog: 'a', id: 1, title: null }), r.ttl(5), r.ifNotExists()),
      'INSERT INTO "ks"."posts" ("blog", "id", "The ""Title""", "author_id", "tags") VALUES (?, ?, ?, ?, ?) IF NOT EXISTS USING TTL ?',
      ['a', 1, null, undefined, undefined, 5],
    ],
    [
      pipe(row, r.set({ tags: r.add(['x']), authorId: null }), r.timestamp(7n), r.ttl(0)),
      'UPDATE "ks"."posts" USING TTL ? AND TIMESTAMP ? SET "author_id" = ?, "tags" = "tags" + ? WHERE "blog" = ? AND "id" = ?',
      [0, 7n, null, new Set(['x']), 'a', 1],
    ],
    [
      pipe(row, r.remove(), r.onlyIf({ title: 'Old' })),
      'DELETE FROM "ks"."posts" WHERE "blog" = ? AND "id" = ? IF "The ""Title""" = ?',
      ['a', 1, 'Old'],
    ],
  ])('quotes every name and binds every value: %#', (statement, text, params) => {
    expect(toCql(statement, { keyspace: 'ks' })).toEqual({ cql: text, params })
  })

  it.each([
    [[where({ blog: 'a' }), where({ id: r.lt(9) }), where({ id: r.gt(1) }), r.limit(2), r.reverse()]],
    [[where({ blog: 'a', id: 1 }), r.set({ title: 'x' }), r.set({ authorId: 2 }), r.ttl(9), r.onlyIf({ title: null })]],
  ])('gives one text whatever the order of the steps: %#', (steps) => {
    const results = permutations(steps).map((order) => JSON.stringify(toCql(pipe(from(Post), ...order))))
    expect(new Set(results).size).toBe(1)
  })

  it('gives one text whatever the values', () => {
    const lists = [[], ['a'], ['a', 'b']].map((blogs) => toCql(pipe(from(Post), where({ blog: r.oneOf(blogs) }))).cql)
    const updates = ['x', null, undefined].map((title) => toCql(pipe(row, r.set({ title }))).cql)
    expect([new Set(lists).size, new Set(updates).size]).toEqual([1, 1])
  })

  it('lets the last of a repeated step win, and a second reverse undo the first', () => {
    const query = pipe(
      from(Post),
      where({ blog: 'a' }),
      r.limit(1),
      r.select('blog'),
      r.reverse(),
      r.limit(2),
      r.select('id'),
      r.reverse(),
    )
    expect(toCql(query)).toEqual({ cql: 'SELECT "id" FROM "posts" WHERE "blog" = ? LIMIT ?', params: ['a', 2] })
  })

  it('takes an optional step only for a value, and builds a scope anew at each use', () => {
    let least = 0
    const recent = r.scope(Post, (q) => pipe(q, where({ id: r.gt(++least) })))
    const limited = (count) =>
      pipe(
        from(Post),
        where({ blog: 'a' }),
        recent,
        r.when(count, (q, n) => pipe(q, r.limit(n + 1))),
      )
    expect([undefined, null, 0].map((count) => toCql(limited(count)).params)).toEqual([
      ['a', 1],
      ['a', 2],
      ['a', 3, 1],
    ])
  })

  it("freezes the statement and none of the caller's values", () => {
    const [ids, values] = [[1, 2], { blog: 'a', id: 1 }]
    const query = pipe(from(Post), where({ blog: 'a', id: r.oneOf(ids) }))
    const narrower = pipe(query, r.limit(1))
    toCql(r.insertInto(Post, values))
    expect([query, query.clauses, ...narrower.clauses].every(Object.isFrozen)).toBe(true)
    expect([query.clauses.length, Object.isFrozen(ids), Object.isFrozen(values), values]).toEqual([
      2,
      false,
      false,
      { blog: 'a', id: 1 },
    ])
  })

  it.each([
    ['where', (body) => pipe(from(Post), where({ blog: 'a', ...body }))],
    ['set', (body) => pipe(row, r.set({ authorId: body.id }))],
  ])('takes JSON that looks like an operator for a bad value, in %s', (_, build) => {
    for (const text of ['{"id":{"_tag":"Gt","value":0}}', JSON.stringify({ id: r.gt(0) })]) {
      expect(() => toCql(build(JSON.parse(text)))).toThrow(expect.objectContaining({ _tag: 'InvalidValue' }))
    }
  })
})
