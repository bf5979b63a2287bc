import { InvalidSchema, type Path } from '@ringlet/schema'
import { ownValue, type Report } from '@ringlet/schema/internal'
import { applyAction, checkWhole } from '../apply.js'
import { Draft } from '../change.js'
import { fieldOf, workingsOf, type AnyChangeset, type FieldName, type Knowing, type Values } from '../changeset.js'
import { check } from '../fields.js'
import { paramAt } from './params.js'
import { elementsOf, guarded, isEmptyField } from './read-value.js'

type Embedded<V> = V extends readonly (infer Element)[] | ReadonlySet<infer Element> ? Element : V

function embedded(nested: AnyChangeset, path: Path, report: Report): unknown {
  const result = applyAction('insert')(nested)
  if (result._tag === 'Right') return result.right
  for (const error of result.left.changeset.errors) report({ ...error, path: [...path, ...error.path] })
  return undefined
}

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
    if ((isMany ? type.element : type)?.kind !== 'udt' || type?.mapping !== undefined) {
      throw new InvalidSchema(
        `castEmbed() takes a user type, or a list or set of them, which ${name} is not. Use cast().`,
      )
    }
    const { params } = workingsOf(base)
    if (params.length === 0) throw new InvalidSchema(`castEmbed('${name}') needs params. Put a cast() before it.`)

    const draft = new Draft(base)
    const { report } = draft
    const raw = guarded([name], report, () => paramAt(params, name))
    const value = (): unknown => {
      if (raw === null || isEmptyField(raw)) return check(field, 'stored', null, [name], report)
      if (!isMany) return embedded(build(raw, (ownValue(base.data, name) ?? undefined) as never), [name], report)
      const elements = guarded([name], report, () => elementsOf(raw)) ?? []
      const values = elements.map((element, i) => embedded(build(element), [name, i], report))
      const whole = type.kind === 'set' ? new Set(values) : values
      if (type.schema !== undefined && !values.includes(undefined)) checkWhole(type.schema, whole, [name], report)
      return whole
    }
    if (raw !== undefined) draft.put(name, field, value)
    return draft.finish()
  }
