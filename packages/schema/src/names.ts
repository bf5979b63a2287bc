import { InvalidSchema } from './errors.js'

/** `authorId` is `author_id`, and `imageURLPath` is `image_url_path`. */
export const snakeCase = (field: string): string =>
  field
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, '$1_$2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1_$2')
    .toLowerCase()

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`

export const MAX_NAME_LENGTH = 48

/** Keyspaces, tables and indexes become folders on the server, so quoting does not widen their alphabet. */
export function checkObjectName(what: string, name: unknown): void {
  if (typeof name === 'string' && /^\w+$/.test(name) && name.length <= MAX_NAME_LENGTH) return
  throw new InvalidSchema(
    `${JSON.stringify(name)} can't name ${what}. Use 1 to ${MAX_NAME_LENGTH} letters, digits and underscores.`,
  )
}

/** Gives each field its stored name. */
export function storedNames(
  owner: string,
  fields: readonly string[],
  overrides: Readonly<Record<string, string | undefined>> = {},
): Map<string, string> {
  const stray = Object.keys(overrides).find((field) => !fields.includes(field))
  if (stray !== undefined) throw new InvalidSchema(`${owner} has no field ${stray}, which its names mention.`)

  const fieldByName = new Map<string, string>()
  for (const field of fields) {
    const name = (Object.hasOwn(overrides, field) ? overrides[field] : undefined) ?? snakeCase(field)
    if (field === '__proto__' || name === '') {
      throw new InvalidSchema(`${owner} can't have a field called "${name && field}". Rename it.`)
    }
    const rival = fieldByName.get(name)
    if (rival !== undefined) {
      throw new InvalidSchema(
        `${owner}.${rival} and ${owner}.${field} would both be stored as ${name}. Give one another name with names.`,
      )
    }
    fieldByName.set(name, field)
  }
  return new Map([...fieldByName].map(([name, field]) => [field, name]))
}

/** The names that exist, for the error about one that doesn't. */
export const listed = (names: Iterable<string>): string => [...names].join(', ')
