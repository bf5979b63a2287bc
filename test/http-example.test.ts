import { scryptSync } from 'node:crypto'
import { once } from 'node:events'
import { Closed, from, NotApplied, OutcomeUnknown, randomUuid, run, TooLarge, TooManyRows, Unavailable } from 'ringlet'
import { afterAll, describe, expect, it } from 'vitest'
import { MAX_BODY_BYTES } from '../examples/http/body.js'
import { errorReply } from '../examples/http/replies.js'
import { tables, User } from '../examples/http/schema.js'
import { serve } from '../examples/http/server.js'
import { useKeyspace } from './support/keyspace.js'

const { db, requests } = await useKeyspace({ tables })
const server = await serve(db, 0)
afterAll(() => once(server.close(), 'close'))

async function call(path, init) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, init)
  return { status: response.status, body: await response.json() }
}
const raw = (body, type = 'application/json') => ({
  method: 'POST',
  body,
  headers: { 'content-type': type },
  duplex: 'half',
})
const json = (value) => raw(JSON.stringify(value))
const form = (fields) => ({ method: 'POST', body: new URLSearchParams(fields) })

it('listens on loopback only', () => expect(server.address().address).toBe('127.0.0.1'))

describe('posts', () => {
  it.each([
    ['JSON', json({ title: ' Hello ', tags: ['a', 'b'], blog: 'other' })],
    ['a form', form('title=+Hello+&body=&tags=a&tags=b&blog=other')],
  ])('are made from %s, in the blog of the path', async (_, init) => {
    const { status, body } = await call('/blogs/big%20data/posts', init)
    expect([status, body]).toEqual([
      201,
      { blog: 'big data', id: expect.any(String), title: 'Hello', body: null, tags: ['a', 'b'] },
    ])
    expect(await call(`/blogs/big%20data/posts/${body.id}`)).toEqual({ status: 200, body })
    expect((await call(`/blogs/other/posts/${body.id}`)).status).toBe(404)
  })

  it('come newest first, by cursors that fit no other blog', async () => {
    for (const title of ['1', '2', '3']) await call('/blogs/paged/posts', json({ title }))
    const first = (await call('/blogs/paged/posts?size=2')).body
    const second = (await call(`/blogs/paged/posts?size=2&cursor=${first.next}`)).body
    expect([first, second].map(({ posts }) => posts.map(({ title }) => title))).toEqual([['3', '2'], ['1']])
    expect(second.next).toBeNull()
    expect(await call(`/blogs/other/posts?cursor=${first.next}`)).toEqual({
      status: 400,
      body: { error: 'InvalidCursor' },
    })
  })

  it('are refused with every field error, and no request', async () => {
    requests.length = 0
    expect(await call('/blogs/a/posts', json({ tags: 7 }))).toEqual({
      status: 422,
      body: { error: 'InvalidChangeset', fields: { title: ['is required'], tags: ['must be a list'] } },
    })
    expect(requests).toEqual([])
  })
})

describe('a sign-up', () => {
  const password = 'correct horse battery'
  const signUp = (email, more) => call('/users', form({ email, password, passwordConfirmation: password, ...more }))

  it('stores a hash of the password, and returns neither', async () => {
    const { status, body } = await signUp(' Ada@Example.com ', { passwordHash: 'chosen' })
    expect([status, body]).toEqual([201, { id: expect.any(String), email: 'ada@example.com' }])
    const { passwordHash } = await run(db.find(User, { id: body.id }))
    const [, N, r, p, salt, key] = passwordHash.split('$')
    expect(scryptSync(password, Buffer.from(salt, 'base64'), 32, { N: +N, r: +r, p: +p }).toString('base64')).toBe(key)
  })

  it('gives an email to one of several who race for it, however they spell it', async () => {
    const replies = await Promise.all(
      ['bo@example.com', 'BO@example.com', ' bo@example.com'].map((email) => signUp(email)),
    )
    const taken = { status: 409, body: { error: 'InvalidChangeset', fields: { email: ['has already been taken'] } } }
    expect(replies.filter(({ status }) => status !== 201)).toEqual([taken, taken])
    expect((await run(db.all(from(User)))).filter(({ email }) => email === 'bo@example.com')).toHaveLength(1)
  })

  it('needs an address, and a long password that is confirmed', async () => {
    const { status, body } = await signUp('nobody', { password: 'short' })
    expect([status, body.fields]).toEqual([
      422,
      {
        email: ['must be an email address'],
        password: ['must have at least 12 characters'],
        passwordConfirmation: ['does not match password'],
      },
    ])
  })
})

describe('the status', () => {
  const large = JSON.stringify({ title: 'Long', body: 'x'.repeat(MAX_BODY_BYTES) })

  it.each([
    ['broken JSON', 400, '/users', raw('{')],
    ['JSON that is no object', 422, '/users', raw('null')],
    ['another media type', 415, '/users', raw('hello', 'text/plain')],
    ['a large body', 413, '/blogs/a/posts', raw(large)],
    ['a large body of no declared length', 413, '/blogs/a/posts', raw(new Blob([large]).stream())],
    ['a page size out of range', 400, '/blogs/a/posts?size=1000'],
    ['an id that is no timeuuid', 400, `/blogs/a/posts/${randomUuid()}`],
    ['a malformed path', 400, '/blogs/%E0/posts'],
    ['an unknown path', 404, '/blogs'],
    ['another method', 405, '/users'],
  ])('of %s is %i', async (_, status, path, init = {}) => expect((await call(path, init)).status).toBe(status))

  it.each([
    [new NotApplied('users', { passwordHash: 'secret' }), 409],
    [new TooLarge(1, 'too large'), 413],
    [new TooManyRows('users'), 500],
    [new Unavailable('no node is up'), 503],
    [new Closed(), 503],
    [new OutcomeUnknown('no answer'), 504],
  ])('of error %# comes with its tag alone', (error, status) => {
    expect(errorReply(error)).toEqual({ status, body: { error: error._tag } })
  })
})
