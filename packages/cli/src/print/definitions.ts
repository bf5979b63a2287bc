import type { Blueprint, FieldBlueprint, TableBlueprint, TypeExpr } from '@ringlet/migrate/internal'
import { array, call, comment, entriesOf, layOut, literal, object, text, type Code } from './code.js'
import { exportNamer } from './export-names.js'

/** A column may be `auto` in code, which no server can tell. */
export type ColumnDraft = FieldBlueprint & { readonly auto?: boolean }
export type TableDraft = TableBlueprint & { readonly columns: readonly ColumnDraft[] }

/** Export names by stored names. */
type Names = ReadonlyMap<string, string>

const nullable = (code: Code): Code =>
  code.kind === 'call' ? { ...code, after: '.nullable()' } : call(`${layOut('', code)}.nullable`, [])

function typeCode(type: TypeExpr, types: Names, withinFrozen = false): Code {
  if (type.kind === 'vector') return call('cql.vector', [literal(type.dimension)])
  if (!('frozen' in type)) return call(`cql.${type.kind}`, [])
  const parts = 'parts' in type ? type.parts.map((part) => typeCode(part, types, withinFrozen || type.frozen)) : []
  // Any part of a stored tuple may be null.
  if (type.kind === 'tuple') return call('cql.tuple', [array(parts.map(nullable))])
  const bare = type.kind === 'udt' ? text(types.get(type.name) ?? 'undefined') : call(`cql.${type.kind}`, parts)
  return type.frozen && !withinFrozen ? call('cql.frozen', [bare]) : bare
}

const fieldsCode = (fields: readonly ColumnDraft[], types: Names): Code =>
  object(
    fields.map((each) => {
      const code = each.auto ? call(`cql.${each.type.kind}`, [literal({ auto: true })]) : typeCode(each.type, types)
      return [each.field, each.nullable ? nullable(code) : code]
    }),
    true,
  )

/** A module that exports each type, table and view, and gives the export names of the tables and views. */
export function printDefinitions({ types, tables, views, leftOut }: Blueprint): { code: string; exported: string[] } {
  const nameFor = exportNamer()
  const namesOf = (all: readonly { name: string }[]): Names => new Map(all.map(({ name }) => [name, nameFor(name)]))
  const [tableNames, typeNames] = [namesOf([...tables, ...views]), namesOf(types)]
  const withRow = (stored: string, code: Code): string => {
    const name = tableNames.get(stored) ?? ''
    const [head, row] = [`export type ${name} =`, `Row<typeof ${name}>`]
    return `${layOut(`export const ${name} = `, code)}\n${head} ${row}`
  }

  const definitions = [
    ...types.map(({ name, fields, names }) => {
      const options = Object.keys(names).length > 0 ? [literal({ names })] : []
      return layOut(
        `export const ${typeNames.get(name) ?? ''} = `,
        call('udt', [literal(name), fieldsCode(fields, typeNames), ...options]),
      )
    }),
    ...tables.map(({ name, columns, definition }) =>
      withRow(
        name,
        call('table', [literal(name), object([['columns', fieldsCode(columns, typeNames)], ...entriesOf(definition)])]),
      ),
    ),
    ...views.map(({ name, base, definition }) =>
      withRow(
        name,
        call('view', [text(tableNames.get(base) ?? 'undefined'), literal(name), object(entriesOf(definition), true)]),
      ),
    ),
  ]
  const uses = { cql: definitions, table: tables, udt: types, view: views, 'type Row': tables }
  const imports = Object.entries(uses).flatMap(([name, users]) => (users.length > 0 ? [name] : []))
  const parts = [
    leftOut.map((sentence) => comment(`Left out: ${sentence}`)).join('\n'),
    imports.length > 0 ? `import { ${imports.join(', ')} } from 'ringlet'` : '',
    ...definitions,
  ]
  return {
    code: parts
      .filter(Boolean)
      .map((part) => `${part}\n`)
      .join('\n'),
    exported: [...tableNames.values()],
  }
}

export function printTable(table: TableDraft): { code: string; name: string } {
  const { code, exported } = printDefinitions({ types: [], tables: [table], views: [], leftOut: [] })
  return { code, name: exported.join() }
}
