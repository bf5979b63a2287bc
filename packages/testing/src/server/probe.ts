import { connect } from 'node:net'

// Frames of native protocol version 4. OPTIONS is answered with SUPPORTED, and needs no login.
const optionsRequest = Uint8Array.of(0x04, 0, 0, 0, 0x05, 0, 0, 0, 0)
const opcodeOffset = 4
const supportedOpcode = 0x06

/** Whether a CQL request is answered. An accepted connection alone would not show that. */
export function answersCql(host: string, port: number): Promise<boolean> {
  return new Promise((done) => {
    let reply = Buffer.alloc(0)
    const socket = connect({ host, port, timeout: 2000 }, () => socket.write(optionsRequest))
    socket.on('data', (chunk) => {
      reply = Buffer.concat([reply, chunk])
      if (reply.length <= opcodeOffset) return
      done(reply[opcodeOffset] === supportedOpcode)
      socket.destroy()
    })
    socket.on('timeout', () => socket.destroy())
    socket.on('error', () => done(false))
    socket.on('close', () => done(false))
  })
}
