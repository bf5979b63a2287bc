import type { InvalidChangeset } from '@ringlet/changeset'
import type { IllegalQuery } from '@ringlet/query'
import type { InvalidSchema, InvalidValue, Path } from '@ringlet/schema'
import { showPath, TaggedError } from '@ringlet/schema/internal'
import { inspect } from 'node:util'

type Values = Readonly<Record<string, unknown>>

const showKey = (key: Values): string =>
  inspect(key, { breakLength: Infinity, maxStringLength: 100, maxArrayLength: 20 })

/** `find` met no row with the key. */
export class NotFound extends TaggedError<'NotFound'> {
  declare readonly key: Values

  constructor(
    readonly table: string,
    key: Values,
  ) {
    super('NotFound', `${table} has no row with the key ${showKey(key)}. Use get() if that is expected.`)
    this.hold({ key })
  }
}

/** `one` met a second row. */
export class TooManyRows extends TaggedError<'TooManyRows'> {
  constructor(readonly table: string) {
    super('TooManyRows', `one() found more than one row of ${table}. Narrow the query, or use first().`)
  }
}

/** A write's condition did not hold, and nothing was written. */
export class NotApplied extends TaggedError<'NotApplied'> {
  /** What the server found in the columns that the condition is about, or null if there is no such row. */
  declare readonly current: Values | null

  constructor(
    readonly table: string,
    current: Values | null,
  ) {
    super(
      'NotApplied',
      `A write to ${table} was not applied, since its condition did not hold. The error's current has the row as it is.`,
    )
    this.hold({ current })
  }
}

/** A cursor or scan position that this query did not give out. */
export class InvalidCursor extends TaggedError<'InvalidCursor'> {
  constructor(message: string) {
    super('InvalidCursor', message)
  }
}

/** A stored row that the table's types can't describe, such as one with a null in a required column. */
export class DecodeError extends TaggedError<'DecodeError'> {
  /** The row's key, so far as the query selected or fixed it. */
  declare readonly key: Values
  readonly column: string
  /** What a codec threw, if that was the fault. */
  declare readonly reason: unknown

  constructor(
    readonly table: string,
    key: Values,
    readonly path: Path,
    problem: string,
    reason?: unknown,
  ) {
    super(
      'DecodeError',
      `${table}.${showPath(path)} ${problem}, in the row ${showKey(key)}.\n` +
        '  Mend or delete the row, make the column nullable or give it a default, or skip such rows with onInvalidRow.',
    )
    this.column = String(path[0])
    this.hold({ key, reason })
  }
}

/** The server's table is not as it is defined here, so values would be misread. */
export class SchemaMismatch extends TaggedError<'SchemaMismatch'> {
  constructor(message: string) {
    super('SchemaMismatch', message)
  }
}

abstract class CausedError<Tag extends string> extends TaggedError<Tag> {
  constructor(tag: Tag, message: string, cause: unknown) {
    super(tag, message)
    this.hold({ reason: cause })
  }

  /** The error behind this one. It is not the standard `cause`, which Node prints, since it may quote a value. */
  declare readonly reason: unknown
}

/** The cluster could not be reached, or too few replicas are up. Nothing was written. */
export class Unavailable extends CausedError<'Unavailable'> {
  constructor(message: string, reason?: unknown) {
    super('Unavailable', message, reason)
  }
}

/** No answer came in time. A write may have landed, and is of a kind that is safe to repeat. */
export class Timeout extends CausedError<'Timeout'> {
  constructor(message: string, reason?: unknown) {
    super('Timeout', message, reason)
  }
}

/** A write that is not safe to repeat may or may not have landed. Read the row to find out. */
export class OutcomeUnknown extends CausedError<'OutcomeUnknown'> {
  constructor(message: string, reason?: unknown) {
    super('OutcomeUnknown', message, reason)
  }
}

/** The call's signal aborted. A write may have landed, and is of a kind that is safe to repeat. */
export class Aborted extends CausedError<'Aborted'> {
  constructor(reason: unknown) {
    super('Aborted', 'The call was aborted by its signal.', reason)
  }
}

/** The server, or the driver's set-up, refused the request: an unknown table, a wrong password, a missing right. */
export class Refused extends CausedError<'Refused'> {
  constructor(message: string, reason?: unknown) {
    super('Refused', message, reason)
  }
}

/** A write that is larger than the server takes. Nothing was written. */
export class TooLarge extends TaggedError<'TooLarge'> {
  constructor(
    readonly bytes: number,
    message: string,
  ) {
    super('TooLarge', message)
  }
}

/** A write did land, and then an after hook failed. */
export class AfterHookFailed extends CausedError<'AfterHookFailed'> {
  constructor(table: string, hook: string, reason: unknown) {
    super(
      'AfterHookFailed',
      `The write to ${table} did land, but its ${hook} hook then failed. The error's reason has why.`,
      reason,
    )
  }
}

/** A write did land in its table, and then one of its copies could not be written. */
export class CopiesBehind extends CausedError<'CopiesBehind'> {
  constructor(copy: string, reason: unknown) {
    super(
      'CopiesBehind',
      `The write did land, but its copy in ${copy} may not have. Mend that with repairCopies(). The error's reason has why.`,
      reason,
    )
  }
}

/** The schema or the migrations can't be applied as they are. Nothing was changed. */
export class SchemaConflict extends TaggedError<'SchemaConflict'> {
  constructor(readonly conflicts: readonly string[]) {
    super('SchemaConflict', ['Nothing was changed, because:', ...conflicts].join('\n  '))
  }
}

/** A migration stopped midway. What it had done stays done, and is on record. */
export class MigrationFailed extends CausedError<'MigrationFailed'> {
  constructor(
    readonly migration: string,
    done: number,
    why: RingletError,
  ) {
    // What a migration's own code throws is for whoever runs it, and is useless without its words.
    const thrown =
      why instanceof Unexpected && why.reason instanceof Error ? `It threw: ${why.reason.message}` : undefined
    super(
      'MigrationFailed',
      `The migration ${migration} stopped after ${done} ${done === 1 ? 'step' : 'steps'}. ${thrown ?? why.message}\n  Mend the cause and run it again: it goes on from there.`,
      why,
    )
  }
}

/** Too many requests are waiting their turn. This one was not sent. */
export class Overloaded extends TaggedError<'Overloaded'> {
  constructor(maxQueued: number) {
    super(
      'Overloaded',
      `${maxQueued} requests are waiting already. Send fewer at once, or raise the cluster's maxQueued.`,
    )
  }
}

/** The cluster was closed before the call began. */
export class Closed extends TaggedError<'Closed'> {
  constructor() {
    super('Closed', 'The cluster is closed. Make a new one with createCluster().')
  }
}

/** Something threw that is not one of Ringlet's errors, such as a callback of yours. */
export class Unexpected extends CausedError<'Unexpected'> {
  constructor(reason: unknown) {
    const what = reason instanceof Error ? reason.name : typeof reason
    super('Unexpected', `The call was stopped by a thrown ${what}, which the error's reason holds.`, reason)
  }
}

/** Every way in which an operation can fail. `_tag` tells them apart. */
export type RingletError =
  | InvalidSchema
  | InvalidChangeset
  | IllegalQuery
  | InvalidValue
  | NotFound
  | TooManyRows
  | NotApplied
  | InvalidCursor
  | DecodeError
  | SchemaMismatch
  | Unavailable
  | Timeout
  | OutcomeUnknown
  | Aborted
  | Refused
  | TooLarge
  | AfterHookFailed
  | CopiesBehind
  | SchemaConflict
  | MigrationFailed
  | Overloaded
  | Closed
  | Unexpected

const isRingletError = (thrown: unknown): thrown is RingletError => thrown instanceof TaggedError

export const asRingletError = (thrown: unknown): RingletError =>
  isRingletError(thrown) ? thrown : new Unexpected(thrown)

/** What a failed write left behind. */
export function fateOf({ _tag }: RingletError): 'written' | 'inDoubt' | 'notWritten' {
  if (_tag === 'AfterHookFailed' || _tag === 'CopiesBehind') return 'written'
  return _tag === 'OutcomeUnknown' || _tag === 'Timeout' || _tag === 'Aborted' ? 'inDoubt' : 'notWritten'
}
