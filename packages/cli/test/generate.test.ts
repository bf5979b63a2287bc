import { describe, expect, test } from 'vitest'
import { project } from './project.js'

describe('init', () => {
  test('names the keyspace after the folder', async () => {
    const { cli, read } = await project({ '2 My-Shop/.keep': '' })
    expect((await cli('init', { cwd: '2 My-Shop' })).code).toBe(0)
    expect(await read('2 My-Shop/db/keyspace.ts')).toContain("keyspace(cluster, 'my_shop',")
  })

  test('writes nothing if a file is in the way, unless it is forced', async () => {
    const { cli, read, list } = await project({ 'db/seeds.ts': 'mine' })
    expect(await cli('init shop')).toMatchObject({
      code: 2,
      err: expect.stringMatching(/db\/seeds.ts exists.*--force/),
    })
    expect([await list('.'), await read('db/seeds.ts')]).toEqual([['db', 'node_modules'], 'mine'])
    expect((await cli('init shop --force')).code).toBe(0)
    expect(await read('db/seeds.ts')).toContain('Ada')
  })

  test('refuses a name that no keyspace can have', async () => {
    expect(await (await project()).cli("init it's")).toMatchObject({
      code: 2,
      err: expect.stringContaining("can't name a keyspace"),
    })
  })
})

describe('generate table', async () => {
  const { cli, read, list } = await project()
  await cli('init shop')

  test('writes the columns, keys and indexes', async () => {
    const columns = 'blog:text id:timeuuid:desc:auto author_id:uuid:index:nullable motto:text:static:nullable'
    const { code, err } = await cli(
      `generate table blog_posts ${columns} scores:map<text,frozen<list<int>>> line_1:int`,
    )
    expect({ code, err }).toEqual({ code: 0, err: expect.stringContaining('import BlogPosts in db/keyspace.ts') })
    expect(await read('db/tables/blog_posts.ts')).toBe(`import { cql, table, type Row } from 'ringlet'

export const BlogPosts = table('blog_posts', {
  columns: {
    blog: cql.text(),
    id: cql.timeuuid({ auto: true }),
    authorId: cql.uuid().nullable(),
    motto: cql.text().nullable(),
    scores: cql.map(cql.text(), cql.frozen(cql.list(cql.int()))),
    line1: cql.int(),
  },
  partitionKey: ['blog'],
  clustering: ['id'],
  order: { id: 'desc' },
  static: ['motto'],
  indexes: { authorId: 'sai' },
  names: { line1: 'line_1' },
})
export type BlogPosts = Row<typeof BlogPosts>
`)
  })

  test('takes a partition key of several columns', async () => {
    await cli('generate table readings value:double site:text:partition day:date:partition')
    expect(await read('db/tables/readings.ts')).toContain("partitionKey: ['site', 'day'],")
  })

  test.each([
    ['t id', 'Write it as name:type'],
    ['t id:string', 'string is not one of the types'],
    ['t id:int a:map<text>', 'is not a CQL type'],
    ['t id:int a:vector<int,2>', 'A vector holds floats'],
    ['t id:int:key', 'key is not one of the marks'],
    ['t id:int:auto', 'Only a uuid, timeuuid or timestamp'],
    ['t a_b:int aB:int', 'Two columns would be the field aB'],
    ['t id:set<int>', 'frozen'],
    ['../t id:int', "can't name a table"],
    ['users id:int', 'Pass --force'],
    ['Users id:int --force', 'differs by more than case'],
  ])('refuses %s', async (args, words) => {
    const before = await list('db/tables')
    expect(await cli(`generate table ${args}`)).toMatchObject({ code: 2, err: expect.stringContaining(words) })
    expect(await list('db/tables')).toEqual(before)
  })
})
