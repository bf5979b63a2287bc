import { migration, type Migration } from '@ringlet/migrate'
import { join, parse } from 'node:path'
import type { Context } from '../context.js'
import { explain, misuse, propertyOf } from '../failure.js'
import { namesIn, readText, shown } from './files.js'
import type { Exports } from './loader.js'
import type { Target } from './targets.js'

const IS_MIGRATION = /\.(cql|[cm]?[jt]s)$/i
const IS_IGNORED = /^[._]|\.d\.[cm]?ts$|\.map$|~$/

/** The path of each migration by its name, in order. */
export async function migrationFiles(context: Context, { migrations: folder }: Target): Promise<Map<string, string>> {
  const files = new Map<string, string>()
  for (const file of (await namesIn(folder)).filter((each) => !IS_IGNORED.test(each)).sort()) {
    const [path, { name }] = [join(folder, file), parse(file)]
    if (IS_MIGRATION.test(file)) {
      const rival = files.get(name)
      if (rival !== undefined)
        throw misuse(`${shown(context, rival)} and ${shown(context, path)} are both the migration ${name}. Keep one.`)
      files.set(name, path)
    } else if (/^\d/.test(file)) {
      // To pass over it in silence would leave the schema a step short.
      throw misuse(
        `${shown(context, path)} is named like a migration, but is not a .cql, .ts or .js file. Rename or move it.`,
      )
    }
  }
  return files
}

function fromModule(name: string, exports: Exports, text: string): Migration {
  const steps = exports.default ?? exports
  const [up, down] = [propertyOf(steps, 'up'), propertyOf(steps, 'down')]
  if (up === undefined) throw misuse('It exports no up. Export up, and down if it can be undone.')
  // What the steps are is for migration() to check.
  return migration(name, { up, down, source: text } as never)
}

export async function loadMigrations(context: Context, target: Target): Promise<Migration[]> {
  const migrations: Migration[] = []
  for (const [name, path] of await migrationFiles(context, target)) {
    const exports = /\.cql$/i.test(path) ? undefined : await target.load(path)
    try {
      const text = await readText(path)
      migrations.push(exports === undefined ? migration(name, text) : fromModule(name, exports, text))
    } catch (thrown) {
      throw misuse(`${shown(context, path)}: ${explain(thrown)}`, thrown)
    }
  }
  return migrations
}
