import type { Keyspace } from '@ringlet/keyspace'
import type { Context } from '../context.js'
import { explain, Failure, misuse } from '../failure.js'
import { loadSeeds, type Seed } from '../project/seeds.js'
import { report, targetsOf } from '../project/targets.js'
import { counted } from '../terminal/terminal.js'

/** Gives the number of rows whose key was free. */
async function insertMissing(keyspace: Keyspace, { table, rows }: Seed): Promise<number> {
  let inserted = 0
  for (const [index, row] of rows.entries()) {
    // The table is known only at run time, where insert checks the row.
    const result = await keyspace.insert(table, row as never, { ifNotExists: true })()
    if (result._tag === 'Right') inserted++
    else if (result.left._tag !== 'NotApplied') {
      throw new Failure(
        'failed',
        `Seeding stopped at row ${index + 1} of ${table.name}. ${explain(result.left)}`,
        result.left,
      )
    }
  }
  return inserted
}

export async function seed(context: Context): Promise<void> {
  const targets = (await targetsOf(context)).filter(({ seeds }) => seeds !== undefined)
  if (targets.length === 0)
    throw misuse("The config names no seeds. Add seeds: './db/seeds.ts' to the keyspace's entry.")
  await report(context, targets, async (target) => {
    const tables = []
    for (const each of await loadSeeds(context, target)) {
      const inserted = await insertMissing(target.keyspace, each)
      const [table, present] = [each.table.name, each.rows.length - inserted]
      context.terminal.say(
        `${target.keyspace.name}.${table}: ${counted(inserted, 'row')} inserted, ${present} there already.`,
      )
      tables.push({ table, inserted, present })
    }
    return { tables }
  })
}
