import { cast, changeset, cql, pipe, table, udt, validateRequired, type Row } from 'ringlet'

export const Address = udt('address', { street: cql.text(), zipCode: cql.text().nullable() })

export const Post = table('posts', {
  columns: {
    blog: cql.text(),
    id: cql.timeuuid({ auto: true }),
    title: cql.text().trim().min(1).max(200),
    body: cql.text().nullable(),
    authorId: cql.uuid().nullable(),
    tags: cql.set(cql.text()),
    places: cql.list(cql.frozen(Address)),
  },
  partitionKey: ['blog'],
  clustering: ['id'],
  order: { id: 'desc' },
  indexes: { authorId: 'sai' },
})
export type Post = Row<typeof Post>

/** What a visitor may say about a post. */
export const postChangeset = (params: unknown, post?: Post) =>
  pipe(changeset(Post, post), cast(params, ['blog', 'title', 'body', 'tags']), validateRequired(['title']))
