export { pullBlueprint } from './introspect.js'
export type { UndoableStep } from './plan/changes.js'
export { camelCase } from './schema/blueprint.js'
export type {
  Blueprint,
  FieldBlueprint,
  KeysBlueprint,
  TableBlueprint,
  TypeBlueprint,
  ViewBlueprint,
} from './schema/blueprint.js'
export { exprsWithin, parseType, printType, type TypeExpr } from './schema/type-expr.js'
export { createKeyspace, dropKeyspace, portablePlan, tableNames } from './sync.js'
