import { readFile } from 'node:fs/promises'
import { stripVTControlCharacters } from 'node:util'

/** A program that has not started yet has an empty log. */
export function readLog(file: string): Promise<string> {
  return readFile(file, 'utf8').catch(() => '')
}

/** The last lines, set out for an error message. Stack frames are left out, as they would crowd out the cause. */
export function describeLogEnd(log: string): string {
  const lines = stripVTControlCharacters(log)
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '' && !/^\s+(at |\.\.\. \d+ )/.test(line))
    .slice(-20)
    .map((line) => `    ${line.length > 500 ? `${line.slice(0, 500)}…` : line}`)
  return lines.length === 0 ? '  Its log is empty.' : ['  Its log ends:', ...lines].join('\n')
}
