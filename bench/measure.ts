import { getHeapStatistics } from 'node:v8'

export const ROUNDS = 5

/** One contender's turn. It gives the number of units, such as rows, that it worked through. */
export type Work = () => Promise<number>

export interface Sample {
  /** Microseconds of this process's CPU, for each unit. */
  readonly cpu: number
  readonly perSecond: number
}

function collect(): void {
  if (globalThis.gc === undefined) throw new Error('Run the benchmark with `npm run bench`, which exposes gc().')
  globalThis.gc()
}

async function sample(work: Work): Promise<Sample> {
  collect()
  const [cpuBefore, started] = [process.cpuUsage(), performance.now()]
  const units = await work()
  const { user, system } = process.cpuUsage(cpuBefore)
  return { cpu: (user + system) / units, perSecond: (units * 1000) / (performance.now() - started) }
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN

const show = (value: number): string => (value >= 1000 ? Math.round(value).toLocaleString('en') : value.toFixed(2))

/**
 * Runs the contenders in turn, round after round, so that what else the machine does falls on all alike. The first is
 * the peer, and each ratio is to it within one round.
 */
export async function compare(
  title: string,
  metric: keyof Sample,
  contenders: Readonly<Record<string, Work>>,
): Promise<void> {
  const entries = Object.entries(contenders).map(([name, work]) => ({ name, work, values: [] as number[] }))
  for (const { work } of entries) await work()
  for (let round = 0; round < ROUNDS; round++) {
    for (const { work, values } of round % 2 === 0 ? entries : entries.toReversed())
      values.push((await sample(work))[metric])
  }
  console.log(`\n${title} (${metric === 'cpu' ? 'client CPU, µs' : 'per second'})`)
  for (const { name, values } of entries) {
    const ratios = values.map((value, round) => value / (entries[0]?.values[round] ?? NaN))
    const spread = `${show(Math.min(...ratios))} to ${show(Math.max(...ratios))}`
    console.log(`  ${name.padEnd(34)}${show(median(values)).padStart(10)}   ratio ${show(median(ratios))} (${spread})`)
  }
}

/** Does `count` pieces of work, `width` at a time. */
export async function inFlight(
  count: number,
  width: number,
  work: (index: number) => Promise<unknown>,
): Promise<number> {
  let next = 0
  const worker = async (): Promise<void> => {
    while (next < count) await work(next++)
  }
  await Promise.all(Array.from({ length: width }, worker))
  return count
}

/** The most that a run keeps alive, on the heap and in buffers, at small and large size. The run calls `probe` as it goes. */
export async function compareHeaps(
  title: string,
  sizes: readonly [number, number],
  work: (size: number, probe: () => void) => Promise<unknown>,
): Promise<void> {
  const peaks: number[] = []
  for (const size of sizes) {
    let peak = 0
    await work(size, () => {
      // Dead buffers are freed in the background, and are counted until the next collection.
      collect()
      collect()
      peak = Math.max(peak, getHeapStatistics().used_heap_size + process.memoryUsage().arrayBuffers)
    })
    peaks.push(peak / 2 ** 20)
  }
  console.log(`\n${title} (live memory, MiB)`)
  for (const [i, size] of sizes.entries()) {
    const peak = peaks[i] ?? NaN
    console.log(
      `  ${`${show(size)} rows`.padEnd(34)}${show(peak).padStart(10)}   ratio ${show(peak / (peaks[0] ?? NaN))}`,
    )
  }
}
