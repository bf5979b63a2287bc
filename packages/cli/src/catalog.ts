// Every command's words and options. Its code is loaded only when it runs, so that --help needs no driver.
import { InvalidArgumentError, Option } from 'commander'
import type { Context } from './context.js'

export interface Entry {
  /** The command's name, after that of its group if it has one. */
  readonly name: string
  readonly summary: string
  readonly args?: Readonly<Record<string, string>>
  readonly options: readonly Option[]
  readonly details?: string
  readonly examples: readonly string[]
  readonly load: () => Promise<(context: Context<never>) => Promise<void>>
}

function wholeNumber(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Give a whole number from 1 to 999999.')
}

const project = [
  new Option('-c, --config <file>', 'the config (default: the nearest ringlet.config.ts, here or above)'),
  new Option('-k, --keyspace <name>', "one of the config's keyspaces"),
]
const json = new Option('--json', 'print the result as JSON')
const yes = new Option('-y, --yes', 'destroy data without asking')
const force = new Option('--force', 'overwrite files that exist')
const dryRun = new Option('--dry-run', 'show the steps, and run none')
const timeout = new Option('--timeout <seconds>', 'how long to wait for the cluster').argParser(
  (text) => wholeNumber(text) * 1000,
)

export const groups: Readonly<Record<string, string>> = { generate: 'write a table or a migration' }

export const catalog: readonly Entry[] = [
  {
    name: 'init',
    summary: 'write a config, a keyspace module, a first table and its seeds',
    args: { '[keyspace]': "the keyspace's name (default: that of this folder)" },
    options: [force],
    examples: ['init blog'],
    load: async () => (await import('./commands/init.js')).init,
  },
  {
    name: 'generate table',
    summary: "write a table's definition",
    args: { '<name>': "the table's name", '<columns...>': 'each as name:type, then any marks' },
    options: [...project, force],
    details: `Marks:
  :partition   part of the partition key (default: the first column)
  :clustering  a clustering column; :desc is one in descending order
  :static      shared by the rows of a partition
  :nullable    may be null
  :auto        a uuid, timeuuid or timestamp that an insert fills in
  :index       has a storage-attached index`,
    examples: ["generate table posts blog:text id:timeuuid:desc:auto body:text:nullable 'tags:set<text>'"],
    load: async () => (await import('./commands/generate-table.js')).generateTable,
  },
  {
    name: 'generate migration',
    summary: 'write the plan as a migration',
    args: { '<name>': 'what it does, in letters, digits, _ and -' },
    options: [
      ...project,
      new Option('--ts', 'write TypeScript, not CQL'),
      new Option('--empty', 'write one to fill in, without asking the server'),
    ],
    examples: ['generate migration add_bio', 'generate migration backfill_bio --empty --ts'],
    load: async () => (await import('./commands/generate-migration.js')).generateMigration,
  },
  {
    name: 'create',
    summary: 'create the keyspace, with no tables',
    options: [...project, json],
    examples: ['create'],
    load: async () => (await import('./commands/create.js')).create,
  },
  {
    name: 'drop',
    summary: 'drop the keyspace and all its data',
    options: [...project, yes, json],
    examples: ['drop --keyspace blog_test --yes'],
    load: async () => (await import('./commands/drop.js')).drop,
  },
  {
    name: 'plan',
    summary: 'show how the server differs from the definitions',
    options: [...project, new Option('--check', 'exit with 3 if it differs'), json],
    examples: ['plan', 'plan --check'],
    load: async () => (await import('./commands/plan.js')).showPlan,
  },
  {
    name: 'sync',
    summary: 'change the server to match the definitions',
    options: [...project, new Option('--no-drop', 'leave out the steps that destroy data'), yes, timeout, json],
    examples: ['sync', 'sync --no-drop'],
    load: async () => (await import('./commands/sync.js')).syncSchema,
  },
  {
    name: 'migrate',
    summary: 'run the pending migrations',
    options: [
      ...project,
      dryRun,
      new Option('--allow-out-of-order', 'run those that sort before an applied one, too'),
      new Option('--accept-edits', 'accept that applied migrations have been edited'),
      yes,
      timeout,
      json,
    ],
    examples: ['migrate --dry-run', 'migrate --yes'],
    load: async () => (await import('./commands/migrate.js')).migrateUp,
  },
  {
    name: 'rollback',
    summary: 'undo the latest migration',
    options: [
      ...project,
      new Option('-n, --count <number>', 'how many to undo').argParser(wholeNumber),
      dryRun,
      yes,
      timeout,
      json,
    ],
    examples: ['rollback', 'rollback --count 2 --dry-run'],
    load: async () => (await import('./commands/migrate.js')).migrateDown,
  },
  {
    name: 'status',
    summary: 'list the migrations, and which are applied',
    options: [...project, new Option('--check', 'exit with 3 unless all are applied and unchanged'), json],
    examples: ['status', 'status --check --json'],
    load: async () => (await import('./commands/status.js')).status,
  },
  {
    name: 'seed',
    summary: 'insert the seed rows that are not there yet',
    options: [...project, json],
    examples: ['seed'],
    load: async () => (await import('./commands/seed.js')).seed,
  },
  {
    name: 'pull',
    summary: 'write TypeScript definitions for a keyspace that exists',
    args: { '<keyspace>': 'its name on the server' },
    options: [new Option('-o, --out <file>', 'where to write (default: standard output)'), force],
    details: `It needs no config. It connects by CASSANDRA_CONTACT_POINTS, CASSANDRA_LOCAL_DC,
CASSANDRA_USERNAME and CASSANDRA_PASSWORD.`,
    examples: ['pull blog --out db/tables.ts'],
    load: async () => (await import('./commands/pull.js')).pull,
  },
]
