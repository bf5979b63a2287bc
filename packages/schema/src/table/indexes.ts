import { InvalidSchema } from '../errors.js'
import { checkObjectName, listed, MAX_NAME_LENGTH } from '../names.js'
import { holds, isCollection, type CqlType, type Field } from '../types/cql-type.js'
import { optionMap, type OptionMap } from './options.js'

export type IndexKind = 'sai' | 'legacy'

/** What an index covers: the whole value, or a part of a non-frozen collection. */
export type IndexTarget = 'whole' | 'values' | 'keys' | 'entries'

export interface IndexSettings {
  readonly using: IndexKind
  /** For a map: `values` serves `contains` (the default), `keys` serves `containsKey`, and `entries` serves `hasEntry`. */
  readonly on?: Exclude<IndexTarget, 'whole'>
  /** `<table>_<column>_idx` by default. */
  readonly name?: string
  /** SAI's own options, such as `{ caseSensitive: false }` or `{ similarityFunction: 'euclidean' }`. */
  readonly options?: OptionMap
}

/** One index on a column, or several. */
export type IndexDefinition = IndexKind | IndexSettings | readonly (IndexKind | IndexSettings)[]

export interface Index {
  readonly name: string
  readonly using: IndexKind
  readonly target: IndexTarget
  readonly options: Readonly<Record<string, string>>
}

interface SaiOption {
  readonly of: 'text' | 'vector'
  /** Left out for a number, whose range is the server's to judge. */
  readonly values?: readonly string[]
}

const TEXT_FLAG: SaiOption = { of: 'text', values: ['true', 'false'] }

const SAI_OPTIONS = new Map<string, SaiOption>([
  ['case_sensitive', TEXT_FLAG],
  ['normalize', TEXT_FLAG],
  ['ascii', TEXT_FLAG],
  ['similarity_function', { of: 'vector', values: ['cosine', 'dot_product', 'euclidean'] }],
  ['optimize_for', { of: 'vector', values: ['latency', 'recall'] }],
  ['maximum_node_connections', { of: 'vector' }],
  ['construction_beam_width', { of: 'vector' }],
])

const isList = (definition: IndexDefinition): definition is Extract<IndexDefinition, readonly unknown[]> =>
  Array.isArray(definition)

export function resolveIndexes(table: string, column: Field, isKey: boolean, definition: IndexDefinition): Index[] {
  const indexes = (isList(definition) ? definition : [definition]).map((each) => {
    const settings = typeof each === 'string' ? { using: each } : each
    const index = resolveIndex(table, column, settings)
    const problem = indexProblem(column, isKey, index, settings)
    if (problem !== undefined) throw new InvalidSchema(`${table}.${column.field} can't have this index: ${problem}.`)
    return index
  })
  if (new Set(indexes.map(({ target }) => target)).size < indexes.length) {
    throw new InvalidSchema(`${table}.${column.field} has two indexes that serve the same filter. Keep one.`)
  }
  return indexes
}

export const defaultIndexName = (table: string, column: string, target: IndexTarget): string =>
  `${table}_${column}${target === 'keys' || target === 'entries' ? `_${target}` : ''}_idx`.replace(/\W/g, '')

function resolveIndex(table: string, { name: column, type }: Field, settings: IndexSettings): Index {
  const target = isCollection(type) && !type.frozen ? (settings.on ?? 'values') : 'whole'
  if (settings.name !== undefined) checkObjectName('an index', settings.name)
  const name = settings.name ?? defaultIndexName(table, column, target)
  return { name, using: settings.using, target, options: optionMap(settings.options ?? {}) }
}

function indexProblem(column: Field, isKey: boolean, index: Index, { on }: IndexSettings): string | undefined {
  const { type } = column
  if (!['sai', 'legacy'].includes(index.using)) return "the kinds are 'sai' and 'legacy'"
  if (holds(type, 'duration')) return 'a duration has no order to index'
  if (type.kind === 'udt' && !type.frozen) return 'wrap its user type in cql.frozen() first'
  const targets = index.target === 'whole' ? [] : type.kind === 'map' ? ['values', 'keys', 'entries'] : ['values']
  if (on !== undefined && !targets.includes(on)) return `on: '${on}' is for a map that is not frozen`
  if (index.using === 'sai') return saiProblem(column, isKey, index)
  return Object.keys(index.options).length > 0 ? "only 'sai' takes options" : undefined
}

function indexedType(type: CqlType, target: IndexTarget): CqlType {
  if (target === 'whole' || target === 'entries' || !isCollection(type)) return type
  return type.kind !== 'map' ? type.element : target === 'keys' ? type.key : type.value
}

function saiProblem({ name, type }: Field, isKey: boolean, { target, options }: Index): string | undefined {
  const { kind } = indexedType(type, target)
  if (kind === 'blob') return "SAI takes no blob, so use 'legacy'"
  if (!/^\w+$/.test(name) || name.length > MAX_NAME_LENGTH) {
    return `SAI needs a stored name of at most ${MAX_NAME_LENGTH} letters, digits and underscores`
  }
  for (const [option, value] of Object.entries(options)) {
    const problem = optionProblem(option, value, kind, isKey)
    if (problem !== undefined) return problem
  }
  const isCosine = (options.similarity_function ?? 'cosine').toLowerCase() === 'cosine'
  if (type.kind === 'vector' && type.dimension === 1 && isCosine) {
    return "one dimension has no cosine, so set the option similarityFunction: 'euclidean'"
  }
  return undefined
}

function optionProblem(option: string, value: string, kind: CqlType['kind'], isKey: boolean): string | undefined {
  const known = SAI_OPTIONS.get(option)
  if (known === undefined) return `SAI has no option ${option}. Its options are ${listed(SAI_OPTIONS.keys())}`
  if (known.of === 'vector' && kind !== 'vector') return `the option ${option} is for a vector`
  if (known.of === 'text' && (isKey || !['text', 'ascii', 'json'].includes(kind))) {
    return `the option ${option} is for text outside the key`
  }
  const { values } = known
  if (values === undefined || values.includes(value.toLowerCase())) return undefined
  return `the option ${option} must be one of ${listed(values)}`
}
