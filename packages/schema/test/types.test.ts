import { cql, table, toJson, udt } from '@ringlet/schema'
import { completeRow, isSameValue, layoutOf, resolve, typeName, validateFields } from '@ringlet/schema/internal'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const { int, text, list, frozen } = cql
const Link = z.codec(text(), z.instanceof(URL), { decode: (each) => new URL(each), encode: (url) => url.href })
const holding = (columns) => table('t', { columns: { k: int(), ...columns }, partitionKey: ['k'] })

/** What an insert makes of a column's value, or the paths and messages of its errors. */
function inserted(schema, v) {
  const layout = layoutOf(holding({ v: schema }))
  const errors = []
  const report = ({ path, message }) => errors.push(`${path.join('.')} ${message}`)
  const row = completeRow(layout, validateFields(layout, { k: 1, v }, report), report)
  return errors.length > 0 ? { errors } : row.v
}

describe('the CQL type of a schema', () => {
  it.each([
    ['text', z.email()],
    ['text', z.enum(['a', 'b'])],
    ['text', z.literal('a')],
    ['uuid', z.uuid()],
    ['boolean', z.boolean()],
    ['timestamp', z.date()],
    ['int', z.int32()],
    ['float', z.float32()],
    ['double', z.float64()],
    ['bigint', z.int64()],
    ['map<text, frozen<set<boolean>>>', z.map(z.string(), frozen(z.set(z.boolean())))],
    ['frozen<tuple<int, frozen<list<text>>>>', z.tuple([int(), z.array(z.string())])],
    ['smallint', cql.smallint().min(1).refine(Boolean).describe('a rank').brand().readonly().catch(1)],
    ['ascii', cql.ascii().trim().pipe(z.string().min(1)).nullable()],
    ['timeuuid', z.preprocess(String, cql.timeuuid())],
    ['frozen<list<text>>', frozen(list(Link)).max(3).default([])],
    ['vector<float, 3>', cql.vector(3).refine(Boolean)],
    ['"point"', udt('point', { x: int() }).refine(Boolean)],
    ['text', cql.json(z.object({ n: z.number() })).nullable()],
  ])('is %s (case %#)', (name, schema) => {
    expect(typeName(resolve(schema, 'v'))).toBe(name)
  })

  it.each([
    [z.number(), 't.v is a zod number, which names no one CQL type. Use cql.int(), cql.double()'],
    [z.int(), 't.v is a zod number'],
    [list(z.bigint()), 't.v is a zod bigint, which names no one CQL type. Use cql.bigint()'],
    [z.object({}), 'Use udt() for a user type, or cql.json() to keep it as text.'],
    [z.record(z.string(), z.string()), 'Use cql.map()'],
    [cql.tuple([int(), int().optional()]), 't.v[1] is optional, but an empty part of a tuple reads as null.'],
    [z.union([text(), int()]), 't.v is a zod union'],
    [z.enum({ a: 1 }), 't.v is a zod enum'],
    [cql.json(z.object({ at: z.array(z.date()) })), "t.v is JSON, which can't keep a date."],
    [cql.json(z.record(z.string(), cql.bigint().optional())), "t.v is JSON, which can't keep a bigint."],
    [cql.json(z.array(Link)), "t.v is JSON, which can't keep a codec."],
    [cql.json(cql.blob()), "t.v is JSON, which can't keep a blob."],
    [cql.json(z.string().pipe(z.coerce.date())), "t.v is JSON, which can't keep a date."],
  ])('is refused where there is none (case %#)', (v, words) => {
    expect(() => holding({ v })).toThrow(words)
  })
})

describe('a value', () => {
  it.each([
    [cql.uuid(), 'ABCDEF00-0000-4000-8000-000000000000', 'abcdef00-0000-4000-8000-000000000000'],
    [cql.bigint(), 5, 5n],
    [int(), -0, 0],
    [cql.double(), NaN, NaN],
    [cql.float(), 0.1, Math.fround(0.1)],
    [cql.time(), '01:02', '01:02:00.000000000'],
    [list(text().trim().toLowerCase()), [' A '], ['a']],
    [udt('u', { a: int().default(3), b: int().optional() }), {}, { a: 3, b: null }],
    [cql.tuple([int(), int().nullable()]), [1, null], [1, null]],
    [cql.json(z.object({ n: z.number().default(1) })), {}, { n: 1 }],
    [list(Link), [new URL('a:b')], [new URL('a:b')]],
    [int().default(4), undefined, 4],
  ])('takes the form that a read gives (case %#)', (schema, given, expected) => {
    expect(inserted(schema, given)).toEqual(expected)
  })

  it.each([
    [int(), undefined, 'v is required'],
    [int(), null, 'v is required'],
    [int(), '1', 'v must be a whole number'],
    [list(int()), [1, null], 'v.1 is required'],
    [list(frozen(udt('u', { a: text().min(2) }))), [{ a: 'ab' }, { a: 'a' }], 'v.1.a Too small'],
    [
      cql.map(text(), int().max(1)),
      new Map([
        ['a', 1],
        ['b', 2],
      ]),
      'v.1 Too big',
    ],
    [
      cql.map(cql.timestamp(), cql.tinyint()),
      new Map([
        [new Date(0), 1],
        [new Date(1), 128],
      ]),
      'v.1 must be a whole number',
    ],
    [list(frozen(cql.set(udt('u', { a: int().max(1) })))), [new Set([{ a: 1 }, { a: 2 }])], 'v.0.1.a Too big'],
    [cql.set(int()).max(1), new Set([1, 2]), 'v Too big'],
    [
      cql.map(cql.bigint(), int()).refine(Boolean),
      new Map([
        [1, 1],
        [1n, 2],
      ]),
      'v has two keys that are the same',
    ],
    [cql.set(cql.tinyint()), new Set([1, 128]), 'v.1 must be a whole number'],
    [
      cql.map(cql.time(), int()),
      new Map([
        ['01:02', 1],
        ['01:02:00', 2],
      ]),
      'v has two keys that are the same',
    ],
    [cql.tinyint().transform((n) => n * 100), 2, 'v must be a whole number from -128 to 127'],
    [z.string(), '\ud800', 'v must be a string of well-formed Unicode'],
    [cql.duration(), { months: 1, days: -1, nanoseconds: 0n }, 'v must be { months, days, nanoseconds }'],
    [cql.timestamp(), new Date(NaN), 'v must be a valid Date'],
    [cql.timeuuid(), '00000000-0000-4000-8000-000000000000', 'v must be a timeuuid'],
    [cql.json(z.any()), { n: NaN }, 'v must hold only what JSON keeps'],
    [cql.json(int()), 'one', 'v must be a whole number'],
    [text().refine(() => Promise.resolve(true)), 'a', 'v has a check that threw, or that is asynchronous'],
  ])('is refused with its path (case %#)', (schema, given, words) => {
    expect(inserted(schema, given)).toEqual({ errors: [expect.stringContaining(words)] })
  })

  it('is made anew for each row by a default function, or by auto', () => {
    let count = 0
    const counted = frozen(list(int()).default(() => [++count]))
    expect(inserted(counted)).not.toEqual(inserted(counted))
    expect(inserted(cql.uuid({ auto: true }))).not.toBe(inserted(cql.uuid({ auto: true })))
    expect(inserted(cql.timeuuid({ auto: true }).refine(Boolean))).toMatch(/^.{14}1.{21}$/)
  })

  it('is the same as another if the two are stored alike', () => {
    const type = resolve(cql.set(cql.inet()), 'v')
    expect(isSameValue(type, new Set(['::1', '1.1.1.1']), new Set(['1.1.1.1', '0::1']))).toBe(true)
    expect(isSameValue(type, new Set(['::1']), new Set(['::2']))).toBe(false)
  })
})

describe('toJson', () => {
  it.each([
    [cql.varint(), 2n ** 70n, '1180591620717411303424'],
    [list(cql.double()), [NaN, -Infinity, -0, 1.5], ['NaN', '-Infinity', '-0', 1.5]],
    [cql.blob(), Uint8Array.of(0, 255), 'AP8='],
    [cql.set(cql.timestamp()), new Set([new Date(0)]), ['1970-01-01T00:00:00.000Z']],
    [cql.map(text(), cql.bigint()), new Map([['__proto__', 1n]]), { ['__proto__']: '1' }],
    [cql.map(int(), Link), new Map([[1, new URL('a:b')]]), [[1, 'a:b']]],
    [cql.duration(), { months: 1, days: 2, nanoseconds: 3n }, { months: 1, days: 2, nanoseconds: '3' }],
    [udt('u', { zipCode: cql.tuple([int().nullable()]) }), { zipCode: [null] }, { zipCode: [null] }],
    [int().nullable(), null, null],
  ])('gives what JSON keeps whole (case %#)', (schema, v, expected) => {
    expect(JSON.stringify(toJson(holding({ v: schema }), { v, other: 1 }))).toBe(JSON.stringify({ v: expected }))
  })

  it('names a value that its column cannot hold', () => {
    expect(() => toJson(holding({ v: list(int()) }), { v: [0.5] })).toThrow('t.v[0] must be a whole number')
  })
})
