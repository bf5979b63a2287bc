import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { cp, mkdir, mkdtemp, readFile, realpath, rm, symlink, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

// What `npm test` or a git hook sets would point the commands below back at the checkout.
const inherited = /^(npm_(package|lifecycle)_|npm_config_local_prefix$|GIT_(DIR|INDEX_FILE|WORK_TREE)$|NODE_PATH$)/

/** Runs a program and gives its standard output. A failure holds all that it printed. */
export function exec(cwd, program, ...args) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)))
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    )
  })
}

/** Runs one of the checkout's development tools in another folder. */
export const tool = (cwd, name, ...args) => exec(cwd, join(root, 'node_modules/.bin', name), ...args)

export async function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true })
    await writeFile(join(folder, name), text)
  }
}

/** Commits the working tree as it is now to a repository of its own, so that no build touches the checkout. */
async function snapshot(repository) {
  const listed = await exec(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  for (const file of listed.split('\0').filter((each) => each && existsSync(join(root, each)))) {
    await cp(join(root, file), join(repository, file))
  }
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false']
  await exec(repository, 'git', 'init', '--quiet')
  await exec(repository, 'git', 'add', '--all')
  await exec(repository, 'git', ...settings.flatMap((each) => ['-c', each]), 'commit', '--quiet', '-m', 'Snapshot')
}

async function pack(repository, folder) {
  await symlink(join(root, 'node_modules'), join(repository, 'node_modules'))
  await exec(repository, 'npm', 'pack', '--pack-destination', folder)
  const { name, version } = JSON.parse(await readFile(join(repository, 'package.json'), 'utf8'))
  return join(folder, `${name}-${version}.tgz`)
}

/**
 * Installs the working tree with npm into a new application outside the checkout, from a `'tarball'` or from `'git'`.
 * `others` are more packages to install. Gives the application's folder, the path or URL that was installed, and
 * `remove`, which deletes both.
 */
export async function installRinglet(source, ...others) {
  const folder = await realpath(await mkdtemp(join(tmpdir(), 'ringlet-package-')))
  const [repository, app] = [join(folder, 'repository'), join(folder, 'app')]
  const remove = () => rm(folder, { recursive: true, force: true })
  try {
    await snapshot(repository)
    const spec = source === 'git' ? `git+${pathToFileURL(repository)}` : await pack(repository, folder)
    await writeFiles(app, { 'package.json': JSON.stringify({ name: 'app', private: true, type: 'module' }) })
    await exec(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec, ...others)
    return { app, spec, remove }
  } catch (error) {
    await remove()
    throw error
  }
}
