// A partition key's place on the ring: the first half of its 128-bit Murmur3 hash. Each step is cut to 64 bits where it
// stands, which lets the engine keep it in a register.

const [C1, C2] = [0x87c37b91114253d5n, 0x4cf5ad432745937fn]
export const LEAST_TOKEN = -(2n ** 63n)

const block = new DataView(new ArrayBuffer(16))

function mixedLow(word: bigint): bigint {
  const k = BigInt.asUintN(64, word * C1)
  return BigInt.asUintN(64, BigInt.asUintN(64, (k << 31n) | (k >> 33n)) * C2)
}

function mixedHigh(word: bigint): bigint {
  const k = BigInt.asUintN(64, word * C2)
  return BigInt.asUintN(64, BigInt.asUintN(64, (k << 33n) | (k >> 31n)) * C1)
}

function avalanche(word: bigint): bigint {
  let k = BigInt.asUintN(64, (word ^ (word >> 33n)) * 0xff51afd7ed558ccdn)
  k = BigInt.asUintN(64, (k ^ (k >> 33n)) * 0xc4ceb9fe1a85ec53n)
  return k ^ (k >> 33n)
}

/** Cassandra reads the last bytes as signed, so one with its top bit set flips all those above it in its word. */
function loadTail(key: Uint8Array, start: number): void {
  for (let i = 0, flip = 0; i < 16; i++) {
    const byte = start + i < key.length ? (key[start + i] as number) : 0
    if (i === 8) flip = 0
    block.setUint8(i, byte ^ flip)
    if (byte > 0x7f) flip ^= 0xff
  }
}

/** What `token()` gives under the Murmur3 partitioner. */
export function tokenOfKey(key: Uint8Array): bigint {
  let [low, high, at] = [0n, 0n, 0]
  for (; at + 16 <= key.length; at += 16) {
    for (let i = 0; i < 16; i++) block.setUint8(i, key[at + i] as number)
    low ^= mixedLow(block.getBigUint64(0, true))
    low = BigInt.asUintN(64, (((low << 27n) | (low >> 37n)) + high) * 5n + 0x52dce729n)
    high ^= mixedHigh(block.getBigUint64(8, true))
    high = BigInt.asUintN(64, (((high << 31n) | (high >> 33n)) + low) * 5n + 0x38495ab5n)
  }
  loadTail(key, at)
  const length = BigInt(key.length)
  high ^= mixedHigh(block.getBigUint64(8, true)) ^ length
  low = BigInt.asUintN(64, (low ^ mixedLow(block.getBigUint64(0, true)) ^ length) + high)
  const token = BigInt.asIntN(64, avalanche(low) + avalanche(BigInt.asUintN(64, high + low)))
  // The least token stands for the ring's start, and no key may have it.
  return token === LEAST_TOKEN ? -(token + 1n) : token
}

/** A partition key's columns as the bytes that are hashed. Each of several has its length before it, and a zero after. */
export function joinedKey(parts: readonly Buffer[]): Buffer {
  if (parts.length === 1) return parts[0] as Buffer
  const key = Buffer.allocUnsafe(parts.reduce((size, part) => size + 3 + part.length, 0))
  let at = 0
  for (const part of parts) {
    at = key.writeUInt16BE(part.length, at)
    at = key.writeUInt8(0, at + part.copy(key, at))
  }
  return key
}
