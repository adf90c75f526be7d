/** Writes bits, most significant first. The caller makes sure that values fit. */
export class BitWriter {
  position = 0;
  private buffer = new Uint8Array(64);

  /** Up to 53 bits. */
  u(bitCount: number, value: number): void {
    const needed = Math.ceil((this.position + bitCount) / 8);
    if (needed > this.buffer.length) {
      const larger = new Uint8Array(needed * 2);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    for (let left = bitCount; left > 0;) {
      const inByte = 8 - (this.position % 8);
      const taken = Math.min(inByte, left);
      left -= taken;
      const part = Math.floor(value / 2 ** left) % (1 << taken);
      this.buffer[Math.floor(this.position / 8)]! |= part << (inByte - taken);
      this.position += taken;
    }
  }

  ue(value: number): void {
    const length = (value + 1).toString(2).length;
    this.u(length - 1, 0);
    this.u(length, value + 1);
  }

  se(value: number): void {
    this.ue(value > 0 ? 2 * value - 1 : -2 * value);
  }

  /** What was written, filled up to a whole byte with zeros. */
  bytes(): Uint8Array {
    return this.buffer.slice(0, Math.ceil(this.position / 8));
  }
}
