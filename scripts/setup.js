// Installs the workspace when its lock file is not the one installed, so that every npm script works in a fresh clone.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const root = new URL('..', import.meta.url)
const wanted = new URL('pnpm-lock.yaml', root)
const installed = new URL('node_modules/.pnpm/lock.yaml', root)

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(wanted))) {
  console.log('Installing dependencies…')
  const { status } = spawnSync('npx --yes pnpm@10.34.9 install --frozen-lockfile --ignore-scripts', {
    cwd: root,
    shell: true,
    stdio: 'inherit',
    // Without this, pnpm stops to ask before it replaces a node_modules that npm made.
    env: { ...process.env, CI: 'true' },
  })
  process.exit(status ?? 1)
}
