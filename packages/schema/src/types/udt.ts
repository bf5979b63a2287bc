import { z } from 'zod'
import { InvalidSchema } from '../errors.js'
import { storedNames } from '../names.js'
import type { Columns, Cql, FieldValues } from './infer.js'
import { resolve } from './resolve.js'
import { scalars } from './scalars.js'
import { withTag } from './tag.js'

/** A user type: a zod schema of a plain object, for a column or for `cql.frozen`. */
export interface Udt<F extends Columns = Columns>
  extends z.ZodType<FieldValues<F>, unknown, UdtInternals<F>>, Cql<'udt'> {
  readonly shape: F
}

interface UdtInternals<F> extends z.core.$ZodTypeInternals<FieldValues<F>> {
  def: z.core.$ZodTypeDef & { shape: F }
}

// The server takes some of these when quoted, but whoever reads the schema could not tell them from its own types.
const RESERVED = new Set([
  ...Object.keys(scalars),
  ...['varchar', 'byte', 'complex', 'enum', 'interval', 'macaddr', 'bitstring'],
])

/**
 * Defines a user type. Its fields are stored in snake_case, unless `names` says otherwise.
 *
 * @example
 * const Address = udt('address', { street: cql.text(), zipCode: cql.text().nullable() })
 */
export function udt<F extends Columns>(
  name: string,
  fields: F,
  options: { readonly names?: { readonly [K in keyof F]?: string } } = {},
): Udt<F> {
  if (!/^\w+$/.test(name) || RESERVED.has(name)) {
    throw new InvalidSchema(
      `${JSON.stringify(name)} can't name a user type. Use letters, digits and underscores, and no name of a CQL type.`,
    )
  }
  const names = storedNames(name, Object.keys(fields), options.names)
  if (names.size === 0) throw new InvalidSchema(`The user type ${name} needs at least one field.`)

  // A user type is written whole, so a nullable field that is left out is null.
  const shape = Object.entries(fields).map(([field, schema]) => {
    const { nullable, defaultValue } = resolve(schema, `${name}.${field}`, 'frozen')
    if (nullable !== true) return [field, schema] as const
    return [field, defaultValue === undefined ? schema.nullable().default(null) : schema.nullable()] as const
  })
  const schema = withTag(z.strictObject(Object.fromEntries(shape)), { kind: 'udt', udt: { name, names } })
  // The rules for what a user type may hold apply now, and not only once a table uses it.
  resolve(schema, name, 'frozen')
  return schema as unknown as Udt<F>
}
