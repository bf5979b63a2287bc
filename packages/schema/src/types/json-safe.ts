import type { z } from 'zod'
import { InvalidSchema } from '../errors.js'
import { definitionOf, isCodec, tagOf } from './tag.js'

const UNSAFE = new Set(['bigint', 'date', 'set', 'map', 'symbol', 'nan', 'file', 'promise', 'function'])

function innerSchemas(schema: z.core.$ZodType): readonly z.core.$ZodType[] {
  const definition = definitionOf(schema)
  switch (definition.type) {
    case 'object':
      return [...Object.values(definition.shape), ...(definition.catchall ? [definition.catchall] : [])]
    case 'array':
      return [definition.element]
    case 'tuple':
      return [...definition.items, ...(definition.rest ? [definition.rest] : [])]
    case 'record':
      return [definition.valueType]
    case 'union':
      return definition.options
    case 'intersection':
      return [definition.left, definition.right]
    case 'pipe':
      return [definition.out]
    default:
      // What `z.lazy`, `z.any` and transforms give is unknown here, and is checked in each value instead.
      return 'innerType' in definition ? [definition.innerType] : []
  }
}

/** Refuses a `cql.json` schema whose values JSON would change. */
export function checkJsonSafe(schema: z.core.$ZodType, where: string): void {
  const schemas = new Set([schema])
  for (const each of schemas) {
    const { def } = each._zod
    const { accepts: kind } = tagOf(each)
    const what = isCodec(def)
      ? 'codec'
      : kind === 'blob' || kind === 'duration'
        ? kind
        : UNSAFE.has(def.type) && def.type
    if (what !== false) {
      throw new InvalidSchema(
        `${where} is JSON, which can't keep a ${what}. Use a string or number there, or make it a udt().`,
      )
    }
    innerSchemas(each).forEach((inner) => schemas.add(inner))
  }
}
