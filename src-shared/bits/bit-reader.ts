import { invalid } from '../base/errors';

/** Reads bits, most significant first. Reading past `end` throws: it never yields zeros. */
export class BitReader {
  position = 0;
  /** In bits. May be lowered to fence a payload in. */
  end: number;

  constructor(private readonly bytes: Uint8Array) {
    this.end = bytes.length * 8;
  }

  get remaining(): number {
    return this.end - this.position;
  }

  require(bitCount: number): void {
    if (bitCount <= this.remaining) return;
    throw invalid('syntax.truncated', `the data ends ${bitCount - this.remaining} bit(s) too soon`);
  }

  /** Up to 53 bits. */
  u(bitCount: number): number {
    this.require(bitCount);
    let value = 0;
    for (let left = bitCount; left > 0;) {
      const inByte = 8 - (this.position % 8);
      const taken = Math.min(inByte, left);
      const byte = this.bytes[Math.floor(this.position / 8)]!;
      value = value * (1 << taken) + ((byte >> (inByte - taken)) & ((1 << taken) - 1));
      this.position += taken;
      left -= taken;
    }
    return value;
  }

  /** 23090-5, 14.2 */
  ue(): number {
    let zeros = 0;
    while (this.u(1) === 0) {
      if (++zeros > 32) throw invalid('syntax.exp-golomb', 'the Exp-Golomb code has more than 32 leading zeros');
    }
    return 2 ** zeros - 1 + this.u(zeros);
  }

  se(): number {
    const code = this.ue();
    return code % 2 === 1 ? (code + 1) / 2 : 0 - code / 2;
  }

  /** Runs `look` and steps back. */
  peek<T>(look: (bits: BitReader) => T): T {
    const { position } = this;
    try {
      return look(this);
    } finally {
      this.position = position;
    }
  }

  /** How many bits lie before the last 1 bit, which opens the trailing bits. */
  bitsBeforeTrailing(): number {
    for (let at = this.end - 1; at > this.position; at--) {
      if (this.bytes[Math.floor(at / 8)]! & (0x80 >> (at % 8))) return at - this.position;
    }
    return 0;
  }
}
