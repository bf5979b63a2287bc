// Binds writes and sends them as one request. Nothing here knows of hooks, locks, claims or copies.
import type { Statement } from '@ringlet/query'
import { planOf, type Assignment, type Output, type WritePlan } from '@ringlet/query/internal'
import { whenAbsent, type Layout } from '@ringlet/schema/internal'
import type { BatchKind, Bound, Page, Request } from '../cluster/transport.js'
import { RowReader, type Row } from '../codec/rows.js'
import { DecodeError, NotApplied } from '../errors.js'
import type { Codecs, Prepared } from '../session/prepared.js'
import type { Call } from '../session/session.js'
import { checkRequestSize, withSize } from './size.js'

export interface BoundWrite extends Bound {
  readonly template: Prepared<WritePlan>
  readonly routingKey: Buffer | undefined
  readonly repeatable: boolean
  /** Whether a list of keys is empty, so that it is about no row. */
  readonly isVoid: boolean
}

/** The server names each new list element afresh, so elements that are sent twice are stored twice. */
const addsNone = ({ op }: Assignment, stored: unknown): boolean =>
  op === 'discard' || (op === 'set' && (stored == null || (stored as unknown[]).length === 0))

function bound(template: Prepared<WritePlan>, codecs: Codecs, stored: readonly unknown[]): BoundWrite {
  const { plan, slots } = template
  const values = codecs.pack(stored)
  const repeatable =
    !plan.conditional &&
    !plan.layout.hasCounters &&
    template.listEdits.every((each) => addsNone(each, stored[slots.indexOf(each.slot)]))
  const isVoid = plan.restrictions.some(
    ({ op, slot }) => op === 'in' && (stored[slots.indexOf(slot)] as unknown[]).length === 0,
  )
  return { template, values, routingKey: template.routingKey(values), repeatable, isVoid }
}

/** Checks a write, values and all. It is a promise only when the server must first describe the statement. */
export function bindWrite(
  call: Call,
  statement: Statement,
  plan = planOf(statement, 'write'),
): BoundWrite | Promise<BoundWrite> {
  const template = call.session.prepared(plan)
  const stored = template.read(statement.clauses)
  const { codecs } = template
  if (codecs !== undefined) return bound(template, codecs, stored)
  return template.fetchCodecs(stored, call.deadline).then((fetched) => bound(template, fetched, stored))
}

const APPLIED = '[applied]'

/** Goes by the columns' names, since servers differ in which columns and how many rows they send back. */
function verdictOf(layout: Layout, { columns, bytes, offset, count }: Page): { applied: boolean; current: Row | null } {
  const outputs = columns.flatMap(({ name }, cell): Output[] => {
    const column = layout.columns.find((each) => each.name === name)
    return column === undefined
      ? []
      : [{ name: column.field, cell, type: column.type, absent: whenAbsent(column.type) ?? (() => null) }]
  })
  const reader = new RowReader({ table: layout.name, outputs, key: [] }, columns)
  let next = reader.load(bytes, offset)
  const cellOf = (name: string | undefined): Buffer | null | undefined => {
    const cell = columns.findIndex((column) => column.name === name)
    return cell < 0 ? undefined : reader.cell(bytes, cell)
  }
  if (cellOf(APPLIED)?.[0] === 1) return { applied: true, current: null }
  // ScyllaDB answers a batch with a row for each statement, all null where the statement's own row is missing.
  const isMissing = (): boolean => cellOf(layout.partitionKey[0]?.name) === null
  for (let row = 1; row < count && isMissing(); row++) next = reader.load(bytes, next)
  const current = outputs.length === 0 || isMissing() ? null : reader.read(bytes, () => ({}))
  return { applied: false, current: current instanceof DecodeError ? {} : current }
}

/** Sends one statement, or a batch. A condition that doesn't hold is thrown as `NotApplied`. */
export async function send(
  call: Call,
  writes: readonly [BoundWrite, ...BoundWrite[]],
  batch: BatchKind | undefined,
  timestamp: number | undefined,
): Promise<void> {
  // The server fails on the edit of a list in no partition.
  if (writes.some(({ isVoid }) => isVoid)) {
    const [first, ...rest] = writes.filter(({ isVoid }) => !isVoid)
    return first && send(call, [first, ...rest], batch, timestamp)
  }
  checkRequestSize(writes)
  const { session, settings, deadline } = call
  const conditional = writes.find(({ template }) => template.plan.conditional)
  const request: Request = {
    statements: writes,
    batch,
    effect: writes.every(({ repeatable }) => repeatable) ? 'repeatable write' : 'unrepeatable write',
    consistency: settings.consistency,
    serialConsistency: conditional && settings.serialConsistency,
    timestamp: conditional ? undefined : timestamp,
    routingKey: writes[0].routingKey,
    bulk: call.bulk,
  }
  const { engine } = session.config
  let page: Page
  try {
    page = await (conditional
      ? session.clock.fenced(() => engine.send(request, deadline))
      : engine.send(request, deadline))
  } catch (thrown) {
    throw withSize(thrown, writes)
  }
  if (conditional === undefined) return
  const { layout } = conditional.template.plan
  const { applied, current } = verdictOf(layout, page)
  if (!applied) throw new NotApplied(layout.name, current)
}
