import { invalidValue, readSlot, type Assignment, type Clause, type Plan, type Slot } from '@ringlet/query/internal'
import { Misfit, type Column } from '@ringlet/schema/internal'
import type { Deadline } from '../cluster/deadline.js'
import type { Template } from '../cluster/transport.js'
import { cellAt, packerFor, type Packer } from '../codec/values.js'
import { encoderFor, type Encoder } from '../codec/encode.js'
import type { RowReader } from '../codec/rows.js'
import { joinedKey } from '../codec/token.js'
import { aligned, fromWire, type WireColumn } from '../codec/wire-type.js'
import { compile } from '../compile/compile.js'
import { Described } from './described.js'
import type { SessionConfig } from './session.js'

/** How a statement's values are written and its rows read, for the schema that the server has now. */
export interface Codecs {
  readonly encoders: readonly Encoder[]
  readonly pack: Packer
  reader?: RowReader
}

/** The most bytes in a partition key, and in a row's clustering columns together. */
const MAX_KEY_BYTES = 65_535

/** Where the one value of each column stands among the markers, if each has exactly one. */
function positionsOf(plan: Plan, slots: readonly Slot[], columns: readonly Column[]): number[] | undefined {
  const positions = columns.map((column) => {
    const source =
      plan.kind === 'insert'
        ? plan.assignments.find((each) => each.column === column)
        : plan.restrictions.find(({ of, op, columns: [first] }) => of === 'column' && op === 'eq' && first === column)
    return source === undefined ? -1 : slots.indexOf(source.slot)
  })
  return positions.includes(-1) ? undefined : positions
}

/** A plan compiled for one keyspace. It turns a statement's values into the bytes of a request. */
export class Prepared<P extends Plan = Plan> implements Template {
  readonly keyspace: string
  readonly cql: string
  readonly slots: readonly Slot[]
  /** Its assignments to lists that are not frozen. */
  readonly listEdits: readonly Assignment[]
  readonly #codecs: Described<Codecs>
  readonly #partitionKey: readonly number[] | undefined
  readonly #clustering: readonly number[]

  constructor(
    { name, engine }: SessionConfig,
    readonly plan: P,
  ) {
    const { cql, slots } = compile(plan, name)
    const { layout } = plan
    this.keyspace = name
    this.cql = cql
    this.slots = slots
    const assignments = 'assignments' in plan ? plan.assignments : []
    this.listEdits = assignments.filter(({ column: { type } }) => type.kind === 'list' && !type.frozen)
    this.#partitionKey = positionsOf(plan, slots, layout.partitionKey)
    this.#clustering = positionsOf(plan, slots, layout.clustering) ?? []
    this.#codecs = new Described(engine, this, (markers) => this.#codecsFor(markers))
  }

  /** With no markers, the types are as they were declared. */
  #codecsFor(markers: readonly WireColumn[]): Codecs {
    const types = this.slots.map(({ name, type }, i) => {
      const marker = markers[i]
      return marker === undefined ? type : aligned(type, fromWire(marker.type), `${this.plan.layout.name}.${name}`)
    })
    return {
      encoders: types.map(encoderFor),
      pack: packerFor(types, (position, thrown) => this.#invalid(position, thrown)),
    }
  }

  /** The statement's values, checked and in stored form. */
  read(clauses: readonly Clause[]): unknown[] {
    return this.slots.map((slot) => readSlot(this.plan.layout, slot, clauses))
  }

  /** The codecs, if the server has been asked since its schema last changed. */
  get codecs(): Codecs | undefined {
    return this.#codecs.current
  }

  /** Asks the server. The values are tried first, so that bad ones are refused before anything is sent. */
  fetchCodecs(stored: readonly unknown[], deadline: Deadline): Promise<Codecs> {
    this.routingKey(this.#codecsFor([]).pack(stored))
    return this.#codecs.fetch(deadline)
  }

  encodeAt({ encoders }: Codecs, position: number, stored: unknown): Buffer {
    try {
      return (encoders[position] as Encoder)(stored)
    } catch (thrown) {
      throw this.#invalid(position, thrown)
    }
  }

  /** The partition key as the partitioner hashes it, if the statement names one partition. It checks the key's size. */
  routingKey(values: Buffer): Buffer | undefined {
    const positions = this.#partitionKey
    if (values.length > MAX_KEY_BYTES - 3 * this.slots.length) {
      this.#checkSize(this.#clustering, values, 0)
      this.#checkSize(positions ?? [], values, positions?.length === 1 ? 0 : 3)
    }
    if (positions === undefined) return undefined
    const parts = positions.map((position) => cellAt(values, position))
    // A read that is spread gets its partitions' values later.
    if (!parts.every((part) => part != null)) return undefined
    const key = joinedKey(parts)
    if (key.length === 0) throw this.#invalid(positions[0] ?? 0, new Misfit("is empty, which a partition key can't be"))
    return key
  }

  #checkSize(positions: readonly number[], values: Buffer, overhead: number): void {
    let size = 0
    for (const position of positions) {
      size += overhead + (cellAt(values, position)?.length ?? 0)
      if (size > MAX_KEY_BYTES)
        throw this.#invalid(position, new Misfit(`makes a key of ${size} bytes, and the most is ${MAX_KEY_BYTES}`))
    }
  }

  #invalid(position: number, thrown: unknown): Error {
    return invalidValue(this.plan.layout, this.slots[position]?.name ?? '', thrown)
  }
}
