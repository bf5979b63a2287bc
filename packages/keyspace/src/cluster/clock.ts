// One clock for the whole process, so that its writes keep their order whichever cluster object sends them.
import { setTimeout as sleep } from 'node:timers/promises'

let last = 0

/** The first of `count` consecutive write times, in microseconds. Each is later than all before it. */
export function nextTimestamp(count = 1): number {
  const first = Math.max(last + 1, Date.now() * 1000)
  last = first + count - 1
  return first
}

// If the system's clock was set back, waiting for it to catch up could take any time.
const LONGEST_FENCE_MS = 100

/**
 * A conditional write is dated by the server, to the millisecond. To come after this process's earlier writes it waits
 * for the millisecond of the last one to end, and later writes begin in the millisecond after its answer.
 */
export async function fenced<A>(conditionalWrite: () => Promise<A>): Promise<A> {
  const until = Math.min(Math.floor(last / 1000), Date.now() + LONGEST_FENCE_MS)
  for (let waited = 0; Date.now() <= until && waited < LONGEST_FENCE_MS; waited++) await sleep(1)
  try {
    return await conditionalWrite()
  } finally {
    last = Math.max(last, (Date.now() + 1) * 1000)
  }
}
