// A table as `generate table` takes it: name:type:mark…
import { camelCase, parseType, type TypeExpr } from '@ringlet/migrate/internal'
import { listed, scalars, snakeCase } from '@ringlet/schema/internal'
import { explain, misuse } from '../failure.js'
import type { ColumnDraft, TableDraft } from '../print/definitions.js'

const MARKS = ['partition', 'clustering', 'desc', 'static', 'nullable', 'auto', 'index']

interface Column extends ColumnDraft {
  readonly stored: string
  readonly marks: readonly string[]
}

function checkType(type: TypeExpr): void {
  if (type.kind === 'udt' || type.kind === 'custom') {
    const known = [...Object.keys(scalars), 'list<…>', 'set<…>', 'map<…>', 'tuple<…>', 'frozen<…>', 'vector<float, n>']
    throw misuse(
      `${'name' in type ? type.name : type.text} is not one of the types ${listed(known)}. Add a user type in the file.`,
    )
  }
  if (type.kind === 'vector' && type.parts[0]?.kind !== 'float')
    throw misuse('A vector holds floats, as in vector<float, 3>.')
  if ('parts' in type) type.parts.forEach(checkType)
}

function columnOf(argument: string): Column {
  const [name = '', typeText = '', ...marks] = argument.split(':')
  try {
    if (!/^[\p{L}\d_]+$/u.test(name) || typeText === '') throw misuse('Write it as name:type, such as title:text.')
    const type = parseType(typeText)
    checkType(type)
    const stray = marks.find((mark) => !MARKS.includes(mark))
    if (stray !== undefined) throw misuse(`${stray} is not one of the marks ${listed(MARKS)}.`)
    const auto = marks.includes('auto')
    if (auto && !['uuid', 'timeuuid', 'timestamp'].includes(type.kind))
      throw misuse('Only a uuid, timeuuid or timestamp can be auto.')
    return { field: camelCase(name), stored: snakeCase(name), type, nullable: marks.includes('nullable'), auto, marks }
  } catch (thrown) {
    throw misuse(`The column ${argument} can't be read. ${explain(thrown)}`, thrown)
  }
}

export function draftTable(name: string, args: readonly string[]): TableDraft {
  const columns = args.map(columnOf)
  const fields = columns.map(({ field }) => field)
  const repeated = fields.find((field, index) => fields.indexOf(field) < index)
  if (repeated !== undefined) throw misuse(`Two columns would be the field ${repeated}. Rename one.`)

  const marked = (...wanted: string[]): string[] =>
    columns.flatMap(({ field, marks }) => (wanted.some((mark) => marks.includes(mark)) ? [field] : []))
  const all = (chosen: readonly string[], value: string): object =>
    Object.fromEntries(chosen.map((field) => [field, value]))
  const optional = {
    clustering: marked('clustering', 'desc'),
    order: all(marked('desc'), 'desc'),
    static: marked('static'),
    indexes: all(marked('index'), 'sai'),
    names: Object.fromEntries(
      columns.flatMap(({ field, stored }) => (snakeCase(field) === stored ? [] : [[field, stored]])),
    ),
  }
  const partitionKey = marked('partition').length > 0 ? marked('partition') : fields.slice(0, 1)
  const stated = Object.entries(optional).filter(([, part]) => Object.keys(part).length > 0)
  return { name, columns, definition: { partitionKey, ...Object.fromEntries(stated) } }
}
