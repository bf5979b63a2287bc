import { InvalidSchema, type FieldError, type Path } from '@ringlet/schema'
import { identityOf, ownValue, type CqlType, type Report } from '@ringlet/schema/internal'
import { applyAction } from '../apply.js'
import { Draft } from '../change.js'
import { fieldOf, workingsOf, type AnyChangeset, type FieldName, type Knowing, type Values } from '../changeset.js'
import { check, checkWhole } from '../fields.js'
import { MAX_ERRORS } from './cast.js'
import { paramAt } from './params.js'
import { elementsOf, guarded, isEmptyField } from './read-value.js'

type Embedded<V> = V extends readonly (infer Element)[] | ReadonlySet<infer Element> ? Element : V

function embedded(type: CqlType, nested: AnyChangeset, path: Path, report: Report): unknown {
  const result = applyAction('insert')(nested)
  const errors: FieldError[] = []
  // The column may refine the user type further than the nested changeset's schema does.
  if (result._tag === 'Right') checkWhole(type.schema, result.right, [], (error) => errors.push(error))
  for (const error of result._tag === 'Left' ? result.left.changeset.errors : errors)
    report({ ...error, path: [...path, ...error.path] })
  return result._tag === 'Right' && errors.length === 0 ? result.right : undefined
}

const distinct = (type: CqlType, values: readonly unknown[]): Set<unknown> =>
  new Set(new Map(values.map((value) => [identityOf(type, value), value])).values())

/**
 * Casts a user type, or a list or set of them, through a changeset of its own. It uses the params of an earlier `cast`.
 * A single value is built on the one in the data; a list is replaced whole.
 *
 * @example
 * const addressChangeset = (params: unknown, address?: Address) => pipe(changeset(Address, address), cast(params, ['street']))
 * pipe(changeset(Post), cast(params, ['title']), castEmbed('places', addressChangeset))
 */
export const castEmbed =
  <C extends AnyChangeset, K extends FieldName<C>>(
    name: K,
    build: (params: unknown, current?: Embedded<NonNullable<Values<C>[K]>>) => AnyChangeset,
  ) =>
  (base: C): Knowing<C, never, K> => {
    const field = fieldOf(base, name)
    const { type } = field
    const isMany = type?.kind === 'list' || type?.kind === 'set'
    const one = isMany ? type.element : type
    if (one?.kind !== 'udt' || one.mapping !== undefined || type?.mapping !== undefined) {
      throw new InvalidSchema(
        `castEmbed() takes a user type, or a list or set of them, which ${name} is not. Use cast().`,
      )
    }
    const { params } = workingsOf(base)
    if (params.length === 0) throw new InvalidSchema(`castEmbed('${name}') needs params. Put a cast() before it.`)

    const draft = new Draft(base)
    let errorCount = 0
    const report: Report = (error) => errorCount++ < MAX_ERRORS && draft.report(error)
    const raw = guarded([name], report, () => paramAt(params, name))
    const value = (): unknown => {
      if (raw === null || isEmptyField(raw)) return check(field, 'stored', null, [name], report)
      if (!isMany) return embedded(one, build(raw, (ownValue(base.data, name) ?? undefined) as never), [name], report)
      const elements = guarded([name], report, () => elementsOf(raw)) ?? []
      const values = elements.map((element, i) => embedded(one, build(element), [name, i], report))
      if (errorCount > 0) return undefined
      const whole = type.kind === 'set' ? distinct(one, values) : values
      checkWhole(type.schema, whole, [name], report)
      return whole
    }
    if (raw !== undefined) draft.put(name, field, value)
    return draft.finish()
  }
