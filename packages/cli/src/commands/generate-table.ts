import * as schema from '@ringlet/schema'
import { createJiti } from 'jiti'
import { join, resolve } from 'node:path'
import type { Context } from '../context.js'
import { explain, misuse } from '../failure.js'
import { printTable } from '../print/definitions.js'
import { draftTable } from '../project/column-args.js'
import { shown, writeNew } from '../project/files.js'
import { oneTarget } from '../project/targets.js'

/** Runs the code before it is written, so that `table` itself judges the name, keys and indexes. */
function checkDefinition(code: string): void {
  try {
    const jiti = createJiti(import.meta.url, {
      fsCache: false,
      moduleCache: false,
      virtualModules: { ringlet: schema },
    })
    jiti.evalModule(code, { filename: resolve('table.ts') })
  } catch (thrown) {
    throw misuse(explain(thrown), thrown)
  }
}

export async function generateTable(context: Context): Promise<void> {
  const [table = '', ...columns] = context.args
  const { code, name } = printTable(draftTable(table, columns))
  checkDefinition(code)
  const target = await oneTarget(context)
  await writeNew(context, { [join(target.tables, `${table}.ts`)]: code })
  context.terminal.note(`Next, import ${name} in ${shown(context, target.module)} and add it to the keyspace's tables.`)
}
