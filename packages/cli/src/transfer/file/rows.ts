// What the readers of all formats give.
import type { Column } from '@ringlet/schema/internal'
import { misuse } from '../../failure.js'
import type { Value } from '../values/literal.js'
import type { Dull } from './skim.js'

export interface FileRow {
  /** Where it begins. */
  readonly line: number
  /** By the places of its reader's `columns`. An empty one is `undefined`. */
  readonly cells: readonly (Value | undefined)[]
  /** Why it can't be read at all. */
  readonly problem?: string | undefined
  /** Its text, if its cells are not enough to print it again. */
  readonly text?: string
}

export interface Reader {
  /** What was detected. */
  readonly facts: readonly string[]
  /** The column at each place of a row, unless that is left out. */
  readonly columns: readonly (Column | undefined)[]
  /** Whether `1.234` is a fraction unless the column shows otherwise, as it is wherever a comma separates values. */
  readonly favoursPoint: boolean
  /** Reads from the start, some rows at a time. It may leave out `dull` ones, and throws if the file as a whole is wrong. */
  rows(text: AsyncIterable<string>, dull?: Dull): AsyncIterable<FileRow[]>
  /** A file in which rows can be saved to be mended: its ending, the names in it that are no columns, its first line and a row's own. */
  readonly saving: {
    readonly ending: string
    readonly ignored: readonly string[]
    readonly heading: string
    print(row: FileRow): string
  }
}

/** In characters. Cassandra takes no write of more bytes. */
const MAX_ROW = 16 * 1024 * 1024
const LONG_ROW = 2 * 1024 * 1024

/**
 * Hands text to `take` until none is left. `take` gives its rows, and what remains of a row that has not ended.
 * `tooLong` says what is wrong if that remainder passes the limit.
 */
export async function* framed<Row>(
  text: AsyncIterable<string>,
  take: (text: string, isLast: boolean) => { rows: Row[]; rest: string },
  tooLong: (rest: string) => string,
): AsyncGenerator<Row[]> {
  let [pending, unfinished] = ['', 0]
  for await (const chunk of text) {
    pending += chunk
    // A long row is looked at again only once it has doubled, or the work would grow with its square.
    if (unfinished > LONG_ROW && pending.length < Math.min(2 * unfinished, MAX_ROW + 1)) continue
    const { rows, rest } = take(pending, false)
    yield rows
    if (rest.length > MAX_ROW) throw misuse(tooLong(rest))
    ;[pending, unfinished] = [rest, rest.length]
  }
  yield take(pending, true).rows
}

export const rowLimit = `the limit of ${MAX_ROW.toLocaleString('en')} characters for a row`
