// Operators that change a part of a column, for `set` and `change`. None needs to read the row first.
import { operator, type Operator, type Param } from '../ast/operator.js'

type Elements = readonly unknown[] | ReadonlySet<unknown> | Param

/** Adds elements to a set. */
export const add = <const V extends Elements>(elements: V): Operator<'add', V, never> =>
  operator({ op: 'add', value: elements })

/** Takes elements out of a set, keys out of a map, or every occurrence of some values out of a list. */
export const discard = <const V extends Elements>(elements: V): Operator<'discard', V, never> =>
  operator({ op: 'discard', value: elements })

/** Adds elements at the end of a list. */
export const append = <const V extends readonly unknown[] | Param>(elements: V): Operator<'append', V, never> =>
  operator({ op: 'append', value: elements })

/** Adds elements at the start of a list, in the order given. */
export const prepend = <const V extends readonly unknown[] | Param>(elements: V): Operator<'prepend', V, never> =>
  operator({ op: 'prepend', value: elements })

/** Writes entries of a map: a Map, a list of pairs, or an object if the keys are text. */
export const put = <const V extends object>(entries: V): Operator<'put', V, never> =>
  operator({ op: 'put', value: entries })

/** Replaces a list's element. The server refuses an index that the list doesn't have. */
export const setAt = <const I extends number | Param, const V>(index: I, value: V): Operator<'setAt', V, I> =>
  operator({ op: 'setAt', key: index, value })

/** Takes out a list's element. The server refuses an index that the list doesn't have. */
export const removeAt = <const I extends number | Param>(index: I): Operator<'removeAt', never, I> =>
  operator({ op: 'removeAt', key: index, value: null })

/** Writes some fields of a user type that is not frozen, and leaves the others. */
export const setFields = <const V extends object>(fields: V): Operator<'setField', V, never> =>
  operator(
    ...Object.entries(fields).map(([part, value]: [string, unknown]) => ({ op: 'setField' as const, part, value })),
  )

/** Raises a counter. */
export const increment = <const V extends number | bigint | Param = 1>(
  by?: V,
): Operator<'increment', NoInfer<V>, never> => operator({ op: 'increment', value: by ?? 1 })

/** Lowers a counter. */
export const decrement = <const V extends number | bigint | Param = 1>(
  by?: V,
): Operator<'decrement', NoInfer<V>, never> => operator({ op: 'decrement', value: by ?? 1 })
