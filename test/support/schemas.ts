// Random schemas, with every kind of type, key, index, view and option that a definition can have.
import fc from 'fast-check'
import { copyOf, cql, table, udt, view } from 'ringlet'

const SCALARS =
  'text ascii inet uuid timeuuid tinyint smallint int float double bigint varint decimal boolean timestamp date time blob'.split(
    ' ',
  )
const ODD_NAMES = [
  'Mixed Case',
  'from',
  'a"b',
  "it's",
  '*/',
  'naïve',
  '1st',
  'AuthorID',
  'author_id',
  'constructor',
  'set',
]
const OPTIONS = [
  { defaultTtl: 86_400 },
  { gcGraceSeconds: 3600 },
  { comment: "it's */ a\ncomment; -- 'really'" },
  { compaction: { class: 'LeveledCompactionStrategy', sstableSizeInMb: 80 } },
  {
    compaction: {
      class: 'org.apache.cassandra.db.compaction.TimeWindowCompactionStrategy',
      compaction_window_unit: 'DAYS',
    },
  },
  { compaction: { class: 'UnifiedCompactionStrategy', scalingParameters: 'T8' } },
  { compression: { class: 'DeflateCompressor', chunkLengthInKb: 64, enabled: true } },
  { compression: { enabled: false } },
  { caching: { keys: 'none', rowsPerPartition: 10 } },
]

function schemaFrom(numbers) {
  const below = (bound) => numbers.next().value % bound
  const pick = (items) => items[below(items.length)]
  const chance = (percent) => below(100) < percent
  const some = (count, make) => Array.from({ length: count }, (_, i) => make(i))
  const fieldsNamed = (schemas, prefix) => {
    const odd = ODD_NAMES.filter(() => chance(12)).slice(0, schemas.length)
    return {
      fields: schemas.map((_, i) => `${prefix}${i}`),
      names: Object.fromEntries(odd.map((name, i) => [`${prefix}${i}`, name])),
    }
  }

  let types = 0
  /** `sorts` rules out durations, as a key, a set and a map's key must. */
  function type(depth, sorts, frozen = true) {
    if (depth === 0 || chance(55))
      return !sorts && chance(5) ? cql.duration() : chance(5) ? cql.vector(2 + below(3)) : cql[pick(SCALARS)]()
    const inner = (must = false) => type(depth - 1, sorts || must)
    const kind = pick(['list', 'set', 'map', 'tuple', 'udt'])
    if (kind === 'tuple') return cql.tuple(some(1 + below(3), () => inner()))
    const made = {
      list: () => cql.list(inner()),
      set: () => cql.set(inner(true)),
      map: () => cql.map(inner(true), inner()),
      udt: () => userType(inner),
    }[kind]()
    return frozen ? cql.frozen(made) : made
  }
  function userType(inner) {
    const schemas = some(1 + below(3), () => inner().nullable())
    const { fields, names } = fieldsNamed(schemas, 'partOf')
    // The driver's parser takes names such as these for collections.
    return udt(
      `${pick(['settings', 'mapping', 'listing', 'Frozen'])}_${types++}`,
      Object.fromEntries(fields.map((field, i) => [field, schemas[i]])),
      { names },
    )
  }

  /** Gives the definition the first of some additions that it can have, since most types take no index of some kind. */
  function withIndex(name, definition, field) {
    const options = pick([
      {},
      {},
      { options: { caseSensitive: false } },
      { options: { similarityFunction: 'euclidean' } },
      { name: `${name}_own${field}` },
    ])
    for (const index of [
      [
        { using: 'sai', on: 'keys' },
        { using: 'legacy', on: 'entries' },
      ],
      { using: pick(['sai', 'legacy']), ...options },
      'legacy',
    ]) {
      const indexed = { ...definition, indexes: { ...definition.indexes, [field]: index } }
      try {
        return table(name, indexed) && indexed
      } catch (error) {
        if (error._tag !== 'InvalidSchema') throw error
      }
    }
    return definition
  }

  return some(1 + below(3), (n) => {
    const name = `${pick(['things', 'Things', 'select'])}_${n}`
    const [partitions, clusterings, flavour] = [
      1 + below(2),
      below(3),
      pick(['counters', 'compact', 'plain', 'plain', 'plain', 'plain']),
    ]
    const cellCount = flavour === 'compact' && clusterings > 0 ? below(2) : 1 + below(5)
    const cells = some(cellCount, () =>
      flavour === 'counters' ? cql.counter() : type(3, false, flavour === 'compact' || chance(40)).nullable(),
    )
    const schemas = [...some(partitions + clusterings, () => type(flavour === 'compact' ? 0 : 2, true)), ...cells]
    const { fields, names } = fieldsNamed(schemas, 'someField')
    const [partitionKey, clustering, rest] = [
      fields.slice(0, partitions),
      fields.slice(partitions, partitions + clusterings),
      fields.slice(partitions + clusterings),
    ]
    const options = Object.assign(
      {},
      ...OPTIONS.filter((each) => chance(15) && !(each.defaultTtl && flavour === 'counters')),
    )
    let definition = {
      ...{
        columns: Object.fromEntries(fields.map((field, i) => [field, schemas[i]])),
        partitionKey,
        clustering,
        names,
      },
      order: Object.fromEntries(clustering.filter(() => chance(40)).map((field) => [field, 'desc'])),
      static: clusterings > 0 && flavour !== 'compact' ? rest.filter(() => chance(20)) : [],
      options: flavour === 'compact' ? { ...options, compactStorage: true } : options,
    }
    if (flavour !== 'plain') return table(name, definition)
    for (const field of fields) if (chance(20)) definition = withIndex(name, definition, field)

    const base = table(name, definition)
    const key = [...partitionKey, ...clustering].reverse()
    const kept = rest.filter((field) => !definition.static.includes(field) && chance(50))
    const rekeyed = {
      partitionKey: key.slice(0, 1),
      clustering: key.slice(1),
      ...(chance(50) && { columns: kept }),
      options: { comment: 'a view' },
    }
    return [
      base,
      ...(chance(35) ? [view(base, `${name}_view`, rekeyed)] : []),
      ...(chance(15) ? [copyOf(base, `${name}_copy`, rekeyed)] : []),
    ]
  }).flat()
}

/** `count` schemas, each the `tables` of a keyspace. */
export const randomSchemas = (count, seed) =>
  fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: count }).map(schemaFrom)
