// Whether a row meets a filter or a condition.
import { cellsOf, comparatorFor, compareParts, type Comparator } from '@ringlet/keyspace/internal'
import { elementTypeOf, isBound, keyTypeOf, type Comparison, type Restriction } from '@ringlet/query/internal'
import { isCollection, type CqlType } from '@ringlet/schema/internal'
import { refusal } from '../refusal.js'
import { joined, type LiveRow } from '../store/live-row.js'
import { sortedOnce } from '../store/sorted-list.js'
import { elementsOf, type Binding } from './binding.js'

export function satisfies(op: Comparison, order: number): boolean {
  switch (op) {
    case 'ne':
      return order !== 0
    case 'gt':
      return order > 0
    case 'gte':
      return order >= 0
    case 'lt':
      return order < 0
    case 'lte':
      return order <= 0
    default:
      return order === 0
  }
}

/** Null equals only null, and is neither more nor less than anything. */
const meets = (op: Comparison, compare: Comparator, value: Buffer | null, operand: Buffer | null): boolean =>
  value === null || operand === null
    ? (op === 'ne' && value !== operand) || (op !== 'ne' && value === operand)
    : satisfies(op, compare(value, operand))

const TARGETS: Readonly<Partial<Record<Comparison, string>>> = { eq: 'whole', contains: 'values', containsKey: 'keys' }

/** An SAI index with options for text compares what they make of it. */
function analysing({ table }: Binding, { columns: [{ name }], op }: Restriction): Comparator | undefined {
  const options = table.model.indexes.find(({ column, target }) => column === name && target === TARGETS[op])?.options
  const is = (option: string, value: string): boolean => options?.[option]?.toLowerCase() === value
  const steps = [
    ...(is('case_sensitive', 'false') ? [(text: string) => text.toLowerCase()] : []),
    ...(is('normalize', 'true') ? [(text: string) => text.normalize('NFC')] : []),
    ...(is('ascii', 'true') ? [(text: string) => text.normalize('NFD').replace(/[\u0300-\u036f]/g, '')] : []),
  ]
  const analysed = (bytes: Buffer): string => steps.reduce((text, step) => step(text), bytes.toString())
  return steps.length === 0 ? undefined : (a, b) => Number(analysed(a) !== analysed(b))
}

function partsIn(type: CqlType, collection: Buffer | null): { keys: Buffer[]; values: Buffer[] } {
  const all = collection === null ? [] : elementsOf(collection)
  if (type.kind !== 'map') return { keys: [], values: all }
  return { keys: all.filter((_, i) => i % 2 === 0), values: all.filter((_, i) => i % 2 === 1) }
}

/** A collection that is not frozen is null when it is empty, and such a set is sent in any order. */
function asStored(type: CqlType, operand: Buffer | null): Buffer | null {
  if (operand === null || !isCollection(type) || type.frozen) return operand
  if (operand.readInt32BE() === 0) return null
  if (type.kind !== 'set') return operand
  const distinct = sortedOnce(elementsOf(operand), comparatorFor(type.element))
  return joined(distinct, distinct.length)
}

function valueTest(
  binding: Binding,
  restriction: Restriction,
  analysed?: Comparator,
): (value: Buffer | null) => boolean {
  const { columns, op, slot, key } = restriction
  const { type, compare } = binding.table.column(columns[0].name)
  const operand = binding.cell(slot) ?? null
  const [compareKeys, compareValues] = [keyTypeOf(type), elementTypeOf(type)].map(comparatorFor) as [
    Comparator,
    Comparator,
  ]
  switch (op) {
    case 'contains':
      return (value) => partsIn(type, value).values.some((each) => meets(op, analysed ?? compareValues, each, operand))
    case 'containsKey':
      return (value) => partsIn(type, value).keys.some((each) => meets(op, analysed ?? compareKeys, each, operand))
    case 'entry':
      return (value) => {
        const [{ keys, values }, wanted] = [partsIn(type, value), binding.cell(key) as Buffer]
        const index =
          type.kind === 'map' ? keys.findIndex((each) => compareKeys(each, wanted) === 0) : wanted.readInt32BE()
        return meets(op, compareValues, values[index] ?? null, operand)
      }
    default: {
      const operands = (op === 'in' ? binding.list(slot) : [operand]).map((each) => asStored(type, each))
      if (isBound(op) && operands.includes(null))
        throw refusal(`${columns[0].field} can't be compared with an empty ${type.kind} by ${op}()`)
      return (value) => operands.some((each) => meets(op, analysed ?? compare, value, each))
    }
  }
}

export type Test = (row: LiveRow | undefined) => boolean

export function conditionOf(binding: Binding, restriction: Restriction, analysed?: Comparator): Test {
  const test = valueTest(binding, restriction, analysed)
  return (row) => test(row?.value(restriction.columns[0].name) ?? null)
}

export function filterOf(binding: Binding, restriction: Restriction): Test {
  const { of, columns, op, slot } = restriction
  if (of !== 'tuple') return conditionOf(binding, restriction, analysing(binding, restriction))
  const comparators = columns.map(({ name }) => binding.table.column(name).compare)
  const tuples = (op === 'in' ? binding.list(slot) : [binding.value(slot)]).map((tuple) => cellsOf(tuple, 0))
  return (row) => {
    const values = columns.map(({ name }) => row?.value(name) ?? null)
    return tuples.some((tuple) => satisfies(op, compareParts(values, tuple, comparators)))
  }
}
