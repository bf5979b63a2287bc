// Inserts that are given plain values, and not a changeset.
import { InvalidChangeset } from '@ringlet/changeset'
import { asRow } from '@ringlet/changeset/internal'
import type { Clause } from '@ringlet/query/internal'
import { InvalidValue, type AnyTable, type FieldError } from '@ringlet/schema'
import {
  completeCells,
  completeRow,
  isPlainObject,
  layoutOf,
  validateFields,
  whenAbsent,
} from '@ringlet/schema/internal'
import type { Row } from '../codec/rows.js'
import type { Session } from '../session/session.js'
import { asChangeset, fromChangeset, hasHooks, type Intent } from './intent.js'

/** Whether a table's inserts need nothing but their checked values, which are then stored as they are. */
export const insertsPlainly = (session: Session, table: AnyTable): boolean =>
  !hasHooks(session, table) &&
  !layoutOf(table).hasCodecs &&
  layoutOf(table).bucket === undefined &&
  !session.isGuarded(table)

function checkIsObject(table: AnyTable, values: unknown): asserts values is Row {
  if (!isPlainObject(values)) throw new InvalidValue(['values'], 'must be a plain object', table.name)
}

/** The checked values of a row for a table that `insertsPlainly`. */
export function cellsOf(table: AnyTable, values: unknown): unknown[] {
  checkIsObject(table, values)
  const layout = layoutOf(table)
  const errors: FieldError[] = []
  const cells = completeCells(layout, values, (error) => errors.push(error))
  if (errors.length === 0) return cells
  const valid = Object.fromEntries(layout.columns.map(({ field }, i) => [field, cells[i]]))
  throw new InvalidChangeset(asChangeset(table, {}, valid, errors))
}

/** `insert(T, values)`. It makes a changeset only if a hook or an error needs one. */
export function fromValues(
  session: Session,
  table: AnyTable,
  values: unknown,
  extras: readonly Clause[],
): Intent | Promise<Intent> {
  const layout = layoutOf(table)
  if (insertsPlainly(session, table)) {
    const cells = cellsOf(table, values)
    const row: Row = {}
    let i = 0
    for (const { field, type } of layout.columns) row[field] = cells[i++] ?? whenAbsent(type)?.() ?? null
    return { table, action: 'insert', clauses: [{ kind: 'insert', value: row, cells }, ...extras], row }
  }
  checkIsObject(table, values)
  const errors: FieldError[] = []
  const report = (error: FieldError): number => errors.push(error)
  const checked = validateFields(layout, values, report)
  if (hasHooks(session, table)) {
    const subject = asChangeset(table, {}, checked, errors)
    return fromChangeset(session, 'insert', subject, extras).then(({ intent }) => intent as Intent)
  }
  const value = completeRow(layout, checked, report)
  if (errors.length > 0) throw new InvalidChangeset(asChangeset(table, {}, checked, errors))
  return { table, action: 'insert', clauses: [{ kind: 'insert', value }, ...extras], row: asRow(layout, value) }
}
