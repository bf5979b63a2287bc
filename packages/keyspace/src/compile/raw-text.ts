import { IllegalQuery } from '@ringlet/query'
import { quote } from '@ringlet/schema/internal'
import { tokensOf } from './tokens.js'

/** What can be told of hand-written CQL without parsing it. */
export interface RawText {
  readonly cql: string
  /** `other` changes the schema, rights or the like. */
  readonly kind: 'read' | 'write' | 'other'
  readonly conditional: boolean
}

const WRITES = ['INSERT', 'UPDATE', 'DELETE', 'BEGIN']
const DEFINITIONS = ['CREATE', 'ALTER', 'DROP', 'DESCRIBE', 'DESC']
const OBJECTS = ['TABLE', 'COLUMNFAMILY', 'TYPE', 'VIEW', 'FUNCTION', 'AGGREGATE']

/** Whether the name of a table, or of another object of a keyspace, follows the word at `index`. */
function introducesName(words: readonly string[], index: number): boolean {
  const [verb = '', word = ''] = [words[0], words[index]]
  if (verb === 'SELECT' || WRITES.includes(verb)) return ['FROM', 'INTO', 'UPDATE'].includes(word)
  if (verb === 'TRUNCATE') return index === (OBJECTS.includes(words[1] ?? '') ? 1 : 0)
  if (!DEFINITIONS.includes(verb)) return false
  const objectAt = words.findIndex((each, i) => i > 0 && !['OR', 'REPLACE', 'CUSTOM', 'MATERIALIZED'].includes(each))
  const object = words[objectAt] ?? ''
  if (object === 'INDEX') return verb === 'CREATE' ? word === 'ON' : index === objectAt
  return OBJECTS.includes(object) && (index === objectAt || word === 'FROM')
}

/**
 * Puts the keyspace before each table name that lacks one. The protocol has no keyspace for a single request, and
 * `USE` would switch every user of the connection.
 */
export function readRawText(text: string, keyspace: string): RawText {
  const tokens = typeof text === 'string' ? tokensOf(text) : []
  const words = tokens.map((token) => (token.kind === 'word' ? token.text.toUpperCase() : token.text))
  const [verb] = words
  if (verb === undefined) throw new IllegalQuery('cql() needs the text of a statement.')
  if (verb === 'USE')
    throw new IllegalQuery('USE would switch the whole cluster. Make a keyspace() for the other keyspace.')

  let cql = text
  for (let index = words.length - 1; index >= 0; index--) {
    if (!introducesName(words, index)) continue
    let at = index + 1
    while (['IF', 'NOT', 'EXISTS'].includes(words[at] ?? '')) at++
    const name = tokens[at]
    if ((name?.kind === 'word' || name?.kind === 'quoted') && words[at + 1] !== '.') {
      cql = `${cql.slice(0, name.start)}${quote(keyspace)}.${cql.slice(name.start)}`
    }
  }
  const kind =
    verb === 'SELECT' || verb === 'LIST' || verb.startsWith('DESC') ? 'read' : WRITES.includes(verb) ? 'write' : 'other'
  return { cql, kind, conditional: kind === 'write' && words.includes('IF') }
}
