import { run } from '@ringlet/keyspace'
import { migrationStatus } from '@ringlet/migrate'
import { portablePlan } from '@ringlet/migrate/internal'
import { join } from 'node:path'
import type { Context } from '../context.js'
import { Failure, misuse } from '../failure.js'
import { downOf, NO_DOWN, printCqlMigration, printTsMigration, type DraftStep } from '../print/migration-file.js'
import { writeNew } from '../project/files.js'
import { loadMigrations, migrationFiles } from '../project/migrations.js'
import { oneTarget, type Target } from '../project/targets.js'
import { indented } from '../terminal/terminal.js'

/** The time in UTC, or a second after the latest name, so that a new migration sorts last whatever the clock says. */
function stampAfter(names: Iterable<string>): string {
  const times = [...names].map((name) =>
    Date.parse(name.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)\D.*|.*/s, '$1-$2-$3T$4:$5:$6Z')),
  )
  const time = Math.max(Date.now(), ...times.filter(Number.isFinite).map((each) => each + 1000))
  return new Date(time).toISOString().replace(/\D/g, '').slice(0, 14)
}

async function plannedSteps(context: Context, target: Target): Promise<readonly DraftStep[]> {
  const states = await run(migrationStatus(target.keyspace, await loadMigrations(context, target)))
  const waiting = states.find(({ state }) => !['applied', 'edited', 'missing'].includes(state))
  if (waiting !== undefined) {
    throw new Failure(
      'failed',
      `${waiting.name} is not applied, so the plan would repeat its steps. Run ringlet migrate first.`,
    )
  }
  const { steps, conflicts } = await run(portablePlan(target.keyspace))
  if (conflicts.length === 0) return steps
  const lines = [
    "Cassandra can't make these changes:",
    ...conflicts.map(indented),
    'Write the migration yourself, with --empty.',
  ]
  throw new Failure('failed', lines.join('\n'))
}

export async function generateMigration(context: Context<{ ts?: boolean; empty?: boolean }>): Promise<void> {
  const { args, flags, terminal } = context
  const [name = ''] = args
  if (!/^[\w-]{1,100}$/.test(name)) {
    throw misuse(
      `${JSON.stringify(name)} can't name a migration. Use 1 to 100 letters, digits, _ and -, as in add_bio.`,
    )
  }
  const target = await oneTarget(context)
  const steps = flags.empty ? [] : await plannedSteps(context, target)
  if (steps.length === 0 && !flags.empty) {
    terminal.note(
      `${target.keyspace.name} matches its definitions, so nothing was written. --empty writes a migration to fill in.`,
    )
    return
  }
  const file = `${stampAfter((await migrationFiles(context, target)).keys())}_${name}.${flags.ts ? 'ts' : 'cql'}`
  await writeNew(context, { [join(target.migrations, file)]: (flags.ts ? printTsMigration : printCqlMigration)(steps) })
  if (steps.some(({ destructive }) => destructive))
    terminal.note('It destroys data. Read it before you run it.', 'warning')
  if (downOf(steps) === undefined) terminal.note(NO_DOWN, 'warning')
}
