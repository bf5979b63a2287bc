import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ensureJars } from './cache.js'
import { Guard } from './guard.js'
import { findJdk, getJdkAt } from './jdk.js'
import { describeLogEnd } from './log.js'
import { fastStartJvmOptions } from './node-config.js'
import { bootNode } from './node-process.js'
import { choosePorts } from './ports.js'
import { getPinnedPorts, refuseAddresses } from './settings.js'

export interface StartCassandraOptions {
  /** The JDK 11 or 17 to run on. By default the first that suits, from JAVA_HOME, the PATH and the usual folders. */
  readonly javaHome?: string | undefined
  /**
   * Replaces the default flags, which favour a fast start over speed:
   * `-Xms1G -Xmx1G -XX:TieredStopAtLevel=1 -XX:+UseSerialGC`. The flags that Cassandra needs to run stay.
   */
  readonly jvmOptions?: readonly string[] | undefined
  /**
   * Entries of cassandra.yaml to add or override. Ports may be pinned here; addresses and seeds are refused.
   *
   * @example
   * startCassandra({ settings: { user_defined_functions_enabled: true, write_request_timeout: '10s' } })
   */
  readonly settings?: Readonly<Record<string, unknown>> | undefined
  /** Takes the messages about fetching the server, which otherwise go to standard error. */
  readonly onProgress?: ((message: string) => void) | undefined
}

export interface CassandraServer {
  /** Each is `127.0.0.1:port`. */
  readonly contactPoints: string[]
  readonly localDataCenter: 'datacenter1'
  /** Resolves once the server is dead and its data is removed. May be called again. */
  readonly stop: () => Promise<void>
}

const address = '127.0.0.1'
const maxBoots = 5

/**
 * Starts a real, empty Apache Cassandra 5.0.9 on loopback, and resolves once it serves CQL.
 *
 * It needs a JDK 11 or 17. The first call also needs Maven, to fetch the server into the user's cache folder, or into
 * `RINGLET_CACHE_DIR` if that is set. When either is not installed, the error's `code` is `'RINGLET_TOOL_MISSING'`.
 *
 * The server does not keep this process alive, and goes away with its data however this process ends.
 *
 * @example
 * const { contactPoints, localDataCenter, stop } = await startCassandra()
 */
export async function startCassandra(options: StartCassandraOptions = {}): Promise<CassandraServer> {
  const { javaHome, jvmOptions = fastStartJvmOptions, settings = {}, onProgress = printProgress } = options
  refuseAddresses(settings)
  const pinned = getPinnedPorts(settings)
  const jdk = await (javaHome === undefined ? findJdk() : getJdkAt(javaHome))
  const jars = await ensureJars(jdk, onProgress)

  const guard = await Guard.open(join(tmpdir(), 'ringlet-cassandra-'))
  try {
    for (let boots = 1; ; boots++) {
      const ports = { ...(await choosePorts(address)), ...pinned }
      // A node records its ports among its data, so each try has a folder of its own.
      const folder = join(guard.folder, `boot-${boots}`)
      const boot = await bootNode(guard, { jdk, jars }, { folder, address, ports, jvmOptions, settings })
      if (boot.kind === 'serving') {
        guard.unref()
        return { contactPoints: [`${address}:${ports.cql}`], localDataCenter: 'datacenter1', stop: () => guard.close() }
      }
      const lostFreePort = boot.takenPort !== undefined && !Object.values(pinned).includes(boot.takenPort)
      if (!lostFreePort || boots === maxBoots) {
        throw new Error(
          `Cassandra did not start: on the JDK in ${jdk.home} it ${boot.how}.\n${describeLogEnd(boot.log)}`,
        )
      }
    }
  } catch (error) {
    await guard.close()
    throw error
  }
}

function printProgress(message: string): void {
  process.stderr.write(`${message}\n`)
}
