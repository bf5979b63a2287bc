import { startCassandra } from '../../packages/testing/src/server/start.js'

/** Gives all tests one server: the one in `CASSANDRA_CONTACT_POINTS`, or else one started for this run. */
export default async function setup() {
  if (process.env.CASSANDRA_CONTACT_POINTS) return undefined
  const server = await startCassandra()
  process.env.CASSANDRA_CONTACT_POINTS = server.contactPoints.join(',')
  process.env.CASSANDRA_LOCAL_DC = server.localDataCenter
  return () => server.stop()
}
