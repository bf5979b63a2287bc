// What each call costs the client.
import { from, param, pipe, run, where } from 'ringlet'
import { compare, inFlight } from './measure.js'
import { driverValues, Event, handWritten, newEvent, type Bench, type NewEvent } from './rows.js'

const [CALLS, IN_FLIGHT, PAGE, PAGES] = [30_000, 100, 1000, 300]
const PREPARED = { prepare: true }

export async function calls({ db, client }: Bench): Promise<void> {
  const text = handWritten(db)
  const rows = Array.from({ length: PAGE }, (_, n) => newEvent(0, n))
  const values = rows.map(driverValues)
  const rowAt = (i: number): NewEvent => rows[i % PAGE] as NewEvent
  const each = (work: (i: number) => Promise<unknown>) => () => inFlight(CALLS, IN_FLIGHT, work)

  await compare('Insert', 'cpu', {
    'driver, prepared': each((i) => client.execute(text.insert, values[i % PAGE], PREPARED)),
    'Ringlet insert, validated': each((i) => run(db.insert(Event, rowAt(i)))),
  })

  const byKey = db.prepare(pipe(from(Event), where({ source: param('source'), id: param('id') })))
  await compare('Point read', 'cpu', {
    'driver, prepared': each((i) => client.execute(text.point, [0, rowAt(i).id], PREPARED)),
    'Ringlet find': each((i) => run(db.find(Event, { source: 0, id: rowAt(i).id }))),
    'Ringlet prepared query': each((i) => run(byKey({ source: 0, id: rowAt(i).id }))),
    'Ringlet pipe, built each time': each((i) => pipe(from(Event), where({ source: 0, id: rowAt(i).id }), db.all, run)),
  })

  const pages = (read: () => Promise<readonly unknown[]>) => async () => {
    let count = 0
    await inFlight(PAGES, 2, () => read().then((page) => (count += page.length)))
    return count
  }
  await compare('Row of a 1,000-row page', 'cpu', {
    'driver, prepared': pages(async () => (await client.execute(text.partition, [0], PREPARED)).rows),
    Ringlet: pages(() => pipe(from(Event), where({ source: 0 }), db.all, run)),
  })
}
