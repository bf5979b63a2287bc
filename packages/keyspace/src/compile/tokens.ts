/** A piece of CQL text. Only enough is told apart to find statements and table names. */
export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'symbol'
  readonly text: string
  readonly start: number
}

const CLOSERS = new Map([
  ["'", "'"],
  ['"', '"'],
  ['$$', '$$'],
  ['/*', '*/'],
])

const OPENER = /--.*|\/\/.*|\/\*|\$\$|\w+|\S/g

/** The tokens of CQL text, without its comments. A string that is never closed runs to the end. */
export function tokensOf(cql: string): Token[] {
  const tokens: Token[] = []
  const pattern = new RegExp(OPENER)
  for (let match = pattern.exec(cql); match !== null; match = pattern.exec(cql)) {
    const [opener] = match
    const closer = CLOSERS.get(opener)
    if (closer !== undefined) {
      let end = cql.indexOf(closer, pattern.lastIndex)
      // A doubled quote stands for itself.
      while (end >= 0 && closer.length === 1 && cql[end + 1] === closer) end = cql.indexOf(closer, end + 2)
      pattern.lastIndex = end < 0 ? cql.length : end + closer.length
    }
    if (/^(--|\/\/|\/\*)/.test(opener)) continue
    const kind = opener === '"' ? 'quoted' : closer !== undefined ? 'string' : /^\w/.test(opener) ? 'word' : 'symbol'
    tokens.push({ kind, text: cql.slice(match.index, pattern.lastIndex), start: match.index })
  }
  return tokens
}
