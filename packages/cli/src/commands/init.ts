import { checkObjectName, MAX_NAME_LENGTH } from '@ringlet/schema/internal'
import { basename, join } from 'node:path'
import type { Context } from '../context.js'
import { explain, misuse } from '../failure.js'
import { printTable } from '../print/definitions.js'
import { draftTable } from '../project/column-args.js'
import { CONFIG_NAME } from '../project/config.js'
import { writeNew } from '../project/files.js'

const CONFIG = `export default {
  keyspaces: [{ module: './db/keyspace.ts', migrations: './db/migrations', seeds: './db/seeds.ts' }],
}
`

const keyspaceModule = (name: string): string => `import { createCluster, keyspace } from 'ringlet'
import { Users } from './tables/users.js'

// It connects by CASSANDRA_CONTACT_POINTS, CASSANDRA_LOCAL_DC, CASSANDRA_USERNAME and CASSANDRA_PASSWORD.
export const cluster = createCluster()

// One replica is for development only. In production, give a number for each data center: { dc1: 3 }.
export const Db = keyspace(cluster, '${name}', { tables: [Users], replication: 1 })
`

const SEEDS = `import type { Input } from 'ringlet'
import { Users } from './tables/users.js'

// A row is inserted only if its key is free, so each needs a fixed key.
const users: Input<typeof Users>[] = [{ id: '00000000-0000-4000-8000-000000000001', name: 'Ada' }]

export default [{ table: Users, rows: users }]
`

function nameFrom(folder: string): string {
  const name = basename(folder)
    .toLowerCase()
    .replace(/\W+/g, '_')
    .replace(/^[\d_]+|_+$/g, '')
  return name === '' || /^system(_|$)/.test(name) ? 'app' : name.slice(0, MAX_NAME_LENGTH)
}

export async function init(context: Context): Promise<void> {
  const { cwd } = context.host
  const [name = nameFrom(cwd)] = context.args
  try {
    checkObjectName('a keyspace', name)
  } catch (thrown) {
    throw misuse(explain(thrown), thrown)
  }
  await writeNew(context, {
    [join(cwd, CONFIG_NAME)]: CONFIG,
    [join(cwd, 'db/keyspace.ts')]: keyspaceModule(name),
    [join(cwd, 'db/tables/users.ts')]: printTable(
      draftTable('users', ['id:uuid:auto', 'name:text', 'email:text:nullable']),
    ).code,
    [join(cwd, 'db/seeds.ts')]: SEEDS,
  })
  context.terminal.note(`Next, ringlet sync creates the keyspace ${name} and its table.`)
}
