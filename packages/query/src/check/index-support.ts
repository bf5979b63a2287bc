// Which filters a table's indexes can serve.
import type { AnyTable } from '@ringlet/schema'
import type { Column, IndexKind, IndexTarget, KindAt, Layout } from '@ringlet/schema/internal'
import { RESTRICTING, type Facts } from './facts.js'

// SAI keeps these as plain bytes, so it can match them but not order them.
const UNORDERED = [
  'text',
  'ascii',
  'json',
  'boolean',
  'uuid',
  'blob',
  'list',
  'set',
  'map',
  'udt',
  'tuple',
  'vector',
] as const
type Unordered = (typeof UNORDERED)[number] | `frozen ${string}`

const SERVED_PARTS = { values: 'contains', keys: 'containsKey', entries: 'entry' } as const

type Settings<Definition> = Definition extends readonly (infer Each)[]
  ? Settings<Each>
  : Definition extends string
    ? { using: Definition }
    : Definition

type Serves<Index, Kind> = Kind extends 'list' | 'set' | 'map'
  ? (typeof SERVED_PARTS)[Index extends { on: infer Part extends keyof typeof SERVED_PARTS } ? Part : 'values']
  : Index extends { using: 'sai' }
    ? Kind extends 'vector'
      ? 'nearest'
      : 'eq' | (Kind extends Unordered ? never : 'lower' | 'upper' | 'span')
    : 'eq'

function serves(using: IndexKind, target: IndexTarget, { type }: Column): readonly string[] {
  if (target !== 'whole') return [SERVED_PARTS[target]]
  if (using === 'legacy') return ['eq']
  if (type.kind === 'vector') return ['nearest']
  return UNORDERED.some((kind) => kind === type.kind) ? ['eq'] : ['eq', 'lower', 'upper', 'span']
}

type ServedBy<T extends AnyTable, Field extends string, Index> = Index extends unknown
  ? `${Serves<Index, KindAt<T, Field>>}:${Field}`
  : never

/** The facts that the table's indexes of a kind can serve, such as `eq:authorId`. */
export type Served<T extends AnyTable, Using extends IndexKind> = {
  [Field in keyof T['indexes'] & string]: ServedBy<T, Field, Extract<Settings<T['indexes'][Field]>, { using: Using }>>
}[keyof T['indexes'] & string]

export const served = (layout: Layout, ...kinds: IndexKind[]): string[] =>
  layout.columns.flatMap((column) =>
    column.indexes
      .filter(({ using }) => kinds.includes(using))
      .flatMap(({ using, target }) => serves(using, target, column).map((kind) => `${kind}:${column.field}`)),
  )

/** The facts that are filters on the given columns. */
export type FiltersOn<F, Field extends string> = Extract<F, `${(typeof RESTRICTING)[number]}:${Field}`>

export const filtersOn = (facts: Facts, fields: readonly string[]): string[] =>
  fields.flatMap((field) => RESTRICTING.map((kind) => `${kind}:${field}`).filter((fact) => facts.has(fact)))
