import { traverseErrors, type RingletError } from 'ringlet'

export interface Reply {
  readonly status: number
  readonly body: unknown
  readonly headers?: Readonly<Record<string, string>>
}

/** A request that is refused before it reaches the database. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

/** There is no `default`, so a tag that this doesn't handle is a type error. */
function statusOf(error: RingletError): number {
  switch (error._tag) {
    case 'InvalidValue':
    case 'InvalidCursor':
      return 400
    case 'NotFound':
      return 404
    case 'NotApplied':
      return 409
    case 'TooLarge':
      return 413
    case 'InvalidChangeset':
      return error.changeset.errors.some(({ code }) => code === 'taken') ? 409 : 422
    case 'Unavailable':
    case 'Overloaded':
    case 'Closed':
    case 'Aborted':
      return 503
    // A write may have landed.
    case 'Timeout':
    case 'OutcomeUnknown':
      return 504
    // The write did land, which the tag in the body tells the client.
    case 'AfterHookFailed':
    case 'CopiesBehind':
      return 500
    // Faults of the service or of its data, which no other request would mend.
    case 'InvalidSchema':
    case 'IllegalQuery':
    case 'TooManyRows':
    case 'DecodeError':
    case 'SchemaMismatch':
    case 'SchemaConflict':
    case 'MigrationFailed':
    case 'Refused':
    case 'Unexpected':
      return 500
  }
}

/** An error's message is written for the programmer, so the client gets only its tag and any field errors. */
export function errorReply(error: RingletError): Reply {
  const fields = error._tag === 'InvalidChangeset' ? traverseErrors(error.changeset) : undefined
  return { status: statusOf(error), body: { error: error._tag, fields } }
}
