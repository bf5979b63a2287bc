import type { Page } from '../cluster/transport.js'
import type { RowReader } from '../codec/rows.js'

/** Takes rows from a source, each while it is loaded in its reader. */
export interface Sink {
  /** How many more it wants. */
  readonly wanted: number
  accept(reader: RowReader, bytes: Buffer): void
}

/** Where a source stands, as data that JSON keeps. A part that is absent is at its beginning. */
export interface Position {
  /** The server's paging state, in base64, and the rows past it that were taken. */
  readonly state?: string | undefined
  readonly skip?: number | undefined
  /** Which of the parts that are read in turn. */
  readonly part?: number | undefined
  /** In a merge or a scan: what the last row is sorted by, in base64. In a merge, also which partition it came from. */
  readonly after?: readonly (string | null)[] | undefined
  readonly from?: number | undefined
}

/** Rows that are fetched as they are asked for. */
export interface Source {
  readonly done: boolean
  readonly position: Position
  /** Gives the sink the rows at hand, after one round of requests if there are none. It may give none. */
  pour(sink: Sink): Promise<void>
}

/** Fetches one page of one statement. */
export interface Pager {
  fetch(wanted: number, state: Buffer | undefined): Promise<Page>
  readerFor(page: Page): RowReader
}

/** The rows of one statement, page after page. */
export class Feed implements Source {
  readonly #pager: Pager
  #page: Page | undefined
  #reader: RowReader | undefined
  /** The state that fetched the page in hand, or that will fetch the first. */
  #state: Buffer | undefined
  #offset = 0
  #taken = 0
  #toSkip: number

  constructor(pager: Pager, { state, skip = 0 }: Position = {}) {
    this.#pager = pager
    this.#state = state === undefined ? undefined : Buffer.from(state, 'base64')
    this.#toSkip = skip
  }

  /** Whether no row is at hand. */
  get isDry(): boolean {
    return this.#page === undefined || this.#taken === this.#page.count
  }

  get done(): boolean {
    return this.#page !== undefined && this.isDry && this.#page.state === undefined
  }

  get position(): Position {
    const state = this.#page !== undefined && this.isDry ? this.#page.state : this.#state
    const skip = this.isDry ? this.#toSkip : this.#taken
    return { state: state?.toString('base64'), skip: skip || undefined }
  }

  async refill(wanted: number): Promise<void> {
    const state = this.#page === undefined ? this.#state : this.#page.state
    const page = await this.#pager.fetch(wanted + this.#toSkip, state)
    const reader = page.count === 0 ? undefined : this.#pager.readerFor(page)
    this.#state = state
    this.#page = page
    this.#reader = reader
    this.#offset = page.offset
    for (this.#taken = 0; reader !== undefined && this.#toSkip > 0 && !this.isDry; this.#toSkip--, this.#taken++) {
      this.#offset = reader.load(page.bytes, this.#offset)
    }
  }

  /** Gives the sink rows at hand, and makes no request. */
  drain(sink: Sink): void {
    const [page, reader] = [this.#page, this.#reader]
    if (page === undefined || reader === undefined) return
    const { bytes, count } = page
    while (this.#taken < count && sink.wanted > 0) {
      this.#offset = reader.load(bytes, this.#offset)
      this.#taken++
      if (reader.isRow(bytes)) sink.accept(reader, bytes)
    }
  }

  async pour(sink: Sink): Promise<void> {
    if (this.isDry) await this.refill(sink.wanted)
    this.drain(sink)
  }
}

/** Sources that are read one after another. Each is made only when its turn comes. */
export class InTurn implements Source {
  #part: number
  #source: Source | undefined

  constructor(
    private readonly parts: number,
    private readonly open: (part: number, position: Position) => Source,
    position: Position,
  ) {
    this.#part = position.part ?? 0
    this.#source = this.done ? undefined : open(this.#part, position)
  }

  get done(): boolean {
    return this.#part >= this.parts
  }

  get position(): Position {
    return { ...this.#source?.position, part: this.#part }
  }

  async pour(sink: Sink): Promise<void> {
    await this.#source?.pour(sink)
    if (this.#source?.done) this.#source = ++this.#part < this.parts ? this.open(this.#part, {}) : undefined
  }
}
