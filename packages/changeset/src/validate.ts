import { isOperator } from '@ringlet/query/internal'
import type { FieldError } from '@ringlet/schema'
import { compareDecimals, ownValue, parseDecimal, required } from '@ringlet/schema/internal'
import { castValue } from './cast/cast.js'
import { paramAt } from './cast/params.js'
import { guarded } from './cast/read-value.js'
import {
  fieldOf,
  withErrors,
  workingsOf,
  type AnyChangeset,
  type FieldName,
  type Knowing,
  type Values,
} from './changeset.js'
import { addedBy, canGrow, canShrink, type Terms } from './edits.js'
import { isSame, type Field } from './fields.js'
import { valueOf } from './read.js'

interface Worded {
  /** Replaces the default message. */
  readonly message?: string
}

type Finding = Pick<FieldError, 'code' | 'message'> & { readonly meta?: FieldError['meta'] }

/** The fields whose values are of a type. */
type Holding<C extends AnyChangeset, V> = {
  [K in FieldName<C>]: NonNullable<Values<C>[K]> extends V ? K : never
}[FieldName<C>]

const errorsOn = (name: string, findings: readonly Finding[], message?: string): FieldError[] =>
  findings.map((finding) => ({ path: [name], meta: {}, ...finding, message: message ?? finding.message }))

const UNKNOWN: Finding = {
  code: 'unknown_value',
  message:
    "can't be validated, since an operator changes it and its value is not known. Give changeset() the loaded row, or validate before the operator",
}

/**
 * Judges a field's new value. Like every validation but `validateRequired`, it passes over null and what is unchanged.
 * With operators on a value that is not known, `judgeEdits` decides from them alone, or gives nothing if it can't.
 */
const validation =
  (
    name: string,
    { message }: Worded,
    judge: (value: never, field: Field) => readonly Finding[],
    judgeEdits?: (terms: Terms, field: Field) => readonly Finding[] | undefined,
  ) =>
  (base: AnyChangeset): never => {
    const [field, value, change] = [fieldOf(base, name), valueOf(base, name), ownValue(base.changes, name)]
    if (value === undefined && isOperator(change)) {
      const findings = judgeEdits?.(change.terms, field)
      return withErrors(base, findings === undefined ? errorsOn(name, [UNKNOWN]) : errorsOn(name, findings, message))
    }
    const isNew = value != null && change !== undefined
    return withErrors(base, isNew ? errorsOn(name, judge(value as never, field), message) : [])
  }

const finding = (holds: boolean, code: string, message: string, meta: FieldError['meta'] = {}): Finding[] =>
  holds ? [] : [{ code, message, meta }]

/** Asks that each field have a value, new or in the data, that is neither null nor blank text. */
export const validateRequired =
  <C extends AnyChangeset, K extends FieldName<C>>(fields: readonly K[], { message }: Worded = {}) =>
  (base: C): Knowing<C, K> => {
    const missing = fields.filter((name) => {
      const value = ownValue(base.changes, name) === null ? null : valueOf(base, name)
      const isBlank = value == null || (typeof value === 'string' && value.trim() === '')
      return isBlank && !base.errors.some(({ path }) => path[0] === name)
    })
    return withErrors(
      base,
      missing.flatMap((name) =>
        isOperator(ownValue(base.changes, name))
          ? errorsOn(name, [UNKNOWN])
          : errorsOn(name, [required([name])], message),
      ),
    )
  }

interface Lengths extends Worded {
  readonly min?: number
  readonly max?: number
  readonly is?: number
}

type Sized = string | { readonly length: number } | { readonly size: number }

function lengthFindings(value: Sized, { min, max, is }: Lengths): Finding[] {
  const length = typeof value === 'string' ? Array.from(value).length : 'size' in value ? value.size : value.length
  const unit = typeof value === 'string' ? 'character' : value instanceof Uint8Array ? 'byte' : 'item'
  const units = (count = 0): string => `${count} ${unit}${count === 1 ? '' : 's'}`
  return [
    ...finding(length === (is ?? length), 'wrong_length', `must have exactly ${units(is)}`, { length: is, unit }),
    ...finding(length >= (min ?? 0), 'too_short', `must have at least ${units(min)}`, { minimum: min, unit }),
    ...finding(length <= (max ?? length), 'too_long', `must have at most ${units(max)}`, { maximum: max, unit }),
  ]
}

/**
 * Bounds the length of text (in code points), of bytes or of a collection. An operator that could take a collection
 * past a bound needs the collection in the data.
 */
export const validateLength = <C extends AnyChangeset>(field: Holding<C, Sized>, lengths: Lengths): ((base: C) => C) =>
  validation(
    field,
    lengths,
    (value: Sized) => lengthFindings(value, lengths),
    (terms, spec) => {
      const added = addedBy(spec, terms)
      const [least, most] = [lengths.is ?? lengths.min ?? 0, lengths.is ?? lengths.max ?? Infinity]
      if (added.length > most) return lengthFindings(added, lengths)
      return (canGrow(terms) && most < Infinity) || (canShrink(terms) && added.length < least) ? undefined : []
    },
  )

/** Asks that text match a pattern. */
export const validateFormat = <C extends AnyChangeset>(
  field: Holding<C, string>,
  pattern: RegExp,
  worded: Worded = {},
): ((base: C) => C) =>
  // `search` ignores the position that a global pattern keeps between uses.
  validation(field, worded, (value: string) =>
    finding(value.search(pattern) >= 0, 'invalid_format', 'has an invalid format', { pattern: pattern.source }),
  )

type Numeric = number | bigint | string

const COMPARISONS = {
  greaterThan: (order: number) => order > 0,
  greaterThanOrEqualTo: (order: number) => order >= 0,
  lessThan: (order: number) => order < 0,
  lessThanOrEqualTo: (order: number) => order <= 0,
  equalTo: (order: number) => order === 0,
  notEqualTo: (order: number) => order !== 0,
}

function compare(a: Numeric, b: Numeric): number {
  const [left, right] = [parseDecimal(String(a)), parseDecimal(String(b))]
  if (left !== undefined && right !== undefined) return compareDecimals(left, right)
  return Number(a) === Number(b) ? 0 : Number(a) - Number(b)
}

/** Compares a number, a bigint or a decimal, exactly. */
export const validateNumber = <C extends AnyChangeset>(
  field: Holding<C, Numeric>,
  bounds: Worded & { readonly [K in keyof typeof COMPARISONS]?: Numeric },
): ((base: C) => C) =>
  validation(field, bounds, (value: Numeric) =>
    Object.entries(COMPARISONS).flatMap(([name, holds]) => {
      const bound = ownValue(bounds, name) as Numeric | undefined
      if (bound === undefined) return []
      const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
      return finding(holds(compare(value, bound)), words.replaceAll(' ', '_'), `must be ${words} ${bound.toString()}`, {
        bound,
      })
    }),
  )

const isAmong = (field: Field, values: Iterable<unknown>, value: unknown): boolean =>
  [...values].some((each) => isSame(field, each, value))

/** Asks that the value be one of those given. */
export const validateInclusion = <C extends AnyChangeset, K extends FieldName<C>>(
  field: K,
  allowed: Iterable<NoInfer<Values<C>[K]>>,
  worded: Worded = {},
): ((base: C) => C) => {
  const values = [...allowed]
  return validation(field, worded, (value, spec) =>
    finding(isAmong(spec, values, value), 'not_included', 'is not one of the allowed values', { values }),
  )
}

/** Asks that the value be none of those given. */
export const validateExclusion = <C extends AnyChangeset, K extends FieldName<C>>(
  field: K,
  reserved: Iterable<NoInfer<Values<C>[K]>>,
  worded: Worded = {},
): ((base: C) => C) => {
  const values = [...reserved]
  return validation(field, worded, (value, spec) =>
    finding(!isAmong(spec, values, value), 'excluded', 'is reserved', { values }),
  )
}

type Several = readonly unknown[] | ReadonlySet<unknown>

/** Asks that each element of a list or set be one of those given. With no data, it judges what an operator adds. */
export const validateSubset = <C extends AnyChangeset, K extends Holding<C, Several>>(
  field: K,
  allowed: Iterable<NonNullable<Values<C>[K]> extends Iterable<infer Element> ? Element : never>,
  worded: Worded = {},
): ((base: C) => C) => {
  const values = [...allowed]
  const judge = (elements: Several, spec: Field): Finding[] => {
    const element = spec.type !== undefined && 'element' in spec.type ? { type: spec.type.element } : spec
    return finding(
      [...elements].every((each) => isAmong(element, values, each)),
      'not_subset',
      'has an entry that is not allowed',
      { values },
    )
  }
  return validation(field, worded, judge, (terms, spec) =>
    judge([...addedBy(spec, terms), ...terms.filter(({ op }) => op === 'setAt').map(({ value }) => value)], spec),
  )
}

const ignore = (): void => undefined

/** Reads a param that is no field of the changeset. One that can't be read is `null`. */
function castParam(base: AnyChangeset, field: Field, ...names: string[]): unknown {
  const raw = guarded([], ignore, () =>
    names.map((name) => paramAt(workingsOf(base).params, name)).find((each) => each !== undefined),
  )
  return raw === undefined ? undefined : (castValue(field, raw, [], ignore) ?? null)
}

/**
 * Asks that the param `<field>Confirmation` (or `<field>_confirmation`) repeat a field's new value. With `required: false`
 * it may be left out.
 */
export const validateConfirmation =
  <C extends AnyChangeset>(field: FieldName<C>, options: Worded & { readonly required?: boolean } = {}) =>
  (base: C): C => {
    const [spec, value, name] = [fieldOf(base, field), ownValue(base.changes, field), `${field}Confirmation`]
    const repeated = ownValue(base.changes, name) ?? castParam(base, spec, name, `${field}_confirmation`)
    if (value == null || (repeated === undefined && options.required === false)) return base
    const findings =
      repeated === undefined
        ? [required([name])]
        : finding(isSame(spec, value, repeated), 'not_confirmed', `does not match ${field}`)
    return withErrors(base, errorsOn(name, findings, options.message))
  }

/** Asks that a param, such as a checkbox for terms of service, be true. It need not be a field. */
export const validateAcceptance =
  (name: string, { message }: Worded = {}) =>
  <C extends AnyChangeset>(base: C): C => {
    const accepted = (ownValue(base.changes, name) ?? castParam(base, { type: { kind: 'boolean' } }, name)) === true
    return withErrors(base, errorsOn(name, finding(accepted, 'not_accepted', 'must be accepted'), message))
  }

/**
 * Judges a field's new value with a function of your own, which gives a message, several, or nothing.
 *
 * @example
 * validateChange('title', (title) => (title === title.toUpperCase() ? 'must not shout' : undefined))
 */
export const validateChange = <C extends AnyChangeset, K extends FieldName<C>>(
  field: K,
  judge: (value: NonNullable<Values<C>[K]>) => string | Finding | readonly (string | Finding)[] | undefined,
): ((base: C) => C) =>
  validation(field, {}, (value) =>
    [judge(value) ?? []].flat().map((each) => (typeof each === 'string' ? { code: 'custom', message: each } : each)),
  )
