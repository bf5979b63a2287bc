import driver from 'cassandra-driver'
import type { Readiness } from '../cluster/transport.js'

const BUILT = [
  'SELECT index_name AS name FROM system."IndexInfo" WHERE table_name = ?',
  'SELECT view_name AS name FROM system.built_views WHERE keyspace_name = ?',
]

/** Asks each node that is up. The driver's own check counts those that are down too, and so never passes without them. */
export async function readinessOf(client: driver.Client, keyspace: string): Promise<Readiness> {
  const ask = async (host: driver.Host, cql: string, ...params: string[]): Promise<string[]> => {
    const { rows } = await client.execute(cql, params, {
      host,
      consistency: driver.types.consistencies.one,
      fetchSize: 0,
    })
    return rows.map((row) => String(row.get('name')))
  }
  const builtOn = (host: driver.Host): Promise<string[] | undefined> =>
    Promise.all(BUILT.map((cql) => ask(host, cql, keyspace))).then(
      (lists) => lists.flat(),
      (error: unknown) => {
        // A hosted service, or a role with few rights, may not show these tables.
        if (error instanceof driver.errors.ResponseError) return undefined
        throw error
      },
    )

  const hosts = client.getState().getConnectedHosts()
  const versions = await Promise.all(
    hosts.map((host) => ask(host, "SELECT schema_version AS name FROM system.local WHERE key = 'local'")),
  )
  const [built, ...others] = await Promise.all(hosts.map(builtOn))
  return {
    agreed: new Set(versions.flat()).size === 1,
    built: built?.filter((name) => others.every((list) => list?.includes(name) ?? true)),
  }
}
