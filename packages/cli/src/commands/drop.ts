import { run } from '@ringlet/keyspace'
import { dropKeyspace, tableNames } from '@ringlet/migrate/internal'
import type { Context } from '../context.js'
import { oneTarget, report } from '../project/targets.js'
import { counted } from '../terminal/terminal.js'

export async function drop(context: Context): Promise<void> {
  const { terminal } = context
  await report(context, [await oneTarget(context)], async ({ keyspace }) => {
    const tables = await run(tableNames(keyspace))
    if (tables !== undefined) {
      await terminal.confirm(
        `This drops the keyspace ${keyspace.name}, with ${counted(tables.length, 'table')} and all the data.`,
        tables,
      )
      await run(dropKeyspace(keyspace))
    }
    terminal.say(`${keyspace.name}: ${tables === undefined ? 'does not exist' : 'dropped'}.`)
    return { dropped: tables !== undefined }
  })
}
