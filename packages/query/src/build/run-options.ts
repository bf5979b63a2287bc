import { step, type Consistency, type RunOptions, type SerialConsistency, type Statement } from '../ast/statement.js'

type Step = <Q extends Statement>(query: Q) => Q

const option = (name: keyof RunOptions, value: unknown): Step => step({ kind: 'option', name, value })

/** How many replicas must answer. The default is `'localQuorum'`, so that a read sees the write before it. */
export const consistency = (level: Consistency): Step => option('consistency', level)

/** Where a conditional write's condition is judged: in this data center (the default), or in all. */
export const serialConsistency = (level: SerialConsistency): Step => option('serialConsistency', level)

/** How many rows each request of a read fetches. */
export const pageSize = (rows: number): Step => option('pageSize', rows)

/** Gives up after this many milliseconds. */
export const timeout = (milliseconds: number): Step => option('timeout', milliseconds)

/** Gives up when the signal aborts. */
export const abortOn = (signal: AbortSignal): Step => option('signal', signal)
