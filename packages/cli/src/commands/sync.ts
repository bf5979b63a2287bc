import { run } from '@ringlet/keyspace'
import { plan, sync } from '@ringlet/migrate'
import type { Context } from '../context.js'
import { report, targetsOf } from '../project/targets.js'
import { showSteps } from '../terminal/steps.js'

export async function syncSchema(context: Context<{ drop: boolean }>): Promise<void> {
  const { terminal, flags } = context
  await report(context, await targetsOf(context), async ({ keyspace }) => {
    const { steps, conflicts } = await run(plan(keyspace))
    // With a conflict there is nothing to agree to, since sync refuses.
    const only =
      flags.drop && conflicts.length === 0 ? steps.flatMap(({ cql, destructive }) => (destructive ? [cql] : [])) : []
    if (only.length > 0) {
      await terminal.confirm(`These steps destroy data in ${keyspace.name}:`, only, ', or --no-drop to leave them out')
    }
    const { applied, skipped } = await run(sync(keyspace, { allowDrop: only.length > 0, only, timeout: flags.timeout }))
    showSteps(terminal, keyspace.name, applied, 'applied')
    showSteps(terminal, keyspace.name, skipped, 'left out')
    if (applied.length + skipped.length === 0) terminal.say(`${keyspace.name}: up to date.`)
    return { applied, skipped }
  })
}
