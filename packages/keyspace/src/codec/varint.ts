// The two encodings of integers with no fixed width: two's complement for varints and decimals, and "vints" for durations.

export function varintBytes(value: bigint): Buffer {
  const bits = (value < 0n ? -value - 1n : value).toString(2).length
  const size = (bits >> 3) + 1
  return Buffer.from(
    BigInt.asUintN(size * 8, value)
      .toString(16)
      .padStart(size * 2, '0'),
    'hex',
  )
}

export function readVarint(bytes: Buffer, start: number, length: number): bigint {
  if (length <= 6) return BigInt(bytes.readIntBE(start, length))
  return BigInt.asIntN(length * 8, BigInt(`0x${bytes.toString('hex', start, start + length)}`))
}

/** The sign moves to the lowest bit. The first byte's leading ones count the bytes that follow it. */
export function vintBytes(value: bigint): number[] {
  const zigzag = BigInt.asUintN(64, (value << 1n) ^ (value >> 63n))
  const extra = Math.min(8, Math.ceil(zigzag.toString(2).length / 7) - 1)
  return Array.from({ length: extra + 1 }, (_, i) => {
    const byte = Number((zigzag >> BigInt(8 * (extra - i))) & 0xffn)
    return i === 0 ? byte | ((0xff00 >> extra) & 0xff) : byte
  })
}

export function readVints(bytes: Buffer, start: number, length: number): bigint[] {
  const values: bigint[] = []
  for (let at = start; at < start + length;) {
    const first = bytes.readUInt8(at++)
    const extra = Math.clz32(~first & 0xff) - 24
    let zigzag = BigInt(first & (0xff >> extra))
    for (let i = 0; i < extra; i++) zigzag = (zigzag << 8n) | BigInt(bytes.readUInt8(at++))
    values.push((zigzag >> 1n) ^ -(zigzag & 1n))
  }
  return values
}
