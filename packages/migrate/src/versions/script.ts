// The text of a .cql file, as statements.
import { tokensOf, type Token } from '@ringlet/keyspace/internal'
import { InvalidSchema } from '@ringlet/schema'

const MARKER = /^[ \t]*--[ \t]*(?:migrate:)?(up|down)[ \t]*:?[ \t]*$/gim

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length
const endOf = ({ start, text }: Token): number => start + text.length
const isWord = (token: Token | undefined, word: string): boolean =>
  token?.kind === 'word' && token.text.toUpperCase() === word

function checkedTokens(name: string, text: string): Token[] {
  const strange = /[\0\uFFFD]/.exec(text)
  if (strange !== null)
    throw new InvalidSchema(
      `Line ${lineAt(text, strange.index)} of the migration ${name} is not UTF-8 text. Save it as UTF-8.`,
    )
  // What is never closed runs to the end, and so swallows a token that is put there.
  const tokens = tokensOf(`${text}\n;`)
  const last = tokens.pop()
  if (last?.start === text.length + 1) return tokens
  const where =
    last?.kind === 'string' || last?.kind === 'quoted' ? `A quote on line ${lineAt(text, last.start)}` : 'A comment'
  throw new InvalidSchema(`${where} of the migration ${name} is never closed.`)
}

/** Semicolons end statements, except in strings, in comments and within a batch. */
function split(text: string, tokens: readonly Token[]): string[] {
  const statements: Token[][] = [[]]
  for (const token of tokens) {
    const current = statements.at(-1) ?? []
    const inBatch = isWord(current[0], 'BEGIN') && !(isWord(current.at(-2), 'APPLY') && isWord(current.at(-1), 'BATCH'))
    if (token.text === ';' && !inBatch) statements.push([])
    else current.push(token)
  }
  return statements.flatMap(([first, ...rest]) =>
    first === undefined ? [] : text.slice(first.start, endOf(rest.at(-1) ?? first)),
  )
}

/** A file must mean the same, and have the same checksum, however a checkout or an editor ends its lines. */
export const normalised = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')

export function statementsOf(name: string, given: string): string[] {
  const text = normalised(given)
  return split(text, checkedTokens(name, text))
}

/** A line `-- down` begins the way back. Without one, there is none. */
export function parseScript(name: string, given: string): { up: string[]; down: string[] | undefined } {
  const text = normalised(given)
  const tokens = checkedTokens(name, text)
  // A line within a string or a block comment is no marker: there, what is put in its place would be no token.
  const isMarker = ({ index }: RegExpExecArray): boolean => tokensOf(`${text.slice(0, index)};`).at(-1)?.start === index
  const markers = [...text.matchAll(MARKER)].filter(isMarker)
  const order = markers.map(([, part = '']) => part.toLowerCase()).join()
  if (!['', 'up', 'down', 'up,down'].includes(order)) {
    throw new InvalidSchema(
      `The migration ${name} has the markers ${order}. It may have a line "-- up", and after it one "-- down".`,
    )
  }
  const cut = order.endsWith('down') ? (markers.at(-1)?.index ?? 0) : Infinity
  const down = split(
    text,
    tokens.filter(({ start }) => start >= cut),
  )
  return {
    up: split(
      text,
      tokens.filter(({ start }) => start < cut),
    ),
    down: down.length > 0 ? down : undefined,
  }
}
