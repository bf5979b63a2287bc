export type { Operator, Param } from './ast/operator.js'
export type { AnyQuery, Query, QueryOf, Read, Write } from './ast/query.js'
export type { Consistency, RunOptions, SerialConsistency, Statement } from './ast/statement.js'
export { between, contains, containsKey, gt, gte, hasEntry, lt, lte, ne, oneOf } from './build/comparisons.js'
export {
  avgOf,
  countOf,
  maxOf,
  minOf,
  similarityOf,
  sumOf,
  tokenOf,
  ttlOf,
  writetimeOf,
  type Computed,
} from './build/computed.js'
export { add, append, decrement, discard, increment, prepend, put, removeAt, setAt, setFields } from './build/edits.js'
export { from, scope, when } from './build/from.js'
export { after, at, before, startingAt, upTo, valuesAt, within } from './build/key-order.js'
export { param } from './build/param.js'
export { abortOn, consistency, pageSize, serialConsistency, timeout } from './build/run-options.js'
export { distinct, groupBy, limit, nearest, orderBy, perPartitionLimit, reverse, select } from './build/shape.js'
export { whereToken, whereTuple } from './build/tuples.js'
export { allowFiltering, where } from './build/where.js'
export { ifExists, ifNotExists, insertInto, onlyIf, remove, set, timestamp, ttl } from './build/write.js'
export type { Binding } from './check/facts.js'
export { IllegalQuery } from './errors.js'
export { assoc, belongsTo, hasMany, type Association } from './build/associations.js'
