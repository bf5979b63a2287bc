import type { IncomingMessage } from 'node:http'
import { HttpError } from './replies.js'

export const MAX_BODY_BYTES = 64 * 1024

/** Counts what arrives, since a chunked body declares no length. */
function textOf(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    request.on('data', (chunk: Buffer) => {
      size += chunk.length
      if (size <= MAX_BODY_BYTES) chunks.push(chunk)
      else reject(new HttpError(413, `The body must be at most ${MAX_BODY_BYTES} bytes.`))
    })
    request.on('end', () => resolve(Buffer.concat(chunks).toString()))
    request.on('error', () => reject(new HttpError(400, 'The body was cut short.')))
  })
}

/** The body as `cast` takes it. Nothing in it is trusted yet. */
export async function paramsOf(request: IncomingMessage): Promise<unknown> {
  const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase()
  const text = await textOf(request)
  if (type === 'application/x-www-form-urlencoded') return new URLSearchParams(text)
  if (type !== 'application/json')
    throw new HttpError(415, 'Send application/json or application/x-www-form-urlencoded.')
  try {
    return JSON.parse(text)
  } catch {
    throw new HttpError(400, 'The body is not JSON.')
  }
}
