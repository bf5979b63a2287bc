/** Brands operators. JSON has no symbols, so a parsed request body can never pass for one. */
export const OPERATOR: unique symbol = Symbol.for('ringlet.operator')

export type Bound = 'gt' | 'gte' | 'lt' | 'lte'
export type Comparison = 'eq' | 'ne' | 'in' | Bound | 'contains' | 'containsKey' | 'entry'
export type Edit =
  'add' | 'discard' | 'append' | 'prepend' | 'put' | 'setAt' | 'removeAt' | 'setField' | 'increment' | 'decrement'

/** One comparison or edit. */
export interface Term {
  readonly op: Comparison | Edit | 'set'
  readonly value: unknown
  /** The key in a map, or the index in a list. */
  readonly key?: unknown
  /** The field of a user type. */
  readonly part?: string
}

/** What `gte`, `oneOf`, `add` and their kin give. */
export interface Operator<out Name extends string = string, out Value = unknown, out Key = unknown> {
  readonly [OPERATOR]: Name
  readonly terms: readonly Term[]
  /** Exists only in the types. */
  readonly '~operands': { readonly value: Value; readonly key: Key }
}

/** A value that a prepared statement takes when it is called. */
export interface Param<out Name extends string = string> {
  readonly [OPERATOR]: 'param'
  readonly name: Name
}

/** Its caller's signature says what the operator takes, hence the `never`. */
export const operator = (...terms: Term[]): never =>
  Object.freeze({ [OPERATOR]: 'operator', terms: Object.freeze(terms.map((term) => Object.freeze(term))) }) as never

export const brandOf = (value: unknown): unknown =>
  typeof value === 'object' && value !== null ? (value as { [OPERATOR]?: unknown })[OPERATOR] : undefined

export const isParam = (value: unknown): value is Param => brandOf(value) === 'param'

export const isOperator = (value: unknown): value is Operator => brandOf(value) !== undefined && !isParam(value)

/** A plain value stands for the term `plain`: an equality in a filter, and a replacement in a write. */
export const termsOf = (value: unknown, plain: 'eq' | 'set'): readonly Term[] =>
  isOperator(value) ? value.terms : [{ op: plain, value }]

export const isBound = (op: string): op is Bound => op === 'gt' || op === 'gte' || op === 'lt' || op === 'lte'
export const isLower = (op: string): boolean => op === 'gt' || op === 'gte'
