import { run } from '@ringlet/keyspace'
import { tokensOf } from '@ringlet/keyspace/internal'
import { migrate, rollback } from '@ringlet/migrate'
import type { Context } from '../context.js'
import { misuse } from '../failure.js'
import { shown } from '../project/files.js'
import { loadMigrations } from '../project/migrations.js'
import { oneTarget, report, targetsOf } from '../project/targets.js'
import { counted, indented } from '../terminal/terminal.js'

type Runs = readonly { readonly name: string; readonly steps: readonly string[] }[]

// All three are reserved, so outside quotes and comments they can't be names.
const destroys = (cql: string): boolean =>
  tokensOf(cql).some(({ kind, text }) => kind === 'word' && /^(drop|truncate|delete)$/i.test(text))

const listing = (runs: Runs): string[] => runs.map(({ name, steps }) => [name, ...steps.map(indented)].join('\n'))

function showRuns({ terminal, flags }: Context, keyspace: string, runs: Runs, verb: string, done: string): void {
  if (runs.length === 0) terminal.say(`${keyspace}: nothing to ${verb}.`)
  else
    terminal.say(`${keyspace}: ${counted(runs.length, 'migration')} ${flags.dryRun ? `to ${verb}` : done}.`, 'heading')
  for (const each of flags.dryRun ? listing(runs) : runs.map(({ name }) => name)) terminal.say(indented(each))
}

const runOptions = ({ terminal, flags }: Context) => ({
  timeout: flags.timeout,
  onProgress: (message: string) => terminal.note(message, 'faint'),
})

export async function migrateUp(context: Context<{ allowOutOfOrder?: boolean; acceptEdits?: boolean }>): Promise<void> {
  const { dryRun = false, allowOutOfOrder = false, acceptEdits = false } = context.flags
  await report(context, await targetsOf(context), async (target) => {
    const { keyspace } = target
    const all = await loadMigrations(context, target)
    if (all.length === 0)
      context.terminal.note(`There are no migrations in ${shown(context, target.migrations)}.`, 'warning')
    let migrations = await run(migrate(keyspace, all, { allowOutOfOrder, acceptEdits, dryRun: true }))
    // Once it is recorded as applied, whatever is written into it later would never run.
    const blank = all.find(({ name, up }) => up.length === 0 && migrations.some((each) => each.name === name))
    if (blank !== undefined) throw misuse(`The migration ${blank.name} has no steps. Fill it in, or delete its file.`)
    if (!dryRun) {
      const losses = migrations
        .map(({ name, steps }) => ({ name, steps: steps.filter(destroys) }))
        .filter(({ steps }) => steps.length > 0)
      if (losses.length > 0)
        await context.terminal.confirm(`These steps destroy data in ${keyspace.name}:`, listing(losses))
      migrations = await run(migrate(keyspace, all, { allowOutOfOrder, acceptEdits, ...runOptions(context) }))
    }
    showRuns(context, keyspace.name, migrations, 'apply', 'applied')
    return { dryRun, migrations }
  })
}

export async function migrateDown(context: Context<{ count?: number }>): Promise<void> {
  const { dryRun = false, count = 1 } = context.flags
  await report(context, [await oneTarget(context)], async (target) => {
    const { keyspace } = target
    const all = await loadMigrations(context, target)
    let migrations = await run(rollback(keyspace, all, { count, dryRun: true }))
    if (!dryRun && migrations.length > 0) {
      await context.terminal.confirm(`Rolling back may destroy data in ${keyspace.name}. It runs:`, listing(migrations))
      migrations = await run(rollback(keyspace, all, { count: migrations.length, ...runOptions(context) }))
    }
    showRuns(context, keyspace.name, migrations, 'roll back', 'rolled back')
    return { dryRun, migrations }
  })
}
