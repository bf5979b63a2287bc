// `npm run bench` runs every suite, and `npm run bench -- calls` only those named.
import driver from 'cassandra-driver'
import { cpus } from 'node:os'
import { createCluster, run } from 'ringlet'
import { startCassandra, testKeyspace } from 'ringlet/testing'
import { bulk, memory } from './bulk.js'
import { calls } from './calls.js'
import { ROUNDS } from './measure.js'
import { Event, type Bench } from './rows.js'
import { types } from './types.js'

const SUITES: Readonly<Record<string, (bench: Bench) => Promise<void>>> = { calls, bulk, memory, types }

const named = process.argv.slice(2)
const unknown = named.find((name) => !(name in SUITES))
if (unknown !== undefined) throw new Error(`There is no suite ${unknown}. There are ${Object.keys(SUITES).join(', ')}.`)

const given = process.env.CASSANDRA_CONTACT_POINTS
const server = given ? undefined : await startCassandra({ jvmOptions: ['-Xms4G', '-Xmx4G', '-XX:+UseParallelGC'] })
const contactPoints = [...(server?.contactPoints ?? given?.split(',') ?? [])]
const localDataCenter = server?.localDataCenter ?? process.env.CASSANDRA_LOCAL_DC ?? 'datacenter1'

const cluster = createCluster({ contactPoints, localDataCenter })
const client = new driver.Client({
  contactPoints,
  localDataCenter,
  queryOptions: { consistency: driver.types.consistencies.localQuorum },
})
try {
  for (const [name, suite] of Object.entries(SUITES)) {
    if (named.length > 0 && !named.includes(name)) continue
    const db = await testKeyspace(cluster, { tables: [Event] })
    const [node] = await run(db.cql('SELECT release_version FROM system.local'))
    const machine = `${cpus().length} cores of ${cpus()[0]?.model ?? 'unknown'}`
    console.log(
      `\n== ${name}: Node ${process.version}, Cassandra ${String(node?.release_version)}, ${machine}; median of ${ROUNDS} rounds`,
    )
    await suite({ db, client }).finally(db.drop)
  }
} finally {
  await Promise.all([cluster.close(), client.shutdown()])
  await server?.stop()
}
