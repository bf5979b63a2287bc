// The server is the judge of the rules. `RINGLET_SCALE=4` gives 8,000 reads at run time and 1,000 through the types.
import driver from 'cassandra-driver'
import { afterAll, describe, expect, it } from 'vitest'
import { useKeyspace } from './support/keyspace.js'
import { evaluator, typecheck } from './support/snippets.js'
import { DEFINITIONS, randomStatements, SHAPES } from './support/statements.js'

const SCALE = Number(process.env.RINGLET_SCALE ?? 1)
const evaluate = evaluator(DEFINITIONS)
const { db } = await useKeyspace({ tables: Object.keys(SHAPES).map(evaluate) })
const client = new driver.Client({
  contactPoints: process.env.CASSANDRA_CONTACT_POINTS.split(','),
  localDataCenter: process.env.CASSANDRA_LOCAL_DC,
})
afterAll(() => client.shutdown())

/** What Ringlet refuses although the server would take it, by its CQL and error. The docs list each. */
const DELIBERATE = [
  /restricts both its token and its partition key column/,
  /across partitions, as those with no rows would count/,
  /a range of a needs both ends/,
  /for several values of day/,
  /q IN .* can't be sorted while its index on q is in use/,
  /whereToken\(\) has no place in a write/,
  / IF .* is of type int, which doesn't take increment/,
]

const serverRefusal = (cql) =>
  client.execute(cql, [], { fetchSize: 0 }).then(
    () => undefined,
    (error) => error.message,
  )

async function inGroups(items, work) {
  const results = []
  for (let i = 0; i < items.length; i += 8) results.push(...(await Promise.all(items.slice(i, i + 8).map(work))))
  return results
}

describe.each([
  ['read', 'all'],
  ['write', 'execute'],
])('a random %s', (kind, operation) => {
  async function refusalOf({ pipe }) {
    const { left } = await db[operation](evaluate(`pipe(${pipe})`))()
    return left?._tag === 'NotApplied' ? undefined : left
  }

  it(
    'is sent only if the server accepts it, and refused only if the server refuses it too',
    { timeout: 600_000 },
    async () => {
      const statements = randomStatements(kind, db.name, 2000 * SCALE, 4)
      const verdicts = await inGroups(statements, async (statement) => {
        const error = await refusalOf(statement)
        if (error === undefined) return { accepted: true }
        if (error._tag !== 'IllegalQuery')
          return { disagreement: `${statement.pipe} was sent, and failed: ${error.message}` }
        if (
          DELIBERATE.some((pattern) => pattern.test(`${statement.cql} ${error.message}`)) ||
          (await serverRefusal(statement.cql))
        )
          return {}
        return { disagreement: `${statement.cql} is legal, but: ${error.message}` }
      })
      expect(verdicts.flatMap(({ disagreement }) => disagreement ?? [])).toEqual([])
      const share = verdicts.filter(({ accepted }) => accepted).length / verdicts.length
      expect(share).toBeGreaterThan(0.25)
      expect(share).toBeLessThan(0.75)
    },
  )

  it('compiles exactly if it is legal, and otherwise fails with the same sentence', { timeout: 600_000 }, async () => {
    const statements = randomStatements(kind, db.name, 250 * SCALE, 4)
    const { errors } = typecheck(
      DEFINITIONS,
      statements.map(({ pipe }) => `pipe(${pipe}, db.${operation})`),
    )
    const refusals = await inGroups(statements, refusalOf)
    const disagreements = statements.flatMap(({ pipe }, i) => {
      // An operator that doesn't suit its column is an error of the step's own argument, in the compiler's words.
      const agrees =
        refusals[i] === undefined
          ? errors[i] === ''
          : !/is of type|Of\(\)|part of the key/.test(refusals[i].message)
            ? errors[i].includes(refusals[i].message)
            : errors[i] !== ''
      return agrees ? [] : [`${pipe}\n  run time: ${refusals[i]?.message}\n  types: ${errors[i].slice(-300)}`]
    })
    expect(disagreements).toEqual([])
  })
})
