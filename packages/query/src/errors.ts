import { TaggedError } from '@ringlet/schema/internal'

/** A statement that Cassandra would refuse, or that Ringlet refuses on purpose. Nothing was sent. */
export class IllegalQuery extends TaggedError<'IllegalQuery'> {
  constructor(message: string) {
    super('IllegalQuery', message)
  }
}
