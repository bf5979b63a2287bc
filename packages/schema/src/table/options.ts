import { InvalidSchema } from '../errors.js'
import { listed, snakeCase } from '../names.js'
import { isPlainObject } from '../values/stored.js'

/** One of Cassandra's option maps, with its own keys, in snake_case or camelCase. */
export type OptionMap = Readonly<Record<string, string | number | boolean>>

export interface TableOptions {
  /** Seconds after which a written value expires, unless the write says otherwise. */
  readonly defaultTtl?: number
  readonly gcGraceSeconds?: number
  readonly comment?: string
  /** Such as `{ class: 'TimeWindowCompactionStrategy', compactionWindowUnit: 'DAYS' }`. */
  readonly compaction?: OptionMap & { readonly class: string }
  readonly compression?: OptionMap
  readonly caching?: OptionMap
  /** For a legacy table that was created `WITH COMPACT STORAGE`. */
  readonly compactStorage?: boolean
}

/** Twenty years, the most that Cassandra takes. */
export const MAX_TTL = 630_720_000

export type OptionValue = string | number | Readonly<Record<string, string>>

interface Option {
  readonly name: string | undefined
  readonly expected: string
  readonly read: (value: unknown) => OptionValue | undefined
}

const seconds = (name: string, most: number): Option => ({
  name,
  expected: `whole seconds from 0 to ${most}`,
  read: (value) =>
    typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= most ? value : undefined,
})

const map = (name: string, required?: string): Option => ({
  name,
  expected: `an object of settings${required === undefined ? '' : ` with a ${required}`}`,
  read: (value) =>
    isPlainObject(value) && (required === undefined || required in value) ? optionMap(value) : undefined,
})

export const optionMap = (settings: Readonly<Record<string, unknown>>): Record<string, string> =>
  Object.fromEntries(Object.entries(settings).map(([key, value]) => [snakeCase(key), String(value)]))

const OPTIONS: Readonly<Record<keyof TableOptions, Option>> = {
  defaultTtl: seconds('default_time_to_live', MAX_TTL),
  gcGraceSeconds: seconds('gc_grace_seconds', 2 ** 31 - 1),
  comment: { name: 'comment', expected: 'a string', read: (value) => (typeof value === 'string' ? value : undefined) },
  compaction: map('compaction', 'class'),
  compression: map('compression'),
  caching: map('caching'),
  // It is part of what the table is, like its key, and not a setting that can be altered.
  compactStorage: {
    name: undefined,
    expected: 'true or false',
    read: (value) => (typeof value === 'boolean' ? '' : undefined),
  },
}

/** The options that were stated, under Cassandra's names. */
export function resolveOptions(table: string, options: TableOptions): Map<string, OptionValue> {
  const resolved = new Map<string, OptionValue>()
  for (const [key, given] of Object.entries(options)) {
    if (!Object.hasOwn(OPTIONS, key)) {
      throw new InvalidSchema(
        `${table} has the unknown option ${key}. The options are ${listed(Object.keys(OPTIONS))}.`,
      )
    }
    if (given === undefined) continue
    const { name, expected, read } = OPTIONS[key as keyof TableOptions]
    const value = read(given)
    if (value === undefined) throw new InvalidSchema(`The option ${key} of ${table} must be ${expected}.`)
    if (name !== undefined) resolved.set(name, value)
  }
  return resolved
}
