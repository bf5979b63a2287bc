import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { cql, createCluster, keyspace, run, table } from 'ringlet'
import { introspect, migrate, migration, migrationStatus, rollback } from 'ringlet/migrate'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { failure } from '../../../test/support/keyspace.js'
import { proxiedCluster, replies } from '../../../test/support/proxy.js'

const cluster = createCluster()
afterAll(cluster.close)

/** A keyspace that the server doesn't have yet. */
function absent(options = {}) {
  const db = keyspace(cluster, `test_${randomBytes(8).toString('hex')}`, { tables: [], ...options })
  onTestFinished(() => run(db.cql(`DROP KEYSPACE IF EXISTS ${db.name}`)))
  return db
}

const creating = (name, subject) =>
  migration(name, { up: `CREATE TABLE ${subject} (id int PRIMARY KEY)`, down: `DROP TABLE ${subject}` })
const [a, b, c] = [creating('1_a', 'a'), creating('2_b', 'b'), creating('3_c', 'c')]
const states = async (db, migrations) =>
  (await run(migrationStatus(db, migrations))).map(({ name, state }) => `${name} ${state}`)
const tablesIn = async (db) => (await run(introspect(cluster, db.name))).tables.map(({ name }) => name)
const namesOf = (runs) => runs.map(({ name }) => name)

describe('migrations', () => {
  it('run once each, in the order of their names, and are rolled back from the latest', async () => {
    const db = absent({ write: { ttl: 1 } })
    expect(await run(migrate(db, [b, a], { dryRun: true }))).toEqual(
      [a, b].map(({ name, up }) => ({ name, steps: up })),
    )
    expect([await states(db, [b, a]), (await failure(introspect(cluster, db.name)))._tag]).toEqual([
      ['1_a pending', '2_b pending'],
      'Refused',
    ])

    expect(namesOf(await run(migrate(db, [b, a])))).toEqual(['1_a', '2_b'])
    expect(namesOf(await run(migrate(db, [a, b, c])))).toEqual(['3_c'])
    expect(await run(migrationStatus(db, [a]))).toEqual(
      [a, b, c].map(({ name }) => ({
        name,
        state: name === '1_a' ? 'applied' : 'missing',
        appliedAt: expect.any(Date),
      })),
    )
    expect(await run(db.cql('SELECT holder, ttl(state) AS left FROM ringlet_migrations LIMIT 1'))).toEqual([
      { holder: null, left: null },
    ])

    expect(namesOf(await run(rollback(db, [a, b, c], { count: 2 })))).toEqual(['3_c', '2_b'])
    expect([await tablesIn(db), await states(db, [a, b])]).toEqual([['a'], ['1_a applied', '2_b pending']])
  })

  it('that are edited, out of order or without a way back are reported, and nothing runs', async () => {
    const db = absent()
    await run(migrate(db, [b]))
    const [respaced, edited] = [
      migration('2_b', '-- new comment\r\nCREATE TABLE b(id int\r\n  PRIMARY KEY);'),
      creating('2_b', 'other'),
    ]
    expect(await states(db, [respaced])).toEqual(['2_b applied'])
    expect(await states(db, [a, edited, c])).toEqual(['1_a outOfOrder', '2_b edited', '3_c pending'])
    expect((await failure(migrate(db, [a, edited, c]))).conflicts).toEqual([
      expect.stringContaining('1_a is older'),
      expect.stringContaining('2_b was edited'),
    ])
    expect((await failure(rollback(db, [respaced]))).conflicts).toEqual([expect.stringContaining('2_b has no down')])
    expect(await tablesIn(db)).toEqual(['b'])

    expect(namesOf(await run(migrate(db, [a, edited], { allowOutOfOrder: true, acceptEdits: true })))).toEqual(['1_a'])
    expect([await tablesIn(db), await states(db, [a, edited])]).toEqual([
      ['a', 'b'],
      ['1_a applied', '2_b applied'],
    ])
  })

  it('go on after a failure from the statement that failed, once it is mended', async () => {
    const db = absent()
    const script = (last) => [
      migration('1_x', `CREATE TABLE n (id int PRIMARY KEY, n counter); UPDATE n SET n = n + 1 WHERE id = 1; ${last}`),
    ]
    const error = await failure(migrate(db, script('CREATE TABLE m (id nope PRIMARY KEY)')))
    expect(error).toMatchObject({
      _tag: 'MigrationFailed',
      migration: '1_x',
      message: expect.stringMatching(/stopped after 2 steps. Cassandra refused.*nope/),
    })

    const mended = script('CREATE TABLE m (id int PRIMARY KEY)')
    expect(await states(db, mended)).toEqual(['1_x failed'])
    expect(await run(migrate(db, mended))).toEqual([{ name: '1_x', steps: ['CREATE TABLE m (id int PRIMARY KEY)'] }])
    expect(await run(db.cql('SELECT n FROM n'))).toEqual([{ n: 1n }])
  })

  it("pass over a function's changes of schema when it is run again", async () => {
    const Note = table('notes', { columns: { id: cql.int() }, partitionKey: ['id'] })
    const db = absent({ tables: [Note] })
    let broken = true
    async function up(own) {
      await run(own.cql('CREATE TABLE notes (id int PRIMARY KEY)'))
      if (broken) throw new Error('not today')
      return own.insert(Note, { id: 1 })
    }
    expect((await failure(migrate(db, [migration('1_f', { up })]))).message).toContain('It threw: not today')
    broken = false
    await run(migrate(db, [migration('1_f', { up })]))
    expect(await run(db.find(Note, { id: 1 }))).toEqual({ id: 1 })
    expect(await states(db, [migration('1_f', { up: (own) => own.truncate(Note) })])).toEqual(['1_f edited'])
  })

  it('take a statement whose answer was lost for done, if the server then says that it is', async () => {
    const db = absent()
    const proxy = await proxiedCluster()
    onTestFinished(proxy.close)
    proxy.intercept = async ({ cql: text }, forward) =>
      forward().then((reply) => (text.includes('.a (') ? replies.error(0, 'lost') : reply))
    expect((await failure(migrate(keyspace(proxy.cluster, db.name, { tables: [] }), [a]))).reason._tag).toBe(
      'OutcomeUnknown',
    )
    await run(migrate(db, [a]))
    expect(await states(db, [a])).toEqual(['1_a applied'])
  })

  it('keep their lease through a step that outlasts it', async () => {
    const db = absent()
    let runs = 0
    const slow = [migration('1_slow', { up: () => new Promise((resolve) => setTimeout(resolve, 7000, runs++)) })]
    const results = await Promise.all([1, 2].map(() => run(migrate(db, slow, { leaseSeconds: 5 }))))
    expect([runs, results.flat().length]).toEqual([1, 1])
  })

  it('wait for a ledger that another caller is still making', async () => {
    for (let round = 0; round < 8; round++) {
      const db = absent()
      const once = [migration('1_once', { up: async () => undefined })]
      const listed = db.cql('SELECT table_name FROM system_schema.tables WHERE keyspace_name = ?', [db.name])
      // The server lists a table a moment before it takes statements on it.
      const late = async () => {
        while ((await run(listed)).length === 0);
        return run(migrate(db, once))
      }
      const early = (i) => new Promise((resolve) => setTimeout(resolve, 4 * i)).then(() => run(migrate(db, once)))
      const results = await Promise.all([late(), ...Array.from({ length: 8 }, (_, i) => early(i))])
      expect(results.flat()).toHaveLength(1)
    }
  })

  it("refuse a ledger of a later release's format", async () => {
    const db = absent()
    await run(migrate(db, [a]))
    await run(db.cql("ALTER TABLE ringlet_migrations WITH comment = 'Ringlet: applied migrations, format 2'"))
    expect((await failure(migrate(db, [a, b]))).conflicts).toEqual([expect.stringContaining('a later release')])
  })
})

describe('several processes', () => {
  function migrator({ name }, mode = 'finish') {
    const child = spawn(
      process.execPath,
      ['--import', 'tsx', fileURLToPath(new URL('migrator.ts', import.meta.url)), name, mode],
      { stdio: ['pipe', 'pipe', 'inherit'] },
    )
    onTestFinished(() => void child.kill('SIGKILL'))
    let output = ''
    child.stdout.on('data', (chunk) => (output += chunk))
    return { child, result: once(child, 'close').then(() => output.trim().split('\n').at(-1)) }
  }

  const counts = async (db) =>
    Object.fromEntries((await run(db.cql('SELECT * FROM runs'))).map(({ step, n }) => [step, n]))
  const ONCE = { first: 1n, before: 1n, after: 1n }

  it('that migrate an empty cluster at once apply each migration once', async () => {
    const db = absent()
    const results = await Promise.all(Array.from({ length: 5 }, () => migrator(db).result))
    expect([results.sort(), await counts(db)]).toEqual([['["1_runs","2_things"]', '[]', '[]', '[]', '[]'], ONCE])
  })

  it('are not blocked by one that is killed midway', async () => {
    const db = absent()
    const { child } = migrator(db, 'hang')
    await once(child.stdout, 'data')
    child.kill('SIGKILL')
    expect([await migrator(db).result, await counts(db)]).toEqual(['["2_things"]', ONCE])
  })

  it('stop one that was frozen and has lost its lease', async () => {
    const db = absent()
    const { child, result } = migrator(db, 'hang')
    await once(child.stdout, 'data')
    child.kill('SIGSTOP')
    await migrator(db).result
    child.stdin.write('go on')
    child.kill('SIGCONT')
    expect([await result, await counts(db)]).toEqual([
      expect.stringContaining('was lost, and another process may have taken over'),
      ONCE,
    ])
  })
})

describe('the text of a .cql file', () => {
  it('may have a byte-order mark, CRLF, comments, batches, and semicolons and markers within strings', () => {
    const lines = [
      '\uFEFF-- up',
      "INSERT INTO t (a) VALUES ('x;''",
      '-- down',
      "'); /* ; */ // ;",
      'BEGIN BATCH DELETE FROM t WHERE a = $$;$$; APPLY BATCH;;',
      '  -- DOWN',
      'DROP TABLE "a;b" -- last',
    ]
    expect(migration('1', lines.join('\r\n'))).toMatchObject({
      up: ["INSERT INTO t (a) VALUES ('x;''\n-- down\n')", 'BEGIN BATCH DELETE FROM t WHERE a = $$;$$; APPLY BATCH'],
      down: ['DROP TABLE "a;b"'],
    })
  })

  it.each([
    ["SELECT 1;\nINSERT INTO t (a) VALUES ('x);", 'A quote on line 2 of the migration 1 is never closed.'],
    ['SELECT 1; /* more', 'A comment of the migration 1 is never closed.'],
    ['-- down\nx;\n-- up\ny;', 'has the markers down,up'],
    ['S\0E\0', 'Line 1 of the migration 1 is not UTF-8 text.'],
  ])('%j is refused', (text, words) => {
    expect(() => migration('1', text)).toThrow(words)
  })
})
