// A keyspace's schema in the server's own terms. Both what is defined and what the server has take this form.
import type { IndexKind, IndexTarget, OptionValue } from '@ringlet/schema/internal'
import { exprsWithin, type TypeExpr } from './type-expr.js'

export interface FieldModel {
  readonly name: string
  readonly type: TypeExpr
  /** Whether a row that lacks it can't be read. The server never knows. */
  readonly required?: boolean
}

export interface TypeModel {
  readonly name: string
  readonly fields: readonly FieldModel[]
}

export interface ColumnModel extends FieldModel {
  readonly role: 'partition' | 'clustering' | 'static' | 'regular'
  readonly descending: boolean
}

export interface IndexModel {
  readonly name: string
  readonly using: IndexKind | 'custom'
  readonly column: string
  readonly target: IndexTarget
  readonly options: Readonly<Record<string, string>>
}

export interface TableModel {
  readonly name: string
  /** The key's columns come first, in its order. */
  readonly columns: readonly ColumnModel[]
  readonly indexes: readonly IndexModel[]
  readonly options: ReadonlyMap<string, OptionValue>
  readonly compact: boolean
  /** `allColumns` says that the view gains the columns that its table gains. */
  readonly view?: { readonly base: string; readonly allColumns: boolean }
  /** Columns that it once had. Their names can be used again only with the same type. */
  readonly dropped?: readonly Omit<ColumnModel, 'descending'>[]
  /** For a table that Ringlet fills from another: that table, and the operation that fills it. */
  readonly follows?: { readonly table: string; readonly filledBy: string }
}

export interface KeyspaceModel {
  readonly name: string
  readonly replication: Readonly<Record<string, string>>
  readonly durableWrites: boolean
  /** Each comes after those that it holds. */
  readonly types: readonly TypeModel[]
  readonly tables: readonly TableModel[]
}

export const named = <A extends { readonly name: string }>(
  items: readonly A[] | undefined,
  name: string,
): A | undefined => items?.find((item) => item.name === name)

export const withRole = ({ columns }: TableModel, ...roles: ColumnModel['role'][]): ColumnModel[] =>
  columns.filter(({ role }) => roles.includes(role))

/** The type and all within it, the fields of its user types included. */
export const deepExprs = (type: TypeExpr, types: readonly TypeModel[]): TypeExpr[] =>
  exprsWithin(type).flatMap((each) => [
    each,
    ...(each.kind === 'udt' ? (named(types, each.name)?.fields ?? []) : []).flatMap((field) =>
      deepExprs(field.type, types),
    ),
  ])

/** Ringlet's own tables say so, and in which format they are, in their comment. */
export function ownFormat({ options }: TableModel): number | undefined {
  const comment = options.get('comment')
  const format = typeof comment === 'string' ? /^Ringlet: .*, format (\d+)$/.exec(comment)?.[1] : undefined
  return format === undefined ? undefined : Number(format)
}
