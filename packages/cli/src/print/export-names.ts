import { camelCase } from '@ringlet/migrate/internal'

// What the module imports, and the globals that a compiler's output or the importing file would miss.
const TAKEN = `Row Array BigInt Boolean Buffer Date Error Function Infinity Map Math Number Object Promise Proxy Record
  Reflect Set String Symbol Uint8Array WeakMap`.split(/\s+/)

/** Gives out names that differ by more than case. None is a reserved word, since those begin in lower case. */
export function exportNamer(): (stored: string) => string {
  const used = new Set(TAKEN.map((name) => name.toLowerCase()))
  return (stored) => {
    const wanted = camelCase(stored).replace(/^./, (first) => first.toUpperCase())
    let name = wanted
    for (let n = 2; used.has(name.toLowerCase()); n++) name = `${wanted}${n}`
    used.add(name.toLowerCase())
    return name
  }
}
