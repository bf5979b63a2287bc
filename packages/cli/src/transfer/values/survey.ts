// Decides a column's form from all of its values, or says which flag must.
import type { Column } from '@ringlet/schema/internal'
import { word } from '../names.js'
import { EPOCH } from './cell.js'
import type { Form } from './form.js'
import { textOf, type Value } from './literal.js'
import { dayIn, ISO_INSTANT, momentIn, ORDERS } from './moments.js'
import { isNumeric, isWhole, MARKS, numberIn, PLAIN } from './numbers.js'

/** Which of a few ways of reading holds. A value that has no reading in one of them rules it out. */
class Question<Way extends string> {
  /** The line that first ruled each out. */
  readonly ruledOut = new Map<Way, number>()
  /** For two ways, the first line that they read differently. */
  readonly #differences = new Map<string, number>()

  constructor(private readonly ways: readonly Way[]) {}

  hear(readings: Partial<Record<Way, string | undefined>>, line: number): void {
    for (const way of this.ways) {
      if (readings[way] === undefined && !this.ruledOut.has(way)) this.ruledOut.set(way, line)
      for (const other of this.ways)
        if (readings[way] !== readings[other] && !this.#differences.has(way + other))
          this.#differences.set(way + other, line)
    }
  }

  get open(): Way[] {
    return this.ways.filter((way) => !this.ruledOut.has(way))
  }

  /** A line that the ways still open read differently. */
  get doubt(): number | undefined {
    return this.open.flatMap((way) => this.open.flatMap((other) => this.#differences.get(way + other) ?? []))[0]
  }

  /** Why there is no answer, as the end of a sentence about the column. */
  problem(what: string, example: string): string | undefined {
    if (this.doubt !== undefined)
      return `has ${what} such as ${example}, at line ${this.doubt}, that can be read in two ways`
    const lines = [...new Set(this.ruledOut.values())].sort((a, b) => a - b).slice(-2)
    return this.open.length > 0
      ? undefined
      : `has ${what} that are written in different ways, at lines ${lines.join(' and ')}`
  }
}

export interface Finding {
  readonly form: Form
  /** What was detected, with the flag that says the same. */
  readonly facts: readonly { readonly text: string; readonly flag: string }[]
  readonly problems: readonly string[]
}

const DIGITS = /^-?\d+$/
const ORDER_WORDS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }

export class Survey {
  readonly #mark = new Question(MARKS)
  readonly #order = new Question(ORDERS)
  readonly #isNumeric: boolean
  readonly #isWhole: boolean
  #hasGroups = false
  #hasComma = false
  /** The first line that needs each flag. */
  readonly #needs: { zone?: number; yearsFrom?: number; epoch?: number } = {}

  constructor(
    private readonly column: Column,
    private readonly stated: Form,
  ) {
    this.#isNumeric = isNumeric(column.type)
    this.#isWhole = isWhole(column.type)
  }

  static isNeeded = ({ type }: Column): boolean => isNumeric(type) || type.kind === 'date' || type.kind === 'timestamp'

  /** A pattern's source for cells that `hear` would learn nothing from, or `undefined` if that is true of all. */
  get dull(): string | undefined {
    if (!this.#isNumeric)
      return this.column.type.kind === 'date' ? '\\d{4}-\\d\\d-\\d\\d' : ISO_INSTANT.source.slice(1, -1)
    return this.stated.decimal === undefined ? this.#dullNumber.source.slice(1, -1) : undefined
  }

  get #dullNumber(): RegExp {
    return !this.#isWhole && this.#mark.ruledOut.has('comma') ? PLAIN : DIGITS
  }

  hear(value: Value | undefined, line: number): void {
    const text = textOf(value)?.trim()
    if (text === undefined) return
    if (!this.#isNumeric) this.#hearMoment(text, line)
    else if (typeof value === 'string' && this.stated.decimal === undefined) this.#hearNumber(text, line)
  }

  #hearNumber(text: string, line: number): void {
    const whole = this.#isWhole
    if (this.#dullNumber.test(text)) return
    const [point, comma] = MARKS.map((mark) => numberIn(text, mark, whole))
    if (point === undefined && comma === undefined) return
    this.#mark.hear({ point, comma }, line)
    this.#hasComma ||= text.includes(',') || text.indexOf('.') < text.lastIndexOf('.')
    this.#hasGroups ||= !PLAIN.test(text) && /\d\D\d/.test(text)
  }

  #hearMoment(text: string, line: number): void {
    if (ISO_INSTANT.test(text)) return
    const isInstant = this.column.type.kind === 'timestamp'
    if (isInstant && EPOCH.test(text)) this.#needs.epoch ??= line
    const moment = momentIn(text)
    const day = moment && dayIn(moment.day, this.stated.yearsFrom)
    if (day === undefined) return
    if (isInstant && moment?.offset === undefined) this.#needs.zone ??= line
    if (day.hasShortYear) this.#needs.yearsFrom ??= line
    if (typeof day.readings === 'object') this.#order.hear(day.readings, line)
  }

  get hasDecimalComma(): boolean {
    return !this.#isWhole && (this.stated.decimal ?? this.#mark.open.join()) === 'comma'
  }

  /** With `favoursPoint`, `1.234` is a fraction, if the column can hold one and shows nothing else. */
  conclude(favoursPoint: boolean): Finding {
    const { stated, column } = this
    const [facts, problems]: [Finding['facts'][number][], string[]] = [[], []]
    const needs = (problem: string | undefined, flags: string): unknown =>
      problem && problems.push(`${column.name} ${problem}. Pass ${flags}.`)
    const found = (text: string, flag: string, value: string): unknown =>
      facts.push({ text: `${column.name} has ${text}`, flag: `${flag} ${word(`${column.name}=${value}`)}` })

    let { decimal, dateOrder } = stated
    if (decimal === undefined && (this.#hasComma || this.#isWhole || !favoursPoint)) {
      needs(this.#mark.problem('numbers', this.#hasComma ? '1,234' : '1.234'), '--decimal point or --decimal comma')
      decimal = this.#mark.open[0]
      if (decimal && this.#mark.open.length === 1 && (decimal === 'comma' || this.#hasGroups))
        found(isWhole(column.type) ? 'thousands separators' : `a decimal ${decimal}`, '--decimal', decimal)
    }
    if (dateOrder === undefined) {
      const { open, ruledOut } = this.#order
      needs(
        this.#order.problem('dates', '03/04/2001'),
        (open.length > 1 ? open : ORDERS.slice(0, 2)).map((each) => `--date-order ${each}`).join(' or '),
      )
      dateOrder = open[0]
      if (dateOrder && ruledOut.size > 1) found(`the ${ORDER_WORDS[dateOrder]}`, '--date-order', dateOrder)
    }
    const { zone, yearsFrom, epoch } = this.#needs
    if (zone && !stated.zone)
      needs(`has a time with no zone, at line ${zone}`, '--zone, such as --zone UTC or --zone Europe/Berlin')
    if (yearsFrom && !stated.yearsFrom)
      needs(
        `has a year of two digits, at line ${yearsFrom}`,
        'the earliest year that it can mean, such as --years-from 1950',
      )
    if (epoch && !stated.epoch)
      needs(`has a time that is counted from 1970, at line ${epoch}`, 'its unit, with --epoch s or --epoch ms')
    return { form: { ...stated, decimal, dateOrder }, facts, problems }
  }
}
