import type { AnyTable } from '@ringlet/schema'
import { isPlainObject, isTable, layoutOf } from '@ringlet/schema/internal'
import type { Context } from '../context.js'
import { misuse } from '../failure.js'
import { shown } from './files.js'
import type { Target } from './targets.js'

export interface Seed {
  readonly table: AnyTable & { readonly kind: 'table' }
  readonly rows: readonly object[]
}

const isWritable = (table: AnyTable): table is Seed['table'] => table.kind === 'table'

/** Refuses any seed that a second run would not know again. */
export async function loadSeeds(context: Context, { seeds: path, keyspace, load }: Target): Promise<Seed[]> {
  if (path === undefined) return []
  const fail = (problem: string): never => {
    throw misuse(`${shown(context, path)}: ${problem}`)
  }
  const seeds = (await load(path)).default
  if (!Array.isArray(seeds)) return fail('its default export must be a list, such as [{ table: Users, rows: [] }].')

  return seeds.map((seed: unknown, index) => {
    if (!isPlainObject(seed) || !isTable(seed.table) || !Array.isArray(seed.rows) || !seed.rows.every(isPlainObject)) {
      return fail(`entry ${index + 1} needs a table and a list of rows, as in { table: Users, rows: [{ id: 1 }] }.`)
    }
    const { table, rows } = seed
    if (!isWritable(table)) return fail(`${table.name} is a ${table.kind}. Seed the table that it follows.`)
    const { key, bucket, hasCounters } = layoutOf(table)
    if (!keyspace.tables.some(({ name }) => name === table.name)) {
      fail(`the keyspace ${keyspace.name} lacks ${table.name}. Add it to the keyspace's tables.`)
    }
    if (hasCounters) fail(`${table.name} has counters, which a second run would add to again. Set them in a migration.`)
    for (const [position, row] of rows.entries()) {
      const lacking = key.find(({ field }) => row[field] === undefined && field !== bucket?.column.field)
      if (lacking === undefined) continue
      fail(
        `row ${position + 1} of ${table.name} lacks ${lacking.field}. Give each row a fixed key, by which a second run knows it.`,
      )
    }
    return { table, rows }
  })
}
