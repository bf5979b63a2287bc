import { IllegalQuery, type RunOptions } from '@ringlet/query'
import { clausesOf, type Clause, type Conditions } from '@ringlet/query/internal'
import type { AnyTable } from '@ringlet/schema'

export interface WriteOptions extends RunOptions {
  /** Seconds until the written values expire. 0 keeps them for good, whatever the table's default. */
  readonly ttl?: number | undefined
  /** The time of the write: a Date, or microseconds. */
  readonly timestamp?: Date | bigint | undefined
}

export interface InsertOptions extends WriteOptions {
  readonly ifNotExists?: boolean | undefined
}

export interface UpdateOptions<T extends AnyTable = AnyTable> extends WriteOptions {
  readonly ifExists?: boolean | undefined
  readonly onlyIf?: Conditions<T> | undefined
}

export type DeleteOptions<T extends AnyTable = AnyTable> = Omit<UpdateOptions<T>, 'ttl'>

export type AnyWriteOptions = InsertOptions & Omit<UpdateOptions, 'onlyIf'> & { readonly onlyIf?: object | undefined }

const NONE: readonly Clause[] = []

/** The options that are part of the statement, as its last steps, so that they win over its own. */
export function clausesIn(options: AnyWriteOptions | undefined): readonly Clause[] {
  if (options == null) return NONE
  const { ttl, timestamp, ifExists, ifNotExists, onlyIf } = options
  const clauses: Clause[] = onlyIf === undefined ? [] : clausesOf('condition', 'onlyIf', onlyIf)
  if (onlyIf !== undefined && clauses.length === 0)
    throw new IllegalQuery('The option onlyIf names no column, and so would guard nothing. Name one, or leave it out.')
  if (ttl !== undefined) clauses.push({ kind: 'ttl', value: ttl })
  if (timestamp !== undefined) clauses.push({ kind: 'timestamp', value: timestamp })
  if (ifExists) clauses.push({ kind: 'ifExists' })
  if (ifNotExists) clauses.push({ kind: 'ifNotExists' })
  return clauses
}
