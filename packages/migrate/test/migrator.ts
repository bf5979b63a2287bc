// A process that migrates the keyspace named by its argument. With `hang`, it stops for good within its second migration.
import { createCluster, keyspace } from 'ringlet'
import { migrate, migration } from 'ringlet/migrate'

const [name, mode] = process.argv.slice(2)
const cluster = createCluster()
const count = (step) => `UPDATE runs SET n = n + 1 WHERE step = '${step}'`

async function pause() {
  if (mode !== 'hang') return
  console.log('hanging')
  await new Promise((resolve) => process.stdin.once('data', resolve))
}

const migrations = [
  migration('1_runs', `CREATE TABLE runs (step text PRIMARY KEY, n counter); ${count('first')}`),
  migration('2_things', { up: ['CREATE TABLE things (id int PRIMARY KEY)', count('before'), pause, count('after')] }),
]
const result = await migrate(keyspace(cluster, name, { tables: [] }), migrations, {
  leaseSeconds: mode === 'hang' ? 3 : 60,
})()
console.log(JSON.stringify(result.left?.message ?? result.right.map((each) => each.name)))
await cluster.close()
process.stdin.destroy()
