// Many rows at once: how fast, and in how much memory.
import driver from 'cassandra-driver'
import { from, oneOf, pipe, run, where, type Key } from 'ringlet'
import { compare, compareHeaps } from './measure.js'
import { driverValues, Event, handWritten, newEvent, type Bench, type NewEvent } from './rows.js'

const ROWS = 50_000
const KEYS = 10_000
const PROBES = 10

async function concurrently(
  { client }: Bench,
  cql: string,
  params: unknown[][],
  collectResults = false,
): Promise<number> {
  const { totalExecuted } = await driver.concurrent.executeConcurrent(client, cql, params, { collectResults })
  return totalExecuted
}

export async function bulk(bench: Bench): Promise<void> {
  const { db } = bench
  const text = handWritten(db)
  const spreads = { '100 partitions': (n: number) => n % 100, 'a partition each': (n: number) => 100 + n }
  for (const [name, sourceOf] of Object.entries(spreads)) {
    const rows = Array.from({ length: ROWS }, (_, n) => newEvent(sourceOf(n), n))
    const values = rows.map(driverValues)
    await compare(`Rows inserted, ${name}`, 'perSecond', {
      'driver, executeConcurrent': () => concurrently(bench, text.insert, values),
      'Ringlet insertAll, validated': async () => (await run(db.insertAll(Event, rows))).count,
    })

    const keys: Key<typeof Event>[] = rows.slice(0, KEYS).map(({ source, id }) => ({ source, id }))
    const params = keys.map(({ source, id }) => [source, id])
    await compare(`Rows read by key, ${name}`, 'perSecond', {
      'driver, executeConcurrent': () => concurrently(bench, text.point, params, true),
      'Ringlet getMany': async () => (await run(db.getMany(Event, keys))).filter(({ _tag }) => _tag === 'Some').length,
    })
  }
}

export async function memory({ db }: Bench): Promise<void> {
  const sizes = [100_000, 1_000_000] as const
  // Each size has its own 100 partitions, so that each is read alone.
  const partitions = (size: number): number[] => Array.from({ length: 100 }, (_, i) => size + i)

  await compareHeaps('insertAll from a generator', sizes, (size, probe) => {
    function* rows(): Generator<NewEvent> {
      for (let n = 1; n <= size; n++) {
        if (n % (size / PROBES) === 0) probe()
        yield newEvent(size + (n % 100), n)
      }
    }
    return run(db.insertAll(Event, rows()))
  })

  await compareHeaps('stream', sizes, async (size, probe) => {
    let count = 0
    for await (const { rank } of db.stream(pipe(from(Event), where({ source: oneOf(partitions(size)) })))) {
      if (rank > 0 && ++count % (size / PROBES) === size / PROBES / 2 + 1) probe()
    }
    if (count !== size) throw new Error(`The stream gave ${count} rows of ${size}.`)
  })
}
