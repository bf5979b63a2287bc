import { describe, expect, it } from 'vitest'
import { WIDE_QUERIES, WIDE_TABLES } from '../../../bench/wide-queries.js'
import { typecheck } from '../../../test/support/snippets.js'

const definitions = `
const Address = udt('address', { street: cql.text(), zip: cql.text().nullable() })
const Site = table('sites', { columns: { name: cql.text() }, partitionKey: ['name'] })
const Post = table('posts', {
  columns: {
    blog: cql.text(), day: cql.int(), id: cql.timeuuid({ auto: true }), title: cql.text().min(1), body: z.string().optional(),
    status: z.enum(['draft', 'live']).default('draft'), price: cql.decimal().nullable(), owner: cql.text().nullable(),
    tags: cql.set(cql.text()).nullable(), places: cql.list(cql.frozen(Address)), home: Address.nullable(),
    link: z.codec(cql.text(), z.instanceof(URL), { decode: (text) => new URL(text), encode: String }).nullable(),
  },
  partitionKey: ['blog'], clustering: ['day', 'id'], static: ['owner'],
})
const Reading = table('readings', { columns: { sensor: cql.text(), day: cql.bucket('at', 'day'), at: cql.timestamp(), value: cql.double() }, partitionKey: ['sensor', 'day'], clustering: ['at'] })
const ByPrice = view(Post, 'by_price', { partitionKey: ['price'], clustering: ['blog', 'day', 'id'], columns: ['title'] })
const inBlog = pipe(from(Post), where({ blog: 'a' }))
const recent = scope(Post, (q) => pipe(q, where({ day: gte(3) }), limit(10)))
const titles = scope(Post, (q) => pipe(q, select('title')))
const late = db.prepare(pipe(from(Post), where({ blog: oneOf(param('blogs')), day: 1, id: gt(param('since')) }), limit(param('n'))))
const posts = hasMany(Site, Post)
declare const day: number | undefined, text: string | undefined, way: 'asc' | 'desc', json: any, post: Row<typeof Post>, named: QueryOf<typeof Post>, described: AnyTable
declare function takes(query: QueryOf<typeof Post>): void
const key = { blog: 'a', day: 1, id: '' }`

const rows = (fields) => `Promise<{ ${fields} }[]>`

// prettier-ignore
const HOVERS = [
  ['await pipe(from(Reading), db.first, orNull, run)', '{ readonly sensor: string; readonly day: Date; readonly at: Date; readonly value: number; } | null'],
  ["pipe(inBlog, select('body', 'status', 'tags', 'link'), db.all, run)", rows('readonly body: string | null; readonly status: "draft" | "live"; readonly tags: Set<string>; readonly link: URL | null;')],
  ['post.places', '{ readonly street: string; readonly zip: string | null; }[]'],
  ['pipe(inBlog, titles, recent, db.all, run)', rows('readonly title: string;')],
  ["pipe(inBlog, select({ n: countOf(), s: sumOf('day'), d: sumOf('price'), a: avgOf('day'), m: maxOf('title') }), db.all, run)", rows('readonly n: number; readonly s: bigint; readonly d: string; readonly a: number | null; readonly m: string | null;')],
  ["pipe(inBlog, select('title', { n: countOf() }), db.all, run)", rows('readonly title: string | null; readonly n: number;')],
  ["pipe(inBlog, select('day', { n: countOf() }), groupBy('day'), db.all, run)", rows('readonly day: number; readonly n: number;')],
  ["pipe(inBlog, select({ t: ttlOf('title'), w: writetimeOf('tags') }), db.all, run)", rows('readonly t: number | null; readonly w: (bigint | null)[];')],
  ['pipe(from(Post), distinct(), db.all, run)', rows('readonly blog: string; readonly owner: string | null;')],
  ["pipe(from(ByPrice), where({ price: '1' }), select('price'), db.all, run)", rows('readonly price: string;')],
  ['run(db.last(pipe(inBlog, titles), 3))', rows('readonly title: string;')],
  ['null as unknown as Parameters<typeof late>[0]', '{ readonly blogs: readonly string[]; readonly since: string | Date; readonly n: number; }'],
  ["run(db.prepare(pipe(from(Post), where({ blog: 'a', day: 1, id: param('id') }), set({ tags: add(param('tags')) })))({ id: '', tags: ['x'] }))", 'Promise<undefined>'],
  ["(await run(db.preload([post], { site: belongsTo(Post, Site) })))[0]!.site", '{ readonly name: string; } | null'],
  ["pipe(changeset(Post, key), change({ title: 'x', tags: add(['x']) }), cast({}, ['body']), db.update, run)", 'Promise<{ readonly blog: string; readonly day: number; readonly id: string; readonly title: string; readonly body?: string | null; }>'],
  ["null as unknown as Key<typeof Reading>", '{ readonly sensor: string; readonly at: Date; }'],
]

// prettier-ignore
const LEGAL = [
  'pipe(inBlog, recent, db.all)',
  'void (<T extends AnyTable>(any: T) => pipe(from(any), limit(1), db.all))',
  'db.insertAll(described, [{ anything: 1 }])',
  'pipe(inBlog, when(day, (q, day) => pipe(q, where({ day }))), when(day, (q, n) => pipe(q, limit(n))), db.all)',
  "pipe(from(Post), at('a', 1), after(new Date()), before(timeuuid()), reverse(), db.all)",
  "pipe(from(Post), valuesAt('a', 'b'), within(1, 5, { end: 'excluded' }), db.all)",
  "pipe(from(Reading), at('a'), within(new Date(), new Date()), db.all)",
  'pipe(from(Post), where({ blog: json, day: json }), limit(json), db.all)',
  'pipe(inBlog, orderBy({ day: way }), db.all)',
  'pipe(from(Post), reverse(), reverse(), db.all)',
  "pipe(inBlog, where({ status: oneOf(['live']), tags: contains('x') }), allowFiltering(), consistency('one'), timeout(5), db.count)",
  'takes(pipe(inBlog, limit(1)))',
  "pipe(named, where({ day: 1 }), limit(1), db.all, run).then((found) => found[0]?.title.length)",
  'void (<T extends AnyTable>(any: T) => pipe(from(any), db.all))',
  'pipe(from(described), where({ anything: 1 }), db.all)',
  "pipe(assoc(posts, { name: 'a' }), limit(5), db.all)",
  "db.preload([{ name: 'a' }], { posts })",
  "db.insert(Post, { blog: 'a', day: 1, title: 't', places: [{ street: 's' }], link: new URL('a:b'), status: null })",
  "db.insert(Reading, { sensor: 'a', at: new Date(), value: 1 }, { ttl: 5, ifNotExists: true })",
  "pipe(changeset(Post, post), change({ home: setFields({ zip: null }), body: null }), db.update, run).then((whole): Row<typeof Post> => whole)",
  "db.batch([insertInto(Site, { name: 'a' }), pipe(inBlog, set({ owner: 'me' })), changeset(Post)])",
  "db.delete(Post, post, { onlyIf: { title: ne('x') } })",
  "db.page(db.cql('SELECT * FROM sites', [], { into: Site }), { size: 1 })",
  'void ((made: Changeset<typeof Post>) => traverseErrors(made))(pipe(changeset(Post, post), cast(json, ["title"])))',
  "pipe(changeset(Site), virtual({ password: z.string() }), cast(json, ['name', 'password']), validateLength('password', { min: 1 }), validateConfirmation('password'), db.insert)",
]

// prettier-ignore
const ILLEGAL = [
  ['pipe(from(Post), recent, db.all)', 'posts is missing partition key blog'],
  ["pipe(inBlog, where({ id: '' }), when(day, (q, day) => pipe(q, where({ day }))), db.all)", 'restrict clustering column day first'],
  ['pipe(inBlog, when(text, (q, title) => pipe(q, where({ title }))), db.all)', "posts can't be filtered by title"],
  ['pipe(inBlog, recent, recent, db.all)', 'posts restricts day twice'],
  ['pipe(inBlog, when(day, (q, day) => pipe(q, at(day))), after(json), db.all)', "A step by key order can't follow an optional filter on the key of posts"],
  ["pipe(inBlog, orderBy({ day: way, id: 'asc' }), db.all)", 'mixed directions'],
  ["pipe(from(Post), where({ blog: param('blog') }), db.all)", 'The statement has the parameter blog. Run it through prepare().'],
  ["db.prepare(pipe(from(Post), where({ day: param('day') })))", 'posts is missing partition key blog'],
  ["db.prepare(pipe(from(Post), where({ blog: param('blog') })))({ blog: 1 })", "'number' is not assignable to type 'string'"],
  ['takes(pipe(from(Post), where({ day: 1 })))', 'posts is missing partition key blog'],
  ["db.preload([{ name: 'a' }], { posts: hasMany(Site, Post, { via: { title: 'name' } }) })", "posts can't be filtered by title"],
  ['db.preload([{ id: 1 }], { posts })', 'the rows must have'],
  ['pipe(from(Post), where({ blog: text }))', 'undefined'],
  ['pipe(from(Post), where({ body: null }))', 'null'],
  ['pipe(from(Post), where({ blog: 3 }))', 'number'],
  ["pipe(from(Post), at('a'), after('monday'))", 'number'],
  ['pipe(from(Site), recent)', 'posts'],
  ["pipe(from(Post), where({ status: 'gone' }))", 'gone'],
  ["db.insert(Post, { blog: 'a', day: 1 })", 'title'],
  ["insertInto(Post, { blog: 'a', day: 1, title: 't', nope: 1 })", 'never'],
  ["db.insert(ByPrice, json)", 'view'],
  ['db.delete(ByPrice, json)', 'view'],
  ["db.get(Post, { blog: 'a' })", 'day'],
  ['pipe(inBlog, set({ title: null }))', 'null'],
  ["pipe(changeset(Post), change({ title: add(['x']) }))", 'add'],
  ["pipe(changeset(Post), cast(json, ['nope']))", 'nope'],
  ["pipe(changeset(Post), validateFormat('day', /x/))", 'day'],
  ["pipe(changeset(Post, key), change({ tags: add(['x']) }), db.update, run).then((row) => row.tags)", 'tags'],
  ["table('t', { columns: { a: cql.int() }, partitionKey: ['b'] })", '"b"'],
]

const { errors, hover } = typecheck(definitions, [
  ...HOVERS.map(([line]) => `;${line}`),
  ...LEGAL.map((line) => `;${line}`),
  ...ILLEGAL.map(([line]) => `;${line}`),
])

// The compiler lists properties in an order of its own.
const sorted = (type) => type.split(/ ?readonly |; /).sort()

it.each(HOVERS.map((each, i) => [...each, i]))('%s shows a plain type', (_, shown, i) => {
  expect(errors[i]).toBe('')
  expect(sorted(hover(i))).toEqual(sorted(shown))
})

it.each(LEGAL.map((line, i) => [line, errors[HOVERS.length + i]]))('%s compiles', (_, error) => {
  expect(error).toBe('')
})

it.each(ILLEGAL.map((each, i) => [...each, errors[HOVERS.length + LEGAL.length + i]]))(
  '%s does not compile',
  (_, words, error) => {
    expect(error).toContain(words)
  },
)

// What the compiler has worked out once it doesn't work out again, so too deep a type shows only in a file of its own.
it.each([
  "db.count(pipe(from(Post), at('a')))",
  "db.last(pipe(from(Post), at('a'), after(1)))",
  "db.deleteAll(pipe(from(Post), at('a'), orderBy({ day: 'asc' })))",
  "db.prepare(pipe(from(Post), at(param('blog'))))",
])('%s compiles as the first query of a file', (line) => {
  expect(typecheck(definitions.slice(0, definitions.indexOf('const inBlog')), [`;${line}`]).errors).toEqual([''])
})

describe('the cost of the rules', () => {
  it('stays within its budget, for 200 queries on tables of 30 columns', () => {
    const result = typecheck(WIDE_TABLES, WIDE_QUERIES)
    expect([WIDE_QUERIES.length, result.errors.filter(Boolean)]).toEqual([200, []])
    expect(result.instantiations).toBeLessThan(1_100_000)
  })
})
