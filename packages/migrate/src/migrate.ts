import type { Keyspace, Task } from '@ringlet/keyspace'
import { checkCount, SchemaConflict, type Call } from '@ringlet/keyspace/internal'
import { InvalidSchema, InvalidValue } from '@ringlet/schema'
import { DAY_MS } from '@ringlet/schema/internal'
import { schemaTask, type WaitOptions } from './sync.js'
import { Lease } from './versions/lease.js'
import { ensureLedger, entriesOf, ledgerOf, type Entry } from './versions/ledger.js'
import { checksumOf, migration, wasEdited, type Migration, type MigrationStep } from './versions/migration.js'
import { Runner, stepNamer } from './versions/runner.js'

export interface MigrationStatus {
  readonly name: string
  /**
   * `failed` is begun and not finished, which it also is while it runs; `reverting` likewise for a rollback. `outOfOrder`
   * is pending, but older than one that is applied. `missing` is on record, but not among the migrations given.
   */
  readonly state: 'applied' | 'pending' | 'failed' | 'reverting' | 'edited' | 'outOfOrder' | 'missing'
  readonly appliedAt: Date | null
}

/** A migration that was run, or would be, with the steps that it had left. A function is shown as `(code)`. */
export interface MigrationRun {
  readonly name: string
  readonly steps: string[]
}

interface RunOptions extends Omit<WaitOptions, 'timeout'> {
  /** Milliseconds for the whole call. With none, it waits for the lease and the migrations for up to a day. */
  readonly timeout?: number | undefined
  /** Only says what would be run. */
  readonly dryRun?: boolean | undefined
  /** Seconds for which a process that dies keeps others waiting; 20 by default, and at least 3. */
  readonly leaseSeconds?: number | undefined
  readonly onProgress?: ((message: string) => void) | undefined
}

export interface MigrateOptions extends RunOptions {
  /** Also runs migrations that are older than one that is applied, as after a merge. */
  readonly allowOutOfOrder?: boolean | undefined
  /** Records the present text of applied migrations that were edited. They are not run again. */
  readonly acceptEdits?: boolean | undefined
}

export interface RollbackOptions extends RunOptions {
  /** How many migrations to take back, the latest name first; 1 by default. */
  readonly count?: number | undefined
}

interface Standing extends MigrationStatus {
  readonly given: Migration | undefined
  readonly entry: Entry | undefined
}

function stateOf(given: Migration | undefined, entry: Entry | undefined, isOlder: boolean): MigrationStatus['state'] {
  if (given === undefined) return 'missing'
  if (entry === undefined) return isOlder ? 'outOfOrder' : 'pending'
  if (entry.state !== 'applied') return entry.state === 'running' ? 'failed' : 'reverting'
  return wasEdited(given, entry.checksum) ? 'edited' : 'applied'
}

async function standings(call: Call, keyspace: Keyspace, migrations: readonly Migration[]): Promise<Standing[]> {
  if (!(migrations instanceof Array))
    throw new InvalidValue(['migrations'], 'must be an array of what migration() gives')
  const given = new Map(migrations.map((each) => [each.name, migration(each.name, each)]))
  const repeated = migrations.find(({ name }, i) => migrations.findIndex((other) => other.name === name) < i)
  if (repeated !== undefined) throw new InvalidSchema(`Two migrations are called ${repeated.name}. Rename one.`)

  const entries = new Map((await entriesOf(call, keyspace)).map((entry) => [entry.name, entry]))
  const latest = [...entries.keys()].sort().at(-1) ?? ''
  return [...new Set([...given.keys(), ...entries.keys()])].sort().map((name) => {
    const [own, entry] = [given.get(name), entries.get(name)]
    return { name, state: stateOf(own, entry, name < latest), appliedAt: entry?.appliedAt ?? null, given: own, entry }
  })
}

/** Where each migration stands, in the order of their names. It changes nothing. */
export const migrationStatus = (
  keyspace: Keyspace,
  migrations: readonly Migration[],
  options?: WaitOptions,
): Task<MigrationStatus[]> =>
  schemaTask(keyspace, options, async (call) =>
    (await standings(call, keyspace, migrations)).map(({ name, state, appliedAt }) => ({ name, state, appliedAt })),
  )

interface Job {
  readonly migration: Migration
  readonly entry: Entry | undefined
  /** With none, only its checksum is recorded anew. */
  readonly steps: readonly MigrationStep[] | undefined
}

type Direction = 'running' | 'reverting'

function shown(jobs: readonly Job[], direction: Direction): MigrationRun[] {
  return jobs.flatMap(({ migration: { name }, entry, steps }) => {
    const [nameOf, done] = [stepNamer(), entry?.state === direction ? entry.done : []]
    const left = steps?.filter((step) => !done.includes(nameOf(step)))
    return left === undefined ? [] : { name, steps: left.map((step) => (typeof step === 'string' ? step : '(code)')) }
  })
}

/** Does what `choose` finds to do. It chooses again under the lease, since another process may have done it meanwhile. */
function underLease(
  keyspace: Keyspace,
  migrations: readonly Migration[],
  direction: Direction,
  options: RunOptions,
  choose: (all: Standing[]) => Job[],
): Task<MigrationRun[]> {
  const { dryRun, onProgress, leaseSeconds = 20, timeout = DAY_MS, signal } = options
  return schemaTask(keyspace, { timeout, signal }, async (call) => {
    if (!Number.isInteger(leaseSeconds) || leaseSeconds < 3 || leaseSeconds > 3600)
      throw new InvalidValue(['leaseSeconds'], 'must be a whole number from 3 to 3600')
    const foreseen = choose(await standings(call, keyspace, migrations))
    if (dryRun === true || foreseen.length === 0) return shown(foreseen, direction)

    await ensureLedger(call, keyspace)
    const lease = new Lease(ledgerOf(keyspace), leaseSeconds)
    try {
      await lease.acquire(call, () => onProgress?.(`Waiting for another process that is migrating ${keyspace.name}`))
      const jobs = choose(await standings(call, keyspace, migrations))
      for (const { migration: each, entry, steps } of jobs) {
        if (steps !== undefined) {
          onProgress?.(`${direction === 'running' ? 'Applying' : 'Rolling back'} ${each.name}`)
          await new Runner(call, keyspace, lease, each, direction, entry).run(steps)
        } else if (entry !== undefined) await lease.record({ ...entry, checksum: checksumOf(each) })
      }
      return shown(jobs, direction)
    } finally {
      await lease.release()
    }
  })
}

/**
 * Applies the migrations that are not applied yet, each once however many processes try at the same time. It creates a
 * missing keyspace. An edited or out-of-order migration is `SchemaConflict`, and then nothing is run.
 */
export const migrate = (
  keyspace: Keyspace,
  migrations: readonly Migration[],
  options: MigrateOptions = {},
): Task<MigrationRun[]> =>
  underLease(keyspace, migrations, 'running', options, (all) => {
    const conflicts = all.flatMap(({ name, state }) => {
      if (state === 'edited' && options.acceptEdits !== true) {
        return `${name} was edited after it was applied. Restore it and write a new migration, or keep the edit with acceptEdits.`
      }
      if (state === 'outOfOrder' && options.allowOutOfOrder !== true) {
        return `${name} is older than a migration that is applied. Give it a later name, or run it with allowOutOfOrder.`
      }
      return state === 'reverting' ? `${name} is partly rolled back. Finish that with rollback.` : []
    })
    if (conflicts.length > 0) throw new SchemaConflict(conflicts)
    return all.flatMap(({ state, given, entry }) =>
      given === undefined || state === 'applied'
        ? []
        : { migration: given, entry, steps: state === 'edited' ? undefined : given.up },
    )
  })

/** Takes back the latest migration, or the latest `count`, by their `down`. If one has none, nothing is run. */
export const rollback = (
  keyspace: Keyspace,
  migrations: readonly Migration[],
  options: RollbackOptions = {},
): Task<MigrationRun[]> =>
  underLease(keyspace, migrations, 'reverting', options, (all) => {
    const latest = all
      .filter(({ entry }) => entry !== undefined)
      .slice(-checkCount('count', options.count ?? 1))
      .reverse()
    const conflicts = latest.flatMap(({ name, given }) => {
      if (given === undefined) return `${name} is applied, but is not among the migrations. Restore it to roll it back.`
      return given.down === undefined ? `${name} has no down. Give it one, or undo it with a new migration.` : []
    })
    if (conflicts.length > 0) throw new SchemaConflict(conflicts)
    return latest.flatMap(({ given, entry }) =>
      given === undefined ? [] : { migration: given, entry, steps: given.down },
    )
  })
