import type { Bound } from '../cluster/transport.js'
import { Refused, TooLarge } from '../errors.js'

/** Cassandra's default limit on a frame and on a mutation. It drops the connection that sends a larger frame. */
const MAX_REQUEST_BYTES = 16 * 1024 * 1024
/** Room for what the protocol adds to each statement. */
const STATEMENT_BYTES = 32

export function sizeOf(statements: readonly Bound[]): number {
  let size = 0
  for (const { values } of statements) size += STATEMENT_BYTES + values.length
  return size
}

export function checkRequestSize(statements: readonly Bound[]): void {
  const size = sizeOf(statements)
  if (size < MAX_REQUEST_BYTES - STATEMENT_BYTES) return
  throw new TooLarge(
    size,
    `The request has ${size} bytes, and Cassandra takes at most ${MAX_REQUEST_BYTES}. Split the value over several rows.`,
  )
}

/** The server's limits are its own to set, so its refusal is what tells that one was passed. */
export function withSize(thrown: unknown, statements: readonly Bound[]): unknown {
  if (!(thrown instanceof Refused) || !/too large|oversized|too big/i.test(thrown.message)) return thrown
  const size = sizeOf(statements)
  const problem =
    statements.length > 1
      ? `The batch has ${statements.length} statements and ${size} bytes, more than the server takes (50 KiB by default, across partitions). It is never split: make smaller batches, or use insertAll().`
      : `The write has ${size} bytes, more than the server takes. Split the value over several rows.`
  return new TooLarge(size, problem)
}
