import fc from 'fast-check'
import { pipe } from 'fp-ts/lib/function.js'
import { inspect } from 'node:util'
import { cast, changeset, InvalidChangeset, traverseErrors, validateRequired, virtual } from 'ringlet/changeset'
import { cql, table, toJson, udt } from 'ringlet/schema'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const Address = udt('address', { street: cql.text().min(2), zip: cql.int().nullable(), floor: cql.int().default(0) })
const columns = {
  id: cql.uuid(),
  name: cql.text().min(1),
  note: cql.text().nullable(),
  age: cql.int().nullable(),
  big: cql.bigint().nullable(),
  ratio: cql.double().nullable(),
  price: cql.decimal().nullable(),
  ok: cql.boolean().nullable(),
  at: cql.timestamp().nullable(),
  day: cql.date().nullable(),
  span: cql.duration().nullable(),
  bytes: cql.blob().nullable(),
  tags: cql.set(cql.text()),
  scores: cql.list(cql.int()),
  seen: cql.map(cql.timestamp(), cql.int()),
  labels: cql.map(cql.text(), cql.text()),
  pair: cql.tuple([cql.int(), cql.text().nullable()]).nullable(),
  home: Address.nullable(),
  places: cql.list(cql.frozen(Address)),
  extra: cql.json(z.json()),
}
const Person = table('people', { columns, partitionKey: ['id'] })
const fields = Object.keys(columns)
const casting = (params, data) => pipe(changeset(Person, data), cast(params, fields))
const ID = '0b0e5f3c-7a4e-4c53-9c57-3f5d0c1a2b3c'

describe('cast reads', () => {
  it.each([
    ['id', ` ${ID.toUpperCase()} `, ID],
    ['age', ' +42 ', 42],
    ['age', '', null],
    ['big', '9223372036854775807', 2n ** 63n - 1n],
    ['big', 7, 7n],
    ['ratio', '1.5e3', 1500],
    ['price', ' 0.10', '0.10'],
    ['price', 19.99, '19.99'],
    ['ok', 'on', true],
    ['ok', 'FALSE', false],
    ['at', '2024-03-10T13:45:10.5+01:30', new Date('2024-03-10T12:15:10.500Z')],
    ['at', '2024-03-10 13:45Z', new Date('2024-03-10T13:45:00Z')],
    ['day', '2024-02-29 ', '2024-02-29'],
    ['note', ' kept as typed ', ' kept as typed '],
    ['note', '', ''],
    ['home', { street: 'High', zip: '12', admin: true }, { street: 'High', zip: 12, floor: 0 }],
  ])('%s from %j', (field, raw, value) => {
    const result = casting({ [field]: raw })
    expect([result.errors, result.changes]).toEqual([[], { [field]: value }])
  })

  const entries = [
    ...new URLSearchParams(
      'name=Ada&note=&age=+36&ok=0&ok=on&tags[]=a&tags[]=b&tags[]=&scores=3&pair=1&pair=&labels[a.b]=x&home.street=High&home.floor=&places[1][street]=Second&places[0][street]=First&extra={"a":[1]}',
    ),
  ]
  const formData = new FormData()
  for (const [name, value] of entries) formData.append(name, value)

  it.each([new URLSearchParams(entries), formData])('a form, with its repeated, nested and empty fields', (form) => {
    const at = (street) => ({ street, zip: null, floor: 0 })
    expect(casting(form).changes).toEqual({
      ...{ name: 'Ada', note: null, age: 36, ok: true, tags: new Set(['a', 'b']), scores: [3], pair: [1, null] },
      ...{ labels: new Map([['a.b', 'x']]), home: at('High'), places: [at('First'), at('Second')], extra: { a: [1] } },
    })
  })

  it('what toJson gave', () => {
    const row = {
      ...{
        note: '',
        big: -(2n ** 63n),
        ratio: NaN,
        price: '1E+3',
        at: new Date(-8.64e15),
        bytes: new Uint8Array(),
        age: null,
      },
      ...{
        span: { months: 1, days: 2, nanoseconds: 3n },
        seen: new Map([[new Date(1), 2]]),
        labels: new Map([['__proto__', '']]),
      },
    }
    const result = casting(JSON.parse(JSON.stringify(toJson(Person, row))))
    expect([result.errors, result.changes]).toEqual([[], row])
  })

  it('only the listed fields, and only those that differ from the data', () => {
    const result = pipe(
      changeset(Person, { name: 'Ada', tags: new Set(['a', 'b']) }),
      cast({ name: 'Ada', tags: ['b', 'a'], age: 3, note: 'x' }, ['name', 'tags', 'age']),
    )
    expect(result.changes).toEqual({ age: 3 })
  })
})

describe('cast never guesses', () => {
  it.each([
    ...[1.5, '1.5', '12abc', [], true, '1e3', '0x10', '1,234', 2 ** 31].map((raw) => [
      'age',
      raw,
      'must be a whole number from -2147483648 to 2147483647',
    ]),
    ...['03/04/2001', '2023-02-31'].map((raw) => ['day', raw, 'must be a day of the calendar, such as 2024-03-10']),
    ...['2024-03-10T13:45:10', '2024-03-10', 1710078310, '2024-02-30T00:00Z'].map((raw) => [
      'at',
      raw,
      'must be a time with its zone',
    ]),
    ['big', 2 ** 53, 'as text if it is beyond ±2^53'],
    ['big', '1e999999999', 'must be a whole number'],
    ['price', '1e999999999', 'must be a decimal'],
    ['ratio', '1e999999999', 'must be a number such as 1.5'],
    ['ok', 'maybe', 'must be true or false'],
    ['name', 5, 'must be a string'],
    ['name', null, 'is required'],
    ['tags', 'a', 'must be a list'],
    ['scores', new Array(100_001), 'has more than 100000 elements'],
    ['age', { _tag: 'Gt', value: 0 }, 'must be a whole number'],
  ])('%s, case %#', (field, raw, words) => {
    const result = casting({ [field]: raw })
    expect([result.valid, result.changes, traverseErrors(result)]).toEqual([
      false,
      {},
      { [field]: [expect.stringContaining(words)] },
    ])
  })

  it('which of two values a form means', () => {
    expect(traverseErrors(casting(new URLSearchParams('age=1&age=2')))).toEqual({
      age: ['was given several times, and takes one value'],
    })
  })
})

describe('errors', () => {
  it('are all gathered, with paths, codes and values to translate', () => {
    const result = casting({
      name: '',
      scores: [1, 'x', null],
      places: [{ street: 'A', zip: 'x' }, {}],
      labels: { secret: 1 },
    })
    expect(result.errors.map(({ path, code }) => [path.join('.'), code])).toEqual([
      ['name', 'too_small'],
      ['scores.1', 'invalid_value'],
      ['scores.2', 'required'],
      ['labels.0', 'invalid_value'],
      ['places.0.zip', 'invalid_value'],
      ['places.0.street', 'too_small'],
      ['places.1.street', 'required'],
    ])
    expect(traverseErrors(result, ({ code, meta }) => `${code}:${meta.minimum}`)['places[0].street']).toEqual([
      'too_small:2',
    ])
  })

  it('say once that a field is missing, blank or refused', () => {
    const result = pipe(casting({ note: ' ', age: 'x' }, { id: ID }), validateRequired(['id', 'name', 'note', 'age']))
    expect(result.errors.map(({ path, code }) => `${path} ${code}`)).toEqual([
      'age invalid_value',
      'name required',
      'note required',
    ])
  })

  it("go by position within a JSON record, whose keys are the user's data", () => {
    const extra = cql.json(z.object({ seen: z.record(z.string(), z.object({ n: z.number() })) }))
    const Log = table('logs', { columns: { id: cql.int(), extra }, partitionKey: ['id'] })
    const { errors } = pipe(
      changeset(Log),
      cast({ extra: { seen: { a: { n: 1 }, 'ada@example.org': { n: 'x' } } } }, ['extra']),
    )
    expect(errors.map(({ path }) => path)).toEqual([['extra', 'seen', 1, 'n']])
  })

  it('keep the values out of what is logged', () => {
    const secret = z.string().refine(() => false, { error: ({ input }) => `${input} is weak` })
    const result = pipe(
      changeset(Person),
      virtual({ password: secret }),
      cast({ name: 'Ada', password: 'hunter2', pin: '9876' }, ['name', 'password']),
    )
    const error = new InvalidChangeset(result)
    expect(error.message).toBe('The changeset for people is invalid: password is invalid (custom).')
    expect(inspect(error, { depth: null }) + JSON.stringify(error)).not.toMatch(/hunter2|Ada/)
    expect(inspect(result, { depth: null })).not.toContain('9876')
    expect(error.changeset).toBe(result)
  })
})

describe('cast never throws', () => {
  it.each([null, undefined, 'text', 7, [], new Map(), () => ({})])('and takes %o for no params at all', (params) => {
    expect(traverseErrors(casting(params))).toEqual({ base: ['must be an object, a FormData or a URLSearchParams'] })
  })

  it('on __proto__, which changes no prototype', () => {
    const results = [
      JSON.parse('{"__proto__":{"name":"x"},"home":{"__proto__":{"street":"High"}}}'),
      new URLSearchParams('__proto__[name]=x&constructor[prototype][name]=x'),
    ].map((params) => casting(params))
    expect([results.map(({ changes }) => changes), {}.name]).toEqual([[{}, {}], undefined])
  })

  it('on a cycle, a getter that throws, or a name that is too deep', () => {
    const cycle = { list: [] }
    cycle.list.push(cycle, cycle)
    const throwing = Object.defineProperty({}, 'name', { get: () => JSON.parse(''), enumerable: true })
    expect(
      [casting({ extra: cycle }), casting(throwing), casting(new URLSearchParams(`a${'[a]'.repeat(32)}=1`))].map(
        (each) => traverseErrors(each),
      ),
    ).toEqual([
      { extra: ['must be JSON with no cycle, at most 128 levels deep'] },
      { name: ['could not be read'] },
      { base: ['has a field name more than 32 levels deep'] },
    ])
  })

  it('on a refinement that throws or is asynchronous', () => {
    const Odd = table('odd', {
      columns: { a: cql.text().refine(() => JSON.parse('')), b: cql.text().refine(async () => true) },
      partitionKey: ['a'],
    })
    expect(pipe(changeset(Odd), cast({ a: 'x', b: 'y' }, ['a', 'b'])).errors.map(({ code }) => code)).toEqual([
      'check_failed',
      'check_failed',
    ])
  })

  it('on anything, and each given field is then a change or an error', () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withNullPrototype: true,
      withSparseArray: true,
    })
    fc.assert(
      fc.property(
        fc.constantFrom(...fields),
        anything.filter((value) => value !== undefined),
        (field, raw) => {
          const { changes, errors } = casting({ [field]: raw })
          expect(field in changes).toBe(errors.length === 0)
        },
      ),
      { seed: 5, numRuns: 3000 },
    )
  })
})
