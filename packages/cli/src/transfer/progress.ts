import { counted, type Terminal } from '../terminal/terminal.js'

const [BAR_WIDTH, REDRAW_MS] = [24, 100]

export const amount = (count: number, noun: string): string => counted(count, noun, count.toLocaleString('en'))

/** One line on a terminal that shows how far some work has come. */
export class Progress {
  readonly #started = performance.now()
  #drawn = -Infinity

  constructor(
    private readonly terminal: Terminal,
    private readonly verb: string,
  ) {}

  get #seconds(): number {
    return (performance.now() - this.#started) / 1000
  }

  /** `share` is from 0 to 1, if the whole is known. */
  show(rows: number | undefined, share?: number): void {
    if (performance.now() - this.#drawn < REDRAW_MS) return
    this.#drawn = performance.now()
    const bar =
      share === undefined
        ? ''
        : ` [${'#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.')}] ${Math.floor(share * 100)}%`
    this.terminal.status(`${this.verb}${bar}${rows === undefined ? '' : ` ${amount(rows, 'row')}`}`)
  }

  /** Such as "in 1.5 s, 20,000 a second". */
  pace(rows: number): string {
    const rate = this.#seconds < 1 ? '' : `, ${Math.round(rows / this.#seconds).toLocaleString('en')} a second`
    return `in ${this.#seconds.toFixed(1)} s${rate}`
  }
}
