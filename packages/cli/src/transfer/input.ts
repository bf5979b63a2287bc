// Goes through a file once before anything is written, to find out how it is to be read.
import type { Column, Layout } from '@ringlet/schema/internal'
import type { Context } from '../context.js'
import { misuse } from '../failure.js'
import { csvReader } from './file/csv.js'
import type { DialectFlags } from './file/dialect.js'
import { decoded, decoderFor, evidentEncoding, misfitIn, refuseBinary, Undecodable } from './file/encoding.js'
import type { HeaderFlags } from './file/header.js'
import { jsonReader } from './file/json.js'
import type { FileRow, Reader } from './file/rows.js'
import type { Source } from './file/source.js'
import { endsAsJsonLines, word } from './names.js'
import { Progress } from './progress.js'
import { flagsIn, statedForms, type Form, type FormFlags } from './values/form.js'
import { Survey } from './values/survey.js'

export type InputFlags = DialectFlags & HeaderFlags & FormFlags & { readonly encoding?: string }

/** A file that has been found readable, and how. */
export interface Input {
  readonly source: Source
  readonly reader: Reader
  readonly isJson: boolean
  /** By the places of the reader's columns. */
  readonly forms: readonly Form[]
  /** The flags with which a file of some of its rows is read the same. */
  readonly settledBy: readonly string[]
  rows(): AsyncIterable<FileRow[]>
}

/** The header must end within this much of a file. */
const SAMPLE_BYTES = 256 * 1024

function formatOf(name: string, sample: string): string {
  if (/\.(csv|tsv|tab)(\.gz)?$/i.test(name)) return 'csv'
  if (/^\s*\[\s*([{\]]|$)/.test(sample) || (/^\s*\[/.test(sample) && /\.json(\.gz)?$/i.test(name))) return 'json'
  return /^\s*\{/.test(sample) || endsAsJsonLines(name) ? 'jsonl' : 'csv'
}

async function surveyAs(
  context: Context<InputFlags>,
  source: Source,
  layout: Layout,
  head: Buffer,
  encoding: string,
): Promise<Input> {
  const { flags, terminal } = context
  const stated = statedForms(layout, flags)
  const decoder = decoderFor(encoding, false)
  const sample = decoder.decode(head, { stream: true })
  // Names would be matched in the wrong encoding, and be called unknown.
  if (/\ufffd/.test(sample) && !/\0/.test(sample)) await decoded(source.bytes(), encoding).next()
  const format = flags.format ?? formatOf(source.name, sample)
  const isJson = format === 'json' || format === 'jsonl'
  const reader = isJson ? jsonReader(format, layout, flags) : csvReader(source.name, sample, layout, flags)
  const rows = (): AsyncIterable<FileRow[]> => reader.rows(decoded(source.bytes(), encoding))

  const surveyOf = (column: Column | undefined): Survey | undefined =>
    column && Survey.isNeeded(column) ? new Survey(column, stated(column)) : undefined
  const surveys = reader.columns.map(surveyOf)
  const progress = new Progress(terminal, 'Checking')
  const dull = (): (string | undefined)[] => surveys.map((each) => each?.dull)
  for await (const some of reader.rows(decoded(source.bytes(), encoding), dull)) {
    for (const { cells, line, problem } of some)
      if (problem === undefined) surveys.forEach((each, place) => each?.hear(cells[place], line))
    progress.show(undefined, source.share)
  }

  const favoursPoint = reader.favoursPoint && !surveys.some((each) => each?.hasDecimalComma)
  const findings = surveys.map((each) => each?.conclude(favoursPoint))
  const facts = findings.flatMap((each) => each?.facts ?? [])
  const packing = (await source.isGzipped()) ? ['gzip'] : []
  terminal.note(`Detected in ${source.name}: ${[...packing, decoder.encoding, ...reader.facts].join(', ')}.`)
  const problems = findings.flatMap((each) => each?.problems ?? [])
  if (problems.length > 0)
    throw misuse(['Nothing was written, since the file leaves this open:', ...problems].join('\n  '))
  for (const { text, flag } of facts) terminal.note(`  ${text} (${flag})`)
  const forms = reader.columns.map((column, place) => findings[place]?.form ?? (column ? stated(column) : {}))
  const settledBy = [
    ...flagsIn(flags),
    ...facts.map(({ flag }) => flag),
    ...reader.saving.ignored.map((name) => `--ignore ${word(name)}`),
  ]
  return { source, reader, isJson, forms, settledBy, rows }
}

/** Text is UTF-8 unless it shows otherwise. If none of its bytes beyond ASCII are UTF-8, it is what Windows saves. */
export async function surveyed(context: Context<InputFlags>, source: Source, layout: Layout): Promise<Input> {
  const head = await source.head(SAMPLE_BYTES)
  refuseBinary(source.name, head)
  const known = context.flags.encoding ?? evidentEncoding(head)
  try {
    return await surveyAs(context, source, layout, head, known ?? 'utf-8')
  } catch (thrown) {
    if (!(thrown instanceof Undecodable)) throw thrown
  }
  const { line, hasOthers } = await misfitIn(source, known ?? 'utf-8')
  if (known === undefined && !hasOthers) return surveyAs(context, source, layout, head, 'windows-1252')
  throw misuse(
    `Line ${line} of ${source.name} is not ${known ?? 'UTF-8, though other parts are'}. Mend it, or name the file's encoding with --encoding.`,
  )
}
