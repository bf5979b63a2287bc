// Statements and changesets both become an intent: a checked write, with the hooks that wait for it to land.
import { applyChanges, changeset, InvalidChangeset, type AnyChangeset } from '@ringlet/changeset'
import {
  asRow,
  isChangeset,
  newErrors,
  revised,
  rowToInsert,
  withErrors,
  workingsOf,
} from '@ringlet/changeset/internal'
import { IllegalQuery } from '@ringlet/query'
import { clausesOf, inListedOrder, operator, planOf, validated, type Clause } from '@ringlet/query/internal'
import { type AnyTable, type FieldError } from '@ringlet/schema'
import {
  givenKey,
  isKey,
  isSameValue,
  isTable,
  layoutOf,
  ownValue,
  required,
  TaggedError,
} from '@ringlet/schema/internal'
import type { Layout } from '@ringlet/schema/internal'
import type { Row } from '../codec/rows.js'
import { AfterHookFailed } from '../errors.js'
import { equalities } from '../read/by-key.js'
import type { Session } from '../session/session.js'
import { hooksOf, outcomeOf, type HookName } from './hooks.js'

export type Action = 'insert' | 'update' | 'delete'

export interface Intent {
  readonly table: AnyTable
  readonly action: Action
  /** With values that the table's schemas have passed. */
  readonly clauses: readonly Clause[]
  /** What the caller gets back. Ringlet adds to it what it fills in itself. */
  readonly row: Row
  /** What it was made from, to hold its errors and tell what was loaded. */
  readonly changeset?: AnyChangeset
  /** Whether the after hooks are to run. */
  readonly hooked?: boolean
  /** Its place among the members of a batch, by which errors name it. */
  readonly position?: number
}

const HOOKS: Readonly<Record<Action, readonly [before: HookName, after: HookName]>> = {
  insert: ['beforeInsert', 'afterInsert'],
  update: ['beforeUpdate', 'afterUpdate'],
  delete: ['beforeDelete', 'afterDelete'],
}

export const hasHooks = ({ config }: Session, table: AnyTable): boolean =>
  config.hooks.some((each) => each.table === table)

export function tableOf(subject: unknown): AnyTable {
  if (isChangeset(subject) && isTable(subject.schema)) return subject.schema
  throw new IllegalQuery('Expected a changeset of a table. One of a user type or a zod object ends in applyAction().')
}

function refuse(base: AnyChangeset, errors: readonly FieldError[]): void {
  if (!base.valid || errors.length > 0) throw new InvalidChangeset(withErrors(base, errors))
}

const KEY_CHANGE = "is part of the key, which can't change. Insert a row with the new key, and delete the old one"

/** The row that a changeset is about. With no data, its key may be among the changes. */
function targetOf(layout: Layout, base: AnyChangeset, onlyPartition: boolean, errors: FieldError[]): Clause[] {
  const report = newErrors(base, errors)
  const columns = givenKey(layout).filter(({ role }) => role === 'partition' || !onlyPartition)
  for (const { field, type } of layout.key) {
    const [held, changed] = [ownValue(base.data, field), ownValue(base.changes, field)]
    if (held !== undefined && changed !== undefined && !isSameValue(type, held, changed)) {
      report({ path: [field], code: 'key_change', message: KEY_CHANGE, meta: {} })
    } else if ((held ?? changed) == null && columns.some((column) => column.field === field)) report(required([field]))
  }
  const key = columns.map(({ field }) => [field, ownValue(base.data, field) ?? ownValue(base.changes, field)])
  return equalities(layout, columns, Object.fromEntries(key))
}

/** Gives nothing for an update that changes nothing. */
function assemble(action: Action, base: AnyChangeset, extras: readonly Clause[]): Intent | undefined {
  const table = tableOf(base)
  const layout = layoutOf(table)
  const errors: FieldError[] = []
  if (action === 'insert') {
    const value = rowToInsert(base, layout, newErrors(base, errors))
    refuse(base, errors)
    return {
      table,
      action,
      clauses: [{ kind: 'insert', value }, ...extras],
      row: asRow(layout, value),
      changeset: base,
      hooked: true,
    }
  }
  const changed =
    action === 'delete'
      ? []
      : layout.columns.filter((column) => !isKey(column) && Object.hasOwn(base.changes, column.field))
  const isStatic = (field: string): boolean => layout.byField.get(field)?.role === 'static'
  const onlyStatics =
    changed.length > 0 &&
    [...changed, ...extras.filter((each) => each.kind === 'condition')].every(
      (each) => 'field' in each && isStatic(each.field),
    )
  const target = targetOf(layout, base, onlyStatics, errors)
  refuse(base, errors)
  if (action === 'update' && changed.length === 0) return undefined

  const assignments = clausesOf(
    'assign',
    'change',
    Object.fromEntries(changed.map(({ field }) => [field, ownValue(base.changes, field)])),
  )
  const own: Clause[] = action === 'delete' ? [{ kind: 'remove' }] : inListedOrder(layout, assignments)
  return {
    table,
    action,
    clauses: [...target, ...own, ...extras],
    row: applyChanges(base),
    changeset: base,
    hooked: true,
  }
}

/** Runs a valid changeset's deferred steps, and then the table's before hooks. */
async function prepared(session: Session, action: Action, base: AnyChangeset): Promise<AnyChangeset> {
  const table = tableOf(base)
  const before = hooksOf(session.config.hooks, table, HOOKS[action][0])
  let current: AnyChangeset = before.length > 0 ? revised(base, {}, { defers: true }) : base
  const step = async (callback: (subject: never) => unknown): Promise<void> => {
    const next = current.valid
      ? await session.config.engine.hosting(() => outcomeOf(callback(current as never)))
      : current
    if (!isChangeset(next) || next.schema !== table) {
      throw new IllegalQuery(`A before hook or prepareChanges() of ${table.name} must give a changeset of that table.`)
    }
    current = next
  }
  const settle = async (): Promise<void> => {
    const { preparers } = workingsOf(current)
    current = revised(current, {}, { preparers: [] })
    for (const preparer of preparers) await step(preparer)
  }
  await settle()
  for (const hook of before) await step(hook)
  await settle()
  return current
}

/** The row to give back, and the write to make, if there is one. */
export interface Outcome {
  readonly intent: Intent | undefined
  readonly row: Row
}

export async function fromChangeset(
  session: Session,
  action: Action,
  base: AnyChangeset,
  extras: readonly Clause[],
): Promise<Outcome> {
  const plain = !hasHooks(session, tableOf(base)) && workingsOf(base).preparers.length === 0
  // With nothing to change there is no write, and so nothing for a hook to run around.
  const idle = action === 'update' && !plain && Object.keys(base.changes).length === 0
  const ready = plain || idle ? base : await prepared(session, action, base)
  const intent = assemble(action, ready, extras)
  return { intent, row: intent?.row ?? applyChanges(ready) }
}

/** Wraps values that have been checked already, so that their transforms don't run again. */
export function asChangeset(
  table: AnyTable,
  data: object,
  values: object,
  errors: readonly FieldError[] = [],
): AnyChangeset {
  const changes = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined))
  return revised(changeset(table, data), { changes, errors })
}

/** The key that a write's filters name, if they name exactly one row. */
export function singleKey(layout: Layout, clauses: readonly Clause[]): Row | undefined {
  const key: Row = {}
  for (const clause of clauses) {
    if (clause.kind === 'insert')
      return Object.fromEntries(givenKey(layout).map(({ field }) => [field, ownValue(clause.value as object, field)]))
    if (clause.kind === 'filter' && clause.op === 'eq') key[clause.field] = clause.value
  }
  return givenKey(layout).every(({ field }) => field in key) ? key : undefined
}

function changesIn(clauses: readonly Clause[]): Row {
  const changes: Row = {}
  for (const clause of clauses) {
    if (clause.kind === 'insert') return clause.value as Row
    if (clause.kind !== 'assign') continue
    const terms = clauses.filter((each) => each.kind === 'assign' && each.field === clause.field) as (typeof clause)[]
    changes[clause.field] =
      clause.op === 'set' ? clause.value : operator(...terms.map(({ kind, field, ...term }) => term))
  }
  return changes
}

/** A checked statement that names one row passes through the hooks as a changeset. */
export async function fromChecked(session: Session, intent: Intent, hooked: boolean): Promise<Intent | undefined> {
  const { table, action, clauses } = intent
  const key = hooked && hasHooks(session, table) ? singleKey(layoutOf(table), clauses) : undefined
  if (key === undefined) return intent
  const extras = clauses.filter(({ kind }) => !['filter', 'assign', 'insert', 'remove'].includes(kind))
  const subject = asChangeset(table, action === 'insert' ? {} : key, changesIn(clauses))
  const made = (await fromChangeset(session, action, subject, extras)).intent
  return made ?? (planOf(intent, 'write').conditional ? conditionOnly(intent) : undefined)
}

/** An update that writes nothing. Its condition is still asked, since the rest of a batch may depend on it. */
function conditionOnly(intent: Intent): Intent {
  const blank = Object.fromEntries(Object.keys(changesIn(intent.clauses)).map((field) => [field, undefined]))
  const others = intent.clauses.filter(({ kind }) => kind !== 'assign')
  return { ...intent, clauses: [...others, ...clausesOf('assign', 'set', blank)] }
}

export function fromStatement(
  session: Session,
  table: AnyTable,
  given: readonly Clause[],
): Promise<Intent | undefined> {
  const { kind: action, layout } = planOf({ table, clauses: given }, 'write')
  return fromChecked(
    session,
    { table, action, clauses: inListedOrder(layout, validated(layout, given)), row: {} },
    true,
  )
}

/** Makes an error say which of several writes it is about. */
export function naming(subject: string, thrown: unknown): unknown {
  if (thrown instanceof InvalidChangeset) return new InvalidChangeset(thrown.changeset, subject)
  if (thrown instanceof TaggedError) thrown.message = `${subject}: ${thrown.message}`
  return thrown
}

/** Runs every after hook, even if one fails, since every write did land. */
export async function runAfterHooks({ config }: Session, intents: readonly Intent[]): Promise<void> {
  let failure: AfterHookFailed | undefined
  for (const { table, action, row, hooked } of intents) {
    const name = HOOKS[action][1]
    for (const hook of hooked ? hooksOf(config.hooks, table, name) : []) {
      try {
        await config.engine.hosting(() => outcomeOf(hook(row as never)))
      } catch (thrown) {
        failure ??= new AfterHookFailed(table.name, name, thrown)
      }
    }
  }
  if (failure !== undefined) throw failure
}
