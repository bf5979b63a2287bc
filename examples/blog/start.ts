// Runs the tour on the Cassandra in CASSANDRA_CONTACT_POINTS, or else on one that it starts and stops.
import { createCluster } from 'ringlet'
import { startCassandra } from 'ringlet/testing'
import { tour } from './tour.js'

async function main(): Promise<void> {
  const server = process.env.CASSANDRA_CONTACT_POINTS ? undefined : await startCassandra()
  const cluster = createCluster(server)
  try {
    await tour(cluster)
  } finally {
    await cluster.close()
    await server?.stop()
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error)
  process.exitCode = 1
})
