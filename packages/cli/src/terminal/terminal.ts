import { createInterface } from 'node:readline'
import { Failure } from '../failure.js'
import { printable } from './escape.js'

type Output = NodeJS.WritableStream & { readonly isTTY?: boolean }

/** What a command takes from its process. */
export interface Host {
  readonly cwd: string
  readonly env: Readonly<Record<string, string | undefined>>
  readonly stdin: NodeJS.ReadableStream & { readonly isTTY?: boolean }
  readonly stdout: Output
  readonly stderr: Output
  /** Gives a signal that Ctrl-C aborts, in place of ending the process. A second one ends it. */
  readonly interruption?: () => AbortSignal
}

const TONES = { heading: 1, faint: 2, danger: 31, good: 32, warning: 33 }
export type Tone = keyof typeof TONES

/** Results go to standard output, and all else to standard error. Both are escaped, since a server may have written them. */
export class Terminal {
  #status = ''

  constructor(
    private readonly host: Host,
    private readonly flags: { readonly json?: boolean; readonly yes?: boolean } = {},
  ) {}

  /** A line of the result. `--json` leaves it out. */
  say(text: string, tone?: Tone): void {
    if (!this.flags.json) this.write(this.host.stdout, text, tone)
  }

  /** The whole result, if `--json` asked for it. */
  json(value: unknown): void {
    if (this.flags.json) this.write(this.host.stdout, JSON.stringify(value, null, 2))
  }

  /** A line that the next one replaces. It is shown only on a terminal, and empty text clears it. */
  status(text: string): void {
    const { stderr, env } = this.host
    if (!stderr.isTTY || env.TERM === 'dumb' || text + this.#status === '') return
    stderr.write(`\r${(this.#status = text)}\x1b[K`)
  }

  note(text: string, tone?: Tone): void {
    this.status('')
    this.write(this.host.stderr, text, tone)
  }

  /** Shows what is about to be lost, and throws unless the user agrees. `otherwise` names another way out. */
  async confirm(warning: string, losses: readonly string[], otherwise = ''): Promise<void> {
    this.note(warning, 'warning')
    for (const loss of losses) this.note(indented(loss), 'danger')
    if (this.flags.yes) return
    if (!this.host.stdin.isTTY || !this.host.stderr.isTTY) {
      throw new Failure(
        'unconfirmed',
        `Stopped, since there is no terminal to ask on. Pass --yes to go on${otherwise}.`,
      )
    }
    if (!/^y(es)?$/i.test((await this.ask('Go on? [y/N] ')).trim())) {
      throw new Failure('unconfirmed', 'Stopped, since the answer was not yes.')
    }
  }

  private ask(question: string): Promise<string> {
    const { stdin: input, stderr: output } = this.host
    // The terminal's own line editing will do, and leaves Ctrl-C its usual meaning.
    const lines = createInterface({ input, terminal: false })
    output.write(question)
    return new Promise<string>((resolve) => {
      lines.once('line', resolve)
      input.once('end', () => {
        output.write('\n')
        resolve('')
      })
    }).finally(() => lines.close())
  }

  private write(output: Output, text: string, tone?: Tone): void {
    const { NO_COLOR, TERM } = this.host.env
    const coloured = tone !== undefined && output.isTTY && !NO_COLOR && TERM !== 'dumb'
    output.write(coloured ? `\x1b[${TONES[tone]}m${printable(text)}\x1b[0m\n` : `${printable(text)}\n`)
  }
}

export const indented = (text: string): string => `  ${text.replaceAll('\n', '\n  ')}`

export const counted = (count: number, noun: string, digits = String(count)): string =>
  `${digits} ${noun}${count === 1 ? '' : 's'}`
