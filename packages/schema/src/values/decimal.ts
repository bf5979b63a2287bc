/** The number `digits × 10^-scale`. The digits have no leading zero, and may have a minus sign. */
export interface Decimal {
  readonly digits: string
  readonly scale: number
}

/** Converting digits to bytes takes more than linear time, so their count is bounded. */
export const MAX_DIGITS = 10_000

// Past this many zeros after the point, a small value is written with an exponent: the scale can be 2^31.
const MAX_LEADING_ZEROS = 100

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,10}))?$/i

export function parseDecimal(text: string): Decimal | undefined {
  const match = text.length <= 2 * MAX_DIGITS ? DECIMAL.exec(text) : null
  if (match === null) return undefined
  const [, sign, whole = '', fraction = '', exponent = '0'] = match
  const magnitude = (whole + fraction).replace(/^0+(?=\d)/, '')
  const scale = fraction.length - Number(exponent)
  if (magnitude === '' || magnitude.length > MAX_DIGITS || Math.abs(scale) >= 2 ** 31) return undefined
  return { digits: sign === '-' && magnitude !== '0' ? `-${magnitude}` : magnitude, scale }
}

export function formatDecimal({ digits, scale }: Decimal): string {
  if (scale === 0) return digits
  const sign = digits.startsWith('-') ? '-' : ''
  const magnitude = digits.slice(sign.length)
  if (scale > 0 && scale - magnitude.length <= MAX_LEADING_ZEROS) {
    const padded = magnitude.padStart(scale + 1, '0')
    return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`
  }
  const exponent = magnitude.length - 1 - scale
  const mantissa = magnitude.length > 1 ? `${magnitude.charAt(0)}.${magnitude.slice(1)}` : magnitude
  return `${sign}${mantissa}E${exponent > 0 ? '+' : ''}${exponent}`
}

/** Compares by value, at a cost that doesn't grow with the scales. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  const signOf = ({ digits }: Decimal): number => (digits === '0' ? 0 : digits.startsWith('-') ? -1 : 1)
  const sign = signOf(a)
  if (sign !== signOf(b) || sign === 0) return sign - signOf(b)
  const magnitude = a.digits.length - a.scale - (b.digits.length - b.scale)
  if (magnitude !== 0) return sign * magnitude
  const width = Math.max(a.digits.length, b.digits.length)
  const [left, right] = [a.digits.padEnd(width, '0'), b.digits.padEnd(width, '0')]
  return left === right ? 0 : left < right ? -sign : sign
}
