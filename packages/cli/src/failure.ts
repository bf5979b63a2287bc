export const EXIT = { done: 0, failed: 1, misused: 2, drifted: 3, unconfirmed: 4 } as const

/** Ends a command with a message and an exit code. */
export class Failure extends Error {
  constructor(
    readonly exit: Exclude<keyof typeof EXIT, 'done'>,
    message: string,
    cause?: unknown,
  ) {
    super(message, { cause })
  }
}

/** The command line, or one of the project's files, is wrong. */
export const misuse = (message: string, cause?: unknown): Failure => new Failure('misused', message, cause)

export const propertyOf = (value: unknown, name: string): unknown =>
  (value as Record<string, unknown> | null | undefined)?.[name]

/** The user's modules may hold another copy of Ringlet, whose errors `instanceof` would not know. */
export const tagOf = (thrown: unknown): unknown => propertyOf(thrown, '_tag')

export const isClosedPipe = (thrown: unknown): boolean => propertyOf(thrown, 'code') === 'EPIPE'

/** What was thrown, in words and with no stack. */
export function explain(thrown: unknown): string {
  const [tag, message] = [tagOf(thrown), propertyOf(thrown, 'message')]
  if (typeof message !== 'string') return String(thrown)
  // These point to their `reason`, which nobody can look into from a shell.
  if (tag === 'Unexpected') return explain(propertyOf(thrown, 'reason'))
  if (tag === 'AfterHookFailed' || tag === 'CopiesBehind')
    return `${message}\n  ${explain(propertyOf(thrown, 'reason'))}`
  return message
}
