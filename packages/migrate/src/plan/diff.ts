import { deepExprs, named, withRole, type KeyspaceModel, type TypeModel } from '../schema/model.js'
import type { Stored } from '../schema/stored.js'
import { printType } from '../schema/type-expr.js'
import { Changes, type UndoableStep } from './changes.js'
import { createKeyspace, Ddl } from './ddl.js'
import { diffTable } from './tables.js'

/** Fields that only the server has are left alone: Cassandra can't drop one, and Ringlet passes over them. */
function diffType(changes: Changes, wanted: TypeModel): void {
  const {
    ddl,
    conflicts,
    stored: { types, tables },
  } = changes
  const stored = named(types, wanted.name)
  if (stored === undefined) {
    changes.add('types', ddl.createType(wanted), ddl.dropType(wanted))
    return
  }
  const keyed = tables.find((table) =>
    withRole(table, 'partition').some(({ type }) =>
      deepExprs(type, types).some((each) => each.kind === 'udt' && each.name === wanted.name),
    ),
  )
  for (const field of wanted.fields) {
    const [existing, subject] = [named(stored.fields, field.name), `The field ${field.name} of the type ${wanted.name}`]
    if (existing !== undefined) {
      const [mine, theirs] = [printType(field.type), printType(existing.type)]
      if (mine !== theirs)
        conflicts.push(
          `${subject} is defined as ${mine}, and the server has ${theirs}. Add a field with a new name instead.`,
        )
    } else if (keyed !== undefined) {
      conflicts.push(
        `${subject} can't be added, since the type is in the partition key of ${keyed.name}. Define a new type for its other uses.`,
      )
    } else if (field.required === true) {
      conflicts.push(
        `${subject} is new and required, but the values that exist lack it. Make it nullable or give it a default.`,
      )
    } else changes.add('types', ddl.addField(wanted, field), undefined)
  }
}

function sharedIndexNames({ tables }: KeyspaceModel): string[] {
  const owners = new Map<string, string>()
  return tables.flatMap((table) =>
    table.indexes.flatMap(({ name }) => {
      const rival = owners.get(name)
      owners.set(name, table.name)
      return rival === undefined
        ? []
        : `Indexes of ${rival} and of ${table.name} would both be called ${name}. Give one of them a name.`
    }),
  )
}

export interface Diff {
  readonly steps: UndoableStep[]
  readonly conflicts: string[]
}

/** What would make the server's schema the wanted one. It is pure. `portable` steps name no keyspace, and create none. */
export function diff(wanted: KeyspaceModel, { keyspace, version }: Stored, portable = false): Diff {
  const changes = new Changes(
    new Ddl(portable ? undefined : wanted.name, version),
    keyspace ?? { types: [], tables: [] },
  )
  if (keyspace === undefined && !portable) changes.add('keyspace', createKeyspace(wanted), undefined)
  for (const type of wanted.types) diffType(changes, type)
  for (const table of wanted.tables) diffTable(changes, table)
  return { steps: changes.steps, conflicts: [...changes.conflicts, ...sharedIndexNames(wanted)] }
}
