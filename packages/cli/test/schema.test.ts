import { expect, test } from 'vitest'
import { columnsOf, notesProject, query } from './project.js'

const [TITLE, BODY] = ['title: cql.text().nullable(),', 'body: cql.text().nullable(),']

test('create and drop can be repeated, and drop needs consent', async () => {
  const { cli, json, name } = await notesProject()
  expect(await json('create')).toEqual({ keyspace: name, created: true })
  expect((await cli('create')).out).toBe(`${name}: exists already.\n`)
  await json('sync')

  expect(await cli('drop')).toMatchObject({ code: 4, err: expect.stringMatching(/1 table.*\n {2}notes\n.*--yes/) })
  for (const answer of ['n\n', '\n', '', 'yesterday\n']) expect((await cli('drop', { answer })).code).toBe(4)
  expect(await columnsOf(name)).toEqual(['id'])

  expect(await cli('drop', { answer: 'Y\n' })).toMatchObject({ code: 0, err: expect.stringContaining('Go on? [y/N]') })
  expect(await columnsOf(name)).toEqual([])
  expect(await json('drop')).toEqual({ keyspace: name, dropped: false })
})

test('plan shows drift, and sync mends it, dropping only with consent', async () => {
  const { cli, json, name, define } = await notesProject(TITLE)
  expect(await cli('plan')).toMatchObject({ code: 0, out: expect.stringContaining('CREATE TABLE') })
  expect((await cli('plan --check')).code).toBe(3)
  expect((await json('sync')).applied).toHaveLength(2)
  expect(await cli('plan --check')).toEqual({ code: 0, out: `${name}: up to date.\n`, err: '' })

  await define(BODY)
  expect(await cli('sync')).toMatchObject({ code: 4, err: expect.stringMatching(/DROP .*title[^]*--yes.*--no-drop/) })
  expect(await columnsOf(name)).toEqual(['id', 'title'])
  expect(await json('sync --no-drop')).toMatchObject({
    applied: [{ destructive: false }],
    skipped: [{ destructive: true }],
  })
  expect(await columnsOf(name)).toEqual(['body', 'id', 'title'])
  await json('sync --yes')
  expect(await columnsOf(name)).toEqual(['body', 'id'])

  await define('body: cql.int().nullable()')
  expect(await cli('plan --check')).toMatchObject({ code: 3, out: expect.stringMatching(/1 conflict.\n.*body/) })
  for (const args of ['sync', 'generate migration retype']) {
    expect(await cli(args)).toMatchObject({ code: 1, err: expect.stringContaining('body') })
  }
})

test('colour is for a terminal alone, and no other escape gets through', async () => {
  const { cli, define } = await notesProject()
  await define('', String.raw`options: { comment: '\x1b[2J\x9b' }`)
  const escapes = async (args, options) => (await cli(args, options)).out.match(/[^\P{Cc}\n]\S{0,3}/gu) ?? []

  expect(await escapes('plan', { answer: '' })).toContain('\x1b[32')
  expect(await escapes('plan', { answer: '' })).not.toContain('\x1b[2J')
  expect(await escapes('plan', { answer: '', env: { NO_COLOR: '1' } })).toEqual([])
  expect(await escapes('plan')).toEqual([])
  expect(await escapes('plan --json', { answer: '' })).toEqual([])
  expect(JSON.parse((await cli('plan --json')).out)[0].steps.at(-1).cql).toContain('\x1b[2J\x9b')
})

const seeds = (list) => ({ 'seeds.ts': `import { Note } from './db.js'\nexport default ${list}` })

test.each([
  ['a plain table', ''],
  ['unique values', "unique: ['title']"],
  ['a lock', "lock: 'version'"],
])('seed can be repeated on %s, and keeps later edits', async (_, rest) => {
  const { json, name, define, write } = await notesProject()
  await define(`${TITLE} tags: cql.list(cql.text()), version: cql.int().default(1)`, rest)
  await json('sync')
  await write(seeds("[{ table: Note, rows: [{ id: 1, title: 'a', tags: ['x'] }] }]"))
  expect((await json('seed')).tables).toEqual([{ table: 'notes', inserted: 1, present: 0 }])

  await query(`UPDATE ${name}.notes SET tags = tags + ['mine'] WHERE id = 1 IF EXISTS`)
  await write(seeds("[{ table: Note, rows: [{ id: 1, title: 'a', tags: ['x'] }, { id: 2, title: 'b' }] }]"))
  expect((await json('seed')).tables).toEqual([{ table: 'notes', inserted: 1, present: 1 }])
  expect(await query(`SELECT tags FROM ${name}.notes WHERE id = 1`)).toEqual([{ tags: ['x', 'mine'] }])
})

test.each([
  ['what is no list', TITLE, '() => 1', 2, 'its default export must be a list'],
  ['an entry with no rows', TITLE, '[{ table: Note }]', 2, 'entry 1 needs a table and a list of rows'],
  ['a row with no key', TITLE, '[{ table: Note, rows: [{ id: 1 }, {}] }]', 2, 'row 2 of notes lacks id'],
  ['counters', 'hits: cql.counter()', '[{ table: Note, rows: [] }]', 2, 'notes has counters'],
  ['an invalid row', TITLE, '[{ table: Note, rows: [{ id: 1, title: 5 }] }]', 1, /row 1 of notes.*title/s],
])('seed refuses %s', async (_, columns, list, code, words) => {
  const { cli } = await notesProject(columns, seeds(list))
  expect(await cli('seed')).toMatchObject({ code, err: expect.stringMatching(words) })
})
