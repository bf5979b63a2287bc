import { isDeclarable } from '../schema/blueprint.js'
import { named, ownFormat, withRole, type ColumnModel, type TableModel } from '../schema/model.js'
import { printType } from '../schema/type-expr.js'
import type { Changes } from './changes.js'
import { clusteringOrder, primaryKey } from './ddl.js'
import { diffIndexes } from './indexes.js'
import { diffOptions } from './options.js'

const NEW_TABLE = 'Define a table with a new name, and copy the rows to it in a migration.'

const shown = ({ type, role }: Omit<ColumnModel, 'descending'>): string =>
  `${role === 'static' ? 'static ' : ''}${printType(type)}`

/** How a table differs from the server's in what no ALTER can change, if it does. */
function misshapen(wanted: TableModel, stored: TableModel): string | undefined {
  const aspects = {
    kind: ({ view, compact }: TableModel) =>
      view ? `a view of ${view.base}` : compact ? 'a compact table' : 'a table',
    key: primaryKey,
    order: clusteringOrder,
    'key types': (table: TableModel) => withRole(table, 'partition', 'clustering').map(shown).join(', '),
  }
  const [aspect, of] = Object.entries(aspects).find(([, each]) => each(wanted) !== each(stored)) ?? []
  return (
    of &&
    `${wanted.name} differs in its ${aspect ?? ''}: it is defined as ${of(wanted)}, and the server has ${of(stored)}.`
  )
}

function whyNotAdded(wanted: TableModel, stored: TableModel, column: ColumnModel): string | undefined {
  const earlier = named(stored.dropped, column.name)
  // The server keeps a dropped user type only as a tuple of its fields, so it alone can judge that.
  const comparable = earlier !== undefined && !printType(column.type).includes('"')
  if (stored.compact) return `can't be added to a compact table. ${NEW_TABLE}`
  if (comparable && (shown(earlier) !== shown(column) || column.type.kind === 'counter')) {
    return `was once dropped as ${shown(earlier)}, and can't come back as ${shown(column)}. Give it another stored name, with names.`
  }
  if (column.required === true && wanted.follows === undefined) {
    return 'is new and required, but the rows that exist lack it. Make it nullable or give it a default; once a migration has filled it, it can be required.'
  }
  return undefined
}

function whyNotDropped({ stored: { tables } }: Changes, stored: TableModel, { type }: ColumnModel): string | undefined {
  const view = tables.find((each) => each.view?.base === stored.name)
  if (view !== undefined)
    return `while it has the view ${view.name}. Keep it in the definition, or drop the view and then the column in a migration`
  if (stored.compact) return 'from a compact table. Keep it in the definition'
  return type.kind === 'udt' && !type.frozen
    ? 'whose user type is not frozen. Keep it in the definition, as nullable'
    : undefined
}

function diffColumns(changes: Changes, wanted: TableModel, stored: TableModel): string[] {
  const { ddl, conflicts } = changes
  for (const column of withRole(wanted, 'static', 'regular')) {
    const existing = named(stored.columns, column.name)
    const problem =
      existing === undefined
        ? whyNotAdded(wanted, stored, column)
        : shown(existing) !== shown(column) &&
          `is defined as ${shown(column)}, and the server has ${shown(existing)}. Add a column with a new name, fill it in a migration, and then drop this one.`
    const note = wanted.follows && `Fill it from ${wanted.follows.table} with ${wanted.follows.filledBy}.`
    if (problem) conflicts.push(`${wanted.name}.${column.name} ${problem}`)
    else if (existing === undefined)
      changes.add('tables', ddl.addColumn(wanted, column), ddl.dropColumn(wanted, column), note ? { note } : {})
  }

  // A column that no definition could describe is not taken for one that is no longer wanted.
  const surplus = stored.columns.filter(
    ({ name, type }) => !named(wanted.columns, name) && isDeclarable(type, changes.stored.types),
  )
  for (const column of surplus) {
    const problem = whyNotDropped(changes, stored, column)
    if (problem === undefined)
      changes.add('dropColumns', ddl.dropColumn(stored, column), undefined, { destructive: true })
    else conflicts.push(`${wanted.name}.${column.name} is no longer defined, but Cassandra drops no column ${problem}.`)
  }
  return surplus.map(({ name }) => name)
}

/** A view holds nothing of its own, so one that differs is made again. */
function diffView(changes: Changes, wanted: TableModel, stored: TableModel): void {
  const { ddl } = changes
  const hasColumns = stored.view?.allColumns === true || wanted.columns.every(({ name }) => named(stored.columns, name))
  if (hasColumns && misshapen(wanted, stored) === undefined) {
    diffOptions(changes, wanted, stored)
    return
  }
  changes.add('dropViews', ddl.dropTable(stored), ddl.createTable(stored), { destructive: true })
  changes.add('views', ddl.createTable(wanted), ddl.dropTable(wanted), { destructive: true })
}

export function diffTable(changes: Changes, wanted: TableModel): void {
  const { ddl, conflicts } = changes
  const { name, view, follows } = wanted
  const stored = named(changes.stored.tables, name)
  if (stored === undefined) {
    const lacksRows = follows !== undefined && named(changes.stored.tables, follows.table) !== undefined
    const note = lacksRows ? { note: `Fill it from the rows that ${follows.table} has with ${follows.filledBy}.` } : {}
    changes.add(view ? 'views' : 'tables', ddl.createTable(wanted), ddl.dropTable(wanted), note)
    diffIndexes(changes, wanted, undefined)
  } else if (view !== undefined && stored.view !== undefined) diffView(changes, wanted, stored)
  else if ((ownFormat(stored) ?? 0) > (ownFormat(wanted) ?? Infinity)) {
    conflicts.push(`${name} is in a format of a later release of Ringlet. Upgrade this one.`)
  } else {
    const difference = misshapen(wanted, stored)
    if (difference !== undefined) {
      conflicts.push(`${difference} Cassandra can't change that. ${NEW_TABLE}`)
      return
    }
    diffIndexes(changes, wanted, stored, diffColumns(changes, wanted, stored))
    diffOptions(changes, wanted, stored)
  }
}
