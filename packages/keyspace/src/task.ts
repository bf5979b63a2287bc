import type { Either } from 'fp-ts/lib/Either.js'
import type { Option } from 'fp-ts/lib/Option.js'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import type { RingletError } from './errors.js'

/** What every operation gives: nothing happens until it is run, and it never throws or rejects. */
export type Task<A> = TaskEither<RingletError, A>

// fp-ts's values are plain tagged objects. Making them here keeps its modules out of `import 'ringlet'`.
export const right = <A>(value: A): Either<never, A> => ({ _tag: 'Right', right: value })
export const left = <E>(error: E): Either<E, never> => ({ _tag: 'Left', left: error })
const none: Option<never> = Object.freeze({ _tag: 'None' })
export const optionOf = <A>(value: A | undefined): Option<A> => (value === undefined ? none : { _tag: 'Some', value })

function unwrap<E, A>(result: Either<E, A>): A {
  if (result._tag === 'Right') return result.right
  throw result.left as Error
}

/**
 * Runs an operation, as a promise that rejects with its error.
 *
 * @example
 * const posts = await pipe(from(Post), where({ blog }), Blog.all, run)
 */
export const run = <E, A>(task: TaskEither<E, A>): Promise<A> => task().then(unwrap)

/**
 * Turns an operation's `Option` into the row, or null.
 *
 * @example
 * const post = await pipe(Blog.get(Post, { blog, id }), orNull, run)
 */
export const orNull =
  <E, A>(task: TaskEither<E, Option<A>>): TaskEither<E, A | null> =>
  () =>
    task().then((result) =>
      result._tag === 'Left' ? result : right(result.right._tag === 'Some' ? result.right.value : null),
    )
