export { applyAction, applyChanges } from './apply.js'
export { cast } from './cast/cast.js'
export { castEmbed } from './cast/embed.js'
export {
  addError,
  change,
  deleteChange,
  forceChange,
  merge,
  prepareChanges,
  putChange,
  updateChange,
} from './change.js'
export { changeset, virtual, type AnyChangeset, type Changeset } from './changeset.js'
export { InvalidChangeset } from './errors.js'
export { changed, getChange, getField, traverseErrors } from './read.js'
export {
  validateAcceptance,
  validateChange,
  validateConfirmation,
  validateExclusion,
  validateFormat,
  validateInclusion,
  validateLength,
  validateNumber,
  validateRequired,
  validateSubset,
} from './validate.js'
