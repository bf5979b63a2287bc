import { cql, table, udt } from 'ringlet/schema'

export const Address = udt('address', {
  street: cql.text().min(2),
  zip: cql.int().nullable(),
  floor: cql.int().default(0),
})

export const Post = table('posts', {
  columns: {
    id: cql.int(),
    title: cql.text().trim().min(1),
    body: cql.text().nullable(),
    status: cql.text().default('draft'),
    views: cql.bigint().nullable(),
    price: cql.decimal().nullable(),
    ratio: cql.double().nullable(),
    at: cql.timestamp().nullable(),
    bytes: cql.blob().nullable(),
    tags: cql.set(cql.text().min(1)).max(3),
    scores: cql.list(cql.int()),
    labels: cql.map(cql.text(), cql.int()),
    home: Address.nullable(),
  },
  partitionKey: ['id'],
})

export const Hits = table('hits', { columns: { id: cql.int(), count: cql.counter() }, partitionKey: ['id'] })

/** Each error as its path and code, such as `places.0.street required`. */
export const faults = ({ errors }) => errors.map(({ path, code }) => `${path.join('.')} ${code}`.trim())
