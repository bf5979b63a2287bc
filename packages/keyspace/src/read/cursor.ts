import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto'
import type { Cell } from '../codec/values.js'

/** Room for the largest key that Cassandra allows, twice encoded. */
const MAX_CURSOR_LENGTH = 400_000
const SIGNATURE_LENGTH = 32
const FORMAT = 'ringlet cursor 1'

let ownSecret: Buffer | undefined
export const processSecret = (): Buffer => (ownSecret ??= randomBytes(32))

/** Signs data together with the read that it belongs to. The data stays legible to whoever decodes it. */
export class Seal {
  constructor(
    private readonly secret: string | Uint8Array,
    private readonly identity: readonly (string | Cell)[],
  ) {}

  close(data: object): string {
    const payload = Buffer.from(JSON.stringify(data)).toString('base64url')
    return this.#sign(payload) + payload
  }

  /** What was closed, or `undefined` for anything else. */
  open(text: unknown): unknown {
    if (!isWellFormed(text)) return undefined
    const [signature, payload] = [text.slice(0, SIGNATURE_LENGTH), text.slice(SIGNATURE_LENGTH)]
    if (!timingSafeEqual(Buffer.from(signature), Buffer.from(this.#sign(payload)))) return undefined
    return JSON.parse(Buffer.from(payload, 'base64url').toString())
  }

  #sign(payload: string): string {
    const hmac = createHmac('sha256', this.secret)
    // Each part has its length before it, so that no two lists of parts give the same bytes.
    for (const part of [FORMAT, payload, ...this.identity]) hmac.update(`${part?.length ?? -1}:`).update(part ?? '')
    return hmac.digest('base64url').slice(0, SIGNATURE_LENGTH)
  }
}

export const isWellFormed = (text: unknown): text is string =>
  typeof text === 'string' &&
  text.length > SIGNATURE_LENGTH &&
  text.length <= MAX_CURSOR_LENGTH &&
  /^[\w-]+$/.test(text)
