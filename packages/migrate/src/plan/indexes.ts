import { named, type IndexModel, type TableModel } from '../schema/model.js'
import type { Changes } from './changes.js'
import { hasSettings } from './options.js'

const coverSame = (a: IndexModel, b: IndexModel): boolean => a.column === b.column && a.target === b.target

/** An index is what it does, whatever its name. */
const serves = (stored: IndexModel, wanted: IndexModel): boolean =>
  coverSame(stored, wanted) && stored.using === wanted.using && hasSettings(wanted.options, stored.options)

/** `dropped` are the columns that the plan drops, whose indexes must go first, of whatever kind. */
export function diffIndexes(
  changes: Changes,
  wanted: TableModel,
  stored: TableModel | undefined,
  dropped: readonly string[] = [],
): void {
  const { ddl } = changes
  const present = stored?.indexes ?? []
  const isOurs = ({ using, column }: IndexModel): boolean =>
    dropped.includes(column) || (using !== 'custom' && named(wanted.columns, column) !== undefined)
  const surplus = present.filter((index) => isOurs(index) && !wanted.indexes.some((each) => serves(index, each)))
  for (const index of surplus) {
    changes.add(
      'dropIndexes',
      ddl.dropIndex(index),
      stored && index.using !== 'custom' ? ddl.createIndex(stored, index) : undefined,
      { destructive: true },
    )
  }

  for (const index of wanted.indexes.filter((each) => !present.some((other) => serves(other, each)))) {
    const replaces = surplus.some((other) => coverSame(other, index) || other.name === index.name)
    // IF NOT EXISTS would pass over the new index without a word.
    const owner = changes.stored.tables.find(({ indexes }) =>
      indexes.some((other) => other.name === index.name && !surplus.includes(other)),
    )
    if (owner === undefined)
      changes.add('indexes', ddl.createIndex(wanted, index), ddl.dropIndex(index), { destructive: replaces })
    else
      changes.conflicts.push(
        `The index on ${wanted.name}.${index.column} would be called ${index.name}, as one on ${owner.name} is. Give it a name.`,
      )
  }
}
