// Random CQL types and values. Nothing here uses Ringlet's codecs, so the server can judge them by these literals.
import fc from 'fast-check'
import { cql, udt } from 'ringlet'

/** Multiplies the runs of the property tests. */
export const SCALE = Number(process.env.RINGLET_SCALE ?? 1)

const quoted = (text) => `'${text.replaceAll("'", "''")}'`
const pad = (number, width = 2) => String(number).padStart(width, '0')
const hex = (bytes) => Buffer.from(bytes).toString('hex')
// The server's parser fails on a fraction or exponent beyond the range of a float, so such a number goes as JSON.
const numeral = (value) =>
  /\d/.test(value) && Math.abs(Number(value)) > 3e38 ? `fromJson('"${value}"')` : String(value)
const floating = (number) => (Object.is(number, -0) ? '-0.0' : numeral(number))
const whole = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 })
const upTo = (max, min = 0) => fc.integer({ min, max })

/** Whole numbers of any width up to `bits`, and those at which an encoding needs another byte. */
const big = (bits) =>
  upTo(bits - 1).chain((width) => {
    const bound = 2n ** BigInt(width)
    return fc.oneof(fc.bigInt({ min: -bound, max: bound - 1n }), fc.constantFrom(-bound, bound - 1n))
  })

const magnitude = (bits) => big(bits).map((value) => (value < 0n ? -value - 1n : value))

/** Few distinct bytes, so that two ids often share a prefix and their last bytes decide the order. */
const uuid = (versions) =>
  fc
    .tuple(
      fc.oneof(fc.uint8Array({ minLength: 8, maxLength: 8 }), fc.constant(new Uint8Array(8).fill(0x81))),
      fc.array(fc.oneof(upTo(255), fc.constantFrom(0, 0x7f, 0x80, 0xff)), { minLength: 8, maxLength: 8 }),
      fc.constantFrom(...versions),
    )
    .map(([head, tail, version]) =>
      (hex(head) + hex(tail)).replace(/(.{8})(.{4}).(.{3})(.{4})/, `$1-$2-${version}$3-$4-`),
    )

// The URL standard shortens an address as RFC 5952 does. Java reads an IPv4-mapped literal as IPv4, so those are left out.
const ipv6 = fc
  .array(fc.oneof(fc.constant(0), upTo(0xfffe)), { minLength: 8, maxLength: 8 })
  .map((groups) => new URL(`http://[${groups.map((group) => group.toString(16)).join(':')}]`).hostname.slice(1, -1))

const digits = fc.stringMatching(/^\d{1,30}$/)
const decimal = fc.oneof(
  big(100).map(String),
  fc.tuple(big(70), digits).map(([units, fraction]) => `${units}.${fraction}`),
  digits.map((fraction) => `-0.${fraction}1`),
  fc.tuple(upTo(9, 1), upTo(400, 1)).map(([digit, exponent]) => `${digit}E+${exponent}`),
  fc.tuple(upTo(9, 1), upTo(400, 110)).map(([digit, exponent]) => `-${digit}.50E-${exponent}`),
)

const date = fc.tuple(fc.oneof(upTo(9999), upTo(5_800_000, -5_800_000)), upTo(12, 1), upTo(28, 1)).map(([y, m, d]) => {
  const year = y >= 0 && y <= 9999 ? pad(y, 4) : `${y < 0 ? '-' : '+'}${pad(Math.abs(y), 6)}`
  return `${year}-${pad(m)}-${pad(d)}`
})

const duration = fc.tuple(fc.constantFrom(1n, -1n), magnitude(32), magnitude(32), magnitude(64))

function durationLiteral({ months, days, nanoseconds }) {
  const sign = months < 0 || days < 0 || nanoseconds < 0n ? '-' : ''
  return sign + `${months}mo${days}d${nanoseconds}ns`.replaceAll('-', '')
}

/** For each scalar: its values, in the form that a read gives, and how CQL writes one. */
const SCALARS = {
  text: [fc.string({ unit: 'binary' }), quoted],
  ascii: [fc.string({ unit: 'binary-ascii' }), quoted],
  inet: [fc.oneof(fc.ipV4(), ipv6), quoted],
  uuid: [uuid([0, 1, 1, 4, 7, 'f']), String],
  timeuuid: [uuid([1]), String],
  tinyint: [whole(8), String],
  smallint: [whole(16), String],
  int: [whole(32), String],
  float: [fc.oneof(fc.float(), fc.constantFrom(0, -0, NaN, Infinity, -Infinity)), floating],
  double: [fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN, Infinity, -Infinity)), floating],
  bigint: [big(64), String],
  varint: [big(200), String],
  decimal: [decimal, numeral],
  boolean: [fc.boolean(), String],
  timestamp: [fc.date({ noInvalidDate: true }), (value) => String(value.getTime())],
  date: [date, quoted],
  time: [
    fc
      .tuple(upTo(23), upTo(59), upTo(59), upTo(999_999_999))
      .map(([h, m, s, nanoseconds]) => `${pad(h)}:${pad(m)}:${pad(s)}.${pad(nanoseconds, 9)}`),
    quoted,
  ],
  duration: [
    duration.map(([sign, months, days, nanoseconds]) => ({
      months: Number(sign * months),
      days: Number(sign * days),
      nanoseconds: sign * nanoseconds,
    })),
    durationLiteral,
  ],
  blob: [fc.uint8Array(), (value) => `0x${hex(value)}`],
}

/** A type is `{ kind, parts?, dimension? }`. The parts of a user type are its fields `f0`, `f1` and so on. */
export const scalarTypes = Object.keys(SCALARS).map((kind) => ({ kind }))

/** Types nested up to `depth`. Those that are `sortable` hold no duration, and so can be keys. */
export function types(depth, { sortable = false } = {}) {
  const leaf = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...scalarTypes.filter(({ kind }) => !sortable || kind !== 'duration')) },
    { weight: 1, arbitrary: upTo(4, 1).map((dimension) => ({ kind: 'vector', dimension })) },
  )
  if (depth === 0) return leaf
  const [part, key] = [types(depth - 1, { sortable }), types(depth - 1, { sortable: true })]
  const several = fc.array(part, { minLength: 1, maxLength: 3 })
  const parts = { list: fc.tuple(part), set: fc.tuple(key), map: fc.tuple(key, part), tuple: several, udt: several }
  return fc.oneof(leaf, ...Object.entries(parts).map(([kind, each]) => each.map((made) => ({ kind, parts: made }))))
}

export const describeType = ({ kind, parts, dimension }) =>
  parts ? `${kind}<${parts.map(describeType).join(', ')}>` : `${kind}${dimension ?? ''}`

const userTypeNames = new Map()

/** The type's schema. What it holds is frozen, and the parts of tuples and user types are nullable. */
export function schemaOf(type) {
  const { kind, parts, dimension } = type
  if (parts === undefined) return cql[kind](dimension)
  const inner = parts.map((part) => (part.parts ? cql.frozen(schemaOf(part)) : schemaOf(part)))
  if (kind === 'tuple') return cql.tuple(inner.map((part) => part.nullable()))
  if (kind !== 'udt') return cql[kind](...inner)
  const shape = describeType(type)
  if (!userTypeNames.has(shape)) userTypeNames.set(shape, `type_${userTypeNames.size}`)
  return udt(userTypeNames.get(shape), Object.fromEntries(inner.map((part, i) => [`f${i}`, part.nullable()])))
}

function written(type, value, scalar, arrange) {
  if (value === null) return 'null'
  const part = (i, each) => written(type.parts[i], each, scalar, arrange)
  switch (type.kind) {
    case 'vector':
      return `[${value.map(floating)}]`
    case 'list':
      return `[${value.map((each) => part(0, each))}]`
    case 'set':
      return `{${arrange(Array.from(value, (each) => part(0, each)))}}`
    case 'map':
      return `{${arrange(Array.from(value, ([key, each]) => `${part(0, key)}: ${part(1, each)}`))}}`
    case 'tuple':
      return `(${value.map((each, i) => part(i, each))})`
    case 'udt':
      return `{${type.parts.map((_, i) => `f${i}: ${part(i, value[`f${i}`])}`)}}`
    default:
      return scalar(type.kind, value)
  }
}

const scalarLiteral = (kind, value) => SCALARS[kind][1](value)

/** The value as CQL text. */
export const literalOf = (type, value) => written(type, value, scalarLiteral, (parts) => parts)

/** Text that two values share if the server may take them for one key, as it does 1.0 and 1.00. */
export const keyOf = (type, value) =>
  written(
    type,
    value,
    (kind, each) => (kind === 'decimal' ? String(Number(each)) : scalarLiteral(kind, each)),
    (parts) => parts.toSorted(),
  )

/** Values of a type, in the form that a read gives. */
export function valuesOf(type) {
  if (type.kind === 'vector')
    return fc.array(SCALARS.float[0], { minLength: type.dimension, maxLength: type.dimension })
  if (type.parts === undefined) return SCALARS[type.kind][0]
  const parts = type.parts.map(valuesOf)
  // A Set or a Map turns the key -0 into 0.
  const selector = ([key]) => keyOf(type.parts[0], key === 0 ? 0 : key)
  const entries = fc.uniqueArray(fc.tuple(...parts), { maxLength: 4, selector })
  const optional = fc.tuple(...parts.map((part) => fc.option(part)))
  switch (type.kind) {
    case 'list':
      return fc.array(parts[0], { maxLength: 4 })
    case 'set':
      return entries.map((each) => new Set(each.flat()))
    case 'map':
      return entries.map((each) => new Map(each))
    case 'tuple':
      return optional
    default:
      return optional.map((fields) => Object.fromEntries(fields.map((field, i) => [`f${i}`, field])))
  }
}
