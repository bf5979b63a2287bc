import { run } from '@ringlet/keyspace'
import { createKeyspace } from '@ringlet/migrate/internal'
import type { Context } from '../context.js'
import { report, targetsOf } from '../project/targets.js'

export async function create(context: Context): Promise<void> {
  await report(context, await targetsOf(context), async ({ keyspace }) => {
    const created = await run(createKeyspace(keyspace))
    context.terminal.say(`${keyspace.name}: ${created ? 'created' : 'exists already'}.`)
    return { created }
  })
}
