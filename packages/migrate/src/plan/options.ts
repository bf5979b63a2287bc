// Options are compared by what they mean, and only where the user stated them.
import type { OptionValue } from '@ringlet/schema/internal'
import { shortClass } from '../schema/blueprint.js'
import type { TableModel } from '../schema/model.js'
import type { Changes } from './changes.js'

type Settings = Readonly<Record<string, string>>

/** What the server leaves out of a map because it is the default. */
const IMPLIED: Settings = {
  enabled: 'true',
  case_sensitive: 'true',
  normalize: 'false',
  ascii: 'false',
  similarity_function: 'cosine',
  min_compress_ratio: '0',
}

function isSameSetting(stated: string, stored: string | undefined): boolean {
  if (stored === undefined) return false
  return (
    shortClass(stated).toLowerCase() === shortClass(stored).toLowerCase() ||
    (stated !== '' && Number(stated) === Number(stored))
  )
}

export const hasSettings = (stated: Settings, stored: Settings): boolean =>
  Object.entries(stated).every(([key, value]) => isSameSetting(value, stored[key] ?? IMPLIED[key]))

const holds = (stated: OptionValue, stored: OptionValue | undefined): boolean =>
  typeof stated === 'object' && typeof stored === 'object' ? hasSettings(stated, stored) : stated === stored

/** An ALTER replaces a whole map, so what was not stated is carried over, unless it belongs to another class or to none. */
function merged(stated: OptionValue, stored: OptionValue | undefined): OptionValue {
  if (typeof stated !== 'object' || typeof stored !== 'object') return stated
  const sameClass = stated.class === undefined || isSameSetting(stated.class, stored.class)
  const isOff = (settings: Settings): boolean =>
    settings.class === undefined && settings.enabled?.toLowerCase() === 'false'
  return sameClass && !isOff(stated) && !isOff(stored) ? { ...stored, ...stated } : stated
}

export function diffOptions(changes: Changes, wanted: TableModel, stored: TableModel): void {
  const differing = [...wanted.options].filter(([name, value]) => !holds(value, stored.options.get(name)))
  if (differing.length === 0) return
  const next = new Map(differing.map(([name, value]) => [name, merged(value, stored.options.get(name))]))
  const previous = new Map([...stored.options].filter(([name]) => next.has(name)))
  changes.add('tables', changes.ddl.alterOptions(wanted, next), changes.ddl.alterOptions(wanted, previous))
}
