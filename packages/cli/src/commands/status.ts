import { run } from '@ringlet/keyspace'
import { migrationStatus } from '@ringlet/migrate'
import type { Context } from '../context.js'
import { Failure } from '../failure.js'
import { shown } from '../project/files.js'
import { loadMigrations } from '../project/migrations.js'
import { report, targetsOf } from '../project/targets.js'
import { counted } from '../terminal/terminal.js'

export async function status(context: Context<{ check?: boolean }>): Promise<void> {
  const { terminal, flags } = context
  const results = await report(context, await targetsOf(context), async (target) => {
    const migrations = await run(migrationStatus(target.keyspace, await loadMigrations(context, target)))
    const folder = shown(context, target.migrations)
    terminal.say(`${target.keyspace.name}: ${counted(migrations.length, 'migration')} (${folder}).`, 'heading')
    for (const { name, state, appliedAt } of migrations) {
      const when = appliedAt?.toISOString().replace(/\.\d+/, '') ?? ''
      const tone = state === 'applied' ? 'good' : state === 'pending' ? 'warning' : 'danger'
      terminal.say(`  ${state.padEnd(10)}  ${when.padEnd(20)}  ${name}`, tone)
    }
    return { migrations }
  })
  const odd = results.flatMap(({ migrations }) => migrations).find(({ state }) => state !== 'applied')
  if (flags.check && odd !== undefined)
    throw new Failure('drifted', `The state of ${odd.name} is ${odd.state}, not applied.`)
}
