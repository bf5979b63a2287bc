import { run } from '@ringlet/keyspace'
import { plan } from '@ringlet/migrate'
import type { Context } from '../context.js'
import { Failure } from '../failure.js'
import { report, targetsOf } from '../project/targets.js'
import { showSteps } from '../terminal/steps.js'
import { counted, indented } from '../terminal/terminal.js'

export async function showPlan(context: Context<{ check?: boolean }>): Promise<void> {
  const { terminal, flags } = context
  const plans = await report(context, await targetsOf(context), async ({ keyspace }) => {
    const { steps, conflicts } = await run(plan(keyspace))
    showSteps(terminal, keyspace.name, steps, 'to apply')
    if (conflicts.length > 0) terminal.say(`${keyspace.name}: ${counted(conflicts.length, 'conflict')}.`, 'heading')
    for (const conflict of conflicts) terminal.say(indented(conflict), 'danger')
    if (steps.length + conflicts.length === 0) terminal.say(`${keyspace.name}: up to date.`)
    return { steps, conflicts }
  })
  if (flags.check && plans.some(({ steps, conflicts }) => steps.length + conflicts.length > 0)) {
    throw new Failure(
      'drifted',
      'The server differs from the definitions. Run ringlet sync, or generate and run a migration.',
    )
  }
}
