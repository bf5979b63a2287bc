import { workingsOf } from '@ringlet/keyspace/internal'
import { from } from '@ringlet/query'
import { extended } from '@ringlet/query/internal'
import { cql, table, type AnyTable } from '@ringlet/schema'
import { isKey, isSameValue, layoutOf, type Column, type Layout } from '@ringlet/schema/internal'
import type { Context } from '../context.js'
import { Failure, misuse } from '../failure.js'
import { unknownName } from '../transfer/file/header.js'
import { endsAsJsonLines, fieldCalled } from '../transfer/names.js'
import { writeOut, writeWhole } from '../transfer/output.js'
import { applicationOf, livePlace, namesIn, type Place } from '../transfer/place.js'
import { csvPrinter, jsonPrinter, type Values } from '../transfer/print.js'
import { amount, Progress } from '../transfer/progress.js'

interface ExportFlags {
  readonly out?: string
  readonly format?: string
  readonly columns?: string
  readonly bom?: boolean
}

const PIECE_LENGTH = 64 * 1024
const SCAN = { concurrency: 4, pageSize: 1000 }

function chosen(layout: Layout, names: string | undefined): readonly Column[] {
  const columns = names?.split(',').map((name) => {
    const column = fieldCalled(layout.columns, name.trim())
    if (column === undefined) throw misuse(`--columns: ${unknownName(layout, name.trim())}`)
    return column
  })
  const repeated = columns?.find((column, i) => columns.indexOf(column) < i)
  if (repeated !== undefined) throw misuse(`--columns has ${repeated.name} twice. Name it once.`)
  return columns ?? layout.columns
}

/** A counter that was never set reads as 0. As a bigint, which has the same bytes, it reads as null. */
function withNulls(source: AnyTable): AnyTable {
  const { name, columns, partitionKey, clustering, order, static: shared, names } = source
  const counters = layoutOf(source).columns.flatMap((column) =>
    isKey(column) ? [] : [[column.field, cql.bigint().nullable()] as const],
  )
  const twin = {
    columns: { ...columns, ...Object.fromEntries(counters) },
    partitionKey,
    clustering,
    order,
    static: shared,
    names,
  }
  return table(name, twin as never)
}

/** A table's rows, and for each partition that has only static values, one row of those. */
function rowsOf({ db, table: source }: Place, columns: readonly Column[]): AsyncIterable<Values> {
  const { key, clustering, hasCounters } = layoutOf(source)
  const fields = [...new Set([...key, ...columns])].map(({ field }) => field)
  const query = extended(from(hasCounters ? withNulls(source) : source), [
    { kind: 'select', fields, computed: [], value: [] },
  ])
  const statics = columns.filter(({ role }) => role === 'static')
  const { scanAll } = workingsOf(db)
  const isBare = (row: Values): boolean => clustering.some(({ field }) => row[field] === null)
  const only = (row: Values, kept: (column: Column) => boolean): Values =>
    Object.fromEntries([...key, ...columns].filter(kept).map(({ field }) => [field, row[field]]))

  async function* withoutBare(): AsyncGenerator<Values> {
    for await (const row of scanAll(query, SCAN)) if (!isBare(row)) yield row
  }

  // An import adds to counters, so a static one must stand once for its partition, and not in each of its rows.
  async function* withCountersApart(): AsyncGenerator<Values> {
    let previous: Values | undefined
    for await (const row of scanAll(query, { ...SCAN, concurrency: 1 })) {
      const continues = key.every(
        ({ field, role, type }) => role !== 'partition' || (previous && isSameValue(type, previous[field], row[field])),
      )
      if (!continues && statics.some(({ field }) => row[field] !== null))
        yield only(row, ({ role }) => role === 'partition' || role === 'static')
      if (!isBare(row)) yield only(row, (column) => isKey(column) || column.role === 'regular')
      previous = row
    }
  }

  if (source.static.length === 0) return scanAll(query, SCAN)
  return statics.length === 0 ? withoutBare() : hasCounters ? withCountersApart() : scanAll(query, SCAN)
}

export async function exportRows(context: Context<ExportFlags>): Promise<void> {
  const { args, host, terminal } = context
  const [label = ''] = args
  const flags = { ...context.flags, out: context.flags.out === '-' ? undefined : context.flags.out }
  // The server's own table is read, since it can hold rows that the application's would call invalid.
  const place = await livePlace(context, label, await applicationOf(context, namesIn(label).keyspace))
  const columns = chosen(layoutOf(place.table), flags.columns)
  const format = flags.format ?? (endsAsJsonLines(flags.out ?? '') ? 'jsonl' : 'csv')
  if (flags.format === undefined && /\.(json|tsv|xlsx?)(\.gz)?$/i.test(flags.out ?? ''))
    throw misuse(
      `An export is CSV or JSON Lines, which ${flags.out ?? ''} would hide. End it in .csv or .jsonl, or pass --format.`,
    )
  const { heading, print } = (format === 'csv' ? csvPrinter : jsonPrinter)(columns)

  const signal = flags.out === undefined ? undefined : host.interruption?.()
  const progress = new Progress(terminal, 'Exporting')
  let count = 0
  async function* text(): AsyncGenerator<string> {
    let piece = `${flags.bom ? '\ufeff' : ''}${heading}`
    for await (const row of rowsOf(place, columns)) {
      if (signal?.aborted) throw new Failure('failed', 'Interrupted. No file was written.')
      count++
      if ((piece += print(row)).length < PIECE_LENGTH) continue
      yield piece
      piece = ''
      if (flags.out !== undefined || !host.stdout.isTTY) progress.show(count)
    }
    yield piece
  }
  await (flags.out === undefined ? writeOut(context, text()) : writeWhole(context, flags.out, text()))
  terminal.note(
    `Exported ${amount(count, 'row')} of ${label}${flags.out === undefined ? '' : ` to ${flags.out}`} ${progress.pace(count)}.`,
    'good',
  )
}
