import { OPERATOR, type Param } from '../ast/operator.js'
import type { Binding } from '../check/facts.js'

/**
 * Stands for a value that is given later, to the function that `prepare` makes of the statement.
 *
 * @example
 * const byBlog = Blog.prepare(pipe(from(Post), where({ blog: param('blog') }), limit(param('count'))))
 * await run(byBlog({ blog: 'bigdata', count: 10 }))
 */
export const param = <Name extends string>(name: Name): Param<Name> =>
  Object.freeze({ [OPERATOR]: 'param' as const, name })

export type IsAny<V> = 0 extends 1 & V ? true : false

/** The fact that a parameter takes `Value`, if what was given is one. */
export type Binds<Given, Value> =
  IsAny<Given> extends true ? never : Given extends Param<infer Name> ? Binding<Name, Value> : never
