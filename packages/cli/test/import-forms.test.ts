// Each way in which people save a file must give the rows of the clean one, or an error that says what to do.
import { readdirSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { readValue } from '@ringlet/changeset/internal'
import { layoutOf } from '@ringlet/schema/internal'
import fc from 'fast-check'
import { cql, from, run, table, udt } from 'ringlet'
import { beforeEach, describe, expect, it } from 'vitest'
import { useKeyspace } from '../../../test/support/keyspace.js'
import { castable } from '../src/transfer/values/cell.js'
import { plainReaderFor } from '../src/transfer/values/plain.js'
import { command, project } from './project.js'

const Person = table('people', {
  columns: {
    id: cql.int(),
    fullName: cql.text().nullable(),
    born: cql.date().nullable(),
    seen: cql.timestamp().nullable(),
    price: cql.decimal().nullable(),
    active: cql.boolean().nullable(),
  },
  partitionKey: ['id'],
})
const Address = udt('address', { street: cql.text().nullable(), zipCode: cql.int().nullable() })
const others = {
  ...Object.fromEntries(
    ['text', 'int', 'bigint', 'double', 'decimal', 'boolean', 'date', 'time', 'timestamp', 'duration', 'blob'].map(
      (kind) => [kind, cql[kind]()],
    ),
  ),
  list: cql.list(cql.text()),
  set: cql.set(cql.date()),
  map: cql.map(cql.time(), cql.frozen(cql.list(cql.timestamp()))),
  tuple: cql.tuple([cql.int().nullable(), cql.blob().nullable(), cql.duration().nullable()]),
  udt: cql.frozen(Address),
}
const Cell = table('cells', {
  columns: {
    id: cql.int(),
    ...Object.fromEntries(Object.entries(others).map(([kind, schema]) => [kind, schema.nullable()])),
  },
  partitionKey: ['id'],
})
const { db } = await useKeyspace({ tables: [Person, Cell] })

// Deleting is far quicker than truncating.
const stored = async (source) => (await run(db.all(from(source)))).sort((a, b) => a.id - b.id)
beforeEach(async () => {
  for (const source of [Person, Cell]) await run(db.deleteAll(from(source)))
})

const load = (input, flags = '', name = 'people') =>
  command(['import', `${db.name}.${name}`, ...(Array.isArray(flags) ? flags : flags.split(' ').filter(Boolean))], {
    input,
  })

const PEOPLE = [
  {
    id: 1,
    fullName: 'Zoë “Z”, €5',
    born: '2001-12-31',
    seen: new Date('2024-03-10T13:45:10Z'),
    price: '1234.50',
    active: true,
  },
  { id: 2, fullName: 'Bo\nBell', born: '1999-01-02', seen: null, price: '0.10', active: false },
  { id: 3, fullName: null, born: null, seen: null, price: null, active: null },
]
const HEADER = ['id', 'full_name', 'born', 'seen', 'price', 'active']
const ROWS = [
  ['1', '"Zoë “Z”, €5"', '2001-12-31', '2024-03-10T13:45:10Z', '1234.50', 'true'],
  ['2', '"Bo\nBell"', '1999-01-02', '', '0.10', 'false'],
  ['3', '', '', '', '', ''],
]
const file = ({ header = HEADER, rows = ROWS, delimiter = ',', end = '\n', each = (cells) => cells } = {}) =>
  [header, ...rows].map((cells) => each(cells).join(delimiter) + end).join('')
const CLEAN = file()
const respelt = (...pairs) => ROWS.map((cells) => cells.map((cell) => new Map(pairs).get(cell) ?? cell))
const windows1252 = (text) => Buffer.from(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80'), 'latin1')
const objects = PEOPLE.map(({ fullName, price, ...rest }) =>
  JSON.stringify({ ...rest, 'Full Name': fullName, price }).replace('"1234.50"', '1234.50'),
)

describe('the same rows come from', () => {
  it.each(
    Object.entries({
      'a clean file': [CLEAN, 'utf-8, cells between commas, the header at line 1'],
      'a byte-order mark': [`\ufeff${CLEAN}`],
      'UTF-16': [Buffer.from(`\ufeff${CLEAN}`, 'utf16le'), 'utf-16le'],
      'big-endian UTF-16': [Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(), 'utf-16be'],
      'UTF-16 with no mark': [Buffer.from(CLEAN, 'utf16le')],
      'Windows-1252': [windows1252(CLEAN), 'windows-1252'],
      'Windows-1252 that shows only far down': [windows1252(CLEAN.replace('\n', '\n'.repeat(400_000))), 'windows-1252'],
      gzip: [gzipSync(CLEAN), 'gzip'],
      semicolons: [file({ delimiter: ';' }), 'semicolons'],
      tabs: [file({ delimiter: '\t' }), 'tabs'],
      'a sep= line': [`sep=~\r\n${file({ delimiter: '~', end: '\r\n' })}`, 'the header at line 2'],
      'a space after each comma': [file({ delimiter: ', ' })],
      'a space after only some commas': [file({ delimiter: ', ' }).replace(/(\d), /g, '$1,')],
      'spaces around cells': [
        file({ each: (cells) => cells.map((cell) => (cell.startsWith('"') ? cell : `${cell}  `)) }),
      ],
      'Windows line ends': [file({ end: '\r\n' })],
      'old Mac line ends': [file({ end: '\r' })],
      'mixed line ends, and none at the end': [CLEAN.replace('true\n', 'true\r\n').trimEnd()],
      'a title': [`People, "2024\nid,7\n\n${CLEAN}`, 'the header at line 4'],
      'empty rows': [`\n${CLEAN.replace('true\n', 'true\n\n,,,,,\n  \n')},,,,,\n\n`],
      'an empty last column': [file({ end: ',\n' })],
      'quotes around every cell': [
        file({ each: (cells) => cells.map((cell) => (cell.startsWith('"') ? cell : `"${cell}"`)) }),
      ],
      'headers in words': [file({ header: ['ID', 'Full Name', ' Born', 'SEEN ', 'Price', 'active?'] })],
      'headers in camelCase, and another order': [
        file({ header: HEADER.with(1, 'fullName'), each: (cells) => cells.toReversed() }),
      ],
      'decimal commas': [
        file({ delimiter: ';', rows: respelt(['1234.50', '1.234,50'], ['0.10', '0,10']) }),
        'price has a decimal comma',
      ],
      'thousands separators': [file({ rows: respelt(['1234.50', '"1,234.50"']) }), 'price has a decimal point'],
      'days first': [
        file({ rows: respelt(['2001-12-31', '31.12.2001'], ['1999-01-02', '02.01.1999']) }),
        'born has the day first',
      ],
      'months first': [
        file({ rows: respelt(['2001-12-31', '12/31/2001'], ['1999-01-02', '1/2/1999']) }),
        'born has the month first',
      ],
      'JSON Lines': [`${objects.join('\r\n\n')}\n`, 'JSON Lines'],
      'a JSON array': [
        `\ufeff[\n${objects.map((each) => each.replaceAll(',"', ',\n  "')).join(',\n')}\n]\n`,
        'a JSON array',
      ],
    }),
  )('%s', async (_, [input, detected = 'Detected']) => {
    const { code, out, err } = await load(input)
    expect([code, out, err]).toEqual([0, '', expect.stringMatching(/Imported 3 rows/)])
    expect(err).toContain(detected)
    expect(await stored(Person)).toEqual(PEOPLE)
  })

  it.each([
    [
      '--delimiter : --format csv',
      file({ delimiter: ':', rows: respelt(['2024-03-10T13:45:10Z', '"2024-03-10T13:45:10Z"']) }),
    ],
    [
      '--encoding macintosh',
      Buffer.from(CLEAN.replace('ë', '\x91').replace('“', '\xd2').replace('”', '\xd3').replace('€', '\xdb'), 'latin1'),
    ],
    [`--columns ${HEADER}`, CLEAN.slice(CLEAN.indexOf('\n') + 1)],
    [`--columns ${HEADER}`, CLEAN],
    [`--columns ${HEADER},- --header-line 2`, `Title\n${file({ header: [...'abcdef'], end: ',x\n' })}`],
    ['--ignore=', file({ header: ['', ...HEADER], rows: ROWS.map((cells, i) => [i, ...cells]) })],
    ['--ignore Notes', file({ header: [...HEADER, 'notes'], rows: ROWS.map((cells) => [...cells, 'x']) })],
    ['--null NULL --null n/a', file({ rows: respelt(['', 'NULL']) }).replace('NULL', 'n/a')],
  ])('%s', async (flags, input) => {
    expect(await load(input, flags)).toMatchObject({ code: 0 })
    expect(await stored(Person)).toEqual(PEOPLE)
  })

  // One sheet, as LibreOffice 7.4 saves it in each locale. Only the sheet's zone and its one timestamp's order are open.
  const saved = new URL('spreadsheets/', import.meta.url)
  it.each(readdirSync(saved))("a spreadsheet's %s", async (name) => {
    const flags = `--zone UTC --date-order seen=${name === 'en-US.csv' ? 'mdy' : 'dmy'}`
    expect(await load(readFileSync(new URL(name, saved)), flags)).toMatchObject({ code: 0 })
    expect(await stored(Person)).toEqual(PEOPLE)
  })

  it('a file, by a path with spaces', async () => {
    const { cli } = await project({ 'my files/People.TSV.gz': gzipSync(file({ delimiter: '\t' })) })
    expect(await cli(['import', `${db.name}.people`, 'my files/People.TSV.gz'])).toMatchObject({ code: 0 })
    expect(await stored(Person)).toEqual(PEOPLE)
  })

  it('rows that lie across the pieces in which a file is read', async () => {
    const names = Array.from({ length: 3000 }, (_, i) => `${'é"\r\n,'.repeat(i % 40)}${i}`)
    const rows = names.map((name, id) => `${id},"${name.replaceAll('"', '""')}"\r\n`)
    const json = JSON.stringify(names.map((fullName, id) => ({ id, fullName })))
    for (const input of [`id,fullName\r\n${rows.join('')}`, json]) {
      await run(db.truncate(Person))
      await load(input)
      expect((await stored(Person)).map(({ fullName }) => fullName)).toEqual(names)
    }
  })
})

/** Imports cells of one column, a row for each. */
const loadCells = (column, cells, flags) =>
  load(`id;${column}\n${cells.map((cell, id) => `${id};"${cell.replaceAll('"', '""')}"\n`).join('')}`, flags, 'cells')
const at = (text) => new Date(text)

describe('a column reads', () => {
  // prettier-ignore
  it.each([
    ['boolean', ['TRUE', 'yes', '1', 'Y', 'False', 'no', '0', 'n'], [true, true, true, true, false, false, false, false]],
    ['int', ['1,234', '12,34,567', '+5', '−7', '12.0', '1.2E+1'], [1234, 1234567, 5, -7, 12, 12]],
    ['int', ['1.234', "1'234", '1\u00a0000'], [1234, 1234, 1000]],
    ['int', ['1,000'], [1000], '--decimal point'],
    ['bigint', ['9,223,372,036,854,775,807'], [2n ** 63n - 1n]],
    ['double', ['1,234', '0,5', '1 234,5', '1,5e3', 'nan', '-inf'], [1.234, 0.5, 1234.5, 1500, NaN, -Infinity]],
    ['double', ['1,234', '1,234,567', '.5', '-0'], [1234, 1234567, 0.5, -0]],
    ['double', ['1,234'], [1.234], '--decimal point --decimal double=comma'],
    ['decimal', ['0.10', '1E+3', '12,345,678,901,234,567,890.10'], ['0.10', '1E+3', '12345678901234567890.10']],
    ['date', ['2024/3/1', '2024. 3. 1.', '20240301', '1 Mar 2024', '1-MAR-2024', 'March 1st, 2024', 'Fri, 01 Mar 2024', '2024-03-01 00:00:00'], Array(8).fill('2024-03-01')],
    ['date', ['03/04/2001', '31.12.2001.', '2001-05-06'], ['2001-04-03', '2001-12-31', '2001-05-06']],
    ['date', ['04/04/2001'], ['2001-04-04']],
    ['date', ['03/04/2001'], ['2001-03-04'], '--date-order mdy'],
    ['date', ['31.12.49', '1 Jan 50'], ['2049-12-31', '1950-01-01'], '--years-from 1950'],
    ['time', ['9:05', '1:45:10 PM', '12 a.m.', '13:45:10,5'], ['09:05:00.000000000', '13:45:10.000000000', '00:00:00.000000000', '13:45:10.500000000']],
    ['timestamp', ['2024-03-10 14:45+01', '2024-03-10 13:45:00.000000+0000', 'Sun, 10 Mar 2024 13:45:00 GMT', 'Sun Mar 10 2024 19:15:00 GMT+0530 (India Standard Time)', 'March 10, 2024 at 1:45 PM UTC'], Array(5).fill(at('2024-03-10T13:45Z'))],
    ['timestamp', ['31.01.2024 12:00', '01.07.2024 12:00', '31.03.2024 03:30', '2024-07-01', '2024-07-01T12:00Z'], ['2024-01-31T11:00Z', '2024-07-01T10:00Z', '2024-03-31T01:30Z', '2024-06-30T22:00Z', '2024-07-01T12:00Z'].map(at), '--zone Europe/Berlin'],
    ['timestamp', ['2024-03-10T08:45:00'], [at('2024-03-10T13:45Z')], '--zone -05:00'],
    ['timestamp', ['1710078300.5'], [at('2024-03-10T13:45:00.5Z')], '--epoch s'],
    ['duration', ['1y2mo3w4d5h6m7s8ms9us1ns', '-P1DT2H'], [{ months: 14, days: 25, nanoseconds: 18_367_008_009_001n }, { months: 0, days: -1, nanoseconds: -7_200_000_000_000n }]],
    ['timestamp', ['2024-03-10 13:45:10.123999+00', '2024-03-10T13:45:10.123000Z'], Array(2).fill(at('2024-03-10T13:45:10.123Z')), '--micros cut'],
    ['blob', ['\\xcafe', '0xCAfe', '0x', 'yv4='], [Uint8Array.of(0xca, 0xfe), Uint8Array.of(0xca, 0xfe), new Uint8Array(), Uint8Array.of(0xca, 0xfe)]],
    ['text', ['', ' a ', "'tis", "'=1", "''-1", 'C:\\temp'], ['', ' a ', "'tis", '=1', "'-1", 'C:\\temp']],
    ['text', ["'=1"], ["'=1"], '--verbatim'],
    ['list', ['["a", "b\\n"]', "['it''s', 'a, b']", '[red, dark green]', '[]'], [['a', 'b\n'], ["it's", 'a, b'], ['red', 'dark green'], []]],
    ['udt', ['{"Zip Code": 5}', "{street: 'x', zip_code: null}"], [{ street: null, zipCode: 5 }, { street: 'x', zipCode: null }]],
  ])('%s from %j', async (column, cells, values, flags = '') => {
    expect(await loadCells(column, cells, flags)).toMatchObject({ code: 0 })
    expect((await stored(Cell)).map((row) => row[column])).toEqual(values)
  })

  it('no fraction in 1.234 beside a decimal comma', async () => {
    expect((await load('id,double,decimal\n1,1.234,"1,5"\n', '', 'cells')).err).toContain(
      'double has numbers such as 1.234',
    )
  })

  it.each([
    ['backslashes between tabs', 'id\ttext\n1\tC:\\new {"q":"\\"hi"}\n', 'C:\\new {"q":"\\"hi"}'],
    ['empty text where only text is quoted', '"id","text"\n1,""\n', ''],
    ['no word of JSON without quotes', '{"id": 1}\n{"id": 1, "text": NaN}\n', null],
  ])('%s', async (_, input, text) => {
    await load(input, '', 'cells')
    expect(await stored(Cell)).toMatchObject([{ text }])
  })

  it('1.234 as a fraction where commas separate, and in JSON every digit of a number', async () => {
    await load('id,double\n1,1.234\n', '', 'cells')
    await load('{"id": 2, "bigint": 9007199254740993, "decimal": 1.10000000000000000000010, "text": 7}', '', 'cells')
    expect(await stored(Cell)).toMatchObject([
      { double: 1.234 },
      { bigint: 9007199254740993n, decimal: '1.10000000000000000000010', text: '7' },
    ])
  })
})

describe('nothing is written', () => {
  const many = (cell) => Array(70_000).fill(cell)

  it.each(
    [
      [
        'date',
        ['03/04/2001'],
        'date has dates such as 03/04/2001, at line 2, that can be read in two ways. Pass --date-order dmy or --date-order mdy.',
      ],
      ['date', [...many('2001-01-01'), '03/04/2001'], 'at line 70002'],
      ['date', ['31/12/2001', '12/31/2001'], 'date has dates that are written in different ways, at lines 2 and 3'],
      [
        'date',
        ['31 Dec 01'],
        'date has a year of two digits, at line 2. Pass the earliest year that it can mean, such as --years-from 1950',
      ],
      [
        'double',
        ['7', '1,234'],
        'double has numbers such as 1,234, at line 3, that can be read in two ways. Pass --decimal point or --decimal comma',
      ],
      ['decimal', ['1.234'], '--decimal point or'],
      ['int', ['1,000'], '--decimal point or'],
      ['double', ['1.5', '1,5'], 'written in different ways'],
      ['double', [...many('7'), '1.5', ...many('2.5'), '1,5'], 'at lines 70002 and 140003'],
      ['timestamp', [...many('2024-03-10T13:45:10Z'), '2024-03-10T13:45:10'], 'no zone, at line 70002'],
      [
        'timestamp',
        ['2024-03-10T13:45:10Z', '2024-03-10 13:45'],
        'timestamp has a time with no zone, at line 3. Pass --zone',
      ],
      ['timestamp', ['1710078300'], '--epoch s or --epoch ms'],
    ].map(([column, cells, message]) => ({ column, cells, message })),
  )('if $column leaves open: $message', async ({ column, cells, message }) => {
    expect(await loadCells(column, cells)).toMatchObject({ code: 2, err: expect.stringContaining(message) })
    expect(await stored(Cell)).toEqual([])
  })

  it.each([
    ['id,ful_nam\n1,a', 'people has no column "ful_nam". The nearest is full_name'],
    ['id,Full Name,fullName\n1,a,b', '"Full Name" in column 2 and "fullName" in column 3 both stand for full_name'],
    ['born,price\n,1', 'The file has no id, which is part of the key of people'],
    ['{"id": 1}\n{"id": 2, "prize": 1}', 'Line 2: people has no column "prize". The nearest is price'],
    ['{"price": 1}', 'The file has no id'],
    ['1,a\n2,b', 'has no header'],
    ['id,nmae\n1,a\nid,fullName\n2,b', 'The lines 1 and 3 of standard input both look like a header'],
    ['id\n1.000\n2.000,\n', 'id has numbers such as 1.234, at line 2, that can be read in two ways'],
    ['', 'standard input is empty'],
    ['id,fullName\n1,a\n2,"b\n3,c\n', 'The row at line 3 has a quote that is never closed'],
    ['id,fullName\n1,a\n2,"5" disk"\n', 'The row at line 3 has a quote that is not closed where its cell ends'],
    [`id,fullName\r\n${many('1,"a"""\r\n').join('')}2,"b\r\nc"\r\n3,"d"e\r\n`, 'The row at line 70004 has a quote'],
    [
      Buffer.from(`id,fullName\n1,\xc3\xa9${'a'.repeat(65_519)}\xc3${'b'.repeat(65_536)}\xa9`, 'latin1'),
      'is not UTF-8',
    ],
    ['[{"id": 1}, {"id": 2', 'The JSON array is never closed'],
    ['[{"id": 1}]\n[{"id": 2}]', 'Line 2 has text outside the JSON array'],
    [
      Buffer.concat([Buffer.from('id,fullName\n1,é\n2,'), Buffer.of(0xe9, 10)]),
      'Line 3 of standard input is not UTF-8, though other parts are',
    ],
    [gzipSync(CLEAN).subarray(0, -10), 'damaged or cut short'],
    [Buffer.from('PK\x03\x04\x14\0xl/workbook.xml'), 'is an Excel workbook, and not text. Save the sheet as CSV'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'an Excel workbook (.xls)'],
    [Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'), 'is a binary file'],
  ])('from file %#', async (input, message) => {
    expect(await load(input)).toMatchObject({ code: 2, err: expect.stringContaining(message) })
    expect(await stored(Person)).toEqual([])
  })

  it.each([
    ['--zone CST', `--zone can't be "CST"`],
    ['--date-order brn=dmy', 'The nearest is born'],
    ['--encoding klingon', 'is no encoding'],
    ['--delimiter ab', "can't be a delimiter"],
    ['nowhere.csv', 'There is no file nowhere.csv'],
  ])('with %s', async (flags, message) => {
    expect(await load(CLEAN, flags)).toMatchObject({ code: 2, err: expect.stringContaining(message) })
  })
})

describe('a row is bad', () => {
  it.each([
    ['int', '1.5', 'must be a whole number'],
    ['int', '3000000000', 'must be a whole number from -2147483648'],
    ['bigint', '1.23457E+15', 'must be a whole number with all its digits'],
    ['double', '12 kg', 'must be a number'],
    ['double', '1.5', "is no number with the column's decimal comma", '--decimal comma'],
    ['date', '45123', "spreadsheet's count of days"],
    ['date', '2001-02-30', 'must be a day of the calendar'],
    ['date', '2001-02-03 10:00', 'has a time of day'],
    ['timestamp', '2024-03-10 13:45 EST', 'must be a time with its zone'],
    ['timestamp', '2024-03-10T13:45:10.1234Z', 'to the millisecond'],
    ['timestamp', '2024-03-31 02:30', 'that the clocks of Europe/Berlin skipped', '--zone Europe/Berlin'],
    ['timestamp', '2024-10-27 02:30', 'showed twice', '--zone Europe/Berlin'],
    ['blob', '0xabc', 'two hex digits'],
    ['blob', 'deadbeef', 'may be hex or base64'],
    ['tuple', '[1, "0x6869", null]', 'must be base64'],
    ['list', "['a', None]", 'list[1]'],
    ['list', 'a, b', 'must be written as in JSON or CQL'],
    ['list', '['.repeat(300), 'is nested more than 256 levels deep'],
    ['udt', '{zip: 1}', 'has a field that address lacks'],
  ])('with the %s %s', async (column, cell, reason, flags = '') => {
    const { code, err } = await loadCells(column, [cell], flags)
    expect([code, err.split('\n')[1]]).toEqual([1, expect.stringMatching(`^Line 2: column ${column}`)])
    expect(err).toContain(reason)
  })
})

describe("cqlsh's COPY TO", () => {
  const row = String.raw`1,-9223372036854775808,0x00ff,True,2024-03-10,1E+3,1.5e-07,1mo2d3h,7,"['it''s', 'q\"\\\\']","{13:45:10.000000001: ['2024-03-10 13:45:10.123000+0000']}","{2024-03-10, 2024-03-11}","a, \"b\"\\n\\tC:\\\\temp\\x01",13:45:10.000000000,2024-03-10 13:45:10.123000+0000,"(, 0x01, -1d)","{street: , zip_code: 5}"`
  const header = 'id,bigint,blob,boolean,date,decimal,double,duration,int,list,map,set,text,time,timestamp,tuple,udt'
  const instant = at('2024-03-10T13:45:10.123Z')

  it.each([
    ['with no header', `${row}\r\n`, '--cqlsh'],
    ['with a header', `${header}\r\n${row}\r\n`, '--cqlsh'],
    ['with a header, unannounced', `${header}\r\n${row}\r\n`, ''],
  ])('is read %s', async (_, input, flags) => {
    expect(await load(input, flags, 'cells')).toMatchObject({
      code: 0,
      err: expect.stringContaining("cqlsh's backslash escapes"),
    })
    // prettier-ignore
    expect(await stored(Cell)).toEqual([{
      id: 1, bigint: -(2n ** 63n), blob: Uint8Array.of(0, 255), boolean: true, date: '2024-03-10', decimal: '1E+3', double: 1.5e-7,
      duration: { months: 1, days: 2, nanoseconds: 10_800_000_000_000n }, int: 7, list: ["it's", 'q"\\'],
      map: new Map([['13:45:10.000000001', [instant]]]), set: new Set(['2024-03-10', '2024-03-11']), text: 'a, "b"\n\tC:\\temp\x01',
      time: '13:45:10.000000000', timestamp: instant, tuple: [null, Uint8Array.of(1), { months: 0, days: -1, nanoseconds: 0n }],
      udt: { street: null, zipCode: 5 },
    }])
  })

  it('is asked about where a backslash could be either', async () => {
    const input = 'id,text,timestamp\n1,a\\\\nb,2024-03-10 13:45:10.123000+0000\n'
    expect((await load(input, '', 'cells')).err).toContain('Pass --cqlsh if')
    await load(input, '--no-cqlsh', 'cells')
    expect((await stored(Cell))[0].text).toBe('a\\\\nb')
  })
})

it('reads a plain cell as the full reading would', () => {
  const pieces = fc.constantFrom(
    ...'019-+.e ',
    '99999999',
    'true',
    '2024-02-',
    '28',
    '30',
    'T23:59:59',
    '.123',
    'Z',
    '["',
    '"]',
    '","',
  )
  const instants = fc
    .date({ noInvalidDate: true, min: new Date('0000-01-01'), max: new Date('9999-12-31') })
    .chain((date) => fc.constantFrom(date.toISOString(), date.toISOString().replace(/\.\d+/, '')))
  const texts = fc.sample(fc.oneof(fc.string({ unit: pieces, minLength: 1, maxLength: 5 }), instants), {
    seed: 3,
    numRuns: 20_000,
  })
  const fail = () => expect.unreachable()
  for (const kind of ['int', 'bigint', 'double', 'boolean', 'timestamp', 'list']) {
    const { type } = layoutOf(Cell).byField.get(kind)
    const read = plainReaderFor(type, {})
    const plain = texts.filter((text) => (kind !== 'list' || /^\["[^"]*"\]$/.test(text)) && read(text) !== undefined)
    const fitting = plain.filter((text) => kind !== 'int' || Math.abs(read(text)) < 2 ** 31)
    expect(fitting.length, kind).toBeGreaterThan(0)
    expect(fitting.map(read)).toEqual(fitting.map((text) => readValue(type, castable(type, text, {}, false), [], fail)))
  }
})
