import { createJiti } from 'jiti'
import { format, resolveConfig } from 'prettier'
import * as ringlet from 'ringlet'
import { plan, sync } from 'ringlet/migrate'
import { beforeAll, describe, expect, test } from 'vitest'
import { root } from '../../../test/support/install.js'
import { typeErrors } from '../../../test/support/pages.js'
import { randomSchemas } from '../../../test/support/schemas.js'
import { cluster, command, freshName, project, query } from './project.js'

const { from, keyspace, limit, pipe, run } = ringlet

const SYSTEM = ['system_auth', 'system_distributed', 'system_traces']
const COMMENT = 'it\'s "*/ ${a} `b` \\ \n\r\u2028\u2029\x1b[2J\u202e'
const hostile = freshName()
const random = randomSchemas(6, 20261221).map((tables, index) => ({ index, name: freshName(), tables }))

const HOSTILE = [
  `TYPE $.users ("__proto__" int, "it's" text, "Class" frozen<list<int>>)`,
  `TYPE $.row (inner frozen<users>, pair tuple<int, text>)`,
  `TABLE $.users ("class" text, "__proto__" int, "constructor" text, "toString" text, "a""b'c" text, "*/" int,
    "line\nbreak\u2028" int, "1st" int, "ünï" int, "名前" int, "userId" int, user_id int, "USER_ID" int, home users,
    rows map<text, frozen<row>>, PRIMARY KEY ("class", "__proto__"))
    WITH CLUSTERING ORDER BY ("__proto__" DESC) AND comment = '${COMMENT.replaceAll("'", "''")}'`,
  `INDEX "Odd" ON $.users ("a""b'c")`,
  ...['"Users"', '"USERS"', 'cql', '"table"', 'tables', 'object', '"default"', '"2fa"', '"__proto__"', '"_"'].map(
    (name) => `TABLE $.${name} (id int PRIMARY KEY)`,
  ),
  `TABLE $.strange (id int PRIMARY KEY, "odd\n*/\u2028" vector<int, 2>)`,
]

const pulled = new Map()
const pathOf = (name) => `${root}test/${name}.ts`
let errors

beforeAll(async () => {
  await run(sync(keyspace(cluster, hostile, { tables: [] })))
  for (const text of HOSTILE) await query(`CREATE ${text.replace('$.', `${hostile}.`)}`)
  for (const { name, tables } of random) await run(sync(keyspace(cluster, name, { tables })))
  for (const name of [...SYSTEM, hostile, ...random.map((each) => each.name)]) {
    pulled.set(name, await command(['pull', name]))
  }
  errors = typeErrors(root, new Map([...pulled].map(([name, { out }]) => [pathOf(name), out])))
}, 300_000)

/** What was pulled, once it is known to compile. */
function moduleOf(name) {
  const { code, out, err } = pulled.get(name)
  expect(code, err).toBe(0)
  expect(errors.get(pathOf(name)), out).toEqual([])
  const jiti = createJiti(root, { fsCache: false, moduleCache: false, virtualModules: { ringlet } })
  const exports = jiti.evalModule(out, { filename: pathOf(name) })
  // The server's own keyspaces ask for more replicas than one node has.
  return { exports, db: keyspace(cluster, name, { tables: exports.tables, read: { consistency: 'one' } }) }
}

const NOTHING = { steps: [], conflicts: [] }

test.each(SYSTEM)('%s compiles, and its rows can be read', async (name) => {
  const { db } = moduleOf(name)
  const stored = await query('SELECT table_name FROM system_schema.tables WHERE keyspace_name = ?', [name])
  expect(db.tables.map((table) => table.name)).toEqual(stored.flatMap(Object.values))
  for (const table of db.tables) expect(await pipe(from(table), limit(20), db.all, run)).toBeInstanceOf(Array)
  expect(await run(plan(db))).toEqual(NOTHING)
})

test("a row of the server's own has its values under camelCase fields", async () => {
  const id = ringlet.timeuuid()
  const { db, exports } = moduleOf('system_traces')
  const insert = "INSERT INTO system_traces.sessions (session_id, parameters) VALUES (?, {'a': 'b'}) USING TTL 600"
  await run(db.cql(insert, [id], { consistency: 'one' }))
  const row = await run(db.find(exports.Sessions, { sessionId: id }))
  expect(row).toMatchObject({ parameters: new Map([['a', 'b']]), startedAt: null })
})

test.each(random)('random schema $index compiles and plans empty', async ({ name }) => {
  expect(await run(plan(moduleOf(name).db))).toEqual(NOTHING)
})

test('the code is as Prettier would write it', async () => {
  const options = { ...(await resolveConfig(pathOf('any'))), parser: 'typescript' }
  for (const name of pulled.keys()) expect(pulled.get(name).out).toBe(await format(pulled.get(name).out, options))
})

describe('hostile names', () => {
  test('stay text, compile and plan empty', async () => {
    const { db } = moduleOf(hostile)
    expect(db.tables).toHaveLength(12)
    expect(db.tables.find(({ name }) => name === 'users').options.comment).toBe(COMMENT)
    const tables = db.tables.filter(({ name }) => name !== 'strange')
    expect(await run(plan(keyspace(cluster, hostile, { tables })))).toEqual(NOTHING)
  })

  test('give exports that differ by more than case', () => {
    const names = Object.keys(moduleOf(hostile).exports).filter((name) => name !== 'tables')
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(14)
  })

  test('are reported where their type has to be left out', () => {
    const { out, err } = pulled.get(hostile)
    expect(out).toMatch(/^\/\/ Left out: .*strange.*vector<int, 2>.\n/)
    expect(err).toMatch(/^Left out: .*strange/)
  })
})

test('--out writes the same code, and overwrites only when forced', async () => {
  const { cli, read } = await project({ 'taken.ts': 'mine' })
  await cli('pull system_auth --out db/auth.ts')
  expect(await read('db/auth.ts')).toBe(pulled.get('system_auth').out)
  expect([(await cli('pull system_auth -o taken.ts')).code, await read('taken.ts')]).toEqual([2, 'mine'])
  await cli('pull system_auth -o taken.ts --force')
  expect(await read('taken.ts')).toBe(pulled.get('system_auth').out)
})
