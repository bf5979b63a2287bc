/** The base of Ringlet's errors, which `_tag` tells apart. */
export abstract class TaggedError<Tag extends string> extends Error {
  readonly _tag: Tag

  constructor(tag: Tag, message: string) {
    super(message)
    this._tag = tag
    // A minifier renames classes, so the name can't be taken from the constructor.
    this.hold({ name: tag })
  }

  /** Keeps values readable on the error, but out of `inspect` and JSON, since they may be users' data. */
  protected hold(values: Record<string, unknown>): void {
    for (const [key, value] of Object.entries(values)) {
      Object.defineProperty(this, key, { value, configurable: true, writable: true })
    }
  }

  toJSON(): Record<string, unknown> {
    return { ...Object.fromEntries(Object.entries(this)), message: this.message }
  }
}

/** A definition that can't work. It is thrown where the definition is made. */
export class InvalidSchema extends TaggedError<'InvalidSchema'> {
  constructor(message: string) {
    super('InvalidSchema', message)
  }
}

/** The way to a value: a field, then fields of user types and positions in collections. */
export type Path = readonly (string | number)[]

export const showPath = (path: Path): string =>
  path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index === 0 ? step : `.${step}`)).join('')

/** A value that its column or option can't hold exactly. Nothing was sent. */
export class InvalidValue extends TaggedError<'InvalidValue'> {
  readonly path: Path

  constructor(path: Path, problem: string, owner?: string) {
    super('InvalidValue', `${showPath(owner === undefined ? path : [owner, ...path])} ${problem}.`)
    this.path = path
  }
}

/** A fault found deep in a value. It gathers its path on the way out, and becomes a public error at the top. */
export class Misfit extends Error {
  readonly path: (string | number)[] = []

  /** Places whatever was thrown one step further down. */
  static at(step: string | number, thrown: unknown): Misfit {
    const misfit = Misfit.of(thrown)
    misfit.path.unshift(step)
    return misfit
  }

  /** What a user's codec or getter throws may quote the value, so only the cause keeps its words. */
  static of(thrown: unknown): Misfit {
    return thrown instanceof Misfit ? thrown : new Misfit('could not be converted by its codec', { cause: thrown })
  }
}
