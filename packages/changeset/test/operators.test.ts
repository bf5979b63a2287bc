import { pipe } from 'fp-ts/lib/function.js'
import {
  applyAction,
  change,
  changeset,
  getChange,
  getField,
  validateChange,
  validateExclusion,
  validateInclusion,
} from 'ringlet/changeset'
import { validateLength, validateNumber, validateRequired, validateSubset, virtual } from 'ringlet/changeset'
import { add, append, decrement, discard, gt, increment, prepend, put, removeAt, setAt, setFields } from 'ringlet/query'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { faults, Hits, Post } from './schemas.js'

const home = { street: 'High', zip: 1, floor: 0 }
const loaded = changeset(Post, { id: 1, tags: new Set(['a']), scores: [1, 2], labels: new Map([['a', 1]]), home })
const keyed = changeset(Post, { id: 1 })
const editing = (base, field, ...values) => values.reduce((each, value) => pipe(each, change({ [field]: value })), base)

describe('operators', () => {
  it.each([
    ['tags', [add(['b', 'c']), discard(['a', 'c'])], new Set(['b'])],
    ['scores', [append([3]), prepend([0]), append([4])], [0, 1, 2, 3, 4]],
    ['scores', [setAt(1, 9), removeAt(0)], [9]],
    ['labels', [put({ b: 2 }), discard(['a'])], new Map([['b', 2]])],
    ['home', [setFields({ zip: 2 }), setFields({ floor: 3 })], { street: 'High', zip: 2, floor: 3 }],
  ])('add up on %s, whose value is known only with data', (field, edits, value) => {
    const [known, unknown] = [loaded, keyed].map((base) => editing(base, field, ...edits))
    expect([getField(field)(known), getField(field)(unknown)]).toEqual([value, undefined])
    expect(getChange(field)(unknown).terms).toHaveLength(edits.length)
  })

  it('add up on a counter', () => {
    expect(getField('count')(editing(changeset(Hits, { count: 5n }), 'count', increment(3), decrement()))).toBe(7n)
  })

  it('edit a plain value that came before, and give way to one that comes after', () => {
    expect(editing(keyed, 'scores', [1], append([2]), setAt(1, 3)).changes).toEqual({ scores: [1, 3] })
    expect(editing(loaded, 'tags', null, add(['b'])).changes).toEqual({ tags: new Set(['b']) })
    expect(editing(keyed, 'scores', append([2]), [1]).changes).toEqual({ scores: [1] })
  })

  it.each([
    ['title', add(['a'])],
    ['tags', append(['a'])],
    ['scores', put({})],
    ['views', increment()],
    ['views', gt(1n)],
    ['pin', add(['a'])],
  ])('are refused on the wrong type: %s', (field, edit) => {
    const result = editing(pipe(keyed, virtual({ pin: z.string() })), field, edit)
    expect([faults(result), result.changes]).toEqual([[`${field} invalid_operator`], {}])
  })

  it("meet the column's checks of an element, unless they take it out", () => {
    expect([add(['']), discard([''])].map((edit) => faults(editing(keyed, 'tags', edit)))).toEqual([
      ['tags.0 too_small'],
      [],
    ])
  })

  it.each([
    ['tags', new Set(['a']), add(['b', 'c', 'd', 'e']), 'tags too_big'],
    ['scores', [1], setAt(1, 0), 'scores invalid_operator'],
    ['scores', [], removeAt(0), 'scores invalid_operator'],
    ['home', null, setFields({ zip: 1 }), 'home.street required'],
  ])('are judged by their result on %s: from the data, a plain value or a new row', (field, before, edit, fault) => {
    const inserted = pipe(editing(changeset(Post, { id: 1, title: 'New' }), field, edit), applyAction('insert'))
    const results = [
      editing(changeset(Post, { [field]: before }), field, edit),
      editing(keyed, field, before, edit),
      inserted.left.changeset,
    ]
    expect(results.map(faults)).toEqual([[fault], [fault], [fault]])
  })
})

describe('a validation after an operator', () => {
  it('judges the result if the data has the field', () => {
    expect(
      faults(
        pipe(loaded, change({ tags: add(['b']) }), validateLength('tags', { max: 1 }), validateSubset('tags', ['b'])),
      ),
    ).toEqual(['tags too_long', 'tags not_subset'])
  })

  it.each([
    ['tags', add(['x']), validateSubset('tags', ['a']), ['tags not_subset']],
    ['tags', add(['a']), validateSubset('tags', ['a']), []],
    ['tags', discard(['x']), validateSubset('tags', ['a']), []],
    ['scores', setAt(4, 9), validateSubset('scores', [1]), ['scores not_subset']],
    ['scores', prepend([9]), validateSubset('scores', [1]), ['scores not_subset']],
    ['labels', put({ a: 1, b: 2 }), validateLength('labels', { max: 1 }), ['labels too_long']],
    ['tags', discard(['a']), validateLength('tags', { max: 1 }), []],
    ['tags', add(['a']), validateLength('tags', { min: 1 }), []],
    ['scores', setAt(0, 1), validateLength('scores', { is: 2 }), []],
  ])('otherwise judges what it does to %s, case %#', (field, edit, validate, expected) => {
    expect(faults(validate(editing(keyed, field, edit)))).toEqual(expected)
  })

  it.each([
    [add(['a']), validateLength('tags', { max: 2, message: 'is too long' })],
    [discard(['a']), validateLength('tags', { min: 1 })],
    [add(['a']), validateLength('tags', { is: 1 })],
    [add(['a']), validateInclusion('tags', [new Set(['a'])])],
    [add(['a']), validateExclusion('tags', [new Set(['b'])])],
    [add(['a']), validateChange('tags', () => undefined)],
    [discard(['a']), validateRequired(['tags'])],
  ])("says so when it can't tell, case %#", (edit, validate) => {
    expect(validate(editing(keyed, 'tags', edit)).errors).toEqual([
      {
        path: ['tags'],
        code: 'unknown_value',
        message: expect.stringContaining('Give changeset() the loaded row'),
        meta: {},
      },
    ])
  })

  it('vouches for no counter that it has not seen', () => {
    const spend = (data) =>
      faults(pipe(changeset(Hits, data), change({ count: decrement(2) }), validateNumber('count', { greaterThan: 0 })))
    expect([{ id: 1 }, { count: 2n }, { count: 3n }].map(spend)).toEqual([
      ['count unknown_value'],
      ['count greater_than'],
      [],
    ])
  })
})
