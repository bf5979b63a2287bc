import { z } from 'zod'
import { Misfit } from '../errors.js'
import type { BucketUnit } from '../values/bucket.js'
import { SAME_KEYS, toStored } from '../values/stored.js'
import { randomUuid, timeuuid } from '../values/uuid.js'
import type { CqlType } from './cql-type.js'
import type { Auto, Bucket, Cql, Frozen } from './infer.js'
import type { Duration, ScalarKind } from './scalars.js'
import { tagOf, withTag, type Tag } from './tag.js'

/**
 * Makes schemas that have the methods of `base` and accept what the CQL type holds. zod's own first step would not
 * do: `z.number()` refuses the NaN that a double stores.
 */
function family<Base extends z.ZodType>(base: Base) {
  const inherited: z.core.$constructor<z.ZodType> = base._zod.constr as z.core.$constructor<z.ZodType>
  const Schema = z.core.$constructor<z.ZodType>('CqlValue', (schema, definition) => {
    inherited.init(schema, definition)
    const { accepts: kind, dimension = 0 } = tagOf(schema)
    const type = (kind === 'vector' ? { kind, dimension, element: { kind: 'float' } } : { kind }) as CqlType
    schema._zod.parse = (payload) => {
      try {
        payload.value = toStored(type, payload.value)
      } catch (thrown) {
        const { message, path } = payload.value == null ? new Misfit('is required') : Misfit.of(thrown)
        payload.issues.push({ code: 'custom', message, path, input: payload.value, params: { cql: kind } })
      }
      return payload
    }
  })
  // The mark that the cast adds has no run-time form other than the tag.
  return <Kind extends ScalarKind | 'vector'>(kind: Kind, tag?: Tag) =>
    new Schema(withTag(base, { ...tag, kind, accepts: kind }).def) as unknown as Base & Cql<Kind>
}

const string = family(z.string())
const number = family(z.number())
const bigint = family(z.bigint())
const boolean = family(z.boolean())
const date = family(z.date())
const duration = family(z.custom<Duration>())
const bytes = family(z.custom<Uint8Array>())
const numbers = family(z.array(z.number()))

/** zod keeps the last value of keys that parse alike, as two spellings of one uuid do, and drops the others. */
const WholeMap = z.core.$constructor<z.ZodMap>('CqlMap', (schema, definition) => {
  z.ZodMap.init(schema, definition)
  const parse = schema._zod.parse.bind(schema._zod)
  schema._zod.parse = (payload, context) => {
    const input: unknown = payload.value
    const result = parse(payload, context)
    if (result instanceof Promise || result.issues.length > 0) return result
    if (input instanceof Map && result.value instanceof Map && result.value.size < input.size) {
      result.issues.push({ code: 'custom', message: SAME_KEYS, input, params: { cql: 'map' } })
    }
    return result
  }
})

type AutoIf<Options> = Options extends { auto: true | 'update' } ? Auto : unknown

type Id<Kind extends string, Options> = z.ZodString & Cql<Kind> & AutoIf<Options>

type Timestamp<Options> = z.ZodDate & Cql<'timestamp'> & AutoIf<Options>

const id =
  <Kind extends 'uuid' | 'timeuuid'>(kind: Kind, auto: () => string) =>
  <const Options extends { readonly auto?: boolean } = { auto: false }>(
    options?: Options,
  ): Id<Kind, NoInfer<Options>> =>
    string(kind, options?.auto === true ? { auto } : {}) as Id<Kind, Options>

/** The CQL types, each a zod schema: checks, defaults and refinements work as usual. */
export const cql = {
  text: () => string('text'),
  ascii: () => string('ascii'),
  /** An IP address. IPv6 reads back in the form of RFC 5952. */
  inet: () => string('inet'),
  /** A uuid of any version, in lower case. With `auto`, an insert that has none gets a random one. */
  uuid: id('uuid', randomUuid),
  /** A version 1 uuid, which sorts by time. With `auto`, an insert that has none gets one for now. */
  timeuuid: id('timeuuid', () => timeuuid()),
  tinyint: () => number('tinyint'),
  smallint: () => number('smallint'),
  int: () => number('int'),
  /** A number that is rounded to 32 bits: 0.1 becomes 0.10000000149011612. */
  float: () => number('float'),
  double: () => number('double'),
  bigint: () => bigint('bigint'),
  varint: () => bigint('varint'),
  /** Changed only by `increment` and `decrement`. One that was never set reads `0n`. */
  counter: () => bigint('counter'),
  /** An exact number as text, with its scale kept: `'0.10'`, `'1E+3'`. */
  decimal: () => string('decimal'),
  boolean: () => boolean('boolean'),
  /** With `auto: true`, an insert that has none gets the present time. With `auto: 'update'`, so does each update. */
  timestamp: <const Options extends { readonly auto?: boolean | 'update' } = { auto: false }>(
    options?: Options,
  ): Timestamp<NoInfer<Options>> =>
    date(
      'timestamp',
      options?.auto ? { auto: () => new Date(), renewed: options.auto === 'update' } : {},
    ) as Timestamp<Options>,
  /** A day with no zone: `'2024-03-10'`. */
  date: () => string('date'),
  /** A time of day. It reads back with nine digits: `'13:45:10.123456789'`. */
  time: () => string('time'),
  duration: () => duration('duration'),
  blob: () => bytes('blob'),
  /** Exactly `dimension` floats. */
  vector: (dimension: number) => numbers('vector', { dimension }),
  /**
   * A part of the partition key that keeps a time series' partitions small: the start of the UTC hour, day, month or
   * year of the clustering column `source`. Writes and look-ups derive it, and a time range walks through it.
   */
  bucket: <Source extends string>(source: Source, unit: BucketUnit) =>
    date('timestamp', { bucket: { source, unit } }) as z.ZodDate & Cql<'timestamp'> & Bucket<Source>,

  list: <Element extends z.ZodType>(element: Element) => z.array(element),
  set: <Element extends z.ZodType>(element: Element) => z.set(element),
  map: <Key extends z.ZodType, Value extends z.ZodType>(key: Key, value: Value) =>
    new WholeMap(z.map(key, value).def) as z.ZodMap<Key, Value>,
  tuple: <Elements extends readonly [z.ZodType, ...z.ZodType[]]>(elements: Elements) => z.tuple(elements),
  /** A collection or user type that is stored as one value, and so can be a key or an element. */
  frozen: <S extends z.ZodType>(schema: S) => withTag(schema, { frozen: true }) as S & Frozen,
  /** A value of any JSON-safe schema, kept as text. */
  json: <S extends z.ZodType>(schema: S) => withTag(schema, { kind: 'json' }) as S & Cql<'json'>,
}
