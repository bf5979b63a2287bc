import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, resolve } from 'node:path'

/** The error for a JDK or Maven that is not installed. Callers fall back on its `code`. */
export function toolMissing(message: string): Error {
  return Object.assign(new Error(message), { code: 'RINGLET_TOOL_MISSING' })
}

/** Every executable of that name on the PATH, in the PATH's order. */
export function findOnPath(name: string): string[] {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => folder !== '')
    .map((folder) => resolve(folder.replace(/^"(.*)"$/, '$1'), name))
    .filter(isExecutable)
}

export function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK)
    return statSync(file).isFile()
  } catch {
    return false
  }
}
