import type { z } from 'zod'
import { quote } from '../names.js'
import type { ScalarKind } from './scalars.js'

/** How a `z.codec` turns the stored value into the user's own, and back. */
export interface Mapping {
  readonly encode: (own: unknown) => unknown
  readonly decode: (stored: unknown) => unknown
}

/** What a zod schema adds to the bare CQL type, at any depth. */
export interface Traits {
  /** Checks input. A type that the server described has none. */
  readonly schema?: z.ZodType
  readonly nullable?: boolean
  readonly defaultValue?: () => unknown
  readonly mapping?: Mapping
}

export interface Field {
  readonly field: string
  readonly name: string
  readonly type: CqlType
}

export type ScalarType = Traits & { readonly kind: ScalarKind }
export type SequenceType = Traits & {
  readonly kind: 'list' | 'set'
  readonly element: CqlType
  readonly frozen: boolean
}
export type MapType = Traits & {
  readonly kind: 'map'
  readonly key: CqlType
  readonly value: CqlType
  readonly frozen: boolean
}
export type TupleType = Traits & { readonly kind: 'tuple'; readonly elements: readonly CqlType[] }
export type UdtType = Traits & {
  readonly kind: 'udt'
  readonly name: string
  readonly fields: readonly Field[]
  readonly frozen: boolean
}
export type VectorType = Traits & { readonly kind: 'vector'; readonly element: CqlType; readonly dimension: number }
export type JsonType = Traits & { readonly kind: 'json' }

/** A column's type as plain data: the one description that validation, rules, codecs and DDL all read. */
export type CqlType = ScalarType | SequenceType | MapType | TupleType | UdtType | VectorType | JsonType

export const isCollection = (type: CqlType): type is SequenceType | MapType =>
  type.kind === 'list' || type.kind === 'set' || type.kind === 'map'

/** Whether each element or field is a cell of its own, which can be written alone. */
export const isMultiCell = (type: CqlType): boolean => 'frozen' in type && !type.frozen

export function partsOf(type: CqlType): readonly CqlType[] {
  if ('element' in type) return [type.element]
  if (type.kind === 'map') return [type.key, type.value]
  if (type.kind === 'udt') return type.fields.map((field) => field.type)
  return type.kind === 'tuple' ? type.elements : []
}

/** The type and all within it, innermost first. */
export const typesWithin = (type: CqlType): CqlType[] => [...partsOf(type).flatMap(typesWithin), type]

export const holds = (type: CqlType, kind: CqlType['kind']): boolean =>
  typesWithin(type).some((part) => part.kind === kind)

/** The type as CQL spells it. */
export function typeName(type: CqlType): string {
  const inner = partsOf(type).map(typeName).join(', ')
  switch (type.kind) {
    case 'list':
    case 'set':
    case 'map':
    case 'udt': {
      const name = type.kind === 'udt' ? quote(type.name) : `${type.kind}<${inner}>`
      return type.frozen ? `frozen<${name}>` : name
    }
    case 'tuple':
      return `frozen<tuple<${inner}>>`
    case 'vector':
      return `vector<${inner}, ${type.dimension}>`
    case 'json':
      return 'text'
    default:
      return type.kind
  }
}

/** Makes what a read gives when nothing is stored. A type with no such value is required. */
export function whenAbsent(type: CqlType): (() => unknown) | undefined {
  const own = (stored: unknown): unknown => (type.mapping === undefined ? stored : type.mapping.decode(stored))
  if (type.kind === 'counter') return () => own(0n)
  if (isCollection(type) && !type.frozen) {
    return () => own(type.kind === 'list' ? [] : type.kind === 'set' ? new Set() : new Map())
  }
  return type.nullable === true ? () => null : type.defaultValue
}
