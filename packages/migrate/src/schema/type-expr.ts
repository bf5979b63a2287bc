// Types as the server spells them. The driver's own parser takes a user type called `settings` for a set.
import { InvalidSchema } from '@ringlet/schema'
import { quote, scalars, type ScalarKind } from '@ringlet/schema/internal'

/** `frozen` is true wherever the value is stored whole, whether or not the text said so. */
export type TypeExpr =
  | { readonly kind: ScalarKind }
  | { readonly kind: 'list' | 'set' | 'map' | 'tuple'; readonly parts: readonly TypeExpr[]; readonly frozen: boolean }
  | { readonly kind: 'vector'; readonly parts: readonly TypeExpr[]; readonly dimension: number }
  | { readonly kind: 'udt'; readonly name: string; readonly frozen: boolean }
  /** A Java class, or the `empty` of a compact table. */
  | { readonly kind: 'custom'; readonly text: string }

const MAX_DEPTH = 100
const TOKEN = /"(?:[^"]|"")*"|'(?:[^']|'')*'|\w+|\S/g
const ARITY: Readonly<Record<string, number | undefined>> = { list: 1, set: 1, map: 2, frozen: 1, vector: 1 }

/** Throws `InvalidSchema` for text that is no type. A name that is not CQL's own is taken for a user type. */
export function parseType(text: string, within: 'frozen' | 'open' = 'open'): TypeExpr {
  const tokens: string[] = text.match(TOKEN) ?? []
  const fail = (): never => {
    throw new InvalidSchema(`${JSON.stringify(text)} is not a CQL type, such as text or map<text, int>.`)
  }
  const take = (expected: string): boolean => tokens[0] === expected && tokens.shift() !== undefined

  function generic(word: string, frozen: boolean, depth: number): TypeExpr {
    const parts = [type(true, depth)]
    const dimension = word === 'vector' && take(',') ? Number(tokens.shift()) : NaN
    while (take(',')) parts.push(type(true, depth))
    if (!take('>') || parts.length !== (ARITY[word] ?? parts.length)) return fail()
    if (word === 'vector') return Number.isInteger(dimension) ? { kind: word, parts, dimension } : fail()
    if (word === 'frozen') return parts[0] ?? fail()
    return word === 'list' || word === 'set' || word === 'map' || word === 'tuple'
      ? { kind: word, parts, frozen: frozen || word === 'tuple' }
      : fail()
  }

  function type(frozen: boolean, depth: number): TypeExpr {
    const token = tokens.shift() ?? ''
    if (depth > MAX_DEPTH || !/^(\w|["'].)/s.test(token)) return fail()
    if (token.startsWith('"')) return { kind: 'udt', name: token.slice(1, -1).replaceAll('""', '"'), frozen }
    const word = token.toLowerCase()
    if (token.startsWith("'") || word === 'empty') return { kind: 'custom', text: token }
    if (take('<')) return generic(word, frozen, depth + 1)
    if (word === 'varchar') return { kind: 'text' }
    return Object.hasOwn(scalars, word) ? { kind: word as ScalarKind } : { kind: 'udt', name: word, frozen }
  }

  const parsed = type(within === 'frozen', 0)
  return tokens.length === 0 ? parsed : fail()
}

/** One spelling for each meaning, so that types can be compared as text. */
export function printType(type: TypeExpr): string {
  if (type.kind === 'custom') return type.text
  if (type.kind === 'vector') return `vector<${type.parts.map(printType).join()}, ${type.dimension}>`
  if (!('frozen' in type)) return type.kind
  const bare = type.kind === 'udt' ? quote(type.name) : `${type.kind}<${type.parts.map(printType).join(', ')}>`
  return type.frozen ? `frozen<${bare}>` : bare
}

/** The type and all within it, not looking into user types. */
export const exprsWithin = (type: TypeExpr): TypeExpr[] => [
  type,
  ...('parts' in type ? type.parts.flatMap(exprsWithin) : []),
]
