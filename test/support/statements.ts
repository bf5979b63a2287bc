// Random statements, each written twice by code that shares nothing with Ringlet: as a pipe, and as plain CQL.
import fc from 'fast-check'

const TYPES = {
  int: {
    schema: 'cql.int()',
    values: [
      ['1', '1'],
      ['2', '2'],
    ],
  },
  text: {
    schema: 'cql.text()',
    values: [
      ["'a'", "'a'"],
      ["'b'", "'b'"],
    ],
  },
  time: {
    schema: 'cql.timestamp()',
    values: [
      ['new Date(0)', '0'],
      ['new Date(9e7)', '90000000'],
    ],
  },
  set: { schema: 'cql.set(cql.int())', values: [['new Set([1])', '{1}']] },
  list: { schema: 'cql.list(cql.int())', values: [['[1]', '[1]']] },
  map: { schema: 'cql.map(cql.int(), cql.int())', values: [['new Map([[1, 1]])', '{1: 1}']] },
  frozen: { schema: 'cql.frozen(cql.map(cql.int(), cql.int()))', values: [['new Map([[1, 1]])', '{1: 1}']] },
  tuple: { schema: 'cql.tuple([cql.int(), cql.int()])', values: [['[1, 1]', '(1, 1)']] },
  udt: { schema: 'Point', values: [['{ x: 1 }', '{x: 1}']] },
  duration: { schema: 'cql.duration()', values: [['{ months: 0, days: 1, nanoseconds: 0n }', '1d']] },
  vector: { schema: 'cql.vector(2)', values: [['[1, 2]', '[1, 2]']] },
  counter: { schema: 'cql.counter()', values: [['1n', '1']] },
  bucket: { schema: "cql.bucket('a', 'day')", values: [['new Date(0)', '0']] },
}

const wide = {
  p: 'int',
  q: 'int',
  a: 'int',
  b: 'int',
  c: 'text',
  st: 'int',
  v: 'int',
  w: 'int',
  t: 'text',
  s: 'set',
  m: 'map',
  f: 'frozen',
}
const composite = { partitionKey: ['p', 'q'], clustering: ['a', 'b', 'c'], order: { b: 'desc' }, static: ['st'] }
const indexedBy = (using) => ({
  ...Object.fromEntries(['q', 'b', 'c', 'st', 'v', 't', 's', 'f'].map((field) => [field, using])),
  m: [
    { using, on: 'keys' },
    { using, on: 'entries' },
  ],
})

export const SHAPES = {
  flat: {
    columns: {
      p: 'int',
      v: 'int',
      t: 'text',
      s: 'set',
      l: 'list',
      m: 'map',
      f: 'frozen',
      tu: 'tuple',
      u: 'udt',
      d: 'duration',
      e: 'vector',
    },
    partitionKey: ['p'],
  },
  plain: { columns: wide, ...composite },
  sai: { columns: { ...wide, e: 'vector' }, ...composite, indexes: { ...indexedBy('sai'), e: 'sai' } },
  legacy: { columns: wide, ...composite, indexes: indexedBy('legacy') },
  mixed: {
    columns: {
      p: 'int',
      a: 'int',
      b: 'int',
      v: 'int',
      w: 'int',
      x: 'int',
      t: 'text',
      l: 'list',
      tu: 'tuple',
      e: 'vector',
    },
    ...{ partitionKey: ['p'], clustering: ['a', 'b'], order: { a: 'desc' } },
    indexes: { a: 'sai', v: 'sai', w: 'legacy', x: 'legacy', l: 'sai', tu: 'sai', e: 'sai' },
  },
  counts: { columns: { p: 'int', a: 'int', n: 'counter', k: 'counter' }, partitionKey: ['p'], clustering: ['a'] },
  series: {
    columns: { p: 'int', day: 'bucket', a: 'time', b: 'int', v: 'int', w: 'int' },
    partitionKey: ['p', 'day'],
    clustering: ['a', 'b'],
    indexes: { v: 'sai' },
  },
}

/** Source text that defines the tables, under the names of `SHAPES`. */
export const DEFINITIONS = [
  "const Point = udt('point', { x: cql.int() })",
  ...Object.entries(SHAPES).map(([name, { columns, ...rest }]) => {
    const isKey = (field) => [...rest.partitionKey, ...(rest.clustering ?? [])].includes(field)
    const schemas = Object.entries(columns).map(
      ([field, type]) => `${field}: ${TYPES[type].schema}${isKey(field) ? '' : '.nullable()'}`,
    )
    return `const ${name} = table('${name}', { columns: { ${schemas.join(', ')} }, ${JSON.stringify(rest).slice(1, -1)} })`
  }),
].join('\n')

const SIGNS = { gt: '>', gte: '>=', lt: '<', lte: '<=', ne: '!=' }
const BOUNDS = ['gt', 'gte', 'lt', 'lte']
const SEARCHES = {
  set: ['contains'],
  list: ['contains'],
  map: ['contains', 'containsKey', 'hasEntry'],
  frozen: ['eq', 'eq', 'contains', 'containsKey', 'gt'],
}

class Draft {
  steps = []
  where = []

  constructor(random, name) {
    const shape = SHAPES[name]
    Object.assign(this, { random, name, clustering: [], static: [], order: {}, ...shape })
    this.key = [...this.partitionKey, ...this.clustering]
    this.cells = Object.keys(this.columns).filter((field) => !this.key.includes(field))
  }

  chance = (percent) => this.random.nextInt(0, 99) < percent
  pick = (items) => items[this.random.nextInt(0, items.length - 1)]
  value = (field, i = 0) => TYPES[this.columns[field]].values.at(i) ?? this.value(field)

  /** A comparison of a column: the operand of `where` or `onlyIf`, and its relations. */
  compare(field, op) {
    const [[js, cql], [js2, cql2]] = [this.value(field), this.value(field, 1)]
    if (op === 'eq') return [js, [`${field} = ${cql}`]]
    if (op === 'oneOf') return [`oneOf([${js}, ${js2}])`, [`${field} IN (${cql}, ${cql2})`]]
    if (op === 'between') return [`between(${js}, ${js2})`, [`${field} >= ${cql}`, `${field} <= ${cql2}`]]
    if (op === 'hasEntry') return ['hasEntry(1, 1)', [`${field}[1] = 1`]]
    if (op in SIGNS) return [`${op}(${js})`, [`${field} ${SIGNS[op]} ${cql}`]]
    return [`${op}(1)`, [`${field} ${op === 'contains' ? 'CONTAINS' : 'CONTAINS KEY'} 1`]]
  }

  anyOp(field) {
    const usual = SEARCHES[this.columns[field]] ?? ['eq', 'eq', 'eq', 'oneOf', 'between', ...BOUNDS]
    return this.pick(this.chance(96) ? usual : ['eq', 'gt', 'contains', 'containsKey', 'hasEntry'])
  }

  filter(field, op = this.anyOp(field)) {
    const [operand, relations] = this.compare(field, op)
    this.steps.push(`where({ ${field}: ${operand} })`)
    this.where.push(...relations)
  }

  tuple(start) {
    const fields = this.clustering.slice(start, start + this.pick([2, 3]))
    const [js, cql] = [0, 1].map((form) => fields.map((field) => this.value(field)[form]).join(', '))
    const op = this.pick(['eq', 'oneOf', ...BOUNDS])
    this.steps.push(
      `whereTuple(${JSON.stringify(fields)}, ${op === 'eq' ? `[${js}]` : op === 'oneOf' ? `oneOf([[${js}], [${js}]])` : `${op}([${js}])`})`,
    )
    this.where.push(
      `(${fields}) ${op === 'eq' ? `= (${cql})` : op === 'oneOf' ? `IN ((${cql}), (${cql}))` : `${SIGNS[op]} (${cql})`}`,
    )
  }

  /** Mostly follows the key, so that about half the statements are legal. */
  filters({ whole, deep, loose }) {
    const named = this.chance(whole)
    for (const field of this.partitionKey) {
      if (this.columns[field] === 'bucket' && this.chance(80)) continue
      if (named) this.filter(field, this.chance(82) ? 'eq' : 'oneOf')
      else if (this.chance(20)) this.filter(field)
    }
    for (let tokens = 0; tokens < 2 && this.chance(named ? 2 : 18); tokens++) {
      const op = this.pick(['eq', ...BOUNDS])
      this.steps.push(`whereToken(${op === 'eq' ? '0n' : `${op}(0n)`})`)
      this.where.push(`token(${this.partitionKey}) ${SIGNS[op] ?? '='} 0`)
    }
    let depth = 0
    while (depth < this.clustering.length && this.chance(named ? deep : 15))
      this.filter(this.clustering[depth++], this.chance(85) ? 'eq' : 'oneOf')
    const open = this.clustering.slice(depth)
    if (open.length > 1 && this.chance(12)) this.tuple(this.chance(85) ? depth : this.clustering.length - 2)
    if (open.length > 0 && this.chance(28)) this.filter(open[0], this.pick(['between', ...BOUNDS]))
    if (open.length > 0 && this.chance(loose / 2)) this.filter(this.pick(this.clustering))
    for (let more = 0; more < 3 && this.chance(more === 0 ? loose : 35); more++) this.filter(this.pick(this.cells))
  }

  maybe(percent, step, cql) {
    if (!this.chance(percent)) return ''
    this.steps.push(step)
    return cql
  }

  sorting() {
    const sorted = this.chance(16)
      ? this.clustering
          .filter((_, i) => this.chance(i === 0 ? 80 : 45))
          .map((field) => [field, this.pick(['asc', 'desc'])])
      : []
    if (sorted.length > 0) this.steps.push(`orderBy(${JSON.stringify(Object.fromEntries(sorted))})`)
    const reversed = this.maybe(8, 'reverse()', true)
    const [first = this.cells[0]] = this.clustering
    const order = sorted.length === 0 && reversed ? [[first, this.order[first] ?? 'asc']] : sorted
    const terms = order.map(([field, way]) => `${field} ${(way === 'asc') === !reversed ? 'ASC' : 'DESC'}`)
    if (this.columns.e && this.maybe(18, "nearest('e', [1, 2])", true)) terms.push('e ANN OF [1, 2]')
    return terms.length > 0 ? ` ORDER BY ${terms}` : ''
  }

  selection(distinct) {
    const shared = [...this.partitionKey, ...this.static]
    if (!this.chance(40)) return distinct ? shared : ['*']
    const from = this.chance(distinct ? 85 : 20) ? shared : Object.keys(this.columns)
    const fields = from.filter(() => this.chance(distinct ? 75 : 30))
    const computed = Array.from({ length: this.chance(45) || fields.length === 0 ? 1 : 0 }, () => {
      const [fn, field] = [
        this.pick(['count', 'count', 'sum', 'min', 'max', 'avg', 'ttl', 'writetime', 'token']),
        this.pick(from),
      ]
      if (fn === 'token') return ['tokenOf()', `token(${this.partitionKey})`]
      return fn === 'count' && this.chance(60) ? ['countOf()', 'count(*)'] : [`${fn}Of('${field}')`, `${fn}(${field})`]
    })
    this.steps.push(
      `select(${[...fields.map((field) => `'${field}'`), ...computed.map(([js]) => `{ z: ${js} }`)].join(', ')})`,
    )
    return [...fields, ...computed.map(([, cql]) => cql)]
  }

  get whereCql() {
    return this.where.length > 0 ? ` WHERE ${this.where.join(' AND ')}` : ''
  }

  read(table) {
    const distinct = this.maybe(9, 'distinct()', 'DISTINCT ')
    this.filters(distinct ? { whole: 50, deep: 5, loose: 15 } : { whole: 65, deep: 40, loose: 42 })
    const grouped = this.chance(10)
      ? this.key.slice(0, this.random.nextInt(1, this.key.length)).filter(() => this.chance(85))
      : []
    if (grouped.length > 0) this.steps.push(`groupBy(${grouped.map((field) => `'${field}'`)})`)
    const order = this.sorting()
    return [
      `SELECT ${distinct}${this.selection(distinct)} FROM ${table}${this.whereCql}${grouped.length > 0 ? ` GROUP BY ${grouped}` : ''}${order}`,
      this.maybe(8, 'perPartitionLimit(2)', ' PER PARTITION LIMIT 2'),
      this.maybe(order.includes('ANN') ? 92 : 25, 'limit(3)', ' LIMIT 3'),
      this.maybe(30, 'allowFiltering()', ' ALLOW FILTERING'),
    ].join('')
  }

  assignment(field) {
    const edits = {
      add: ['add([1])', `${field} = ${field} + {1}`],
      discard: ['discard([1])', `${field} = ${field} - ${this.columns[field] === 'list' ? '[1]' : '{1}'}`],
      append: ['append([1])', `${field} = ${field} + [1]`],
      prepend: ['prepend([1])', `${field} = [1] + ${field}`],
      put: ['put([[1, 1]])', `${field} = ${field} + {1: 1}`],
      setFields: ['setFields({ x: 1 })', `${field}.x = 1`],
      increment: ['increment(1)', `${field} = ${field} + 1`],
      replace: [this.value(field)[0], `${field} = ${this.value(field)[1]}`],
      clear: ['null', `${field} = null`],
    }
    const usual = {
      set: ['add', 'discard'],
      list: ['append', 'prepend', 'discard'],
      map: ['put', 'discard'],
      udt: ['setFields'],
      counter: ['increment'],
    }[this.columns[field]]
    const [js, cql] =
      edits[
        this.pick(
          this.chance(5) ? Object.keys(edits) : usual && this.chance(80) ? usual : ['replace', 'replace', 'clear'],
        )
      ]
    this.steps.push(`set({ ${field}: ${js} })`)
    return cql
  }

  conditions(isInsert) {
    const parts = [
      this.maybe(isInsert ? 30 : 1, 'ifNotExists()', 'NOT EXISTS'),
      this.maybe(isInsert ? 2 : 10, 'ifExists()', 'EXISTS'),
    ]
    for (let count = 0; count < 2 && this.chance(isInsert ? 2 : 25); count++) {
      const field = this.pick(
        this.chance(4) ? this.key : this.static.length > 0 && this.chance(35) ? this.static : this.cells,
      )
      const [operand, relations] = this.compare(
        field,
        this.chance(25) ? this.pick(['eq', 'ne', 'gt', 'oneOf']) : this.anyOp(field),
      )
      this.steps.push(`onlyIf({ ${field}: ${operand} })`)
      parts.push(...relations)
    }
    return parts.some(Boolean) ? ` IF ${parts.filter(Boolean).join(' AND ')}` : ''
  }

  write(table) {
    const kind = this.pick(['insert', 'update', 'update', 'update', 'delete', 'delete'])
    const given = [
      this.maybe(kind === 'delete' ? 3 : 15, 'ttl(60)', 'TTL 60'),
      this.maybe(12, 'timestamp(1n)', 'TIMESTAMP 1'),
    ].filter(Boolean)
    const using = given.length > 0 ? ` USING ${given.join(' AND ')}` : ''
    if (kind === 'insert') {
      const values = this.key.map((field) => [field, ...this.value(field)])
      this.start = `insertInto(${this.name}, { ${values.map(([field, js]) => `${field}: ${js}`).join(', ')} })`
      return `INSERT INTO ${table} (${this.key}) VALUES (${values.map(([, , cql]) => cql)})${this.conditions(true)}${using}`
    }
    const statics = this.static.length > 0 && this.chance(25)
    this.filters({ whole: 94, deep: statics ? 25 : kind === 'delete' ? 70 : 93, loose: 5 })
    if (kind === 'delete')
      return this.maybe(100, 'remove()', `DELETE FROM ${table}${using}${this.whereCql}${this.conditions()}`)
    const fields = Array.from({ length: this.pick([1, 1, 2, 3]) }, () =>
      this.pick(this.chance(2) ? this.key : this.cells),
    )
    return `UPDATE ${table}${using} SET ${(statics ? this.static : fields).map((field) => this.assignment(field))}${this.whereCql}${this.conditions()}`
  }
}

/** `count` statements of a kind, `read` or `write`, as `{ pipe, cql }`: the arguments of `pipe`, and the text for a keyspace. */
export function randomStatements(kind, keyspace, count, seed) {
  return fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: count }).map((numbers) => {
    const random = { nextInt: (least, most) => least + (numbers.next().value % (most - least + 1)) }
    const names = Object.keys(SHAPES)
    const draft = new Draft(random, names[random.nextInt(0, names.length - 1)])
    const cql = draft[kind](`${keyspace}.${draft.name}`)
    const shuffled = draft.steps.map((step) => [random.nextInt(0, 999), step]).sort(([a], [b]) => a - b)
    return { pipe: [draft.start ?? `from(${draft.name})`, ...shuffled.map(([, step]) => step)].join(', '), cql }
  })
}
