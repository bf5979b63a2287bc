import { pipe } from 'fp-ts/lib/function.js'
import {
  addError,
  applyAction,
  applyChanges,
  cast,
  change,
  changed,
  changeset,
  deleteChange,
  forceChange,
} from 'ringlet/changeset'
import {
  getChange,
  getField,
  merge,
  prepareChanges,
  putChange,
  traverseErrors,
  updateChange,
  validateAcceptance,
  virtual,
} from 'ringlet/changeset'
import { add } from 'ringlet/query'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { workingsOf } from '../src/internal.js'
import { faults, Hits, Post } from './schemas.js'

const data = { id: 1, title: 'Old', body: 'Text', tags: new Set(['a']) }
const loaded = changeset(Post, data)

describe('change', () => {
  it('keeps what differs once the schema has run, clears with null and skips undefined', () => {
    expect(
      pipe(loaded, change({ title: ' Old ', tags: new Set(['a']), body: null, status: undefined, views: 2n })).changes,
    ).toEqual({ body: null, views: 2n })
  })

  it('gathers errors, and reads no text as a number', () => {
    const result = pipe(loaded, change({ title: null, ratio: '1', admin: true, body: 'New' }))
    expect([faults(result), result.changes]).toEqual([
      ['title required', 'ratio invalid_value', 'admin unknown_field'],
      { body: 'New' },
    ])
  })

  it('takes back a change when the old value is put again', () => {
    expect(pipe(loaded, putChange('title', 'New'), putChange('title', 'Old')).changes).toEqual({})
  })

  it('keeps an equal value when forced, and still checks it', () => {
    expect(pipe(loaded, forceChange('title', 'Old')).changes).toEqual({ title: 'Old' })
    expect(faults(pipe(loaded, forceChange('title', '')))).toEqual(['title too_small'])
  })
})

describe('updateChange', () => {
  const shout = updateChange('title', (title) => title.toUpperCase())

  it('maps a new value, and checks the result', () => {
    expect(pipe(loaded, putChange('title', 'New'), shout).changes).toEqual({ title: 'NEW' })
    expect(
      faults(
        pipe(
          loaded,
          putChange('title', 'New'),
          updateChange('title', () => ''),
        ),
      ),
    ).toEqual(['title too_small'])
  })

  it('leaves an unchanged field and an operator alone', () => {
    const edited = pipe(loaded, change({ tags: add(['b']) }))
    expect(
      pipe(
        edited,
        shout,
        updateChange('tags', () => new Set()),
      ),
    ).toBe(edited)
  })

  it('is given a cleared collection as an empty one', () => {
    const result = pipe(
      loaded,
      cast(new URLSearchParams('tags='), ['tags']),
      updateChange('tags', (tags) => new Set([...tags, 'z'])),
    )
    expect(result.changes).toEqual({ tags: new Set(['z']) })
  })
})

it('deleteChange drops one change, and no error', () => {
  const result = pipe(
    loaded,
    change({ title: '', body: 'New', views: 1n }),
    deleteChange('body'),
    deleteChange('title'),
  )
  expect([result.changes, faults(result)]).toEqual([{ views: 1n }, ['title too_small']])
})

describe('reading', () => {
  const edited = pipe(loaded, change({ body: null, views: 1n, tags: null, status: null }))

  it.each([
    ['title', false, undefined, 'Old'],
    ['views', true, 1n, 1n],
    ['body', true, null, null],
    ['tags', true, new Set(), new Set()],
    ['status', true, 'draft', 'draft'],
    ['price', false, undefined, undefined],
  ])('%s tells its change from its value', (field, ...expected) => {
    expect([changed, getChange, getField].map((read) => read(field)(edited))).toEqual(expected)
  })

  it.each([changed, getChange, getField, deleteChange, updateChange])('a misspelt field throws, case %#', (step) => {
    expect(() => step('titel')(edited)).toThrow('posts has no field titel. It has id, title')
  })
})

it('addError takes a field, a path or the whole, and traverseErrors groups them', () => {
  const result = pipe(
    loaded,
    addError('title', 'is dull'),
    addError('title', 'is taken', { code: 'taken', meta: { by: 2 } }),
    addError(['scores', 0], 'is odd'),
    addError([], 'is locked'),
  )
  expect(traverseErrors(result)).toEqual({
    title: ['is dull', 'is taken'],
    'scores[0]': ['is odd'],
    base: ['is locked'],
  })
  expect([result.valid, result.errors[1]]).toEqual([
    false,
    { path: ['title'], code: 'taken', message: 'is taken', meta: { by: 2 } },
  ])
})

describe('merge', () => {
  it('lets the other win, and keeps each error once', () => {
    const shared = pipe(loaded, addError('id', 'is odd'))
    const result = pipe(
      shared,
      change({ title: 'A', views: 1n }),
      merge(pipe(shared, change({ title: 'B', ratio: 'x' }))),
    )
    expect([result.changes, faults(result)]).toEqual([{ title: 'B', views: 1n }, ['id custom', 'ratio invalid_value']])
  })

  it('joins data, params and virtual fields', () => {
    const other = pipe(
      changeset(Post, { id: 1, views: 5n }),
      virtual({ pin: z.string() }),
      cast({ pin: '1', terms: true }, ['pin']),
    )
    const result = pipe(loaded, merge(other), validateAcceptance('terms'))
    expect([result.valid, result.data, getField('pin')(result)]).toEqual([true, { ...data, views: 5n }, '1'])
  })

  it.each([changeset(Post, { id: 2 }), changeset(Hits, { id: 1 })])(
    'refuses another row or table, case %#',
    (other) => {
      expect(() => merge(other)(loaded)).toThrow('merge() takes two changesets of the same row of posts')
    },
  )
})

describe('applying', () => {
  it('gives the known fields, valid or not', () => {
    expect(applyChanges(pipe(loaded, change({ title: '', body: 'New' })))).toEqual({ ...data, body: 'New' })
  })

  it('as an insert fills in the row, and as an update does not', () => {
    const fresh = pipe(changeset(Post), change({ id: 1, title: 'New' }))
    expect(applyAction('insert')(fresh).right).toMatchObject({
      title: 'New',
      body: null,
      status: 'draft',
      tags: new Set(),
    })
    expect(applyAction('update')(fresh).right).toEqual({ id: 1, title: 'New' })
  })

  it('as an insert reports what is missing, but not what was refused', () => {
    const { left } = pipe(changeset(Post), change({ title: '' }), applyAction('insert'))
    expect([left._tag, faults(left.changeset)]).toEqual(['InvalidChangeset', ['title too_small', 'id required']])
  })
})

it('prepareChanges records its steps in order, once each, and runs none', () => {
  const [first, second] = [vi.fn(), vi.fn()]
  const base = pipe(loaded, prepareChanges(first))
  const result = pipe(base, merge(pipe(base, prepareChanges(second))))
  expect(applyAction('update')(result).right).toEqual(data)
  expect([workingsOf(result).preparers, first.mock.calls, second.mock.calls]).toEqual([[first, second], [], []])
})

it('a field that a deferred step may fill is not called missing while the changeset is invalid', () => {
  const { left } = pipe(
    changeset(Post),
    change({ title: '' }),
    prepareChanges(putChange('id', 1)),
    applyAction('insert'),
  )
  expect(faults(left.changeset)).toEqual(['title too_small'])
})

describe('a changeset', () => {
  it('is frozen, and no step alters it', () => {
    const base = pipe(loaded, putChange('body', 'New'), addError('id', 'is odd'))
    const before = structuredClone([base.data, base.changes, base.errors])
    pipe(base, change({ tags: add(['b']), title: '' }), deleteChange('body'), merge(base), applyAction('insert'))
    expect([base.data, base.changes, base.errors]).toEqual(before)
    expect([base, base.data, base.changes, base.errors, base.errors[0]].every(Object.isFrozen)).toBe(true)
  })

  it("neither freezes nor follows the caller's collections", () => {
    const scores = [1]
    const result = pipe(loaded, change({ scores }))
    scores.push(2)
    expect([result.changes, Object.isFrozen(data)]).toEqual([{ scores: [1] }, false])
  })
})
