import type { Output } from '@ringlet/query/internal'
import { errorWords, Misfit, validateValue, whenAbsent, type CqlType } from '@ringlet/schema/internal'
import type { FieldError } from '@ringlet/schema'
import { DecodeError } from '../errors.js'
import { average } from './average.js'
import { absentValue, decoderFor, int32, leastLength, type Decoder } from './decode.js'
import { aligned, fromWire, type WireColumn } from './wire-type.js'

export type Row = Record<string, unknown>

/** What to make of a result's cells. */
export interface RowShape {
  readonly table: string
  readonly outputs: readonly Output[]
  /** The outputs that name a row in an error. */
  readonly key: readonly string[]
  /** The cell that tells a row from a partition with only static values. `counted` says that it is a count. */
  readonly presence?: { readonly cell: number; readonly counted: boolean } | undefined
  /** Whether the result is one row of totals, which stands even if it is a total of nothing. */
  readonly total?: boolean
  readonly validate?: boolean
}

interface Reader {
  readonly name: string
  readonly cell: number
  readonly least: number
  readonly decode: Decoder
  readonly absent: (() => unknown) | undefined
}

function checked(type: CqlType, decode: Decoder): Decoder {
  return (bytes, start, length) => {
    const value = decode(bytes, start, length)
    const errors: FieldError[] = []
    validateValue(type, value, [], (error) => errors.push(error))
    const [error] = errors
    if (error === undefined) return value
    const misfit = new Misfit(errorWords(error))
    misfit.path.push(...error.path)
    throw misfit
  }
}

/** A user type that is not frozen has no cell of its own, so one whose fields are all null comes as null. */
function absentOf({ type, absent }: Output): (() => unknown) | undefined {
  if (absent !== undefined || type.kind !== 'udt' || type.frozen) return absent
  const allOptional = type.fields.every((field) => whenAbsent(field.type) !== undefined)
  return allOptional ? () => decoderFor(type)(Buffer.alloc(0), 0, 0) : undefined
}

/** Reads the rows of one statement's results. `load` a row, then ask about it. */
export class RowReader {
  readonly #shape: RowShape
  readonly #readers: readonly Reader[]
  /** A row with every property, so that filling a copy of it changes no object's layout. */
  readonly #blank: Row
  readonly #starts: Int32Array
  readonly #lengths: Int32Array

  constructor(shape: RowShape, columns: readonly WireColumn[]) {
    this.#shape = shape
    this.#starts = new Int32Array(columns.length)
    this.#lengths = new Int32Array(columns.length)
    this.#readers = shape.outputs.map((output) => {
      const { name, cell, as } = output
      const wire = columns[cell]?.type
      const type = wire === undefined ? output.type : aligned(output.type, fromWire(wire), `${shape.table}.${name}`)
      const plain = shape.validate ? checked(output.type, decoderFor(type)) : decoderFor(type)
      const decode: Decoder =
        as === undefined
          ? plain
          : (bytes, start, length) => {
              const value = plain(bytes, start, length)
              return as === 'count' ? Number(value) : average(value, this.#count(bytes, as.over))
            }
      return { name, cell, least: leastLength(type), decode, absent: absentOf(output) }
    })
    this.#blank = Object.fromEntries(shape.outputs.map(({ name }) => [name, null]))
  }

  /** Where the loaded row begins, to load it again later. */
  get offset(): number {
    return (this.#starts[0] ?? 0) - 4
  }

  /** Finds the cells of the row at an offset, and gives the offset of the next row. */
  load(bytes: Buffer, offset: number): number {
    const starts = this.#starts
    const lengths = this.#lengths
    let at = offset
    for (let cell = 0; cell < starts.length; cell++) {
      const length = int32(bytes, at)
      starts[cell] = at += 4
      lengths[cell] = length
      if (length > 0) at += length
    }
    return at
  }

  /** Whether the loaded row is one for the user. */
  isRow(bytes: Buffer): boolean {
    const { presence, total } = this.#shape
    if (presence === undefined) return true
    const present = presence.counted ? this.#count(bytes, presence.cell) > 0 : this.#lengths[presence.cell] !== -1
    // A total of no rows must not show the static values that the server counted as one.
    if (!present && total) this.#lengths.fill(-1)
    return present || total === true
  }

  cell(bytes: Buffer, cell: number): Buffer | null {
    const [start = 0, length = -1] = [this.#starts[cell], this.#lengths[cell]]
    return length < 0 ? null : bytes.subarray(start, start + length)
  }

  /** The loaded row, or what is wrong with it. `fixed` gives the parts of its key that the query named. */
  read(bytes: Buffer, fixed: () => Row): Row | DecodeError {
    const row = { ...this.#blank }
    for (const reader of this.#readers) {
      try {
        row[reader.name] = this.#value(bytes, reader)
      } catch (thrown) {
        const { path, message, cause } = Misfit.at(reader.name, thrown)
        return new DecodeError(this.#shape.table, { ...fixed(), ...this.#key(bytes) }, path, message, cause)
      }
    }
    return row
  }

  #value(bytes: Buffer, { cell, least, decode, absent }: Reader): unknown {
    const length = this.#lengths[cell] ?? -1
    return length < least ? absentValue(absent) : decode(bytes, this.#starts[cell] as number, length)
  }

  #count(bytes: Buffer, cell: number): number {
    return Number(this.cell(bytes, cell)?.readBigInt64BE(0) ?? 0)
  }

  #key(bytes: Buffer): Row {
    const key: Row = {}
    for (const reader of this.#readers.filter(({ name }) => this.#shape.key.includes(name))) {
      try {
        key[reader.name] = this.#value(bytes, reader)
      } catch {
        // The part of the key that can't be read is the one that the error is about.
      }
    }
    return key
  }
}
