// Source text of 200 different queries on five tables of 30 columns, to measure the type checker with.
const TYPES = [
  'cql.int()',
  'cql.text().min(1)',
  'cql.timestamp().nullable()',
  'cql.set(cql.text())',
  "cql.uuid().default('')",
]
const TABLES = [0, 1, 2, 3, 4]

export const WIDE_TABLES = TABLES.map((n) => {
  const cells = Array.from({ length: 25 }, (_, i) => `t${n}c${i}: ${TYPES[i % TYPES.length] ?? ''}`)
  return `const T${n} = table('t${n}', {
    columns: { p: cql.text(), q: cql.int(), a: cql.int(), b: cql.timeuuid(), c: cql.text(), ${cells.join(', ')} },
    partitionKey: ['p', 'q'], clustering: ['a', 'b', 'c'], order: { b: 'desc' }, indexes: { t${n}c0: 'sai', t${n}c1: 'legacy' },
  })`
}).join('\n')

function queries(n: number, round: number): string[] {
  const [int, text, time, tags] = [0, 1, 2, 3].map((kind) => `t${n}c${5 * round + kind}`)
  const partition = "where({ p: 'x', q: 1 })"
  const row = "where({ p: 'x', q: 1, a: 1, b: '', c: '' })"
  return [
    `${partition}, select('a', '${int}', '${text}'), limit(10), db.all`,
    `${partition}, where({ a: 1, b: gte(new Date()) }), select('${time}'), orderBy({ b: 'asc' }), db.first`,
    `where({ ${int}: gt(1), ${tags}: contains('x') }), allowFiltering(), db.count`,
    `where({ t${n}c0: between(1, 2) }), select('${text}', { left: ttlOf('${time}') }), db.all`,
    `at('x', 1), within(1, 5), reverse(), select('${tags}'), db.all`,
    `${partition}, when(Date.now(), (q, a) => pipe(q, where({ a }))), select('${int}'), db.all`,
    `${partition}, groupBy('a'), select('a', { total: sumOf('${int}') }), db.all`,
    `${row}, set({ ${text}: 'x', ${tags}: add(['x']) }), ttl(60), onlyIf({ ${int}: 1 }), db.execute`,
  ].map((steps) => `pipe(from(T${n}), ${steps}, run)`)
}

export const WIDE_QUERIES = TABLES.flatMap((n) => [0, 1, 2, 3, 4].flatMap((round) => queries(n, round)))
