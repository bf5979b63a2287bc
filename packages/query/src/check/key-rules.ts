// What reads and writes share: how far a statement's filters follow the primary key.
import type { AnyTable } from '@ringlet/schema'
import type { Layout, PartitionField } from '@ringlet/schema/internal'
import { about, BOUNDING, fieldsOf, FIXING, RESTRICTING, SEARCHING, unless } from './facts.js'
import type { Bounded, Facts, Fault, First, Fixed, Has, If, On, Restricted, Searched } from './facts.js'

export type Malformed<T extends AnyTable, F> = First<
  [
    On<F, 'fault'>,
    `${T['name']} restricts ${On<F, 'clash'>} twice. A column takes one equality or oneOf(), or one bound on each side.`,
    If<
      Has<F, `tokenClash:${string}`>,
      `${T['name']} restricts its token twice. It takes one equality, or one bound on each side.`
    >,
    `${T['name']} is kept in time buckets, so a range of ${On<F, 'openEnd'>} needs both ends. Use between() or within().`,
  ]
>

export const malformed = ({ name }: Layout, facts: Facts): Fault =>
  facts.on('fault')[0] ??
  about(
    facts.on('clash')[0],
    (field) => `${name} restricts ${field} twice. A column takes one equality or oneOf(), or one bound on each side.`,
  ) ??
  unless(
    !facts.any('tokenClash'),
    `${name} restricts its token twice. It takes one equality, or one bound on each side.`,
  ) ??
  about(
    facts.on('openEnd')[0],
    (field) => `${name} is kept in time buckets, so a range of ${field} needs both ends. Use between() or within().`,
  )

/** The partition key columns that no equality or `oneOf` fixes. */
export type Unfixed<T extends AnyTable, F> = Exclude<PartitionField<T>, Fixed<F>>

export const unfixed = (layout: Layout, facts: Facts): string[] =>
  fieldsOf(layout.partitionKey).filter((field) => !facts.on(...FIXING).includes(field))

/** The fields from the first one that is not among `Skipped`. */
export type After<Fields, Skipped> = Fields extends readonly [infer Head, ...infer Rest]
  ? [Head] extends [Skipped]
    ? After<Rest, Skipped>
    : Fields
  : []

export function after(fields: readonly string[], skipped: readonly string[]): string[] {
  const start = fields.findIndex((field) => !skipped.includes(field))
  return start < 0 ? [] : fields.slice(start)
}

/** The first clustering column that is not fixed: the one place where a range can stand. */
export type Pivot<T extends AnyTable, F> =
  After<T['clustering'], Fixed<F>> extends readonly [infer Head extends string, ...unknown[]] ? Head : never

export const pivot = (layout: Layout, facts: Facts): string | undefined =>
  after(fieldsOf(layout.clustering), facts.on(...FIXING))[0]

/** The restricted clustering columns that don't narrow a slice of the partition, and so would have to be filtered. */
export type Stray<T extends AnyTable, F> =
  After<T['clustering'], Fixed<F>> extends readonly [infer Head, ...infer Rest]
    ? | Extract<Head, Searched<F>>
      | Exclude<Extract<Rest[number], Restricted<F>>, Head extends On<F, 'tupleStart'> ? Spanned<F> : never>
    : never

/** The columns that only a tuple's bound restricts. */
type Spanned<F> = Exclude<On<F, 'span'>, On<F, 'lower' | 'upper'> | Searched<F>>

export function stray(layout: Layout, facts: Facts): string[] {
  const [head = '', ...rest] = after(fieldsOf(layout.clustering), facts.on(...FIXING))
  const alone = facts.on('lower', 'upper', ...SEARCHING)
  const spanned = facts.has(`tupleStart:${head}`) ? facts.on('span').filter((field) => !alone.includes(field)) : []
  return [
    ...facts.on(...SEARCHING).filter((field) => field === head),
    ...rest.filter((field) => facts.on(...RESTRICTING).includes(field) && !spanned.includes(field)),
  ]
}

/** Why a stray clustering column can't be reached. Reads and writes each add their own way out. */
export type KeyGap<T extends AnyTable, F, Field extends string = Stray<T, F> & string> =
  Field extends Pivot<T, F>
    ? `${T['name']} can't search within its clustering column ${Field}.`
    : Pivot<T, F> extends Bounded<F>
      ? `${T['name']} can't restrict ${Field} after a range of ${Pivot<T, F>}.`
      : `${T['name']} can't restrict ${Field} alone: restrict clustering column ${Pivot<T, F>} first.`

export function keyGap(layout: Layout, facts: Facts): Fault {
  const [field] = stray(layout, facts)
  if (field === undefined) return undefined
  const open = pivot(layout, facts) ?? ''
  if (field === open) return `${layout.name} can't search within its clustering column ${field}.`
  return facts.on(...BOUNDING).includes(open)
    ? `${layout.name} can't restrict ${field} after a range of ${open}.`
    : `${layout.name} can't restrict ${field} alone: restrict clustering column ${open} first.`
}
