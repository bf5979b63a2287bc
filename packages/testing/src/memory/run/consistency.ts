import { Fault, type Request } from '@ringlet/keyspace/internal'
import { readsListFor, type Assignment } from '@ringlet/query/internal'
import { refusal } from '../refusal.js'

/** Whether a write has to read first, which it can't at 'any'. A conditional one reads at its serial level. */
function readsFirst({ statements }: Request): boolean {
  const plans = statements.flatMap(({ template: { plan } }) => (plan?.kind === 'select' ? [] : (plan ?? [])))
  const readsList = ({ op, column }: Assignment): boolean => readsListFor(column.type, op)
  return (
    !plans.some(({ conditional }) => conditional) &&
    plans.some(({ layout, assignments }) => layout.hasCounters || assignments.some(readsList))
  )
}

/** Every replica is taken to be up, so only a level that needs more than there are is out of reach. */
export function checkConsistency(request: Request, replicas: number): void {
  const { consistency, statements } = request
  if (consistency === 'any' && readsFirst(request))
    throw refusal("the consistency 'any' is not for a counter, or for an edit of a list by index or value")
  const needed = consistency === 'three' ? 3 : consistency === 'two' ? 2 : 1
  if (needed <= replicas) return
  const message = `The consistency '${consistency}' needs ${needed} replicas, and ${statements[0].template.keyspace} has ${replicas}. Ask for a lower one.`
  throw new Fault('unavailable', message, undefined, false)
}
