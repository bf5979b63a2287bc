import { cql, table, type AnyTable, type Row } from '@ringlet/schema'
import { MAX_NAME_LENGTH } from '@ringlet/schema/internal'
import { createHash } from 'node:crypto'
import { z } from 'zod'

const SUFFIX = '_claims'

// Users' data is stored in this layout, so a change to it needs a new format number and a way to read the old one.
const define = (name: string) =>
  table(name, {
    columns: {
      /** The stored name of the unique column. */
      field: cql.text(),
      /** The value, as JSON. */
      value: cql.text(),
      /** The key of the row that has it: each column's bytes, as the native protocol writes them. */
      owner: cql.frozen(cql.list(cql.blob())),
      /** New with each write, so that a condition on it tells that nobody came between. */
      token: cql.uuid(),
      /** `pending` until the row's write has landed, then `held`; `revoked` once a rival has given up waiting. */
      state: z.enum(['pending', 'held', 'revoked']),
      /** No part of the row's write is dated later than this, in microseconds. */
      at: cql.bigint(),
    },
    partitionKey: ['field', 'value'],
    options: { comment: 'Ringlet: claims on unique values, format 1' },
  })

export type ClaimTable = ReturnType<typeof define>
export type Claim = Row<ClaimTable>

const tables = new WeakMap<AnyTable, ClaimTable>()

function nameFor(base: string): string {
  if (base.length + SUFFIX.length <= MAX_NAME_LENGTH) return base + SUFFIX
  const digest = createHash('sha256').update(base).digest('hex').slice(0, 8)
  return `${base.slice(0, MAX_NAME_LENGTH - SUFFIX.length - digest.length - 1)}_${digest}${SUFFIX}`
}

/** The table that says which row has each unique value of a table. */
export function claimTableOf(base: AnyTable): ClaimTable {
  const made = tables.get(base) ?? define(nameFor(base.name))
  tables.set(base, made)
  return made
}
