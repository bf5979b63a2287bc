import type { AnyTable } from '@ringlet/schema'
import type { FieldOf, KeyField, KindAt, Layout } from '@ringlet/schema/internal'
import { about, fieldsOf, FIXING, RESTRICTING, SEARCHING, stepUsed, unless } from './facts.js'
import type {
  Any,
  Facts,
  Fault,
  First,
  Fixed,
  Has,
  If,
  On,
  Restricted,
  Searched,
  StepsUsed,
  WithBucket,
} from './facts.js'
import { keyGap, malformed, unfixed, type KeyGap, type Malformed, type Unfixed } from './key-rules.js'

const READ_STEPS = {
  select: 'select',
  asc: 'orderBy',
  desc: 'orderBy',
  reverse: 'reverse',
  limit: 'limit',
  perPartitionLimit: 'perPartitionLimit',
  distinct: 'distinct',
  group: 'groupBy',
  nearest: 'nearest',
  token: 'whereToken',
  allowFiltering: 'allowFiltering',
} as const

type Assigned<F> = On<F, 'set' | 'edit'>
type Both<A, B> = [A, B] extends [true, true] ? true : false
type Not<A> = A extends true ? false : true

export type IsWrite<F> = Has<F, 'insert' | 'remove' | `set:${string}` | `edit:${string}`>
export const isWrite = (facts: Facts): boolean => facts.has('insert') || facts.has('remove') || facts.any('set', 'edit')

type IsConditional<F> = Has<F, 'ifExists' | 'ifNotExists' | `if:${string}`>
export const isConditional = (facts: Facts): boolean =>
  facts.has('ifExists') || facts.has('ifNotExists') || facts.any('if')

export type Misassembled<T extends AnyTable, F, Name extends string = T['name']> = First<
  [
    If<Not<IsWrite<F>>, `This statement writes nothing to ${Name}. Add set() or remove(), or read it with all().`>,
    If<
      T['kind'] extends 'table' ? false : true,
      `${Name} is a ${T['kind']}, which follows its table. Write to that table instead.`
    >,
    `${StepsUsed<F, typeof READ_STEPS>}() has no place in a write to ${Name}. Remove it, or use updateAll() or deleteAll().`,
    If<
      Both<Has<F, 'insert'>, Any<Restricted<F> | Assigned<F> | On<F, 'if'> | Extract<F, 'remove' | 'ifExists'>>>,
      `An insert into ${Name} takes only ifNotExists(), ttl() and timestamp(). Begin with from() to update or delete.`
    >,
    If<
      Both<Has<F, 'ifNotExists'>, Not<Has<F, 'insert'>>>,
      `Only an insert into ${Name} takes ifNotExists(). Use insertInto(), or onlyIf() with null.`
    >,
    If<
      Both<Has<F, 'remove'>, Any<Assigned<F> | Extract<F, 'ttl'>>>,
      `remove() deletes whole rows of ${Name}, and takes no set() or ttl(). To clear a column, set it to null.`
    >,
    `${Name} writes ${On<F, 'overwritten'>} twice. A column takes one new value, or any number of operators.`,
    If<
      Both<Has<F, 'ifExists'>, Has<F, `if:${string}`>>,
      `${Name} can't have both ifExists() and onlyIf(). Keep one of them.`
    >,
    If<
      Both<IsConditional<F>, Has<F, 'timestamp'>>,
      `A conditional write to ${Name} takes its time from the server. Remove timestamp().`
    >,
    If<
      Both<
        'counter' extends KindAt<T, FieldOf<T>> ? true : false,
        Has<F, 'insert' | 'ttl' | 'timestamp' | 'ifExists' | `if:${string}`>
      >,
      `${Name} has counters, which take no insert, ttl, timestamp or condition. Use set() with increment().`
    >,
  ]
>

function misassembled({ name, kind, hasCounters }: Layout, facts: Facts): Fault {
  const has = (...flags: string[]): boolean => flags.some((flag) => facts.has(flag))
  return (
    unless(isWrite(facts), `This statement writes nothing to ${name}. Add set() or remove(), or read it with all().`) ??
    unless(
      kind === 'table' || has('upkeep'),
      `${name} is a ${kind}, which follows its table. Write to that table instead.`,
    ) ??
    about(
      stepUsed(facts, READ_STEPS),
      (step) => `${step}() has no place in a write to ${name}. Remove it, or use updateAll() or deleteAll().`,
    ) ??
    unless(
      !has('insert') || !(facts.any(...RESTRICTING, 'set', 'edit', 'if') || has('remove', 'ifExists')),
      `An insert into ${name} takes only ifNotExists(), ttl() and timestamp(). Begin with from() to update or delete.`,
    ) ??
    unless(
      !has('ifNotExists') || has('insert'),
      `Only an insert into ${name} takes ifNotExists(). Use insertInto(), or onlyIf() with null.`,
    ) ??
    unless(
      !has('remove') || !(facts.any('set', 'edit') || has('ttl')),
      `remove() deletes whole rows of ${name}, and takes no set() or ttl(). To clear a column, set it to null.`,
    ) ??
    about(
      facts.on('overwritten')[0],
      (field) => `${name} writes ${field} twice. A column takes one new value, or any number of operators.`,
    ) ??
    unless(
      !has('ifExists') || !facts.any('if'),
      `${name} can't have both ifExists() and onlyIf(). Keep one of them.`,
    ) ??
    unless(
      !isConditional(facts) || !has('timestamp'),
      `A conditional write to ${name} takes its time from the server. Remove timestamp().`,
    ) ??
    unless(
      !hasCounters || !(has('insert', 'ttl', 'timestamp') || isConditional(facts)),
      `${name} has counters, which take no insert, ttl, timestamp or condition. Use set() with increment().`,
    )
  )
}

type Clustering<T extends AnyTable> = T['clustering'][number]
type RegularAmong<T extends AnyTable, Fields> = Exclude<Fields, T['static'][number]>

/** Whether the write is about a partition's static columns, and about none of its rows. */
type OnlyStatics<T extends AnyTable, F> = Both<Any<Assigned<F>>, Not<Any<RegularAmong<T, Assigned<F> | On<F, 'if'>>>>>

function regularAmong({ byField }: Layout, fields: readonly string[]): string[] {
  return fields.filter((field) => byField.get(field)?.role !== 'static')
}

export const onlyStatics = (layout: Layout, facts: Facts): boolean =>
  facts.any('set', 'edit') && regularAmong(layout, facts.on('set', 'edit', 'if')).length === 0

/** An update names its rows. So does a delete with a condition on a row. */
type NamesRows<T extends AnyTable, F> = Has<F, 'remove'> extends true ? IsConditional<F> : Not<OnlyStatics<T, F>>

const namesRows = (layout: Layout, facts: Facts): boolean =>
  facts.has('remove') ? isConditional(facts) : !onlyStatics(layout, facts)

type Misaimed<T extends AnyTable, F, Name extends string = T['name']> = First<
  [
    `${Name} is written by its key, and can't be filtered by ${Exclude<Restricted<F>, KeyField<T>> | Searched<F>}. Use onlyIf(), updateAll() or deleteAll().`,
    `${Name} is missing partition key ${Unfixed<T, F>}. Give it a value or oneOf(), or use updateAll() or deleteAll().`,
    If<
      OnlyStatics<T, F>,
      `${Name} shares its static columns among a partition's rows. Remove the filter on ${Extract<Restricted<F>, Clustering<T>>}.`
    >,
    If<
      NamesRows<T, F>,
      `${Name} is missing clustering column ${Exclude<Clustering<T>, Fixed<F>>}. This write needs a value for the whole key.`
    >,
    `${KeyGap<T, F>} Follow the key's order, or use deleteAll().`,
    If<
      IsConditional<F>,
      `A conditional write to ${Name} needs one value of ${On<F, 'in' | 'tupleIn' | 'walk'>}. Run one write for each.`
    >,
  ]
>

function misaimed(layout: Layout, facts: Facts): Fault {
  const { name } = layout
  const [restricted, clustering] = [facts.on(...RESTRICTING), fieldsOf(layout.clustering)]
  return (
    about(
      restricted.find((field) => !fieldsOf(layout.key).includes(field)) ?? facts.on(...SEARCHING)[0],
      (field) =>
        `${name} is written by its key, and can't be filtered by ${field}. Use onlyIf(), updateAll() or deleteAll().`,
    ) ??
    about(
      unfixed(layout, facts)[0],
      (field) =>
        `${name} is missing partition key ${field}. Give it a value or oneOf(), or use updateAll() or deleteAll().`,
    ) ??
    about(
      clustering.find((field) => onlyStatics(layout, facts) && restricted.includes(field)),
      (field) => `${name} shares its static columns among a partition's rows. Remove the filter on ${field}.`,
    ) ??
    about(
      clustering.find((field) => namesRows(layout, facts) && !facts.on(...FIXING).includes(field)),
      (field) => `${name} is missing clustering column ${field}. This write needs a value for the whole key.`,
    ) ??
    about(keyGap(layout, facts), (gap) => `${gap} Follow the key's order, or use deleteAll().`) ??
    about(
      isConditional(facts) ? facts.on('in', 'tupleIn', 'walk')[0] : undefined,
      (field) => `A conditional write to ${name} needs one value of ${field}. Run one write for each.`,
    )
  )
}

type Judge<T extends AnyTable, F> = First<
  [Malformed<T, F>, Misassembled<T, F>, If<Not<Has<F, 'insert'>>, Misaimed<T, F>>]
>

export type WriteFault<T extends AnyTable, F> = Judge<T, WithBucket<T, F>>

export const writeFault = (layout: Layout, facts: Facts): Fault =>
  malformed(layout, facts) ?? misassembled(layout, facts) ?? (facts.has('insert') ? undefined : misaimed(layout, facts))
