// The rules judge a statement by its facts: short strings such as `eq:blog`, `lower:id` or `limit`. The types carry
// them as a union and the run time as a set, so each rule is written twice in the same words, the twins side by side.
import type { AnyTable } from '@ringlet/schema'
import type { BucketOf, Layout, PartitionField } from '@ringlet/schema/internal'
import { isBound, isLower, type Bound } from '../ast/operator.js'
import { lastOf, type Aggregate, type Clause } from '../ast/statement.js'

/** The fact that a statement takes the parameter `Name`. */
export interface Binding<out Name extends string = string, out Value = unknown> {
  readonly name: Name
  readonly value: Value
}

/** The columns of which the facts say `Kind`. */
export type On<F, Kind extends string> = F extends `${Kind}:${infer Field}` ? Field : never
export type Has<F, Fact> = [Extract<F, Fact>] extends [never] ? false : true
export type Any<Union> = [Union] extends [never] ? false : true

export type IsSingle<Union, All = Union> = Union extends unknown ? ([All] extends [Union] ? true : false) : never

/** A rule's sentence, if its condition holds. */
export type If<Condition, Sentence> = Condition extends true ? Sentence : never

/** The first rule that finds a fault speaks alone, since the later ones assume that it held. */
export type First<Faults> = Faults extends readonly [infer Fault, ...infer Rest]
  ? [Fault] extends [never]
    ? First<Rest>
    : Fault
  : never

export class Facts extends Set<string> {
  on(...kinds: readonly string[]): string[] {
    const fields = [...this].flatMap((fact) => {
      const colon = fact.indexOf(':')
      return colon > 0 && kinds.includes(fact.slice(0, colon)) ? [fact.slice(colon + 1)] : []
    })
    return [...new Set(fields)]
  }

  any(...kinds: readonly string[]): boolean {
    return this.on(...kinds).length > 0
  }
}

/** A rule at run time gives its sentence, or nothing. */
export type Fault = string | undefined

export const about = (field: string | undefined, sentence: (field: string) => string): Fault =>
  field === undefined ? undefined : sentence(field)

export const unless = (holds: boolean, sentence: string): Fault => (holds ? undefined : sentence)

/** The names of the steps among `Steps` that left a fact. */
export type StepsUsed<F, Steps> = Steps[Extract<F extends `${infer Kind}:${string}` ? Kind : F, keyof Steps>] & string

export const stepUsed = (facts: Facts, steps: Readonly<Record<string, string>>): string | undefined =>
  Object.entries(steps).find(([kind]) => facts.has(kind) || facts.any(kind))?.[1]

export const fieldsOf = (columns: readonly { readonly field: string }[]): string[] => columns.map(({ field }) => field)

// `tupleIn` is said of each column of a tuple. A tuple's bound is said of its first column, and `span` of them all.
export const FIXING = ['eq', 'in', 'tupleIn', 'walk'] as const
export const BOUNDING = ['lower', 'upper', 'span'] as const
export const SEARCHING = ['contains', 'containsKey', 'entry'] as const
export const RESTRICTING = [...FIXING, ...BOUNDING, ...SEARCHING] as const

export type Fixed<F> = On<F, (typeof FIXING)[number]>
export type Bounded<F> = On<F, (typeof BOUNDING)[number]>
export type Searched<F> = On<F, (typeof SEARCHING)[number]>
export type Restricted<F> = On<F, (typeof RESTRICTING)[number]>

export type KindOfOp<Op> = Op extends 'gt' | 'gte' ? 'lower' : Op extends Bound ? 'upper' : Op
const kindOfOp = (op: string): string => (isBound(op) ? (isLower(op) ? 'lower' : 'upper') : op)

/** What only shows when facts meet: a set would swallow a second `eq:id`. */
export type Collisions<F, New> =
  | `clash:${
      | (Restricted<F> & Fixed<New>)
      | (Fixed<F> & Restricted<New>)
      | (Fixed<New> & Bounded<New>)
      | (Bounded<F | New> & Searched<F | New>)
      | (On<F, 'lower'> & On<New, 'lower'>)
      | (On<F, 'upper'> & On<New, 'upper'>)}`
  | `tokenClash:${(On<F, 'token'> & On<New, 'token'>) | If<Has<F | New, 'token:eq'>, Exclude<On<F | New, 'token'>, 'eq'>>}`
  | `many:${Searched<F> & Searched<New>}`
  | `overwritten:${(On<F, 'set' | 'edit'> & On<New, 'set'>) | (On<F, 'set'> & On<New, 'edit'>)}`

function collisions(facts: Facts, added: Facts): string[] {
  const shared = (before: readonly string[], now: readonly string[]): string[] =>
    facts.on(...before).filter((field) => added.on(...now).includes(field))
  const tokens = new Set([...facts.on('token'), ...added.on('token')])
  return Object.entries({
    clash: [
      ...shared(RESTRICTING, FIXING),
      ...shared(FIXING, RESTRICTING),
      ...shared(BOUNDING, SEARCHING),
      ...shared(SEARCHING, BOUNDING),
      ...shared(['lower'], ['lower']),
      ...shared(['upper'], ['upper']),
    ],
    tokenClash: tokens.has('eq') && tokens.size > 1 ? ['eq'] : shared(['token'], ['token']),
    many: shared(SEARCHING, SEARCHING),
    overwritten: [...shared(['set', 'edit'], ['set']), ...shared(['set'], ['edit'])],
  }).flatMap(([kind, fields]) => fields.map((field) => `${kind}:${field}`))
}

export const AGGREGATES: readonly string[] = ['count', 'sum', 'min', 'max', 'avg'] satisfies Aggregate[]

function factsOfClause(clause: Clause): string[] {
  switch (clause.kind) {
    case 'filter':
      return [`${kindOfOp(clause.op)}:${clause.field}`]
    case 'tuple': {
      if (clause.op === 'in') return clause.fields.map((field) => `tupleIn:${field}`)
      const start = clause.fields[0] ?? ''
      return [
        `${kindOfOp(clause.op)}:${start}`,
        `tupleStart:${start}`,
        ...clause.fields.map((field) => `span:${field}`),
      ]
    }
    case 'token':
      return [`token:${kindOfOp(clause.op)}`]
    case 'assign':
      return [`${clause.op === 'set' ? 'set' : 'edit'}:${clause.field}`]
    case 'condition':
      return [`if:${clause.field}`]
    case 'select':
      return [
        'select',
        ...clause.fields.map((field) => `select:${field}`),
        ...clause.computed.map(
          ({ fn, field = '*' }) => `${AGGREGATES.includes(fn) ? 'aggregate' : 'computed'}:${field}`,
        ),
      ]
    case 'orderBy':
      return Object.entries(clause.order).map(([field, direction]) => `${String(direction)}:${field}`)
    case 'groupBy':
      return clause.fields.map((field) => `group:${field}`)
    case 'nearest':
      return [`nearest:${clause.field}`]
    case 'fault':
      return [`fault:${clause.message}`]
    default:
      return [clause.kind]
  }
}

const LAST_WINS: readonly Clause['kind'][] = ['select', 'orderBy', 'groupBy', 'nearest']

export function factsOf(clauses: readonly Clause[]): Facts {
  const facts = new Facts()
  for (const clause of clauses) {
    if (LAST_WINS.includes(clause.kind) && clause !== lastOf(clauses, clause.kind)) continue
    if (clause.kind === 'reverse' && facts.delete('reverse')) continue
    const added = new Facts(factsOfClause(clause))
    for (const fact of [...collisions(facts, added), ...added]) facts.add(fact)
  }
  return facts
}

/** Adds what a filter on a bucket's source says of the bucket: one bucket, a walk through several, or an open end. */
export type WithBucket<T extends AnyTable, F> = F | BucketFact<T, F, BucketOf<T>>

type BucketFact<T extends AnyTable, F, B> = B extends { field: infer Field extends string; source: infer Source }
  ? Any<Extract<Field, Restricted<F>> | Exclude<PartitionField<T>, Field | Fixed<F>>> extends true
    ? never
    : Source extends On<F, 'eq'>
      ? `eq:${Field}`
      : Source extends On<F, 'in'> | (On<F, 'lower'> & On<F, 'upper'>)
        ? `walk:${Field}`
        : Source extends On<F, 'lower' | 'upper'>
          ? `openEnd:${Source & string}`
          : never
  : never

export function withBucket({ bucket, partitionKey }: Layout, facts: Facts): Facts {
  if (bucket === undefined) return facts
  const [field, source] = [bucket.column.field, bucket.source.field]
  const othersFixed = fieldsOf(partitionKey).every((each) => each === field || facts.on(...FIXING).includes(each))
  if (facts.on(...RESTRICTING).includes(field) || !othersFixed) return facts
  const ends = ['lower', 'upper'].filter((end) => facts.has(`${end}:${source}`)).length
  if (facts.has(`eq:${source}`)) return new Facts([...facts, `eq:${field}`])
  if (facts.has(`in:${source}`) || ends === 2) return new Facts([...facts, `walk:${field}`])
  return ends === 1 ? new Facts([...facts, `openEnd:${source}`]) : facts
}
