import { createCluster, run } from '@ringlet/keyspace'
import { pullBlueprint } from '@ringlet/migrate/internal'
import { resolve } from 'node:path'
import type { Context } from '../context.js'
import { array, layOut, text } from '../print/code.js'
import { printDefinitions } from '../print/definitions.js'
import { writeNew } from '../project/files.js'

export async function pull(context: Context<{ out?: string }>): Promise<void> {
  const { args, flags, host, terminal } = context
  const cluster = createCluster()
  context.clusters.add(cluster)
  const blueprint = await run(pullBlueprint(cluster, args[0] ?? ''))
  const { code, exported } = printDefinitions(blueprint)
  const module = `${code}\n${layOut('export const tables = ', array(exported.map(text)))}`.trimStart()
  if (flags.out === undefined) terminal.say(module)
  else await writeNew(context, { [resolve(host.cwd, flags.out)]: `${module}\n` })
  for (const sentence of blueprint.leftOut) terminal.note(`Left out: ${sentence}`, 'warning')
}
