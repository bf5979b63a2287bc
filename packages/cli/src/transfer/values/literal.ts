// Reads JSON, and the literals of CQL, which differ little. A number is kept as its text, so that no digit is lost.
import { Misfit } from '@ringlet/schema/internal'

/** What stood without quotes. */
export class Bare {
  constructor(readonly text: string) {}
}

/** An object, a map or a user type. */
export class Entries {
  constructor(readonly pairs: readonly (readonly [Value, Value])[]) {}
}

/** An array stands for a list, a set or a tuple. */
export type Value = string | Bare | null | readonly Value[] | Entries

/** The text of one value, quoted or not. A collection and null have none. */
export const textOf = (value: Value | undefined): string | undefined =>
  typeof value === 'string' ? value : value instanceof Bare ? value.text : undefined

/** Above what a `json` column and the types around it can have. */
export const MAX_DEPTH = 256
/** In all, for one cell or one JSON row. It bounds the memory that they take. */
export const MAX_PARTS = 500_000

const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '(': ')', '{': '}' }
// A time of day is the one bare value that has colons.
const BARE = /\d\d:\d\d:\d\d(?:\.\d+)?|[^\s,:[\]{}()'"]+(?: +[^\s,:[\]{}()'"]+){0,20}/y

class Parser {
  #at = 0
  #parts = 0

  constructor(private readonly text: string) {}

  #peek(): string {
    while (this.text.charCodeAt(this.#at) <= 32) this.#at++
    return this.text.charAt(this.#at)
  }

  #take(mark: string): boolean {
    return this.#peek() === mark && ++this.#at > 0
  }

  #fail(expected: string): never {
    throw new Misfit(`lacks ${expected} at character ${this.#at + 1}`)
  }

  whole(): Value {
    const value = this.#value(0)
    return this.#peek() === '' ? value : this.#fail('an end')
  }

  #value(depth: number): Value {
    if (depth > MAX_DEPTH) throw new Misfit(`is nested more than ${MAX_DEPTH} levels deep`)
    if (++this.#parts > MAX_PARTS) throw new Misfit(`has more than ${MAX_PARTS.toLocaleString('en')} parts`)
    const first = this.#peek()
    if (first === '"') return this.#jsonString()
    if (first === "'") return this.#cqlString()
    if (first === '[' || first === '(' || first === '{') return this.#group(first, depth + 1)
    BARE.lastIndex = this.#at
    const [text = this.#fail('a value')] = BARE.exec(this.text) ?? []
    this.#at += text.length
    // As Python and PostgreSQL spell it, too.
    return text === 'null' || text === 'None' || text === 'NULL' ? null : new Bare(text)
  }

  #group(opener: string, depth: number): Value {
    const closer = CLOSERS[opener] ?? ''
    const [items, pairs]: [Value[], [Value, Value][]] = [[], []]
    // cqlsh writes nothing at all for a null in a tuple or a user type.
    const part = (): Value => ([',', closer].includes(this.#peek()) && opener !== '[' ? null : this.#value(depth))
    this.#at++
    if (opener === '(' || !this.#take(closer)) {
      do {
        const item = opener === '(' ? part() : this.#value(depth)
        if (opener === '{' && items.length === 0 && this.#take(':')) pairs.push([item, part()])
        else if (pairs.length > 0) this.#fail('a colon')
        else if (items.push(item) > MAX_PARTS) this.#fail(closer)
      } while (this.#take(','))
      if (!this.#take(closer)) this.#fail(`a comma or ${closer}`)
    }
    return opener === '{' && items.length === 0 ? new Entries(pairs) : items
  }

  #jsonString(): string {
    const { text } = this
    const start = this.#at
    let isPlain = true
    for (let at = start + 1; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code === 92) [at, isPlain] = [at + 1, false]
      if (code !== 34) continue
      try {
        this.#at = at + 1
        return isPlain ? text.slice(start + 1, at) : (JSON.parse(text.slice(start, at + 1)) as string)
      } catch {
        throw new Misfit(`has an escape that JSON lacks, in the text from character ${start + 1}`)
      }
    }
    return this.#fail('a closing quote for the text')
  }

  #cqlString(): string {
    const start = this.#at + 1
    let end = this.text.indexOf("'", start)
    while (end >= 0 && this.text[end + 1] === "'") end = this.text.indexOf("'", end + 2)
    if (end < 0) this.#fail('a closing quote for the text')
    this.#at = end + 1
    return this.text.slice(start, end).replaceAll("''", "'")
  }
}

/** Throws a `Misfit`. */
export const parseLiteral = (text: string): Value => new Parser(text).whole()
