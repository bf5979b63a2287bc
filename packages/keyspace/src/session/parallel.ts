/** How many requests one operation keeps in flight, unless it is told otherwise. */
export const CONCURRENCY = 32

/**
 * Works through the items, a bounded number at once. After a failure it begins no more, and rejects once those under
 * way have ended, so that nothing is still being written when the caller hears of it.
 */
export async function inParallel<Item>(
  items: Iterable<Item>,
  width: number,
  work: (item: Item) => Promise<unknown>,
): Promise<void> {
  const queue = [...items]
  const failures: unknown[] = []
  let next = 0
  const worker = async (): Promise<void> => {
    try {
      while (next < queue.length && failures.length === 0) await work(queue[next++] as Item)
    } catch (thrown) {
      failures.push(thrown)
    }
  }
  await Promise.all(Array.from({ length: Math.min(width, queue.length) }, worker))
  if (failures.length > 0) throw failures[0]
}
