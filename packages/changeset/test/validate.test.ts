import { pipe } from 'fp-ts/lib/function.js'
import {
  applyAction,
  applyChanges,
  cast,
  change,
  changeset,
  traverseErrors,
  validateAcceptance,
  validateChange,
} from 'ringlet/changeset'
import {
  validateConfirmation,
  validateExclusion,
  validateFormat,
  validateInclusion,
  validateLength,
  validateNumber,
} from 'ringlet/changeset'
import { validateRequired, validateSubset, virtual } from 'ringlet/changeset'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { faults, Post } from './schemas.js'

const changing = (values, data) => pipe(changeset(Post, data), change(values))

describe.each([
  [
    validateLength,
    'body',
    { min: 2 },
    'ab',
    '😀',
    'too_short',
    'must have at least 2 characters',
    { minimum: 2, unit: 'character' },
  ],
  [
    validateLength,
    'bytes',
    { max: 1 },
    new Uint8Array(1),
    new Uint8Array(2),
    'too_long',
    'must have at most 1 byte',
    { maximum: 1, unit: 'byte' },
  ],
  [
    validateLength,
    'tags',
    { is: 1 },
    new Set(['a']),
    new Set(['a', 'b']),
    'wrong_length',
    'must have exactly 1 item',
    { length: 1, unit: 'item' },
  ],
  [validateFormat, 'body', /^a/g, 'ab', 'ba', 'invalid_format', 'has an invalid format', { pattern: '^a' }],
  [
    validateNumber,
    'views',
    { greaterThan: 2n ** 60n },
    2n ** 60n + 1n,
    2n ** 60n,
    'greater_than',
    `must be greater than ${2n ** 60n}`,
    { bound: 2n ** 60n },
  ],
  [
    validateNumber,
    'ratio',
    { greaterThanOrEqualTo: 0 },
    0,
    NaN,
    'greater_than_or_equal_to',
    'must be greater than or equal to 0',
    { bound: 0 },
  ],
  [
    validateNumber,
    'ratio',
    { lessThan: 1e21 },
    1e20,
    Infinity,
    'less_than',
    'must be less than 1e+21',
    { bound: 1e21 },
  ],
  [
    validateNumber,
    'price',
    { lessThanOrEqualTo: 0.1 },
    '0.10',
    '0.100000000000000000001',
    'less_than_or_equal_to',
    'must be less than or equal to 0.1',
    { bound: 0.1 },
  ],
  [validateNumber, 'price', { equalTo: 1000 }, '1E+3', '999', 'equal_to', 'must be equal to 1000', { bound: 1000 }],
  [validateNumber, 'views', { notEqualTo: 0 }, 1n, 0n, 'not_equal_to', 'must be not equal to 0', { bound: 0 }],
  [
    validateInclusion,
    'at',
    [new Date(1)],
    new Date(1),
    new Date(2),
    'not_included',
    'is not one of the allowed values',
    { values: [new Date(1)] },
  ],
  [validateExclusion, 'body', new Set(['admin']), 'ada', 'admin', 'excluded', 'is reserved', { values: ['admin'] }],
  [
    validateSubset,
    'scores',
    [1, 2],
    [2, 2],
    [1, 3],
    'not_subset',
    'has an entry that is not allowed',
    { values: [1, 2] },
  ],
])('validation %#', (validate, field, rule, good, bad, code, message, meta) => {
  const step = validate(field, rule)

  it(`gives ${code}, with the values to translate it`, () => {
    expect([good, good, bad].map((value) => step(changing({ [field]: value })).errors)).toEqual([
      [],
      [],
      [{ path: [field], code, message, meta }],
    ])
  })

  it('passes over what is unchanged, and takes a message', () => {
    expect(step(changing({}, { [field]: bad })).valid).toBe(true)
    const worded = [validateLength, validateNumber].includes(validate)
      ? validate(field, { ...rule, message: 'no' })
      : validate(field, rule, { message: 'no' })
    expect(traverseErrors(worded(changing({ [field]: bad })))).toEqual({ [field]: ['no'] })
  })
})

it('a validation passes over null, but judges a cleared collection as empty', () => {
  const result = pipe(
    changing({ body: null, tags: null }),
    validateLength('body', { min: 1 }),
    validateLength('tags', { min: 1 }),
  )
  expect(faults(result)).toEqual(['tags too_short'])
})

it('validateRequired takes data, zero and an empty list, but not blank, cleared or unknown values', () => {
  const result = pipe(
    changing({ body: ' ', ratio: 0, scores: [], views: null }, { id: 1, views: 1n }),
    validateRequired(['id', 'ratio', 'scores', 'body', 'views', 'at'], { message: 'is needed' }),
  )
  expect(traverseErrors(result)).toEqual({ body: ['is needed'], views: ['is needed'], at: ['is needed'] })
})

it.each([
  [undefined, []],
  ['is dull', ['body custom']],
  [
    ['is dull', { code: 'rude', message: 'is rude' }],
    ['body custom', 'body rude'],
  ],
])('validateChange takes %j from a function', (answer, expected) => {
  expect(
    faults(
      pipe(
        changing({ body: 'x' }),
        validateChange('body', (body) => (body === 'x' ? answer : 'is not the value')),
      ),
    ),
  ).toEqual(expected)
})

describe('a virtual password', () => {
  const signUp = (params, schema = z.string().min(3)) =>
    pipe(changeset(Post, { id: 1, title: 'T' }), virtual({ password: schema }), cast(params, ['password']))

  it('is a change that no result holds', () => {
    const result = signUp({ password: 'abc' })
    expect([result.changes, applyChanges(result)]).toEqual([{ password: 'abc' }, { id: 1, title: 'T' }])
    expect(Object.keys(applyAction('insert')(result).right)).toEqual(Object.keys(Post.columns))
  })

  it('is no change when it is optional and left empty', () => {
    expect(Object.keys(signUp(new URLSearchParams('password='), z.string().optional()).changes)).toEqual([])
  })

  it("can't take a column's name", () => {
    expect(() => virtual({ title: z.string() })(changeset(Post))).toThrow(
      "title is a field of posts, so it can't be virtual.",
    )
  })

  it.each([
    ['password=abc&passwordConfirmation=abc', {}, []],
    ['password=abc&password_confirmation=abc', {}, []],
    ['password=abc&passwordConfirmation=abc+', {}, ['passwordConfirmation not_confirmed']],
    ['password=abc', {}, ['passwordConfirmation required']],
    ['password=abc', { required: false }, []],
    ['password=abc&passwordConfirmation=', { required: false }, ['passwordConfirmation not_confirmed']],
    ['password=a&passwordConfirmation=b', {}, ['password too_small']],
    ['', {}, []],
  ])('is confirmed or not by "%s" with %j', (form, options, expected) => {
    expect(faults(pipe(signUp(new URLSearchParams(form)), validateConfirmation('password', options)))).toEqual(expected)
  })
})

it.each([
  [{ terms: true }, true],
  [new URLSearchParams('terms=0&terms=on'), true],
  [new URLSearchParams('terms=0'), false],
  [{ terms: 'maybe' }, false],
  [{}, false],
])('validateAcceptance reads a checkbox, case %#', (params, accepted) => {
  expect(faults(pipe(changeset(Post), cast(params, []), validateAcceptance('terms')))).toEqual(
    accepted ? [] : ['terms not_accepted'],
  )
})

it('a confirmation or an acceptance may be a field that change() sets', () => {
  const base = pipe(changeset(Post), virtual({ bodyConfirmation: z.string(), terms: z.boolean() }))
  expect(
    pipe(
      base,
      change({ body: 'a', bodyConfirmation: 'a', terms: true }),
      validateConfirmation('body'),
      validateAcceptance('terms'),
    ).errors,
  ).toEqual([])
})
