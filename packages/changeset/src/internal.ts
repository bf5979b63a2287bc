export { asRow, newErrors, rowToInsert } from './apply.js'
export { isChangeset, revised, withErrors, workingsOf } from './changeset.js'
