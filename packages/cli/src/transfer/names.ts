// Matches the names that people write to those that the server has.
import { listed, type Field } from '@ringlet/schema/internal'
import { oneLine } from '../terminal/escape.js'

const MAX_SHOWN = 60

/** A name from a file or the command line, cut to a length that a message can bear. */
export const quoted = (name: string): string =>
  `"${oneLine(name.length > MAX_SHOWN ? `${name.slice(0, MAX_SHOWN)}…` : name)}"`

/** As one word of a shell's command line. */
export const word = (text: string): string => (/^[\w=+:/.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`)

/** A file that an export writes as JSON Lines is read as that. */
export const endsAsJsonLines = (file: string): boolean => /\.(jsonl|ndjson)(\.gz)?$/i.test(file)

const folded = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')

/** By its stored name, its field, or else in any case and spacing, if that leaves only one. */
export function fieldCalled<F extends Field>(fields: readonly F[], name: string): F | undefined {
  const exact = fields.find((each) => each.name === name) ?? fields.find((each) => each.field === name)
  if (exact !== undefined) return exact
  const wanted = folded(name)
  const alike = fields.filter((each) => wanted !== '' && [each.name, each.field].map(folded).includes(wanted))
  return alike.length === 1 ? alike[0] : undefined
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++)
      next.push(Math.min((next[j] ?? 0) + 1, (row[j + 1] ?? 0) + 1, (row[j] ?? 0) + Number(a[i] !== b[j])))
    row = next
  }
  return row[b.length] ?? 0
}

export function nearest(name: string, among: readonly string[]): string | undefined {
  const distanceTo = (other: string): number => editDistance(folded(name.slice(0, 200)), folded(other))
  return among.toSorted((a, b) => distanceTo(a) - distanceTo(b))[0]
}

/** The sentence that follows "there is no such name". */
export const suggestion = (name: string, among: readonly string[]): string =>
  among.length === 0 ? 'It has none.' : `The nearest is ${nearest(name, among) ?? ''}, of ${listed(among)}.`
