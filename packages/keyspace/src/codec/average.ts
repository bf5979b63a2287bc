import { formatDecimal, parseDecimal } from '@ringlet/schema/internal'

const EXTRA_DIGITS = 54

/** A sum over its count. The server's own `avg` keeps the column's scale, and so makes 1 of the mean of 1 and 2. */
export function average(sum: unknown, count: number): number | string | null {
  if (count === 0) return null
  if (typeof sum === 'number') return sum / count
  const { digits = '0', scale = 0 } = parseDecimal(String(sum)) ?? {}
  let [quotient, places] = [(BigInt(digits) * 10n ** BigInt(EXTRA_DIGITS)) / BigInt(count), EXTRA_DIGITS]
  for (; places > 0 && quotient % 10n === 0n; places--) quotient /= 10n
  const mean = formatDecimal({ digits: quotient.toString(), scale: scale + places })
  return typeof sum === 'bigint' ? Number(mean) : mean
}
