import type { Keyspace } from '@ringlet/keyspace'
import { listed } from '@ringlet/schema/internal'
import type { Context } from '../context.js'
import { misuse, propertyOf } from '../failure.js'
import { findConfig, settingsOf, type Settings } from './config.js'
import { shown } from './files.js'
import { loaderFor, type Exports, type Load } from './loader.js'

/** A keyspace that a command acts on. */
export interface Target extends Settings {
  readonly keyspace: Keyspace
  readonly load: Load
}

const isKeyspace = (value: unknown): value is Keyspace =>
  typeof value === 'object' &&
  typeof propertyOf(value, 'cql') === 'function' &&
  propertyOf(value, 'cluster') !== undefined

function keyspaceIn(context: Context, settings: Settings, exports: Exports): Keyspace {
  const file = shown(context, settings.module)
  const found = Object.entries(exports).filter((entry): entry is [string, Keyspace] => isKeyspace(entry[1]))
  for (const [, { cluster }] of found) context.clusters.add(cluster)
  if (found.length === 0) throw misuse(`${file} exports no keyspace. Export what keyspace() returns.`)

  const [only, ...others] = new Set(found.flatMap(([name, each]) => ((settings.export ?? name) === name ? [each] : [])))
  if (only !== undefined && others.length === 0) return only
  const problem = settings.export === undefined ? 'several keyspaces' : `no keyspace as ${settings.export}`
  throw misuse(
    `${file} exports ${problem}. In the config, set export to one of ${listed(found.map(([name]) => name))}.`,
  )
}

const namesOf = (targets: readonly Target[]): string => listed(targets.map(({ keyspace }) => keyspace.name))

/** The config's keyspaces, or the one that `--keyspace` names. */
export async function targetsOf(context: Context): Promise<Target[]> {
  const config = findConfig(context)
  const load = loaderFor(context, config)
  const all: Target[] = []
  for (const settings of settingsOf(context, config, (await load(config)).default)) {
    const keyspace = keyspaceIn(context, settings, await load(settings.module))
    if (all.some((other) => other.keyspace.name === keyspace.name)) {
      throw misuse(
        `${shown(context, config)} lists two keyspaces called ${keyspace.name}. Give each a config of its own.`,
      )
    }
    all.push({ ...settings, keyspace, load })
  }
  const wanted = context.flags.keyspace
  const chosen = all.filter(({ keyspace }) => (wanted ?? keyspace.name) === keyspace.name)
  if (chosen.length > 0) return chosen
  throw misuse(`${shown(context, config)} has no keyspace ${wanted ?? ''}. It has ${namesOf(all)}.`)
}

/** For a command that must not act on every keyspace just because none was named. */
export async function oneTarget(context: Context): Promise<Target> {
  const targets = await targetsOf(context)
  const [only, ...others] = targets
  if (only !== undefined && others.length === 0) return only
  throw misuse(`This command acts on one keyspace. Choose among ${namesOf(targets)} with --keyspace.`)
}

/** Acts on the targets in turn, and gives `--json` an object for each. */
export async function report<T extends Target, A extends object>(
  context: Context,
  targets: readonly T[],
  act: (target: T) => Promise<A> | A,
): Promise<A[]> {
  const results: A[] = []
  for (const target of targets) results.push({ keyspace: target.keyspace.name, ...(await act(target)) })
  context.terminal.json(results)
  return results
}
