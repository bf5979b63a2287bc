// Most columns ask nothing of a value beyond its CQL type. A value that fits such a column need not pass through zod.
import { partsOf, typesWithin, type CqlType } from '../types/cql-type.js'
import { scalars, type ScalarKind } from '../types/scalars.js'
import { layersOf, tagOf } from '../types/tag.js'
import { toStored } from './stored.js'

/** Whether a codec stands anywhere between the user's value and the stored one. */
export const hasCodec = (type: CqlType): boolean => typesWithin(type).some((part) => part.mapping !== undefined)

function addsNothing(type: CqlType): boolean {
  const layers = type.schema === undefined ? [] : layersOf(type.schema)
  const core = layers.pop()
  const isBare =
    type.kind === 'list' || type.kind === 'set'
      ? partsOf(type).every(addsNothing)
      : core !== undefined && tagOf(core).accepts === type.kind
  return (
    isBare &&
    layers.every(({ _zod }) => ['nullable', 'optional', 'default'].includes(_zod.def.type)) &&
    [...layers, core].every((layer) => (layer?._zod.def.checks?.length ?? 0) === 0)
  )
}

/** Checks a value that is not null, if the type's schema adds nothing. It gives `undefined` where the full check must decide. */
export function shortcutFor(type: CqlType): (value: unknown) => unknown {
  if (!addsNothing(type)) return () => undefined
  if (type.kind in scalars) return scalars[type.kind as ScalarKind].fit
  return (value) => {
    try {
      return toStored(type, value)
    } catch {
      return undefined
    }
  }
}
