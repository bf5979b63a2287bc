import { createJiti } from 'jiti'
import { existsSync } from 'node:fs'
import { dirname, sep } from 'node:path'
import type { Context } from '../context.js'
import { explain, misuse, propertyOf } from '../failure.js'
import { shown } from './files.js'

export type Exports = Readonly<Record<string, unknown>>

/** Runs one of the project's modules, once however often it is asked for. */
export type Load = (path: string) => Promise<Exports>

/** The innermost line of the project's own code that the error passed through. */
function originOf(thrown: unknown, root: string): string | undefined {
  const frames = String(propertyOf(thrown, 'stack')).matchAll(/^\s+at (?:.*\(|async )?(.+:\d+):\d+\)?$/gm)
  return [...frames]
    .map(([, place = '']) => place)
    .find((place) => place.startsWith(root + sep) && !place.includes('node_modules', root.length))
}

export function loaderFor(context: Context, config: string): Load {
  return async (path) => {
    if (!existsSync(path)) {
      throw misuse(`${shown(context, path)} does not exist. Create it, or mend its path in ${shown(context, config)}.`)
    }
    try {
      // Its cache on disk may fall back to a folder that other users can write to.
      return await createJiti(config, { fsCache: false, tsconfigPaths: true }).import<Exports>(path)
    } catch (thrown) {
      const origin = originOf(thrown, dirname(config))
      const problem = explain(thrown).replace(
        /\nRequire stack:\n- (.*)[^]*/,
        (_, by: string) => `, which ${shown(context, by)} imports.`,
      )
      const where = origin === undefined ? '' : ` (${shown(context, origin)})`
      throw misuse(`Can't load ${shown(context, path)}${where}: ${problem}`, thrown)
    }
  }
}
