import { oneLine } from '../terminal/escape.js'
import { comment, quoted } from './code.js'

export interface DraftStep {
  readonly cql: string
  readonly destructive?: boolean
  readonly note?: string | undefined
  readonly undo?: string | undefined
}

const remarksOn = ({ destructive, note }: DraftStep): string[] => [
  ...(destructive ? ['This step destroys data.'] : []),
  ...(note === undefined ? [] : [`Note: ${note}`]),
]

/** The undoing steps, if every step has one. */
export const downOf = (steps: readonly DraftStep[]): DraftStep[] | undefined =>
  steps.every(({ undo }) => undo !== undefined) ? steps.map(({ undo = '' }) => ({ cql: undo })).reverse() : undefined

export const NO_DOWN = "There is no down, since a step can't be undone."

export function printCqlMigration(steps: readonly DraftStep[]): string {
  const part = (title: string, all: readonly DraftStep[]): string =>
    `-- ${title}\n${all.map((step) => [...remarksOn(step).map((each) => `-- ${oneLine(each)}`), `${step.cql};\n`].join('\n')).join('\n')}`
  // A blank down would let a rollback succeed with nothing undone.
  if (steps.length === 0)
    return '-- End each statement with a semicolon. A line of just "-- down" begins those that undo them.\n'
  const down = downOf(steps)
  return `${part('up', steps)}\n${down === undefined ? `-- ${NO_DOWN}\n` : part('down', down)}`
}

export function printTsMigration(steps: readonly DraftStep[]): string {
  const part = (name: string, all: readonly DraftStep[]): string => {
    const lines = all.flatMap((step) => [...remarksOn(step).map(comment), `${quoted(step.cql)},`])
    return `export const ${name} = [${lines.map((line) => `\n  ${line}`).join('')}${lines.length > 0 ? '\n' : ''}]\n`
  }
  const down = downOf(steps)
  const hint = comment('A step is CQL, or a function that takes the keyspace and gives a task or a promise.')
  if (steps.length === 0) return `${hint}\n${comment('Export down too, if it can be undone.')}\n${part('up', steps)}`
  return `${hint}\n${part('up', steps)}\n${down === undefined ? `${comment(NO_DOWN)}\n` : part('down', down)}`
}
