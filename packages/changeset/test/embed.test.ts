import { pipe } from 'fp-ts/lib/function.js'
import { cast, castEmbed, changeset, validateExclusion } from 'ringlet/changeset'
import { cql, table } from 'ringlet/schema'
import { describe, expect, it } from 'vitest'
import { Address, faults } from './schemas.js'

const Zipped = Address.refine(({ zip }) => zip !== 0, { path: ['zip'] })
const Shop = table('shops', {
  columns: {
    id: cql.int(),
    home: Zipped.nullable(),
    seat: Address,
    places: cql.list(cql.frozen(Zipped)).max(2),
    stops: cql.set(cql.frozen(Address)).max(1),
  },
  partitionKey: ['id'],
})
const address = (params, current) =>
  pipe(changeset(Address, current), cast(params, ['street', 'zip']), validateExclusion('street', ['Nowhere']))
const embedding = (field, params, data) => pipe(changeset(Shop, data), cast(params, []), castEmbed(field, address))
const at = (street, more) => ({ street, zip: null, floor: 0, ...more })

describe('one user type', () => {
  it('takes only the fields that its changeset lists, and fills in the rest', () => {
    expect(embedding('home', { home: { street: 'High', floor: 9 } }).changes).toEqual({ home: at('High') })
  })

  it('is built on the data, and is no change if equal or not mentioned', () => {
    const changes = (form) =>
      embedding('home', new URLSearchParams(form), { home: at('High', { zip: 1, floor: 2 }) }).changes
    expect(['home[zip]=', 'home.zip=1', '', 'home='].map(changes)).toEqual([
      { home: at('High', { floor: 2 }) },
      {},
      {},
      { home: null },
    ])
  })

  it('reads an empty field as its default', () => {
    const floors = (params) => pipe(changeset(Address), cast(params, ['street', 'floor']))
    expect(
      pipe(changeset(Shop), cast(new URLSearchParams('seat.street=High&seat.floor='), []), castEmbed('seat', floors))
        .changes,
    ).toEqual({ seat: at('High') })
  })

  it.each([
    ['seat', null, 'seat required'],
    ['seat', 'High', 'seat invalid_value'],
    ['seat', {}, 'seat.street required'],
    ['seat', { street: 'Nowhere' }, 'seat.street excluded'],
    ['home', { street: 'High', zip: 0 }, 'home.zip custom'],
  ])('refuses %s as %j', (field, raw, fault) => {
    const result = embedding(field, { [field]: raw })
    expect([faults(result), result.changes]).toEqual([[fault], {}])
  })
})

describe('a list or set', () => {
  it.each([
    { places: [{ street: 'First' }, { street: 'Second', zip: 2 }] },
    new URLSearchParams('places=&places[7][street]=Second&places[7][zip]=2&places[0][street]=First&places[0][zip]='),
  ])('is replaced whole, case %#', (params) => {
    expect(embedding('places', params, { places: [at('Old', { floor: 5 })] }).changes).toEqual({
      places: [at('First'), at('Second', { zip: 2 })],
    })
  })

  it('is cleared by an empty field', () => {
    expect(embedding('places', new URLSearchParams('places='), { places: [at('Old')] }).changes).toEqual({
      places: null,
    })
  })

  it.each([
    [
      [{ street: 'A', zip: 'x' }, null, { street: 'High', zip: 0 }],
      ['places.0.street too_small', 'places.0.zip invalid_value', 'places.1 invalid_value', 'places.2.zip custom'],
    ],
    [[at('One'), at('Two'), at('Three')], ['places too_big']],
    [{ street: 'High' }, ['places invalid_value']],
  ])('gathers the errors of its elements, and then of the whole, case %#', (places, expected) => {
    expect(faults(embedding('places', { places }))).toEqual(expected)
  })

  it('counts equal elements of a set once', () => {
    expect(embedding('stops', { stops: [at('One'), at('One')] }).changes).toEqual({ stops: new Set([at('One')]) })
  })

  it('keeps 100 errors at most', () => {
    expect(embedding('places', { places: new Array(500).fill({}) }).errors).toHaveLength(100)
  })
})

it('misuse throws, with the way out', () => {
  expect(() => embedding('id', {})).toThrow('which id is not. Use cast().')
  expect(() => castEmbed('home', address)(changeset(Shop))).toThrow('Put a cast() before it.')
})
