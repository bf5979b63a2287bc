import { existsSync } from 'node:fs'
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises'
import { basename, dirname, join, relative } from 'node:path'
import type { Context } from '../context.js'
import { explain, misuse } from '../failure.js'

/** A path as the user would type it. */
export const shown = ({ host }: Context, path: string): string => relative(host.cwd, path) || '.'

export const namesIn = async (folder: string): Promise<string[]> => (existsSync(folder) ? readdir(folder) : [])

const ENCODINGS: Readonly<Record<string, string>> = { fffe: 'utf-16le', feff: 'utf-16be' }

/** Reads UTF-8, or UTF-16 that has a byte-order mark. Any other encoding would have to be guessed. */
export async function readText(path: string): Promise<string> {
  const bytes = await readFile(path)
  const encoding = ENCODINGS[bytes.toString('hex', 0, 2)] ?? 'utf-8'
  const text = new TextDecoder(encoding).decode(bytes)
  const isWhole = encoding !== 'utf-8' || Buffer.from(bytes.toString()).equals(bytes)
  const fault = isWhole ? text.indexOf('\0') : text.indexOf('\ufffd')
  if (fault < 0) return text
  throw misuse(`Line ${text.slice(0, fault).split('\n').length} is not UTF-8 text. Save the file as UTF-8.`)
}

/** Writes all of the files, or none if one is in the way. */
export async function writeNew(context: Context, files: Readonly<Record<string, string>>): Promise<void> {
  const { force = false } = context.flags
  for (const path of Object.keys(files)) {
    const name = basename(path)
    // On macOS and Windows, names that differ only in case are one file.
    const rival = (await namesIn(dirname(path))).find((each) => each.toLowerCase() === name.toLowerCase())
    if (rival === undefined || (force && rival === name)) continue
    const wayOut = rival === name ? 'Pass --force to overwrite it.' : `Choose a name that differs by more than case.`
    throw misuse(`${shown(context, join(dirname(path), rival))} exists, so nothing was written. ${wayOut}`)
  }
  for (const [path, text] of Object.entries(files)) {
    try {
      await mkdir(dirname(path), { recursive: true })
      await writeFile(path, text, { flag: force ? 'w' : 'wx' })
    } catch (thrown) {
      throw new Error(`Can't write ${shown(context, path)}: ${explain(thrown)}`, { cause: thrown })
    }
    context.terminal.say(`Wrote ${shown(context, path)}`, 'good')
  }
}
