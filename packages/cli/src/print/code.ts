// Just enough of JavaScript's syntax for definitions, laid out as Prettier would with single quotes and 120 columns.
import { oneLine } from '../terminal/escape.js'

export type Code =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'array'; readonly items: readonly Code[] }
  | { readonly kind: 'object'; readonly entries: readonly (readonly [string, Code])[]; readonly tall: boolean }
  | { readonly kind: 'call'; readonly callee: string; readonly args: readonly Code[]; readonly after: string }

const WIDTH = 120

export const text = (source: string): Code => ({ kind: 'text', text: source })
export const array = (items: readonly Code[]): Code => ({ kind: 'array', items })
export const call = (callee: string, args: readonly Code[], after = ''): Code => ({ kind: 'call', callee, args, after })

/** One that is `tall` has a line for each entry, even if it would fit on one. */
export const object = (entries: readonly (readonly [string, Code])[], tall = false): Code => ({
  kind: 'object',
  entries,
  tall,
})

export function quoted(value: string): string {
  const mark = value.split("'").length > value.split('"').length ? '"' : "'"
  const escaped = value.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\n', '\\n')
  return `${mark}${oneLine(escaped)}${mark}`
}

export const comment = (words: string): string => `// ${oneLine(words)}`.trimEnd()

/** Plain data as code. */
export function literal(value: unknown): Code {
  if (Array.isArray(value)) return array(value.map(literal))
  if (typeof value === 'object' && value !== null) return object(entriesOf(value))
  return text(typeof value === 'string' ? quoted(value) : String(value))
}

export const entriesOf = (data: object): [string, Code][] =>
  Object.entries(data).map(([key, value]) => [key, literal(value)])

// In a literal, `__proto__` sets the prototype even when it is quoted.
const keyOf = (key: string): string =>
  key === '__proto__' ? `[${quoted(key)}]` : /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(key) ? key : quoted(key)

/** The code on one line. It holds a line feed if a part must not be on one. */
function flat(code: Code): string {
  switch (code.kind) {
    case 'text':
      return code.text
    case 'call':
      return `${code.callee}(${code.args.map(flat).join(', ')})${code.after}`
    case 'array': {
      const isTable =
        code.items.length > 1 && code.items.every((each) => each.kind === 'object' && each.entries.length > 1)
      return `[${isTable ? '\n' : ''}${code.items.map(flat).join(', ')}]`
    }
    case 'object': {
      const entries = code.entries.map(([key, value]) => `${keyOf(key)}: ${flat(value)}`)
      return entries.length === 0 ? '{}' : `{${code.tall ? '\n' : ' '}${entries.join(', ')} }`
    }
  }
}

const fits = (line: string): boolean => line.length <= WIDTH && !line.includes('\n')

/** The lines of `before`, the code and `end`. */
export function layOut(before: string, code: Code, end = '', indent = ''): string {
  const line = `${indent}${before}${flat(code)}${end}`
  if (fits(line)) return line
  const inner = `${indent}  `
  const block = (open: string, lines: readonly string[], close: string): string =>
    [`${indent}${before}${open}`, ...lines, `${indent}${close}${end}`].join('\n')
  const each = (items: readonly Code[]): string[] => items.map((item) => layOut('', item, ',', inner))

  switch (code.kind) {
    case 'text':
      return before.endsWith(': ') ? `${indent}${before.trimEnd()}\n${inner}${code.text}${end}` : line
    case 'array':
      return block('[', each(code.items), ']')
    case 'object':
      return block(
        '{',
        code.entries.map(([key, value]) => layOut(`${keyOf(key)}: `, value, ',', inner)),
        '}',
      )
    case 'call': {
      const [rest, last] = [code.args.slice(0, -1), code.args.at(-1)]
      if (last === undefined) return line
      const [owner = '', method] = code.callee.split('.')
      if (method !== undefined && code.after !== '') {
        const link = layOut('', call(`.${method}`, code.args), '', inner)
        return `${indent}${before}${owner}\n${link}\n${inner}${code.after}${end}`
      }
      const opening = `${before}${code.callee}(${rest.map((arg) => `${flat(arg)}, `).join('')}`
      const hugs = (last.kind === 'object' || last.kind === 'array') && rest.at(-1)?.kind !== last.kind
      return hugs && fits(`${indent}${opening}{`)
        ? layOut(opening, last, `)${code.after}${end}`, indent)
        : block(`${code.callee}(`, each(code.args), `)${code.after}`)
    }
  }
}
