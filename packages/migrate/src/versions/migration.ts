import type { Keyspace } from '@ringlet/keyspace'
import { tokensOf } from '@ringlet/keyspace/internal'
import { InvalidSchema } from '@ringlet/schema'
import type { TaskEither } from 'fp-ts/lib/TaskEither.js'
import { createHash } from 'node:crypto'
import { normalised, parseScript, statementsOf } from './script.js'

/** CQL, in which a table needs no keyspace, or a function that gives a task or a promise. */
export type MigrationStep = string | ((keyspace: Keyspace) => TaskEither<unknown, unknown> | Promise<unknown>)

type Steps = MigrationStep | readonly MigrationStep[]

export interface MigrationDefinition {
  readonly up: Steps
  readonly down?: Steps | undefined
  /** The text of the migration's file. It then gives the checksum, which the text of a compiled function can't do stably. */
  readonly source?: string | undefined
}

export interface Migration extends MigrationDefinition {
  readonly name: string
  readonly up: readonly MigrationStep[]
  readonly down: readonly MigrationStep[] | undefined
}

const MAX_NAME_LENGTH = 200

function stepsOf(name: string, part: string, steps: unknown): readonly MigrationStep[] {
  const flattened = [steps].flat().flatMap((step): MigrationStep[] => {
    if (typeof step === 'function') return [step as MigrationStep]
    if (typeof step === 'string') return statementsOf(name, step)
    throw new InvalidSchema(`The ${part} of the migration ${name} must be CQL, a function, or an array of those.`)
  })
  return Object.freeze(flattened)
}

/**
 * Defines a migration, from its steps or from the text of a .cql file. Migrations run in the order of their names.
 *
 * @example
 * migration('20260101120000_add_summary', { up: 'ALTER TABLE posts ADD summary text', down: 'ALTER TABLE posts DROP summary' })
 */
export function migration(name: string, definition: MigrationDefinition | string): Migration {
  if (typeof name !== 'string' || !/^[\p{L}\d][\p{L}\d_. -]*$/u.test(name) || name.length > MAX_NAME_LENGTH) {
    throw new InvalidSchema(
      `${JSON.stringify(name)} can't name a migration. Use a time and some words, such as 20260101120000_add_posts.`,
    )
  }
  const { up, down, source }: Partial<MigrationDefinition> =
    typeof definition === 'string' ? parseScript(name, definition) : { ...definition }
  return Object.freeze({
    name,
    up: stepsOf(name, 'up', up),
    down: down === undefined ? undefined : stepsOf(name, 'down', down),
    source,
  })
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32)

/** It is the same whatever the spaces and comments of CQL, and the spaces of code. */
export const fingerprintOf = (step: MigrationStep): string =>
  digest(
    typeof step === 'string'
      ? JSON.stringify(tokensOf(step).map(({ text }) => text))
      : String(step).replace(/\s+/g, ''),
  )

/** Its first word says what it was taken of. Only checksums of one kind can be compared. */
export function checksumOf({ up, source }: Migration): string {
  const steps = digest(up.map(fingerprintOf).join())
  if (up.every((step) => typeof step === 'string')) return `cql:${steps}`
  return source === undefined ? `code:${steps}` : `file:${digest(normalised(source).replace(/\s+/g, ''))}`
}

export function wasEdited(current: Migration, recorded: string): boolean {
  const checksum = checksumOf(current)
  const kinds = [checksum, recorded]
    .map((each) => each.split(':')[0])
    .sort()
    .join()
  return checksum !== recorded && kinds !== 'code,file'
}
