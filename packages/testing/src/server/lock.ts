import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises'

const heartbeatMs = 2000
const staleAfterMs = 30_000

/**
 * Takes the lock and returns its release, or returns undefined while a live process holds it.
 *
 * Two processes that take over a dead one's lock at the same moment may both get it. It is fit to save repeated work,
 * and not to make that work safe.
 */
export async function tryLock(file: string): Promise<(() => Promise<void>) | undefined> {
  if (await isAbandoned(file)) await rm(file, { force: true })
  try {
    await writeFile(file, String(process.pid), { flag: 'wx' })
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return undefined
    throw error
  }
  // Process ids are reused, so a live id alone does not prove a live holder.
  const heartbeat = setInterval(() => void utimes(file, new Date(), new Date()).catch(() => undefined), heartbeatMs)
  return () => {
    clearInterval(heartbeat)
    return rm(file, { force: true })
  }
}

async function isAbandoned(file: string): Promise<boolean> {
  try {
    if (Math.abs(Date.now() - (await stat(file)).mtimeMs) > staleAfterMs) return true
    const holder = Number(await readFile(file, 'utf8'))
    if (holder > 0) process.kill(holder, 0)
    return false
  } catch (error) {
    return hasCode(error, 'ESRCH')
  }
}

function hasCode(error: unknown, code: string): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && error.code === code
}
