// The type-level twin of resolve.ts: what the compiler knows of a column from its schema.
import type { z } from 'zod'

/** Marks a zod schema with its CQL type. It exists only in the types. */
export interface Cql<Kind extends string> {
  readonly '~cql': Kind
}
export interface Frozen {
  readonly '~frozen': true
}
export interface Auto {
  readonly '~auto': true
}

export interface Bucket<Source extends string = string> {
  readonly '~bucket': Source
}
/** A column in the key of a view or copy, which has no row where the column is null. */
export interface Present {
  readonly '~present': true
}

export type Columns = Readonly<Record<string, z.ZodType>>

/** Shows an object type as its properties, so that a hover reads well. */
export type Plain<T> = { [K in keyof T]: T[K] } & {}

interface Defined<D> {
  readonly _zod: { readonly def: D }
}

/** The schema that this one wraps, if any. */
type Wrapped<S> =
  S extends Defined<{ innerType: infer Inner }>
    ? Inner
    : S extends Defined<{ in: infer In; out: infer Out }>
      ? S extends Defined<{ reverseTransform: unknown }>
        ? In
        : Out extends Defined<{ type: 'transform' }>
          ? In
          : [Extract<Layers<In>, Cql<string>>] extends [never]
            ? Out
            : In
      : never

export type Layers<S> = S extends unknown ? S | Layers<Wrapped<S>> : never

type Has<S, Mark> = [Extract<Layers<S>, Mark>] extends [never] ? false : true

/** The schema that names the type: the outermost with a tag, or else the innermost. */
type Core<S> = S extends Cql<string> ? S : [Wrapped<S>] extends [never] ? S : Core<Wrapped<S>>

interface PlainKinds {
  string: 'text'
  enum: 'text'
  literal: 'text'
  template_literal: 'text'
  boolean: 'boolean'
  date: 'timestamp'
  // zod's types don't tell `z.int32()` from `z.float64()`.
  number: 'int' | 'double'
  bigint: 'bigint'
  array: 'list'
  set: 'set'
  map: 'map'
  tuple: 'tuple'
}

type CoreKind<S> =
  S extends Cql<infer Kind>
    ? Kind
    : S extends Defined<{ format: 'uuid' | 'guid' }>
      ? 'uuid'
      : S extends Defined<{ type: infer Type extends keyof PlainKinds }>
        ? PlainKinds[Type]
        : string

type Freeze<Kind> = Kind extends 'list' | 'set' | 'map' | 'udt' ? `frozen ${Kind}` : Kind

/** `'text'`, `'set'`, `'frozen map'` and so on. */
export type KindOf<S> = Has<S, Frozen> extends true ? Freeze<CoreKind<Core<S>>> : CoreKind<Core<S>>

type PartsOf<S> =
  S extends Cql<'json'>
    ? never
    : S extends Defined<infer D>
      ? D extends { element: infer Element }
        ? Element
        : D extends { valueType: infer Value; keyType?: infer Key }
          ? Value | (unknown extends Key ? never : Key)
          : D extends { items: readonly (infer Item)[] }
            ? Item
            : D extends { shape: infer Shape }
              ? Shape[keyof Shape]
              : never
      : never

/** Every kind within a schema, its own included. */
export type KindsWithin<S> = S extends unknown ? CoreKind<Core<S>> | KindsWithin<PartsOf<Core<S>>> : never

type OrNull<V> = undefined extends V ? Exclude<V, undefined> | null : V
type NeverNull = 'list' | 'set' | 'map' | 'counter'

/** What a read gives for a column. */
export type ColumnValue<S> = S extends Present
  ? NonNullable<z.output<S>>
  : KindOf<S> extends NeverNull
    ? NonNullable<z.output<S>>
    : OrNull<z.output<S>>

/** What a read gives for a user type, in which collections are frozen and so may be null. */
export type FieldValues<F> = { readonly [K in keyof F]: OrNull<z.output<F[K]>> } & {}

type Defaulted = Defined<{ type: 'default' | 'prefault' }>

/** Whether a null may be written, since a read has something to give for it. */
export type IsClearable<S> =
  KindOf<S> extends NeverNull ? true : null extends OrNull<z.output<S>> ? true : Has<S, Defaulted>

type IsOptional<S> = IsClearable<S> extends true ? true : Has<S, Auto | Bucket>

type CoreInput<S, Whole> =
  S extends Cql<infer Kind>
    ? Kind extends 'udt'
      ? S extends Defined<{ shape: infer Shape }>
        ? Inputs<Shape>
        : never
      : Kind extends 'vector'
        ? readonly number[]
        : Whole
    : S extends Defined<infer D>
      ? D extends { element: infer Element }
        ? readonly InputValue<Element>[]
        : D extends { keyType: infer Key; valueType: infer Value }
          ? ReadonlyMap<InputValue<Key>, InputValue<Value>>
          : D extends { valueType: infer Value }
            ? ReadonlySet<InputValue<Value>>
            : D extends { items: infer Items }
              ? { readonly [I in keyof Items]: InputValue<Items[I]> | Extract<z.output<Items[I]>, null> }
              : Whole
      : never

/** What a write takes for a column: as a read gives it, but a user type may leave out what is optional. */
export type InputValue<S> =
  Has<S, Defined<{ reverseTransform: unknown }>> extends true
    ? NonNullable<z.output<S>>
    : CoreInput<Core<S>, NonNullable<z.output<S>>>

type OptionalKeys<C> = { [K in keyof C]: IsOptional<C[K]> extends true ? K : never }[keyof C]

export type Inputs<C, Filled = never, Optional extends keyof C = OptionalKeys<C> | Extract<Filled, keyof C>> = Plain<
  { readonly [K in Exclude<keyof C, Optional>]: InputValue<C[K]> } & {
    readonly [K in Optional]?: InputValue<C[K]> | (IsClearable<C[K]> extends true ? null : never) | undefined
  }
>
