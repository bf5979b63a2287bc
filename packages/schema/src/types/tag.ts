import { z } from 'zod'
import type { BucketUnit } from '../values/bucket.js'
import type { ScalarKind } from './scalars.js'

/** What a `cql.*` schema knows beyond zod. */
export interface Tag {
  readonly kind?: ScalarKind | 'vector' | 'json' | 'udt'
  /** The type whose values the schema accepts. It differs from `kind` in `cql.json(cql.int())`. */
  readonly accepts?: ScalarKind | 'vector'
  readonly frozen?: true
  readonly dimension?: number
  readonly udt?: { readonly name: string; readonly names: ReadonlyMap<string, string> }
  /** Makes a value for an insert that has none. */
  readonly auto?: () => unknown
  readonly renewed?: boolean
  readonly bucket?: { readonly source: string; readonly unit: BucketUnit }
}

// The tag lives in the schema's definition, because that is what zod copies when a check such as `.min()` is added.
type TaggedDefinition = z.core.$ZodTypeDef & { readonly cql?: Tag }

export const tagOf = (schema: z.core.$ZodType): Tag => (schema._zod.def as TaggedDefinition).cql ?? {}

export function withTag<S extends z.ZodType>(schema: S, tag: Tag): S {
  // What is no schema is left for the table to refuse, which can name the column.
  if (!((schema as unknown) instanceof z.ZodType)) return schema
  // Descriptors, not values: a default is a getter that must run anew for each row.
  const definition = Object.defineProperties({}, Object.getOwnPropertyDescriptors(schema._zod.def)) as S['def']
  return schema.clone(Object.assign(definition, { cql: { ...tagOf(schema), ...tag } }))
}

/** zod's definition of a schema, as a union that `type` narrows. */
export const definitionOf = (schema: z.core.$ZodType): z.core.$ZodTypes['_zod']['def'] =>
  (schema as z.core.$ZodTypes)._zod.def

/** The schema, then each one that it wraps, such as `.nullable()` and `.default()` do. */
export function layersOf(schema: z.core.$ZodType): z.core.$ZodType[] {
  const definition = definitionOf(schema)
  if ('innerType' in definition) return [schema, ...layersOf(definition.innerType)]
  if (definition.type !== 'pipe') return [schema]
  if (isCodec(definition)) return [schema, ...layersOf(definition.in)]

  // A one-way pipe keeps the type, so either side may name it. A side that says `cql.…` is the more exact.
  const [before, after] = [layersOf(definition.in), layersOf(definition.out)]
  const isTagged = before.some((layer) => tagOf(layer).kind !== undefined)
  return [schema, ...(isTagged || after.at(-1)?._zod.def.type === 'transform' ? before : after)]
}

export const isCodec = (definition: z.core.$ZodTypeDef): definition is z.core.$ZodCodecDef =>
  'reverseTransform' in definition && definition.reverseTransform !== undefined
