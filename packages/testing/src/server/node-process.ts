import { join } from 'node:path'
import type { Guard } from './guard.js'
import type { Jdk } from './jdk.js'
import { readLog } from './log.js'
import { javaArguments, writeConfig, type NodeConfig } from './node-config.js'
import { answersCql } from './probe.js'
import { settledWithin } from './wait.js'

export interface Installation {
  readonly jdk: Jdk
  readonly jars: string
}

export type Boot =
  | { readonly kind: 'serving' }
  | { readonly kind: 'failed'; readonly how: string; readonly log: string; readonly takenPort?: number }

/** Runs one node until it serves CQL, ends or runs out of time. Whichever it is, only closing the guard stops it. */
export async function bootNode(
  guard: Guard,
  { jdk, jars }: Installation,
  node: NodeConfig,
  timeoutSeconds = 180,
): Promise<Boot> {
  await writeConfig(node)
  const logFile = join(node.folder, 'cassandra.log')
  const args = javaArguments(node, jars)
  const ended = guard.run({ program: jdk.java, args, cwd: node.folder, env: process.env, log: logFile })
  const deadline = performance.now() + timeoutSeconds * 1000
  for (;;) {
    const ending = await settledWithin(100, ended)
    const log = await readLog(logFile)
    if (ending) return { kind: 'failed', how: ending.how, log, ...findTakenPort(log) }
    // Until this node says that it has its port, whatever answers there is some other server.
    if (log.includes('Startup complete') && (await answersCql(node.address, node.ports.cql))) return { kind: 'serving' }
    if (performance.now() > deadline) {
      return { kind: 'failed', how: `did not serve CQL within ${timeoutSeconds} seconds`, log }
    }
  }
}

function findTakenPort(log: string): { takenPort?: number } {
  const port = (/Failed to bind port (\d+)/.exec(log) ?? /:(\d+) is in use by another process/.exec(log))?.[1]
  return port === undefined ? {} : { takenPort: Number(port) }
}
