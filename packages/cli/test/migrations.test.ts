import { expect, test } from 'vitest'
import { columnsOf, notesProject, query } from './project.js'

const TITLE = 'title: cql.text().nullable(),'
const CREATE = 'CREATE TABLE notes (id int PRIMARY KEY, title text);'

test.each([
  ['CQL', '', 'cql'],
  ['TypeScript', ' --ts', 'ts'],
])('migrations generated in %s build the schema, and undo it', async (_, flag, ending) => {
  const { cli, json, name, define, list, read } = await notesProject()
  const states = async () => (await json('status')).migrations.map(({ state }) => state)
  await define('', String.raw`options: { comment: "it's; \\ \n-- down\n" }`)
  expect((await cli(`generate migration first${flag}`)).code).toBe(0)
  expect(await cli('generate migration again')).toMatchObject({
    code: 1,
    err: expect.stringContaining('first is not applied'),
  })
  expect((await cli('migrate --dry-run')).out).toContain('CREATE TABLE')
  expect([await states(), (await cli('status --check')).code]).toEqual([['pending'], 3])
  await json('migrate')
  expect(await cli('generate migration again')).toMatchObject({
    code: 0,
    err: expect.stringContaining('nothing was written'),
  })

  await define(TITLE)
  await cli(`generate migration add_title${flag}`)
  const files = await list('migrations')
  expect(files.map((file) => file.replace(/^\d{14}_/, ''))).toEqual([`first.${ending}`, `add_title.${ending}`])
  expect(await read(`migrations/${files[0]}`)).not.toContain(name)
  expect((await json('migrate')).migrations).toHaveLength(1)
  expect((await cli('status --check')).out).toMatch(/applied +\d{4}-\S+Z +\d+_add_title/)
  expect((await cli('plan --check')).code).toBe(0)

  expect(await cli('rollback')).toMatchObject({ code: 4, err: expect.stringMatching(/add_title\n.*DROP/) })
  expect((await json('rollback --dry-run --count 5')).migrations).toHaveLength(2)
  expect(await states()).toEqual(['applied', 'applied'])
  expect((await cli('rollback', { answer: 'yes\n' })).code).toBe(0)
  expect([await states(), await columnsOf(name)]).toEqual([['applied', 'pending'], ['id']])
  await json('rollback --yes')
  expect(await columnsOf(name)).toEqual([])
  expect((await cli('rollback')).out).toBe(`${name}: nothing to roll back.\n`)
})

test('migrate asks before a step that destroys data, and not for the mere word', async () => {
  const harmless = `${CREATE}\n-- DROP it later\nINSERT INTO notes (id, title) VALUES (1, 'drop; truncate');`
  const { cli, json, name, write } = await notesProject('', { 'migrations/1_create.cql': harmless })
  await json('migrate')
  for (const step of ['truncate notes', 'ALTER TABLE notes DROP title', 'DELETE FROM notes WHERE id = 1']) {
    await write({ 'migrations/2_lose.cql': `${step};` })
    expect(await cli('migrate')).toMatchObject({ code: 4, err: expect.stringContaining('2_lose') })
  }
  expect(await query(`SELECT title FROM ${name}.notes`)).toEqual([{ title: 'drop; truncate' }])
  await json('migrate --yes')
  expect(await query(`SELECT title FROM ${name}.notes`)).toEqual([])
})

test('code runs as a step, and its failures, edits and order are reported', async () => {
  const fill = (id) => `import { Note } from '../db.js'\nexport const up = (db) => db.insert(Note, { id: ${id} })\n`
  const { cli, json, name, write } = await notesProject(TITLE, {
    'migrations/1_create.cql': Buffer.from(`\ufeff${CREATE}\r\n`, 'utf16le'),
    'migrations/3_fill.ts': 'export default { up: async () => { throw new Error("not yet") } }',
    'migrations/README.md': 'Not a migration.',
    'migrations/_shared.ts': 'export const unused = 1',
  })
  expect(await cli('migrate')).toMatchObject({ code: 1, err: expect.stringMatching(/error: .*3_fill.*not yet/s) })
  await write({ 'migrations/3_fill.ts': fill(1) })
  await json('migrate --accept-edits')
  expect(await query(`SELECT id FROM ${name}.notes`)).toEqual([{ id: 1 }])

  await write({ 'migrations/3_fill.ts': fill(1).replaceAll('\n', '\r\n') })
  expect((await cli('status --check')).code).toBe(0)
  await write({ 'migrations/3_fill.ts': fill(3), 'migrations/2_late.ts': fill(2) })
  expect((await json('status')).migrations.map(({ state }) => state)).toEqual(['applied', 'outOfOrder', 'edited'])
  expect(await cli('migrate')).toMatchObject({ code: 1, err: expect.stringContaining('3_fill') })
  expect((await json('migrate --accept-edits --allow-out-of-order')).migrations).toEqual([
    { name: '2_late', steps: ['(code)'] },
  ])
})

test('an empty migration sorts after one from a clock that is ahead', async () => {
  const { cli, list } = await notesProject('', { 'migrations/29991231235959_ahead.cql': CREATE })
  expect((await cli('generate migration next --empty --ts')).code).toBe(0)
  expect((await list('migrations')).at(-1)).toBe('30000101000000_next.ts')
  expect(await cli('generate migration ../up --empty')).toMatchObject({
    code: 2,
    err: expect.stringContaining("can't name"),
  })
})

test.each(['--empty', '--empty --ts'])('a migration made by %s is not run until it is filled in', async (flags) => {
  const { cli, json } = await notesProject()
  await cli(`generate migration later ${flags}`)
  expect(await cli('migrate')).toMatchObject({ code: 2, err: expect.stringContaining('_later has no steps') })
  expect((await json('status')).migrations).toMatchObject([{ state: 'pending' }])
})

test.each([
  ['an unclosed string', { '1_a.cql': "SELECT 'a" }, /migrations\/1_a.cql: /],
  ['a legacy encoding', { '1_a.cql': Buffer.from(`${CREATE}\n-- café`, 'latin1') }, /1_a.cql: Line 2 is not UTF-8/],
  ['a module with no up', { '1_a.ts': 'export const down = []' }, /1_a.ts: It exports no up/],
  ['a step that is a number', { '1_a.ts': 'export const up = 1' }, /1_a.ts: /],
  ['two files of one name', { '1_a.cql': CREATE, '1_a.ts': '' }, /are both the migration 1_a/],
  ['an unknown ending', { '1_a.sql': CREATE }, /1_a.sql is named like a migration/],
])('migrate refuses %s', async (_, files, words) => {
  const inFolder = Object.entries(files).map(([file, text]) => [`migrations/${file}`, text])
  const { cli } = await notesProject('', Object.fromEntries(inFolder))
  expect(await cli('migrate')).toMatchObject({ code: 2, err: expect.stringMatching(words) })
})
