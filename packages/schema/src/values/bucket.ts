import { timeuuidInstant } from './uuid.js'

export const BUCKET_UNITS = ['hour', 'day', 'month', 'year'] as const
export type BucketUnit = (typeof BUCKET_UNITS)[number]

/** The start of the bucket that holds a stored timestamp or timeuuid, or of the one that is `ahead` buckets later. */
export function bucketStart(stored: unknown, unit: BucketUnit, ahead = 0): Date {
  const start = typeof stored === 'string' ? timeuuidInstant(stored) : new Date(stored as Date)
  start.setUTCHours(unit === 'hour' ? start.getUTCHours() + ahead : 0, 0, 0, 0)
  if (unit === 'day') start.setUTCDate(start.getUTCDate() + ahead)
  if (unit === 'month') start.setUTCMonth(start.getUTCMonth() + ahead, 1)
  if (unit === 'year') start.setUTCFullYear(start.getUTCFullYear() + ahead, 0, 1)
  return start
}

/** The buckets from one stored time to another, both included, or `undefined` if there are more than `most`. */
export function bucketsBetween(from: unknown, to: unknown, unit: BucketUnit, most: number): Date[] | undefined {
  const buckets: Date[] = []
  const last = bucketStart(to, unit)
  for (let bucket = bucketStart(from, unit); bucket <= last; bucket = bucketStart(bucket, unit, 1)) {
    if (buckets.push(bucket) > most) return undefined
  }
  return buckets
}
