import { execFile } from 'node:child_process'
import { readdirSync, realpathSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { findOnPath, isExecutable, toolMissing } from './tools.js'

export interface Jdk {
  readonly home: string
  readonly java: string
  readonly version: number
}

const supportedVersions = [11, 17]
const javaName = process.platform === 'win32' ? 'java.exe' : 'java'

/** The first of the `java` executables that can run Cassandra. */
export async function findJdk(candidates: readonly string[] = installedJavas()): Promise<Jdk> {
  const passedOver: string[] = []
  for (const java of candidates) {
    const jdk = await inspect(java)
    if (suits(jdk)) return jdk
    passedOver.push(`  Passed over ${java}, which ${describeFlaw(jdk)}.`)
  }
  throw toolMissing(
    [
      'Cassandra needs a JDK 11 or 17, and none was found.',
      ...passedOver,
      '  Install one (apt install openjdk-17-jdk-headless, brew install openjdk@17, or winget install',
      '  EclipseAdoptium.Temurin.17.JDK). If it is in an unusual folder, set JAVA_HOME or pass javaHome.',
    ].join('\n'),
  )
}

/** The JDK in `home`. A wrong folder is the caller's mistake, so the error has no code to fall back on. */
export async function getJdkAt(home: string): Promise<Jdk> {
  const java = javaIn(home)
  const jdk = await inspect(java)
  if (suits(jdk)) return jdk
  throw new Error(
    `javaHome must hold a JDK 11 or 17, but ${java} ${describeFlaw(jdk)}.\n` +
      '  Name the folder of such a JDK, or leave javaHome out to have one found.',
  )
}

function suits(jdk: Jdk | undefined): jdk is Jdk {
  return jdk !== undefined && supportedVersions.includes(jdk.version)
}

function describeFlaw(jdk: Jdk | undefined): string {
  return jdk ? `is Java ${jdk.version}` : 'does not run'
}

// The executable is asked, since it may be a version manager's shim whose path says nothing about the JDK.
async function inspect(java: string): Promise<Jdk | undefined> {
  const output = await new Promise<string>((done) => {
    const limits = { timeout: 30_000, windowsHide: true }
    execFile(java, ['-XshowSettings:properties', '-version'], limits, (error, stdout, stderr) =>
      done(error ? '' : stdout + stderr),
    )
  }).catch(() => '')
  const version = /^\S+ version "(?:1\.)?(\d+)/m.exec(output)?.[1]
  if (version === undefined) return undefined
  const reported = /^\s*java\.home = (.+)$/m.exec(output)?.[1]
  const home = reported !== undefined && isExecutable(javaIn(reported)) ? reported : dirname(dirname(java))
  return { home, java: javaIn(home), version: Number(version) }
}

function javaIn(home: string): string {
  return resolve(home, 'bin', javaName)
}

function installedJavas(): string[] {
  const { JAVA_HOME } = process.env
  const usualHomes = usualFolders()
    .flatMap(listFolder)
    .flatMap((home) => [home, join(home, 'Contents/Home'), join(home, 'libexec/openjdk.jdk/Contents/Home')])
  const javas = [...(JAVA_HOME ? [javaIn(JAVA_HOME)] : []), ...findOnPath(javaName), ...usualHomes.map(javaIn)]
  // Links are followed only to spot repeats: a shim tells from the name it is called by what to run.
  const seen = new Set<string>()
  return javas.filter(isExecutable).filter((java) => {
    const target = realpathSync(java)
    return !seen.has(target) && seen.add(target)
  })
}

/** Folders whose entries may be JDKs. */
function usualFolders(): string[] {
  const { env } = process
  const home = homedir()
  const managed = [
    join(env.SDKMAN_DIR ?? join(home, '.sdkman'), 'candidates/java'),
    ...['.jdks', '.gradle/jdks', '.asdf/installs/java', '.local/share/mise/installs/java'].map((to) => join(home, to)),
  ]
  if (process.platform === 'darwin') {
    const machines = 'Library/Java/JavaVirtualMachines'
    return [join('/', machines), join(home, machines), '/opt/homebrew/opt', '/usr/local/opt', ...managed]
  }
  if (process.platform === 'win32') {
    const vendors = ['Java', 'Eclipse Adoptium', 'Microsoft', 'Amazon Corretto', 'Zulu', 'BellSoft', 'OpenJDK']
    return [...vendors.map((vendor) => join(env.ProgramFiles ?? 'C:\\Program Files', vendor)), ...managed]
  }
  return ['/usr/lib/jvm', '/usr/lib64/jvm', '/usr/java', '/opt/java', '/opt', ...managed]
}

function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name))
  } catch {
    return []
  }
}
