import type { Row } from '../codec/rows.js'
import { InvalidCursor } from '../errors.js'
import type { Session } from '../session/session.js'
import { checkCount, type ReadOptions } from '../session/settings.js'
import { run } from '../task.js'
import { isWellFormed, processSecret, Seal } from './cursor.js'
import type { Position } from './feed.js'
import { Reading, type BoundRead } from './reading.js'
import { bind } from './select.js'

export interface PageOptions extends ReadOptions {
  /** The number of rows. Only the last page has fewer. */
  readonly size: number
  /** The `next` of the page before. With none, or an empty one, the first page is read. */
  readonly cursor?: string | null | undefined
}

export interface Page<R> {
  readonly rows: R[]
  /** The cursor of the next page, safe in a URL, or null if no row follows. */
  readonly next: string | null
}

interface Cursor extends Position {
  readonly given: number
}

export async function page(session: Session, query: unknown, options: PageOptions | undefined): Promise<Page<Row>> {
  const size = checkCount('size', options?.size)
  const text = options?.cursor === '' ? undefined : (options?.cursor ?? undefined)
  if (text !== undefined && !isWellFormed(text))
    throw new InvalidCursor('The cursor is not one that page() gave. Begin again with none.')

  const read = await bind(session, query, options)
  const { cursorSecret } = session.config
  const seal = new Seal(cursorSecret ?? processSecret(), read.identity())
  const cursor = text === undefined ? { given: 0 } : (seal.open(text) as Cursor | undefined)
  if (cursor === undefined) {
    const unshared =
      ' With no cursorSecret on the keyspace, a cursor works only in the process that made it: set one for several servers, or across restarts.'
    throw new InvalidCursor(
      `The cursor is damaged, or is for another query or other values. Begin again with none.${cursorSecret ? '' : unshared}`,
    )
  }

  const reading = new Reading(read, cursor, cursor.given)
  const rows = await reading.take(size)
  const next: Cursor = { ...reading.source.position, given: reading.given }
  // The server gives a paging state for any full page, even the last, so only a look ahead tells.
  return { rows, next: (await reading.hasMore()) ? seal.close(next) : null }
}

/** Runs work whose failure may never be asked for, as when the consumer leaves a stream. */
export function ahead<A>(session: Session, work: () => Promise<A>): Promise<A> {
  const result = run(session.task(work))
  result.catch(() => undefined)
  return result
}

async function* pagesOf(session: Session, read: BoundRead): AsyncGenerator<Row[]> {
  const reading = new Reading(read)
  const next = (): Promise<Row[]> | undefined => (reading.done ? undefined : ahead(session, () => reading.batch()))
  for (let pending = next(); pending !== undefined;) {
    const rows = await pending
    read.call.deadline.check()
    pending = next()
    if (rows.length > 0) yield rows
  }
}

const bound = (session: Session, query: unknown, options: ReadOptions | undefined): Promise<BoundRead> =>
  run(session.task(async () => bind(session, query, options)))

export const batches = (session: Session, query: unknown, options: ReadOptions | undefined): AsyncIterable<Row[]> => ({
  async *[Symbol.asyncIterator]() {
    yield* pagesOf(session, await bound(session, query, options))
  },
})

export const stream = (session: Session, query: unknown, options: ReadOptions | undefined): AsyncIterable<Row> => ({
  async *[Symbol.asyncIterator]() {
    const read = await bound(session, query, options)
    for await (const rows of pagesOf(session, read)) {
      for (const row of rows) {
        read.call.deadline.check()
        yield row
      }
    }
  },
})
