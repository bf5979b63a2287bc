import { cql, dateOf, instantOf, InvalidValue, timeOf } from '@ringlet/schema'
import { maxTimeuuid, minTimeuuid, randomUuid, timeuuid, timeuuidInstant, uuidVersion } from '@ringlet/schema'
import {
  bucketsBetween,
  bucketStart,
  compareDecimals,
  formatDate,
  parseDate,
  parseDecimal,
} from '@ringlet/schema/internal'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'

const seeded = { seed: 1, numRuns: 2000 }
const ticksOf = (id) => id.slice(15, 18) + id.slice(9, 13) + id.slice(0, 8)
const fitted = (schema, value) => schema.safeParse(value).data

describe('uuids', () => {
  it('are random, of version 4', () => {
    const ids = Array.from({ length: 100 }, randomUuid)
    expect(new Set(ids).size).toBe(100)
    expect(new Set(ids.map(uuidVersion))).toEqual(new Set([4]))
  })

  it.each([
    ['runs', (i, start) => start + Math.floor(i / 7)],
    ['stands still', (_, start) => start],
    ['steps back', (i, start) => start - Math.floor(i / 1000) * 60_000],
  ])('are unique and rise as timeuuids while the clock %s', (_, clock) => {
    const start = timeuuidInstant(timeuuid()).getTime()
    vi.useFakeTimers({ toFake: ['Date'] })
    onTestFinished(() => vi.useRealTimers())
    const ticks = Array.from({ length: 30_000 }, (_, i) => {
      vi.setSystemTime(clock(i, start))
      return ticksOf(timeuuid())
    })
    expect(ticks.findIndex((each, i) => i > 0 && each <= ticks[i - 1])).toBe(-1)
  })

  it("lie between their instant's least and greatest, and give the instant back", () => {
    const instants = fc.date({ min: new Date('1583-01-01'), max: new Date('5235-12-31'), noInvalidDate: true })
    for (const instant of fc.sample(instants, seeded)) {
      const ids = [minTimeuuid(instant), timeuuid(instant), maxTimeuuid(instant)]
      expect(ids.map(timeuuidInstant)).toEqual([instant, instant, instant])
      expect(ids.map(ticksOf).sort()).toEqual(ids.map(ticksOf))
    }
  })

  it('have the bounds that Cassandra sorts first and last', () => {
    expect(minTimeuuid(new Date(0))).toBe('13814000-1dd2-11b2-8080-808080808080')
    expect(maxTimeuuid(new Date(0))).toBe('1381670f-1dd2-11b2-7f7f-7f7f7f7f7f7f')
  })

  it.each([
    () => timeuuid(new Date('1500-01-01')),
    () => maxTimeuuid(new Date('5300-01-01')),
    () => minTimeuuid(new Date(NaN)),
    () => timeuuidInstant(randomUuid()),
    () => uuidVersion('1234'),
  ])('refuse what has no answer (case %#)', (call) => {
    expect(call).toThrow(InvalidValue)
  })
})

describe('dates and times', () => {
  it("agree with Date's own text, and give the instant back", () => {
    for (const instant of fc.sample(fc.date({ noInvalidDate: true }), seeded)) {
      expect(`${dateOf(instant)}T${timeOf(instant)}`).toBe(instant.toISOString().replace('Z', '000000'))
      expect(instantOf(dateOf(instant), timeOf(instant))).toEqual(instant)
    }
  })

  it('cover every day that Cassandra has, and no more', () => {
    for (const days of fc.sample(fc.integer(), seeded)) expect(parseDate(formatDate(days))).toBe(days)
    expect([-(2 ** 31), 2 ** 31 - 1].map(formatDate)).toEqual(['-5877641-06-23', '+5881580-07-11'])
    expect(['-5877641-06-22', '+5881580-07-12'].map(parseDate)).toEqual([undefined, undefined])
  })

  it.each([
    '2023-02-29',
    '1900-02-29',
    '2024-13-01',
    '2024-00-10',
    '2024-01-00',
    '2024-1-1',
    '20240101',
    '2024-01-01\n',
  ])('refuse the date %j', (text) => expect(() => instantOf(text)).toThrow('date must be a day'))

  it.each(['24:00', '12:60', '12:00:60', '12', '12:00:00.1234567890', ''])('refuse the time %j', (text) => {
    expect(() => instantOf('2024-02-29', text)).toThrow('time must be a time of day')
  })

  it('fall into buckets that start on the UTC hour, day, month or year', () => {
    const at = new Date('2024-01-31T23:45:10.5Z')
    const starts = ['2024-01-31T23:00Z', '2024-01-31', '2024-01-01', '2024-01-01'].map((text) => new Date(text))
    expect(['hour', 'day', 'month', 'year'].map((unit) => bucketStart(timeuuid(at), unit))).toEqual(starts)
    expect(bucketsBetween(at, new Date('2024-03-01'), 'month', 3).map(dateOf)).toEqual([
      '2024-01-01',
      '2024-02-01',
      '2024-03-01',
    ])
    expect(bucketsBetween(at, new Date('2024-03-01'), 'month', 2)).toBeUndefined()
  })
})

describe('addresses', () => {
  it('take the form of RFC 5952 for every pattern of zero groups', () => {
    for (let pattern = 0; pattern < 256; pattern++) {
      const long = Array.from({ length: 8 }, (_, i) => ((pattern >> i) & 1 ? `00A${i}` : '0000')).join(':')
      const short = new URL(`http://[${long}]`).hostname.slice(1, -1)
      expect([fitted(cql.inet(), long), fitted(cql.inet(), short)]).toEqual([short, short])
    }
  })

  it.each([
    '',
    '999.1.1.1',
    '1.1.1',
    '01.1.1.1',
    '1:2:3',
    '1::2::3',
    ':::',
    '1:2:3:4::5:6:7:8',
    'fe80::1%eth0',
    '1.1.1.1::',
    'localhost',
  ])('refuse %j', (text) => expect(cql.inet().safeParse(text).success).toBe(false))
})

describe('decimals', () => {
  it.each([
    ['0.10', '0.10'],
    ['+007.50', '7.50'],
    ['.5', '0.5'],
    ['-0.00', '0.00'],
    ['1e3', '1E+3'],
    ['12.5e4', '1.25E+5'],
    ['1.5e-3', '0.0015'],
    ['1e-2000000000', '1E-2000000000'],
  ])('keep the scale of %s', (text, expected) => {
    expect([fitted(cql.decimal(), text), fitted(cql.decimal(), expected)]).toEqual([expected, expected])
  })

  it.each(['', '.', '-', 'e3', '1e', 'NaN', ' 1', '1,5', '1e3000000000', '9'.repeat(10_001), 0.1])(
    'refuse what is not one (case %#)',
    (value) => expect(cql.decimal().safeParse(value).success).toBe(false),
  )

  it('compare by value, whatever their scales', () => {
    const rising = ['-1E+2000000000', '-10', '-9.99', '-1E-2000000000', '0', '0.001', '0.01', '1.5', '1E+3', '1000.1']
    const compare = (a, b) => compareDecimals(parseDecimal(a), parseDecimal(b))
    expect(rising.toReversed().sort(compare)).toEqual(rising)
    expect(compare('1.0', '1.000')).toBe(0)
  })
})
