import { z } from 'zod'
import { InvalidSchema } from '../errors.js'
import { snakeCase } from '../names.js'
import { holds, isCollection, isMultiCell, type CqlType, type Mapping, type Traits } from './cql-type.js'
import { checkJsonSafe } from './json-safe.js'
import type { ScalarKind } from './scalars.js'
import { definitionOf, isCodec, layersOf, tagOf } from './tag.js'

/** Within a frozen value, a tuple included, everything is frozen without saying so. */
type Context = 'frozen' | 'open'

const FORMATS: Readonly<Record<string, ScalarKind>> = {
  uuid: 'uuid',
  guid: 'uuid',
  int32: 'int',
  float32: 'float',
  float64: 'double',
  int64: 'bigint',
}

const WAYS_OUT: Readonly<Record<string, string>> = {
  number: 'Use cql.int(), cql.double() or another of the number types.',
  bigint: 'Use cql.bigint(), cql.varint() or cql.counter().',
  object: 'Use udt() for a user type, or cql.json() to keep it as text.',
  record: 'Use cql.map(), or cql.json() to keep it as text.',
}

/** Finds the CQL type of a zod schema. `where` names it in errors. */
export function resolve(schema: z.core.$ZodType, where: string, context: Context = 'open'): CqlType {
  if (!(schema instanceof z.ZodType)) {
    throw new InvalidSchema(`${where} is not a zod 4 schema. Use one such as cql.text(), with its parentheses.`)
  }
  const layers = layersOf(schema)
  const core = layers.find((layer) => tagOf(layer).kind !== undefined) ?? layers.at(-1) ?? schema
  const frozen = context === 'frozen' || layers.some((layer) => tagOf(layer).frozen)
  return { ...bareType(core, where, frozen), ...traitsOf(layers), schema }
}

function bareType(core: z.core.$ZodType, where: string, frozen: boolean): CqlType {
  const { kind, dimension = 0, udt } = tagOf(core)
  const definition = definitionOf(core)
  if (kind === 'json') {
    checkJsonSafe(core, where)
    return { kind }
  }
  if (kind === 'vector') {
    if (Number.isInteger(dimension) && dimension > 0) return { kind, dimension, element: { kind: 'float' } }
    throw new InvalidSchema(`${where} is a vector, whose dimension must be a whole number above 0.`)
  }
  if (kind !== undefined && kind !== 'udt') return { kind }

  if (definition.type === 'object' && udt !== undefined) {
    const fields = Object.entries(definition.shape).map(([field, schema]) => ({
      field,
      name: udt.names.get(field) ?? snakeCase(field),
      type: fieldType(schema, `${where}.${field}`, frozen),
    }))
    return { kind: 'udt', name: udt.name, fields, frozen }
  }
  switch (definition.type) {
    case 'array':
      return { kind: 'list', element: elementType(definition.element, where, frozen), frozen }
    case 'set':
      return { kind: 'set', element: sortedType(definition.valueType, where, frozen), frozen }
    case 'map': {
      const key = sortedType(definition.keyType, where, frozen)
      return { kind: 'map', key, value: elementType(definition.valueType, where, frozen), frozen }
    }
    case 'tuple':
      if (definition.items.length === 0 || definition.rest !== null) {
        throw new InvalidSchema(`${where} is a tuple, which needs a fixed number of elements. Use a list for the rest.`)
      }
      return { kind: 'tuple', elements: definition.items.map((item, i) => itemType(item, `${where}[${i}]`)) }
    default:
      return { kind: plainKind(core, where) }
  }
}

function plainKind(core: z.core.$ZodType, where: string): ScalarKind {
  const definition = definitionOf(core)
  const formatted = 'format' in definition ? FORMATS[String(definition.format)] : undefined
  if (formatted !== undefined) return formatted
  if (definition.type === 'string' || definition.type === 'template_literal') return 'text'
  if (definition.type === 'boolean') return 'boolean'
  if (definition.type === 'date') return 'timestamp'
  const isChoice = definition.type === 'enum' || definition.type === 'literal'
  if (isChoice && [...(core._zod.values ?? [])].every((value) => typeof value === 'string')) return 'text'
  const wayOut = WAYS_OUT[definition.type] ?? 'Use a cql type, or z.codec(cql.…(), yours, …) to store your own.'
  throw new InvalidSchema(`${where} is a zod ${definition.type}, which names no one CQL type. ${wayOut}`)
}

function partType(schema: z.core.$ZodType, where: string, frozen: boolean): CqlType {
  const type = resolve(schema, where, frozen ? 'frozen' : 'open')
  if (type.kind !== 'counter') return type
  throw new InvalidSchema(`${where} holds a counter, which can only be a column of its own. Use cql.bigint().`)
}

function itemType(schema: z.core.$ZodType, where: string): CqlType {
  const type = partType(schema, where, true)
  if (type.nullable !== true || layersOf(schema).some(({ _zod }) => _zod.def.type === 'nullable')) return type
  throw new InvalidSchema(`${where} is optional, but an empty part of a tuple reads as null. Use .nullable().`)
}

function fieldType(schema: z.core.$ZodType, where: string, frozen: boolean): CqlType {
  const type = partType(schema, where, frozen)
  if (!isMultiCell(type)) return type
  const what = isCollection(type) ? type.kind : 'user type'
  throw new InvalidSchema(
    `${where} holds a ${what} that is not frozen, as a nested one must be. Wrap it in cql.frozen().`,
  )
}

function elementType(schema: z.core.$ZodType, where: string, frozen: boolean): CqlType {
  const type = fieldType(schema, where, frozen)
  if (type.nullable !== true) return type
  throw new InvalidSchema(`${where} has nullable elements, but a collection can't hold null. Remove .nullable().`)
}

function sortedType(schema: z.core.$ZodType, where: string, frozen: boolean): CqlType {
  const type = elementType(schema, where, frozen)
  if (!holds(type, 'duration')) return type
  throw new InvalidSchema(`${where} sorts by a duration, which has no order. Use a list, or the values of a map.`)
}

function traitsOf(layers: readonly z.core.$ZodType[]): Traits {
  let traits: Traits = {}
  for (const layer of layers.toReversed()) {
    const definition = definitionOf(layer)
    if (definition.type === 'nullable') traits = { ...traits, nullable: true }
    // `.optional().default(…)` never gives null, so only a bare `.optional()` counts as nullable.
    else if (definition.type === 'optional' && isOutermostAbsence(layer, layers)) traits = { ...traits, nullable: true }
    else if (definition.type === 'default' || definition.type === 'prefault') {
      traits = { ...traits, defaultValue: () => z.parse(layers[0] ?? layer, undefined) }
    } else if (isCodec(definition)) traits = { ...traits, mapping: mappingOf(definition, traits.mapping) }
  }
  return traits
}

const isOutermostAbsence = (layer: z.core.$ZodType, layers: readonly z.core.$ZodType[]): boolean =>
  layers.find(({ _zod }) => ['optional', 'default', 'prefault', 'nonoptional'].includes(_zod.def.type)) === layer

/** Converts without running the stored side's checks and transforms, which belong to input alone. */
function mappingOf(codec: z.core.$ZodCodecDef, inner: Mapping | undefined): Mapping {
  const bare = z.codec(z.any(), codec.out, { decode: codec.transform, encode: codec.reverseTransform })
  return {
    encode: (own): unknown => (inner === undefined ? bare.encode(own) : inner.encode(bare.encode(own))),
    decode: (stored) => bare.decode(inner === undefined ? stored : inner.decode(stored)),
  }
}
