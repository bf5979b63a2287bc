// What each edit of a column takes, and how it is checked.
import type { Path } from '@ringlet/schema'
import { isPlainObject, Misfit, misfitError, toStored, validateValue } from '@ringlet/schema/internal'
import type { CqlType, Report } from '@ringlet/schema/internal'
import type { Term } from '../ast/operator.js'
import { elementTypeOf, keyTypeOf } from './restrictions.js'
import { listOf, MAX_INT, wholeNumber } from './slots.js'

const setOf = (element: CqlType): CqlType => ({ kind: 'set', element, frozen: true })

/** The type of the value that a term binds, on a column of the given type. */
export function operandType(type: CqlType, { op, part }: Pick<Term, 'op' | 'part'>): CqlType {
  switch (op) {
    case 'discard':
      return type.kind === 'list' ? listOf(type.element) : setOf(type.kind === 'map' ? type.key : elementTypeOf(type))
    case 'setAt':
    case 'removeAt':
      return elementTypeOf(type)
    case 'setField':
      return (type.kind === 'udt' ? type.fields.find(({ field }) => field === part)?.type : undefined) ?? type
    case 'increment':
    case 'decrement':
      return { kind: 'counter' }
    default:
      return type
  }
}

function elementsOf(value: unknown): unknown[] {
  if (Array.isArray(value) || value instanceof Set) return Array.from(value as Iterable<unknown>)
  throw new Misfit('must be given an array or a Set of elements')
}

function entriesOf(value: unknown): unknown[][] {
  const entries = value instanceof Map ? [...value] : isPlainObject(value) ? Object.entries(value) : value
  if (Array.isArray(entries) && entries.every((entry) => Array.isArray(entry) && entry.length === 2))
    return entries as unknown[][]
  throw new Misfit('must be given a Map, a list of pairs or an object')
}

function checkedOperand(type: CqlType, term: Term, path: Path, report: Report): unknown {
  const element = (of: CqlType, value: unknown, i: number): unknown => {
    if (value == null) throw Misfit.at(i, new Misfit('is required'))
    return validateValue(of, value, [...path, i], report)
  }
  const operand = operandType(type, term)
  switch (term.op) {
    case 'add':
      return new Set(elementsOf(term.value).map((value, i) => element(elementTypeOf(type), value, i)))
    case 'append':
    case 'prepend':
      return elementsOf(term.value).map((value, i) => element(elementTypeOf(type), value, i))
    case 'put':
      return new Map(
        entriesOf(term.value).map(([k, v], i) => [element(keyTypeOf(type), k, i), element(elementTypeOf(type), v, i)]),
      )
    case 'discard': {
      // What is taken out may have been stored before a check existed, so it only has to fit the type.
      const elements = type.kind === 'list' ? elementsOf(term.value) : new Set(elementsOf(term.value))
      toStored(operand, elements)
      return elements
    }
    case 'setAt':
      return element(operand, term.value, wholeNumber(term.key, 0, MAX_INT))
    case 'removeAt':
      wholeNumber(term.key, 0, MAX_INT)
      return null
    case 'increment':
    case 'decrement':
      return toStored(operand, term.value)
    default:
      if (term.value === undefined) return undefined
      return validateValue(operand, term.value, term.part === undefined ? path : [...path, term.part], report)
  }
}

/** Runs the column's schema on what a term writes, and gives the term with the checked value. */
export function validateTerm(type: CqlType, term: Term, path: Path, report: Report): Term {
  try {
    return { ...term, value: checkedOperand(type, term, path, report) }
  } catch (thrown) {
    report(misfitError(path, thrown))
    return term
  }
}
