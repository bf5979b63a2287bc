import { errorWords, showPath, TaggedError } from '@ringlet/schema/internal'
import { nameOf, type AnyChangeset } from './changeset.js'

const MOST_SHOWN = 10

/** A changeset with errors. Nothing was written. `traverseErrors(error.changeset)` lists them for the user. */
export class InvalidChangeset extends TaggedError<'InvalidChangeset'> {
  declare readonly changeset: AnyChangeset

  constructor(changeset: AnyChangeset, subject = `The changeset for ${nameOf(changeset.schema)}`) {
    const { errors } = changeset
    const shown = errors.slice(0, MOST_SHOWN).map((error) => `${showPath(error.path) || 'it'} ${errorWords(error)}`)
    const more = errors.length > MOST_SHOWN ? `; and ${errors.length - MOST_SHOWN} more` : ''
    super('InvalidChangeset', `${subject} is invalid: ${shown.join('; ')}${more}.`)
    this.hold({ changeset })
  }
}
