import { Timeout, type Keyspace, type Task } from '@ringlet/keyspace'
import { bindRaw, claimTableOf, take, workingsOf, type Session } from '@ringlet/keyspace/internal'
import { InvalidSchema } from '@ringlet/schema'
import { layoutOf, typesWithin, type Layout, type UdtType } from '@ringlet/schema/internal'
import { setTimeout as sleep } from 'node:timers/promises'
import { createIndex, createKeyspace, createTable, createType } from './ddl.js'

const query = (session: Session, text: string, ...params: unknown[]): Promise<Record<string, unknown>[]> =>
  take(bindRaw(session, { text, params, options: { consistency: 'localOne' } }))

/** The user types of the tables, each after those that it holds. */
function typesOf(keyspace: string, layouts: readonly Layout[]): UdtType[] {
  const types = new Map<string, UdtType>()
  for (const type of layouts.flatMap(({ columns }) => columns.flatMap((column) => typesWithin(column.type)))) {
    if (type.kind !== 'udt') continue
    if (createType(keyspace, types.get(type.name) ?? type) !== createType(keyspace, type)) {
      throw new InvalidSchema(`The keyspace ${keyspace} has two different user types called ${type.name}. Rename one.`)
    }
    types.set(type.name, type)
  }
  return [...types.values()]
}

async function awaitIndexes(session: Session, names: readonly string[]): Promise<void> {
  const deadline = Date.now() + 60_000
  for (;;) {
    const rows = await query(
      session,
      'SELECT index_name FROM system."IndexInfo" WHERE table_name = ?',
      session.config.name,
    )
    const unbuilt = names.find((name) => !rows.some((row) => row.index_name === name))
    if (unbuilt === undefined) return
    if (Date.now() > deadline)
      throw new Timeout(
        `The index ${unbuilt} was created, but is still being built. Queries that use it fail until then.`,
      )
    await sleep(50)
  }
}

/** Creates what the server lacks of a keyspace: the keyspace itself, user types, tables, views and indexes. */
export function sync(keyspace: Keyspace): Task<void> {
  const { session, options } = workingsOf(keyspace)
  const { name } = keyspace
  return session.task(async () => {
    const layouts = keyspace.tables
      .flatMap((table) => (table.unique.length > 0 ? [table, claimTableOf(table)] : table))
      .map(layoutOf)
      .sort((a, b) => Number(a.kind === 'view') - Number(b.kind === 'view'))
    const indexes = layouts.flatMap((layout) =>
      layout.columns.flatMap((column) => column.indexes.map((index) => ({ layout, column, index }))),
    )
    const exists = await query(
      session,
      'SELECT keyspace_name FROM system_schema.keyspaces WHERE keyspace_name = ?',
      name,
    )
    const statements = [
      ...(exists.length > 0 ? [] : [createKeyspace(name, options.replication, options.durableWrites)]),
      ...typesOf(name, layouts).map((type) => createType(name, type)),
      ...layouts.map((layout) => createTable(name, layout)),
      ...indexes.map(({ layout, column, index }) => createIndex(name, layout.name, column, index)),
    ]
    for (const statement of statements) await query(session, statement)
    const present = await query(session, 'SELECT index_name FROM system_schema.indexes WHERE keyspace_name = ?', name)
    await awaitIndexes(
      session,
      indexes.map(({ index }) => index.name).filter((each) => present.some((row) => row.index_name === each)),
    )
  })
}
