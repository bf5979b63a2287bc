// The command as a user gets it: from the packed package, in a process of its own.
import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import manifest from '../package.json' with { type: 'json' }
import { exec, installRinglet, tool, writeFiles } from './support/install.js'

let installed
beforeAll(async () => {
  installed = await installRinglet('tarball', `@types/node@${manifest.devDependencies['@types/node']}`)
}, 600_000)
afterAll(() => installed?.remove())

const bin = () => join(installed.app, 'node_modules/.bin/ringlet')

async function initialised(folderName, packageJson) {
  const [folder, name] = [join(installed.app, folderName), `cli_${randomBytes(6).toString('hex')}`]
  await writeFiles(folder, { 'package.json': JSON.stringify(packageJson) })
  const ringlet = (args) => exec(folder, bin(), ...args.split(' '))
  await ringlet(`init ${name}`)
  onTestFinished(() => ringlet('drop --yes'))
  const edit = async (file, change) =>
    writeFiles(folder, { [file]: change(await readFile(join(folder, file), 'utf8')) })
  return { folder, name, ringlet, edit }
}

const QUERY = `import { from, run } from 'ringlet'
import { cluster, Db } from './db/keyspace.js'
import { Users } from './db/tables/users.js'

void run(Db.all(from(Users))).then((rows) => console.log(JSON.stringify(rows))).finally(cluster.close)
`

test('an empty folder gets to a query, a migration and its rollback', async () => {
  const { folder, ringlet, edit } = await initialised('modules', { type: 'module' })
  const rows = async () => JSON.parse(await tool(folder, 'tsx', 'query.ts'))
  await writeFiles(folder, { 'query.ts': QUERY })
  await ringlet('sync')
  await ringlet('seed')
  expect(await rows()).toEqual([{ id: expect.any(String), name: 'Ada', email: null }])

  await edit('db/tables/users.ts', (code) => code.replace('name:', 'bio: cql.text().nullable(),\nname:'))
  await ringlet('generate migration add_bio')
  const [file] = await readdir(join(folder, 'db/migrations'))
  expect(await readFile(join(folder, 'db/migrations', file), 'utf8')).toMatch(
    /^-- up\n.*ADD.*bio[^]*-- down\n[^]*DROP.*bio/,
  )
  expect(await ringlet('migrate')).toContain('1 migration applied')
  expect(await rows()).toMatchObject([{ name: 'Ada', bio: null }])

  await expect(ringlet('rollback')).rejects.toThrow('Pass --yes')
  expect(await ringlet('rollback --yes')).toContain('1 migration rolled back')
  expect(await ringlet('plan')).toMatch(/1 step to apply.\n.*ADD.*bio/)

  const options = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext']
  expect(await tool(folder, 'tsc', ...options, 'query.ts', 'db/seeds.ts', 'ringlet.config.ts')).toBe('')
})

test('what init writes runs in a CommonJS project, and a timer of its own does not hold the command open', async () => {
  const { ringlet, edit, name } = await initialised('commonjs', {})
  await edit('db/keyspace.ts', (code) => `${code}\nsetInterval(() => undefined, 1000)\n`)
  await ringlet('sync')
  expect(await ringlet('seed')).toBe(`${name}.users: 1 row inserted, 0 there already.\n`)
})

test('only a command that needs them loads the driver and the TypeScript loader', async () => {
  const spy = `process.on('exit', () => console.log(Object.keys(require.cache).join()))`
  await writeFiles(installed.app, { 'spy.cjs': spy })
  const loaded = (...args) => exec(installed.app, process.execPath, '--require', './spy.cjs', ...args)

  expect(await loaded(bin(), 'pull', 'system_auth')).toContain('cassandra-driver')
  expect(await loaded(bin(), '--help')).toMatch(/commander/)
  expect(await loaded(bin(), '--help')).not.toMatch(/cassandra-driver|jiti/)
  expect(await loaded('--input-type=module', '-e', "import 'ringlet'")).not.toMatch(/commander|jiti/)
})

test.each(['--help', 'pull system_auth'])('a closed pipe ends %s quietly', async (args) => {
  const child = spawn(bin(), args.split(' '), { stdio: ['ignore', 'pipe', 'pipe'] })
  child.stdout.destroy()
  const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')])
  expect({ code, errors: errors.join('') }).toEqual({ code: 0, errors: '' })
})
