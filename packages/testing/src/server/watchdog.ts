/**
 * The program behind a {@link Guard}, for `node -e`. Its one argument is the folder to create and to remove.
 *
 * It is text because a bundler would leave a script file behind, and a minifier may tie a function's source to names
 * outside it. The system closes the IPC channel however the parent ends, so `disconnect` covers SIGKILL too.
 */
export const watchdogSource = `
const { spawn, spawnSync } = require('node:child_process')
const fs = require('node:fs')
const folder = process.argv[1]
const windows = process.platform === 'win32'
const running = new Set()
let closing = false

function report(message) {
  if (process.connected) process.send(message, () => {})
}

function killTree(pid) {
  try {
    if (windows) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true })
    else process.kill(-pid, 'SIGKILL')
  } catch {}
}

function exitOnceIdle() {
  if (!closing || running.size > 0) return
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 })
  } finally {
    process.exit()
  }
}

function close() {
  closing = true
  for (const child of running) killTree(child.pid)
  exitOnceIdle()
}

function run({ id, program, args, cwd, env, shell, log }) {
  if (closing) return
  const fail = (error) => report({ kind: 'ended', id, how: 'could not be run (' + error.message + ')' })
  try {
    const output = fs.openSync(log, 'a')
    const stdio = ['ignore', output, output]
    const child = spawn(program, args, { cwd, env, shell, stdio, detached: !windows, windowsHide: true })
    fs.closeSync(output)
    child.on('error', fail)
    if (child.pid === undefined) return
    running.add(child)
    report({ kind: 'started', id, pid: child.pid })
    child.on('exit', (code, signal) => {
      if (!windows) killTree(child.pid)
      running.delete(child)
      report({ kind: 'ended', id, code, how: signal ? 'was ended by ' + signal : 'exited with code ' + code })
      exitOnceIdle()
    })
  } catch (error) {
    fail(error)
  }
}

for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP', 'uncaughtException']) process.on(event, close)
process.on('message', run)
try {
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
  report({ kind: 'ready' })
} catch (error) {
  report({ kind: 'failed', reason: error.message })
}
`
