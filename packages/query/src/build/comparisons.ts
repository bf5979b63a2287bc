import { operator, type Operator, type Param } from '../ast/operator.js'

/** Greater than. On a timeuuid column it also takes a Date, and then leaves out all of that millisecond. */
export const gt = <const V>(value: V): Operator<'lower', V, never> => operator({ op: 'gt', value })

/** Greater than or equal. On a timeuuid column it also takes a Date, and then keeps all of that millisecond. */
export const gte = <const V>(value: V): Operator<'lower', V, never> => operator({ op: 'gte', value })

/** Less than. On a timeuuid column it also takes a Date, and then leaves out all of that millisecond. */
export const lt = <const V>(value: V): Operator<'upper', V, never> => operator({ op: 'lt', value })

/** Less than or equal. On a timeuuid column it also takes a Date, and then keeps all of that millisecond. */
export const lte = <const V>(value: V): Operator<'upper', V, never> => operator({ op: 'lte', value })

/** From `least` to `greatest`, both included. */
export const between = <const A, const B>(least: A, greatest: B): Operator<'lower' | 'upper', A | B, never> =>
  operator({ op: 'gte', value: least }, { op: 'lte', value: greatest })

/** Any of the values. An empty list matches nothing. */
export const oneOf = <const V extends readonly unknown[] | Param>(values: V): Operator<'in', V, never> =>
  operator({ op: 'in', value: values })

/** Not equal. Cassandra has this in `onlyIf` alone. */
export const ne = <const V>(value: V): Operator<'ne', V, never> => operator({ op: 'ne', value })

/** A list or set with this element, or a map with this value. */
export const contains = <const V>(value: V): Operator<'contains', V, never> => operator({ op: 'contains', value })

/** A map with this key. */
export const containsKey = <const K>(key: K): Operator<'containsKey', K, never> =>
  operator({ op: 'containsKey', value: key })

/** A map with this value at this key. In `onlyIf`, also a list with this element at this index. */
export const hasEntry = <const K, const V>(key: K, value: V): Operator<'entry', V, K> =>
  operator({ op: 'entry', key, value })
