// Between a user's record and its stored bytes.
import { TooLarge } from '@ringlet/keyspace'
import { InvalidValue } from '@ringlet/schema'
import { createHash } from 'node:crypto'
import type { z } from 'zod'
import type { RecordStream } from './definition.js'
import { decode, encode } from './encoding.js'
import { InvalidRecord } from './errors.js'
import { maskFor, storedForm } from './schemas.js'

/** Sequences count a shard's records from 1, with no gap. */
export interface Position {
  readonly shard: number
  readonly sequence: number
}

export interface StreamRecord<Data> extends Position {
  /** When it was stored, by the server's clock. */
  readonly at: Date
  readonly data: Data
}

export interface Packed {
  readonly shard: number
  readonly bytes: Uint8Array
}

const MAX_RECORD_BYTES = 1024 * 1024

/** The first issue's path, and its words, unless they may quote a value. */
function issueOf({ issues: [issue] }: z.ZodError): [path: readonly PropertyKey[], problem: string] {
  if (issue?.code === 'unrecognized_keys') return [issue.path, 'has a field that the schema lacks']
  return [issue?.path ?? [], `is invalid (${issue?.code === 'custom' ? issue.code : (issue?.message ?? '')})`]
}

/** Users' data is placed by this, so it can't change. */
function keyBytesOf(key: unknown): string | Uint8Array | undefined {
  if (typeof key === 'string' || key instanceof Uint8Array) return key
  if (typeof key === 'number' || typeof key === 'bigint' || typeof key === 'boolean') return String(key)
  return key instanceof Date ? key.toISOString() : undefined
}

const MAX_KEYS_KEPT = 10_000
const MAX_KEPT_KEY_LENGTH = 100

export class RecordCodec {
  /** A hash takes as long as all else that a record needs, and keys recur. */
  readonly #shards = new Map<string, number>()

  readonly #mask: ReturnType<typeof maskFor>
  readonly #blame = (path: readonly PropertyKey[], problem: string): Error =>
    new InvalidValue(this.#mask(path), problem, this.stream.name)

  constructor(private readonly stream: RecordStream) {
    this.#mask = maskFor(stream.schema)
  }

  pack(record: unknown): Packed {
    const { schema } = this.stream
    const parsed = schema.safeParse(record)
    if (!parsed.success) throw this.#blame(...issueOf(parsed.error))
    const stored = storedForm(schema, parsed.data, record)
    const bytes = encode(stored, this.#blame)
    if (bytes.length > MAX_RECORD_BYTES) throw this.#tooLarge(stored as object, bytes.length)
    return { shard: this.#shardOf(parsed.data, stored), bytes }
  }

  #shardOf(parsed: unknown, stored: unknown): number {
    const { name, shardBy, shards } = this.stream
    const keyIn = (record: unknown): ReturnType<typeof keyBytesOf> =>
      keyBytesOf((record as Record<string, unknown> | null)?.[shardBy])
    const key = keyIn(parsed) ?? keyIn(stored)
    if (key === undefined)
      throw new InvalidValue(
        [shardBy],
        'is the shard key, and must be text, a number, a boolean, a Date or bytes',
        name,
      )
    const isKept = typeof key === 'string' && key.length <= MAX_KEPT_KEY_LENGTH
    const known = isKept ? this.#shards.get(key) : undefined
    if (known !== undefined) return known
    const shard = createHash('sha256').update(key).digest().readUInt32BE() % shards
    if (this.#shards.size >= MAX_KEYS_KEPT) this.#shards.clear()
    if (isKept) this.#shards.set(key, shard)
    return shard
  }

  #tooLarge(stored: object, bytes: number): TooLarge {
    const { name } = this.stream
    const sizes = Object.entries(stored).map(([field, value]) => ({ field, size: encode(value, this.#blame).length }))
    const [largest = ''] = this.#mask([sizes.sort((a, b) => b.size - a.size)[0]?.field ?? ''])
    return new TooLarge(
      bytes,
      `A record of ${name} has ${bytes} bytes, and the most is ${MAX_RECORD_BYTES}. Its largest field is ${largest}: store that elsewhere, and put its key in the record.`,
    )
  }

  unpack(bytes: Uint8Array, position: Position): { data: unknown } | InvalidRecord {
    const { name, schema } = this.stream
    let stored: unknown
    try {
      stored = decode(bytes)
    } catch (thrown) {
      return new InvalidRecord(name, position, (thrown as Error).message)
    }
    try {
      const parsed = schema.safeParse(stored)
      if (parsed.success) return parsed
      const [path, problem] = issueOf(parsed.error)
      return new InvalidRecord(name, position, `${this.#mask(path).join('.') || 'it'} ${problem}`)
    } catch {
      return new InvalidRecord(name, position, 'a check of the schema threw')
    }
  }
}
