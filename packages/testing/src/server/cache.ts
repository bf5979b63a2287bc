import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import { isAbsolute, join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Guard } from './guard.js'
import type { Jdk } from './jdk.js'
import { tryLock } from './lock.js'
import { cassandraVersion, downloadJars, findMaven } from './maven.js'

const entryName = `cassandra-${cassandraVersion}`
const partialPrefix = `${entryName}.partial-`
const inventoryName = 'inventory.txt'
const dayMs = 86_400_000

export function cacheFolder(env = process.env, platform = process.platform): string {
  if (env.RINGLET_CACHE_DIR) return resolve(env.RINGLET_CACHE_DIR)
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return join(env.XDG_CACHE_HOME, 'ringlet')
  if (platform === 'darwin') return join(homedir(), 'Library/Caches/ringlet')
  if (platform === 'win32') return join(env.LOCALAPPDATA ?? join(homedir(), 'AppData/Local'), 'ringlet/Cache')
  return join(homedir(), '.cache/ringlet')
}

/** The folder of the server's jars, fetched first unless the cache has all of them. */
export async function ensureJars(jdk: Jdk, onProgress: (message: string) => void): Promise<string> {
  const cache = cacheFolder()
  const jars = join(cache, entryName)
  for (let waits = 0; !(await isComplete(jars)); waits++) {
    const unlock = await lockCache(cache)
    if (unlock) {
      await fetchInto(cache, jdk, onProgress).finally(unlock)
      break
    }
    if (waits % 50 === 0) onProgress(`Waiting for another process to fetch Cassandra ${cassandraVersion}.`)
    await sleep(200)
  }
  return jars
}

async function lockCache(cache: string): ReturnType<typeof tryLock> {
  try {
    await mkdir(cache, { recursive: true })
    return await tryLock(join(cache, `${entryName}.lock`))
  } catch (cause) {
    throw new Error(`The cache folder ${cache} can't be written.\n  Set RINGLET_CACHE_DIR to one that can.`, { cause })
  }
}

async function fetchInto(cache: string, jdk: Jdk, onProgress: (message: string) => void): Promise<void> {
  const jars = join(cache, entryName)
  // The lock's last holder may have finished between our look at the cache and our taking the lock.
  if (await isComplete(jars)) return
  const mvn = findMaven()
  onProgress(`Fetching Cassandra ${cassandraVersion} (about 70 MB) with Maven into ${jars}. This happens once.`)
  await removeOldPartials(cache)
  // Beside its destination, since a rename is atomic only within one file system.
  const guard = await Guard.open(join(cache, partialPrefix))
  try {
    const downloaded = await downloadJars(guard, { mvn, jdk }, onProgress)
    const inventory = await takeInventory(downloaded).catch(() => '')
    if (!inventory.includes(`cassandra-all-${cassandraVersion}.jar`)) {
      throw new Error(
        `${mvn} reported success but did not deliver Cassandra's jars.\n` +
          '  Check MAVEN_ARGS, MAVEN_OPTS and settings.xml for options that skip or redirect copy-dependencies.',
      )
    }
    await writeFile(join(downloaded, inventoryName), inventory)
    await publish(downloaded, jars)
  } finally {
    await guard.close()
  }
  onProgress(`Fetched Cassandra ${cassandraVersion}.`)
}

async function publish(downloaded: string, jars: string): Promise<void> {
  try {
    await rename(downloaded, jars)
  } catch {
    // In the way is either another fetcher's result, which a server may be running from, or a damaged folder.
    if (await isComplete(jars)) return
    await rm(jars, { recursive: true, force: true })
    await rename(downloaded, jars).catch(async (error: unknown) => {
      if (!(await isComplete(jars))) throw error
    })
  }
}

// Cache cleaners and interrupted copies take single files, so the folder's presence proves too little.
async function isComplete(jars: string): Promise<boolean> {
  try {
    return (await readFile(join(jars, inventoryName), 'utf8')) === (await takeInventory(jars))
  } catch {
    return false
  }
}

async function takeInventory(jars: string): Promise<string> {
  const names = (await readdir(jars)).filter((name) => name.endsWith('.jar')).sort()
  const lines = await Promise.all(names.map(async (name) => `${name} ${(await stat(join(jars, name))).size}\n`))
  return lines.join('')
}

// A power cut or a stopped container takes the watchdog too. Only age tells what it left from a fetch under way.
async function removeOldPartials(cache: string): Promise<void> {
  const partials = (await readdir(cache)).filter((name) => name.startsWith(partialPrefix))
  await Promise.allSettled(
    partials.map(async (name) => {
      const folder = join(cache, name)
      if (Date.now() - (await stat(folder)).mtimeMs > dayMs) await rm(folder, { recursive: true, force: true })
    }),
  )
}
