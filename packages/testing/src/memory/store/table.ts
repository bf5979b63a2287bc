import { joinedKey } from '@ringlet/keyspace/internal'
import { withRole, type TableModel, type TypeModel } from '@ringlet/migrate/internal'
import { missing } from '../refusal.js'
import { storedColumn, type StoredColumn } from './column.js'
import { LiveRow } from './live-row.js'
import { comparePlaces, Partition } from './partition.js'
import type { Row } from './row.js'
import { SortedList } from './sorted-list.js'

/** A table's partitions, by key and in the order of their tokens. */
export class Table {
  ring = new SortedList<Partition>()
  partitionKey: readonly StoredColumn[] = []
  clustering: readonly StoredColumn[] = []
  /** Hear of each row that is written, and of a truncation. */
  readonly followers = new Set<{ follow(partition: Partition, row: Row): void; clear(): void }>()
  readonly #partitions = new Map<string, Partition>()
  #columns = new Map<string, StoredColumn>()
  #types: readonly TypeModel[] | undefined

  constructor(
    public model: TableModel,
    types: readonly TypeModel[],
  ) {
    this.reshape(model, types)
  }

  /** Takes on a changed definition. The values of a column that it lacks are lost. */
  reshape(model: TableModel, types: readonly TypeModel[]): void {
    if (model === this.model && types === this.#types) return
    const columns = model.columns.map((each) => storedColumn(each, withRole(model, each.role).indexOf(each), types))
    const dropped = [...this.#columns.keys()].filter((name) => !columns.some((column) => column.name === name))
    for (const name of dropped) {
      for (const { statics, rows } of this.ring.within())
        for (const row of [statics, ...rows.within()]) row?.columns.delete(name)
    }
    this.model = model
    this.#types = types
    this.#columns = new Map(columns.map((column) => [column.name, column]))
    this.partitionKey = columns.filter(({ role }) => role === 'partition')
    this.clustering = columns.filter(({ role }) => role === 'clustering')
  }

  /** What sorts a list of partition keys. */
  get listOrder(): readonly StoredColumn[] {
    return this.partitionKey
  }

  column(name: string): StoredColumn {
    const column = this.#columns.get(name)
    if (column === undefined) throw missing(`the column ${name} of ${this.model.name}`)
    return column
  }

  find(key: readonly Buffer[]): Partition | undefined {
    return this.#partitions.get(joinedKey(key).toString('latin1'))
  }

  obtain(key: readonly Buffer[]): Partition {
    const found = this.find(key)
    if (found !== undefined) return found
    const made = new Partition(key, joinedKey(key))
    this.#partitions.set(made.bytes.toString('latin1'), made)
    return this.ring.obtain(
      (each) => comparePlaces(each, made),
      () => made,
    )
  }

  /** What can be seen in a second at a row's key, or with none of the static columns. The row need not exist. */
  rowAt(partition: Partition | undefined, key: readonly Buffer[] | undefined, second: number): LiveRow | undefined {
    return partition && new LiveRow(this, partition, key && partition.findRow(this.clustering, key), second)
  }

  /** A row as it is in a second, if it exists then. */
  live(partition: Partition, row: Row, second: number): LiveRow | undefined {
    const live = new LiveRow(this, partition, row, second)
    return live.exists ? live : undefined
  }

  clear(): void {
    this.#partitions.clear()
    this.ring = new SortedList()
    for (const follower of this.followers) follower.clear()
  }
}
