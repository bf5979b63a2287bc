import { isOperator, type AssignmentTo, type Only } from '@ringlet/query/internal'
import type { Operator } from '@ringlet/query'
import { InvalidSchema, type AnyTable, type FieldError, type Path } from '@ringlet/schema'
import { ownValue, unknownField, whenAbsent, type Plain, type Report } from '@ringlet/schema/internal'
import { fieldOf, nameOf, revised, withErrors, workingsOf } from './changeset.js'
import type { AnyChangeset, Changeset, FieldName, Knowing, Preparer, Values } from './changeset.js'
import { edited } from './edits.js'
import { check, isSame, type Field } from './fields.js'

/** Changes and errors in the making. A step fills one, and turns it into the next changeset. */
export class Draft {
  readonly #changes: Map<string, unknown>
  readonly #errors: FieldError[]
  readonly #base: AnyChangeset

  constructor(base: AnyChangeset) {
    this.#base = base
    this.#changes = new Map(Object.entries(base.changes))
    this.#errors = [...base.errors]
  }

  readonly report: Report = (error) => this.#errors.push(error)

  /** Keeps the value that `make` gives, unless it reports an error or the data has that value already. */
  put(name: string, field: Field, make: (state: { held: unknown; pending: unknown }) => unknown, force = false): void {
    const errorCount = this.#errors.length
    const held = ownValue(this.#base.data, name)
    const value = make({ held, pending: this.#changes.get(name) })
    if (this.#errors.length > errorCount) return
    // An optional field that is left empty has nothing to clear unless the data has it.
    const isNoChange =
      held === undefined
        ? value === undefined
        : !force && !isOperator(value) && isSame(field, held, asRead(field, value))
    if (isNoChange) this.#changes.delete(name)
    else this.#changes.set(name, value)
  }

  finish(params?: object): never {
    const workings = params && { params: [params, ...workingsOf(this.#base).params] }
    return revised(this.#base, { changes: Object.fromEntries(this.#changes), errors: this.#errors }, workings)
  }
}

/** A cleared column reads as empty, or as its default. */
export const asRead = ({ type }: Field, value: unknown): unknown =>
  value === null && type !== undefined ? (whenAbsent(type)?.() ?? null) : value

function changing(base: AnyChangeset, values: object, force: boolean): never {
  const draft = new Draft(base)
  for (const [name, value] of Object.entries<unknown>({ ...values })) {
    const field = workingsOf(base).fields.get(name)
    if (field === undefined) draft.report(unknownField(name))
    else if (isOperator(value)) draft.put(name, field, (state) => edited(field, state, value, [name], draft.report))
    else if (value !== undefined)
      draft.put(name, field, () => check(field, 'typed', value, [name], draft.report), force)
  }
  return draft.finish()
}

type ChangeTo<C extends AnyChangeset, K extends FieldName<C>> = C['schema'] extends infer T extends AnyTable
  ? K extends keyof T['columns']
    ? AssignmentTo<T, K>
    : Values<C>[K] | undefined
  : Values<C>[K] | undefined

type Changes<C extends AnyChangeset> = { readonly [K in FieldName<C>]?: ChangeTo<C, K> }

/** An operator tells nothing of a value that was not known before. */
type Changed<C extends AnyChangeset, A> = Knowing<
  C,
  { [K in keyof A]-?: [Extract<A[K], Operator | undefined>] extends [never] ? K : never }[keyof A],
  { [K in keyof A]-?: [A[K]] extends [Operator] ? never : K }[keyof A]
>

/**
 * Changes fields to typed values, or by operators such as `add`. The schema checks them. A value that the data has
 * already is no change, `undefined` leaves a field untouched, and `null` clears it.
 *
 * @example
 * pipe(changeset(Post, { blog, id }), change({ title: 'New', tags: add(['kittens']) }))
 */
export const change =
  <C extends AnyChangeset, const A extends Changes<C>>(values: A & NoInfer<Only<Changes<C>, A>>) =>
  (base: C): Changed<C, A> =>
    changing(base, values, false)

/** As `change`, for one field. */
export const putChange =
  <C extends AnyChangeset, K extends FieldName<C>, const V extends ChangeTo<C, K>>(field: K, value: V) =>
  (base: C): Changed<C, Record<K, V>> =>
    changing(base, { [field]: value }, false)

/** As `putChange`, but the value is written even if the data has it already: to renew its TTL, for instance. */
export const forceChange =
  <C extends AnyChangeset, K extends FieldName<C>, const V extends ChangeTo<C, K>>(field: K, value: V) =>
  (base: C): Changed<C, Record<K, V>> =>
    changing(base, { [field]: value }, true)

/** Replaces a field's new value by what `update` makes of it. With no new value, or an operator, it does nothing. */
export const updateChange =
  <C extends AnyChangeset, K extends FieldName<C>>(field: K, update: (value: Values<C>[K]) => Values<C>[K]) =>
  (base: C): C => {
    const pending = asRead(fieldOf(base, field), ownValue(base.changes, field))
    return pending === undefined || isOperator(pending)
      ? base
      : changing(base, { [field]: update(pending as Values<C>[K]) }, false)
  }

type Forgetting<Known, K> = Plain<Omit<Known, K & string> & Partial<Pick<Known, K & keyof Known>>>

/** Takes back the change to a field. Its errors stay. */
export const deleteChange =
  <C extends AnyChangeset, K extends FieldName<C>>(field: K) =>
  (base: C): Changeset<C['schema'], Forgetting<C['~known'], K>, C['~virtual']> => {
    fieldOf(base, field)
    return revised(base, {
      changes: Object.fromEntries(Object.entries(base.changes).filter(([name]) => name !== field)),
    })
  }

/** Joins two changesets of one row. Where both change a field, `other` wins; the errors of both stay. */
export const merge =
  <C extends AnyChangeset, Other extends AnyChangeset & { readonly schema: C['schema'] }>(other: Other) =>
  (base: C): Changeset<C['schema'], Plain<C['~known'] & Other['~known']>, C['~virtual'] & Other['~virtual']> => {
    const differs = ([name, value]: [string, unknown]): boolean =>
      Object.hasOwn(base.data, name) && !isSame(fieldOf(base, name), ownValue(base.data, name), value)
    if (other.schema !== base.schema || Object.entries(other.data).some(differs)) {
      throw new InvalidSchema(
        `merge() takes two changesets of the same row of ${nameOf(base.schema)}, with the same data.`,
      )
    }
    const [mine, theirs] = [workingsOf(base), workingsOf(other)]
    return revised(
      base,
      {
        data: Object.freeze({ ...base.data, ...other.data }),
        changes: { ...base.changes, ...other.changes },
        errors: [...new Set([...base.errors, ...other.errors])],
      },
      {
        fields: new Map([...mine.fields, ...theirs.fields]),
        params: [...theirs.params, ...mine.params],
        preparers: [...new Set([...mine.preparers, ...theirs.preparers])],
        defers: mine.defers || theirs.defers,
      },
    )
  }

/** Adds an error of your own, on a field or on a path into one. An empty path is about the whole row. */
export const addError =
  <C extends AnyChangeset>(
    field: FieldName<C> | Path,
    message: string,
    { code = 'custom', meta = {} }: Partial<Pick<FieldError, 'code' | 'meta'>> = {},
  ) =>
  (base: C): C =>
    withErrors(base, [{ path: typeof field === 'string' ? [field] : field, code, message, meta }])

/**
 * Defers a step until a keyspace is about to write a valid changeset. It may be asynchronous, and may add errors.
 * `applyAction` and `castEmbed` don't run it.
 *
 * @example
 * prepareChanges(async (cs) => pipe(cs, putChange('hash', await hash(pipe(cs, getChange('password'))))))
 */
export const prepareChanges =
  <C extends AnyChangeset>(prepare: (changeset: C) => AnyChangeset | Promise<AnyChangeset>) =>
  (base: C): C =>
    revised(base, {}, { preparers: [...workingsOf(base).preparers, prepare satisfies Preparer], defers: true })
