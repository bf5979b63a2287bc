// Where in a value each of zod's issues lies. zod gives no position within a set, and goes into a map by key, which is
// the user's data and so must stay out of errors. Here both go by position.
import type { z } from 'zod'
import type { Path } from '../errors.js'
import type { CqlType } from '../types/cql-type.js'
import { definitionOf, layersOf } from '../types/tag.js'
import { ownValue } from './stored.js'

type Issue = z.core.$ZodIssue

export interface Located {
  readonly issue: Issue
  readonly at: Path
}

export function locate(type: CqlType | undefined, value: unknown, issues: readonly Issue[], at: Path): Located[] {
  if (type?.kind === 'set' || type?.kind === 'map') {
    const within = withinEntries(type, value, at)
    return within.length > 0 ? within : issues.map((issue) => ({ issue, at }))
  }
  if (type?.kind === 'json')
    return issues.map((issue) => ({ issue, at: [...at, ...withinJson(type.schema, value, issue.path)] }))
  const byStep = new Map<PropertyKey | undefined, Issue[]>()
  for (const issue of issues) {
    const [step, ...path] = issue.path
    const group = byStep.get(step) ?? []
    group.push({ ...issue, path })
    byStep.set(step, group)
  }
  return [...byStep].flatMap(([step, group]) => {
    if (step === undefined || typeof step === 'symbol') return group.map((issue) => ({ issue, at }))
    const part = typeof value === 'object' && value !== null ? ownValue(value, String(step)) : undefined
    return locate(partAt(type, step), part, group, [...at, step])
  })
}

/** Checks each entry again, alone. Only a value that is already refused pays for it. */
function withinEntries(type: CqlType, value: unknown, at: Path): Located[] {
  const check = (part: CqlType, each: unknown, position: number): Located[] => {
    const issues = part.schema?.safeParse(each).error?.issues
    return issues === undefined ? [] : locate(part, each, issues, [...at, position])
  }
  if (type.kind === 'set' && value instanceof Set) {
    return [...(value as Set<unknown>)].flatMap((element, i) => check(type.element, element, i))
  }
  if (type.kind !== 'map' || !(value instanceof Map)) return []
  return [...(value as Map<unknown, unknown>)].flatMap(([k, v], i) => [
    ...check(type.key, k, i),
    ...check(type.value, v, i),
  ])
}

/** The name of a field of the schema is kept. Any other key, such as a record's, is the user's data. */
function withinJson(
  schema: z.core.$ZodType | undefined,
  value: unknown,
  [step, ...rest]: readonly PropertyKey[],
): Path {
  if (step === undefined || typeof step === 'symbol') return []
  const definition = schema && definitionOf(layersOf(schema).at(-1) ?? schema)
  const object = typeof value === 'object' && value !== null ? value : {}
  const field =
    definition?.type === 'object'
      ? (ownValue(definition.shape, String(step)) as z.core.$ZodType | undefined)
      : undefined
  const inner =
    definition?.type === 'array' ? definition.element : definition?.type === 'record' ? definition.valueType : field
  const isData = typeof step === 'string' && field === undefined && Object.hasOwn(object, step)
  return [isData ? Object.keys(object).indexOf(step) : step, ...withinJson(inner, ownValue(object, String(step)), rest)]
}

function partAt(type: CqlType | undefined, step: string | number): CqlType | undefined {
  if (type?.kind === 'udt') return type.fields.find(({ field }) => field === step)?.type
  if (type?.kind === 'tuple') return type.elements[Number(step)]
  return type !== undefined && 'element' in type ? type.element : undefined
}
