import type { Step } from '@ringlet/migrate'
import { counted, indented, type Terminal } from './terminal.js'

/** Lists steps under a heading such as `blog: 2 steps applied.`, if there are any. */
export function showSteps(terminal: Terminal, keyspace: string, steps: readonly Step[], fate: string): void {
  if (steps.length > 0) terminal.say(`${keyspace}: ${counted(steps.length, 'step')} ${fate}.`, 'heading')
  for (const { cql, destructive, note } of steps) {
    terminal.say(indented(`${cql};${destructive ? ' -- destroys data' : ''}`), destructive ? 'danger' : 'good')
    if (note !== undefined) terminal.say(indented(`-- ${note}`), 'faint')
  }
}
