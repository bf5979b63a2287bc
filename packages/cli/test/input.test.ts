import { once } from 'node:events'
import net from 'node:net'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import manifest from '../../../package.json' with { type: 'json' }
import { int, short, string } from '../../../test/support/proxy.js'
import { catalog } from '../src/catalog.js'
import { command, config, notesModule, project } from './project.js'

function expectRefusal({ code, out, err }, exit, words) {
  expect(err).toMatch(words)
  expect(err.match(/^error: /gm)).toHaveLength(1)
  expect(err).not.toMatch(/^\s+at /m)
  expect({ code, out }).toEqual({ code: exit, out: '' })
}

describe('the command line', () => {
  test.each(catalog.map(({ name }) => name))('%s --help has an example and the exit codes', async (name) => {
    const { code, out } = await command(`${name} --help`)
    expect(code).toBe(0)
    expect(out).toContain(`Examples:\n  ringlet ${name}`)
    expect(out.match(/Exit codes:/g)).toHaveLength(1)
  })

  test('--version gives that of the package', async () => {
    expect((await command('--version')).out).toBe(`${manifest.version}\n`)
  })

  test('with no command, the usage goes to standard error', async () => {
    expect(await command([])).toEqual({ code: 2, out: '', err: expect.stringContaining('Usage: ringlet') })
  })

  test.each([
    ['migrat', /unknown command 'migrat'\n\(Did you mean migrate\?\)/],
    ['generate tabel', /Did you mean table/],
    ['plan --chek', /Did you mean --check/],
    ['drop blog', /too many arguments/],
    ['pull', /missing required argument 'keyspace'/],
    ['rollback --count 0', /Give a whole number/],
    ['sync --timeout soon', /Give a whole number/],
  ])('%s is refused', async (args, words) => expectRefusal(await command(args), 2, words))
})

describe('the config', () => {
  const db = { module: 'db.ts' }
  const two = `${notesModule('one')}\nexport const Other = keyspace(Db.cluster, 'two', { tables: [] })`
  const written = (text) => ({ 'ringlet.config.ts': text })

  test.each([
    ['is missing', {}, /no ringlet.config.ts in .* Run ringlet init/],
    ['has a syntax error', written('export default {\n  a b'), /Can't load ringlet.config.ts[^]*ringlet.config.ts:2/],
    ['throws', written('\nthrow new Error("no secret set")'), /\(ringlet.config.ts:2\): no secret set/],
    ['throws what is no error', written('throw null'), /Can't load ringlet.config.ts/],
    ['exports nothing', written(''), /ringlet.config.ts: it lists no keyspaces/],
    ['has a stray setting', config({ ...db, seed: 'x' }), /keyspaces\[0\].seed is not a setting.*seeds/],
    ['has a path that is no string', config({ ...db, migrations: 1 }), /keyspaces\[0\].migrations must be a string/],
    ['has an entry with no module', config(db, 'db.ts'), /keyspaces\[1\] needs the path/],
    ['shares migrations by accident', config(db, { module: 'b.ts' }), /keyspaces\[1\] would share migrations/],
    ['names a missing module', config(db), /db.ts does not exist.*ringlet.config.ts/],
    ['names a module with no keyspace', { ...config(db), 'db.ts': 'export const a = 1' }, /db.ts exports no keyspace/],
    ['names a module with two', { ...config(db), 'db.ts': two }, /several keyspaces.*Db, Other/],
    ['names a wrong export', { ...config({ ...db, export: 'Note' }), 'db.ts': two }, /no keyspace as Note/],
    [
      'leads to a missing import',
      { ...config(db), 'db.ts': 'import "./gone.js"' },
      /'.\/gone.js', which db.ts imports/,
    ],
    [
      'leads to a bad table',
      { ...config(db), 'db.ts': 'import "./notes.js"', 'notes.ts': notesModule('a', '', 'static: ["x"]') },
      /Can't load db.ts \(notes.ts:3\): .*x/,
    ],
  ])('that %s is refused', async (_, files, words) => expectRefusal(await (await project(files)).cli('plan'), 2, words))

  test('--config must be a file, and RINGLET_DEBUG shows the stack', async () => {
    const { cli } = await project()
    expectRefusal(await cli('plan --config other.ts'), 2, /no file other.ts/)
    expectRefusal(await cli('plan --config node_modules'), 2, /no file node_modules/)
    expect((await cli('plan --config other.ts', { env: { RINGLET_DEBUG: '1' } })).err).toMatch(/^\s+at /m)
  })

  test('of several keyspaces, all are planned, and one must be named to be dropped', async () => {
    const entries = [
      { ...db, export: 'Db' },
      { ...db, export: 'Other', migrations: 'other' },
    ]
    const { cli } = await project({ ...config(...entries), 'db.ts': two, 'deep/down/.keep': '' })
    const planned = async (args, options) => JSON.parse((await cli(args, options)).out).map(({ keyspace }) => keyspace)

    expect(await planned('plan --json', { cwd: 'deep/down' })).toEqual(['one', 'two'])
    expect(await planned('plan --json -k two -c ../ringlet.config.ts', { cwd: 'deep' })).toEqual(['two'])
    expectRefusal(await cli('plan -k three'), 2, /no keyspace three. It has one, two/)
    for (const args of ['drop', 'rollback']) expectRefusal(await cli(args), 2, /Choose among one, two with --keyspace/)
  })
})

describe('the server', () => {
  afterEach(() => vi.unstubAllEnvs())

  async function pointAt(onConnection) {
    const server = net.createServer((socket) => onConnection(socket.on('error', () => undefined)))
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void server.close())
    vi.stubEnv('CASSANDRA_CONTACT_POINTS', `127.0.0.1:${server.address().port}`)
  }

  test.each(['pull blog', 'plan', 'sync', 'migrate', 'status', 'create'])('that is down fails %s', async (args) => {
    const { cli } = await project({ ...config({ module: 'db.ts' }), 'db.ts': notesModule('a') })
    await pointAt((socket) => socket.destroy())
    expectRefusal(await cli(args), 1, /Can't reach Cassandra at 127.0.0.1:\d+/)
  })

  test('in another data center is named', async () => {
    vi.stubEnv('CASSANDRA_LOCAL_DC', 'atlantis')
    expectRefusal(await command('pull system_auth'), 1, /'atlantis', but only found hosts in/)
  })

  test('that refuses the password is quoted, with no control characters', async () => {
    // By opcode: OPTIONS gets SUPPORTED, STARTUP gets AUTHENTICATE, and AUTH_RESPONSE gets an ERROR.
    const replies = {
      5: [6, short(0)],
      1: [3, string('org.apache.cassandra.auth.PasswordAuthenticator')],
      15: [0, Buffer.concat([int(0x100), string('Wrong password\x1b[2J')])],
    }
    await pointAt((socket) =>
      socket.on('data', (request) => {
        const [opcode, body] = replies[request[4]]
        socket.write(Buffer.concat([Buffer.from([0x84, 0, request[2], request[3], opcode]), int(body.length), body]))
      }),
    )
    vi.stubEnv('CASSANDRA_USERNAME', 'app')
    vi.stubEnv('CASSANDRA_PASSWORD', 'hunter2')
    const result = await command('pull blog')
    expectRefusal(result, 1, /refused to sign in: Wrong password\\u001b\[2J/)
    expect(result.err).not.toContain('hunter2')
  })

  test('that lacks the keyspace fails pull', async () => {
    expectRefusal(await command('pull no_such_keyspace'), 1, /no_such_keyspace/)
  })
})
