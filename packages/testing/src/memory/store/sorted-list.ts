/** Where an item lies: below 0 before what is sought, 0 within it, and above 0 after it. */
export type Side<Item> = (item: Item) => number

const MAX_CHUNK = 512

/** The first index at which `holds` does, given that it then does for all the rest. */
function firstWhere<A>(items: readonly A[], holds: (item: A) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (holds(items[middle] as A)) high = middle
    else low = middle + 1
  }
  return low
}

/** In order, with the first of those that are equal. */
export const sortedOnce = <A>(items: readonly A[], compare: (a: A, b: A) => number): A[] =>
  items.toSorted(compare).filter((item, i, sorted) => i === 0 || compare(sorted[i - 1] as A, item) !== 0)

/** Items in order, which are never taken out. They are kept in chunks, so that an insert moves few of them. */
export class SortedList<Item> {
  readonly #chunks: Item[][] = []

  /** The chunk and index of the first item that `holds`, or of the end. */
  #seek(holds: (item: Item) => boolean): [chunk: number, index: number] {
    const chunks = this.#chunks
    const chunk = Math.min(
      firstWhere(chunks, (items) => holds(items.at(-1) as Item)),
      chunks.length - 1,
    )
    return [chunk, firstWhere(chunks[chunk] ?? [], holds)]
  }

  /** The item that is sought, which is made if there is none. */
  obtain(side: Side<Item>, make: () => Item): Item {
    const [chunk, index] = this.#seek((item) => side(item) >= 0)
    const items = this.#chunks[chunk]
    const found = items?.[index]
    if (found !== undefined && side(found) === 0) return found
    const made = make()
    if (items === undefined) this.#chunks.push([made])
    else items.splice(index, 0, made)
    if (items !== undefined && items.length > MAX_CHUNK) this.#chunks.splice(chunk + 1, 0, items.splice(MAX_CHUNK / 2))
    return made
  }

  *within(side: Side<Item> = () => 0, reversed = false): Generator<Item> {
    let [chunk, index] = this.#seek((item) => (reversed ? side(item) > 0 : side(item) >= 0))
    for (;;) {
      if (reversed && index-- === 0) index = (this.#chunks[--chunk]?.length ?? 0) - 1
      if (!reversed && index === this.#chunks[chunk]?.length) [chunk, index] = [chunk + 1, 0]
      const item = this.#chunks[chunk]?.[reversed ? index : index++]
      if (item === undefined || side(item) !== 0) return
      yield item
    }
  }
}
