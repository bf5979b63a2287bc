import { pipe } from 'fp-ts/lib/function.js'
import { applyAction, cast, change, changeset, traverseErrors } from 'ringlet/changeset'
import { cql } from 'ringlet/schema'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { faults } from './schemas.js'

const casting = (schema, params, data) => pipe(changeset(z.object({ a: schema }), data), cast(params, ['a']))
const nested = z.object({
  n: z.number(),
  note: z.string().nullable(),
  hint: z.string().optional(),
  size: z.int().default(5),
})

describe('a field of a zod object', () => {
  it.each([
    ['a=+1.5', z.number(), 1.5],
    ['a=12', z.number().int(), 12],
    ['a=12', z.bigint(), 12n],
    ['a=12', cql.int(), 12],
    ['a=on', z.boolean(), true],
    ['a=on', z.literal(true), true],
    ['a=2', z.literal([1, 2]), 2],
    ['a=new', z.enum(['new', 'old']), 'new'],
    ['a=2024-03-10T00:00Z', z.date(), new Date('2024-03-10')],
    ['a=abc', z.string().transform((text) => text.length), 3],
    ['a=', z.int().nullable(), null],
    ['', z.int().nullable(), null],
    ['a=', z.int().optional(), undefined],
    ['a=', z.int().default(5), 5],
    ['', z.int().default(5), 5],
    ['a=1', z.array(z.number()), [1]],
    ['a=', z.array(z.number()), []],
    ['a=1&a=2', z.set(z.number()), new Set([1, 2])],
    ['a=1&a=on', z.tuple([z.number(), z.boolean()]), [1, true]],
    ['a[x]=1', z.record(z.string(), z.number()), { x: 1 }],
    ['a[1]=2', z.map(z.number(), z.number()), new Map([[1, 2]])],
    ['a.n=1&a.note=&a.hint=&a.size=&a.admin=1', nested, { n: 1, note: null, size: 5 }],
    ['a[0][n]=1&a[0][note]=x', z.array(z.lazy(() => nested)), [{ n: 1, note: 'x', size: 5 }]],
    ['a.kind=x', z.union([z.object({ kind: z.literal('x') }), z.string()]), { kind: 'x' }],
    ['a.b.c=1', z.unknown(), { b: { c: '1' } }],
  ])('is read from "%s", case %#', (form, schema, value) => {
    const result = applyAction('insert')(casting(schema, new URLSearchParams(form)))
    expect(result).toEqual({ _tag: 'Right', right: { a: value } })
  })

  it.each([
    ...['1.5', 1.5, '12abc', '1e3'].map((raw) => [raw, z.int(), { a: ['must be a whole number within ±2^53'] }]),
    [null, z.string(), { a: ['is required'] }],
    ['x', z.array(z.string()), { a: ['must be a list'] }],
    [[1, 'x', null], z.array(z.number()), { 'a[1]': ['must be a number such as 1.5'], 'a[2]': ['is required'] }],
    [{ note: 5 }, nested, { 'a.n': ['is required'], 'a.note': ['must be a string'] }],
  ])('refuses %j', (raw, schema, errors) => {
    expect(traverseErrors(casting(schema, { a: raw }))).toEqual(errors)
  })

  it('is no change when it equals the data', () => {
    const schema = z.object({ at: z.date(), ids: z.set(z.int()) })
    expect(
      casting(schema, { a: { at: '1970-01-01T00:00Z', ids: [1] } }, { a: { at: new Date(0), ids: new Set([1]) } })
        .changes,
    ).toEqual({})
  })

  it('is cleared by an empty field if it is optional', () => {
    expect(applyAction('update')(casting(z.string().optional(), new URLSearchParams('a='), { a: 'x' })).right).toEqual(
      {},
    )
  })

  it('is refused when it has a cycle or is too deep', () => {
    const Tree = z.lazy(() => z.array(Tree))
    const cycle = []
    cycle.push(cycle, cycle)
    const refused = ['must have no cycle, and be at most 32 levels deep']
    expect(traverseErrors(casting(Tree, { a: cycle }))).toEqual({ 'a[0]': refused, 'a[1]': refused })
    expect(Object.values(traverseErrors(casting(Tree, { a: JSON.parse('['.repeat(33) + ']'.repeat(33)) })))).toEqual([
      refused,
    ])
  })
})

describe("an object's refinement", () => {
  const Range = z
    .object({ from: z.int(), to: z.int() })
    .refine(({ from, to }) => from <= to, { path: ['to'], message: 'is too early' })
  const outcome = (action, data, values) => {
    const result = pipe(changeset(Range, data), change(values), applyAction(action))
    return result.right ?? faults(result.left.changeset)
  }

  it('runs when the whole is known', () => {
    expect(outcome('insert', undefined, { from: 2, to: 1 })).toEqual(['to custom'])
    expect(outcome('update', { from: 2, to: 3 }, { to: 1 })).toEqual(['to custom'])
    expect(outcome('update', { from: 2, to: 3 }, { to: 4 })).toEqual({ from: 2, to: 4 })
  })

  it('does not run on a part', () => {
    expect([outcome('insert', undefined, { to: 1 }), outcome('update', undefined, { to: 1 })]).toEqual([
      ['from required'],
      { to: 1 },
    ])
  })
})

it('only an object can have a changeset', () => {
  expect(() => changeset(z.string())).toThrow('changeset() takes a table, a user type or a zod object.')
})
