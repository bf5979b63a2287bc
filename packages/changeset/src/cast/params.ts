// Brings a JSON body, a FormData and a URLSearchParams to one form: a tree of objects.
import { isPlainObject, Misfit, ownValue } from '@ringlet/schema/internal'

/** The most fields of a form, and the most elements of one collection. */
export const MAX_ITEMS = 100_000
/** The deepest that a form's field name may reach, as `a[b][c]` reaches three. */
export const MAX_FORM_DEPTH = 32

/** What a form gave for one name. Only the field's type tells whether that is one value or several. */
export class Entered {
  readonly values: unknown[] = []
}

type Tree = Record<string, unknown>

const isForm = (value: unknown): value is Iterable<[string, unknown]> =>
  ['[object FormData]', '[object URLSearchParams]'].includes(Object.prototype.toString.call(value))

const formTrees = new WeakSet<object>()

/** Whether an object is a form's group of names. Unlike a caller's own object, it has no cycle and a bounded depth. */
export const isFormTree = (value: unknown): value is Tree => isPlainObject(value) && formTrees.has(value)

// With no prototype, `__proto__` is a name like any other.
function tree(): Tree {
  const made = Object.create(null) as Tree
  formTrees.add(made)
  return made
}

/** `places[0][street]` and `places.0.street` are the same steps. `tags[]` is `tags`. */
function stepsOf(name: string): string[] {
  const steps = Array.from(name.matchAll(/\[([^[\]]*)\]|[^.[\]]+/g), ([whole, inner]) => inner ?? whole)
  if (steps.length > MAX_FORM_DEPTH) throw new Misfit(`has a field name more than ${MAX_FORM_DEPTH} levels deep`)
  return steps.filter((step) => step !== '')
}

function formTree(form: Iterable<[string, unknown]>): Tree {
  const root = tree()
  let count = 0
  for (const [name, value] of form) {
    if (++count > MAX_ITEMS) throw new Misfit(`has more than ${MAX_ITEMS} fields`)
    const steps = stepsOf(name)
    const last = steps.pop() ?? ''
    // A name with parts outweighs a plain one, which forms send empty so that a list with no rows is still mentioned.
    const parent = steps.reduce((node, step) => (isPlainObject(node[step]) ? node[step] : (node[step] = tree())), root)
    const entered = (parent[last] ??= new Entered())
    if (entered instanceof Entered) entered.values.push(value)
  }
  return root
}

export function paramsOf(params: unknown): object {
  if (isForm(params)) return formTree(params)
  if (isPlainObject(params)) return params
  throw new Misfit('must be an object, a FormData or a URLSearchParams')
}

/** What the latest params that mention a name say of it. */
export function paramAt(params: readonly object[], name: string): unknown {
  return params.map((each) => ownValue(each, name)).find((value) => value !== undefined)
}
