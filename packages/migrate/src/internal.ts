export { pullBlueprint } from './introspect.js'
export type { UndoableStep } from './plan/changes.js'
export type { Definition } from './plan/ddl.js'
export { camelCase } from './schema/blueprint.js'
export type {
  Blueprint,
  FieldBlueprint,
  KeysBlueprint,
  TableBlueprint,
  TypeBlueprint,
  ViewBlueprint,
} from './schema/blueprint.js'
export type { Catalog } from './schema/catalog.js'
export { named, withRole } from './schema/model.js'
export type { ColumnModel, KeyspaceModel, TableModel, TypeModel } from './schema/model.js'
export { exprsWithin, parseType, printType, type TypeExpr } from './schema/type-expr.js'
export { createKeyspace, dropKeyspace, portablePlan, tableNames } from './sync.js'
