// As Buffer's own methods, without their checks, which the values have passed already. Each gives the next offset.

export function writeInt(bytes: Buffer, value: number, at: number): number {
  bytes[at] = value >> 24
  bytes[at + 1] = value >> 16
  bytes[at + 2] = value >> 8
  bytes[at + 3] = value
  return at + 4
}

export function writeShort(bytes: Buffer, value: number, at: number): number {
  bytes[at] = value >> 8
  bytes[at + 1] = value
  return at + 2
}

/** Writes values one after another into a shared slab, so that a statement's parameters rarely cost an allocation. */
export class Writer {
  bytes = Buffer.alloc(0)
  end = 0
  #start = 0

  constructor(readonly slabBytes: number) {}

  /** How much of the present value has been written. Unlike `end`, it holds when the value moves to a new slab. */
  get length(): number {
    return this.end - this.#start
  }

  /** Makes room, and gives the offset in `bytes` at which it begins. Read `bytes` only afterwards. */
  reserve(size: number): number {
    if (this.end + size > this.bytes.length) {
      const slab = Buffer.allocUnsafeSlow(Math.max(this.slabBytes, size + 2 * this.length))
      this.end = this.bytes.copy(slab, 0, this.#start, this.end)
      this.#start = 0
      this.bytes = slab
    }
    this.end += size
    return this.end - size
  }

  int(value: number): void {
    const at = this.reserve(4)
    writeInt(this.bytes, value, at)
  }

  short(value: number): void {
    const at = this.reserve(2)
    writeShort(this.bytes, value, at)
  }

  raw(bytes: ArrayLike<number>): void {
    const at = this.reserve(bytes.length)
    this.bytes.set(bytes, at)
  }

  /** Fills in a length that was left open when `length` was `mark`. */
  patch(mark: number): void {
    writeInt(this.bytes, this.length - mark - 4, this.#start + mark)
  }

  /** Drops what a failed value left behind. */
  begin(): void {
    this.end = this.#start
  }

  finish(): Buffer {
    const value = this.bytes.subarray(this.#start, this.end)
    this.#start = this.end
    return value
  }
}
