import { randomBytes, scrypt } from 'node:crypto'
import { cast, changeset, cql, getChange, pipe, prepareChanges, putChange, table } from 'ringlet'
import { validateConfirmation, validateLength, validateRequired, virtual } from 'ringlet'

export const Post = table('posts', {
  columns: {
    blog: cql.text().max(100),
    id: cql.timeuuid({ auto: true }),
    title: cql.text().trim().min(1).max(200),
    body: cql.text().nullable(),
    tags: cql.set(cql.text().max(50)),
  },
  partitionKey: ['blog'],
  clustering: ['id'],
  order: { id: 'desc' },
})

export const User = table('users', {
  columns: {
    id: cql.uuid({ auto: true }),
    // Uniqueness compares stored values, so the spellings of one address must become one value.
    email: cql
      .text()
      .trim()
      .toLowerCase()
      .max(254)
      .regex(/^[^\s@]+@[^\s@]+$/, 'must be an email address'),
    passwordHash: cql.text(),
  },
  partitionKey: ['id'],
  unique: ['email'],
})

export const tables = [Post, User]

/** The blog comes from the path. It is cast apart from the body, which therefore can't name another. */
export const postChangeset = (blog: string, params: unknown) =>
  pipe(
    changeset(Post),
    cast({ blog }, ['blog']),
    cast(params, ['title', 'body', 'tags']),
    validateRequired(['title']),
    validateLength('tags', { max: 10 }),
  )

const COST = { N: 2 ** 14, r: 8, p: 5 }

/** The text holds the cost and the salt, so that a later sign-in can repeat the work. */
function hash(password: string): Promise<string> {
  const salt = randomBytes(16)
  return new Promise((resolve, reject) => {
    scrypt(password, salt, 32, COST, (error, key) => {
      if (error) reject(error)
      else resolve(['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join('$'))
    })
  })
}

export const signUpChangeset = (params: unknown) =>
  pipe(
    changeset(User),
    virtual({ password: cql.text() }),
    cast(params, ['email', 'password']),
    validateRequired(['email', 'password']),
    validateLength('password', { min: 12, max: 200 }),
    validateConfirmation('password'),
    // Hashing is slow on purpose, so it waits until the changeset is valid and about to be written.
    prepareChanges(async (user) => {
      const password = pipe(user, getChange('password'))
      return password === undefined ? user : pipe(user, putChange('passwordHash', await hash(password)))
    }),
  )
