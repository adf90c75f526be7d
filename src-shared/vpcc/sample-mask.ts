import { kernelArray } from '../kernels';
import type { Box } from '../space/box';

/** One bit for each sample of an atlas, all 0 at first. Masks of one name share their memory. */
export class SampleMask {
  /** Words in a row. The sample at x is bit x % 32 of its word. */
  readonly stride: number;
  readonly words: Int32Array;

  constructor(
    name: string,
    readonly width: number,
    readonly height: number,
  ) {
    this.stride = (width + 31) >> 5;
    this.words = kernelArray(name, Int32Array, this.stride * height).fill(0, 0, this.stride * height);
  }

  /** For a sample in the atlas. */
  has(x: number, y: number): boolean {
    return ((this.words[y * this.stride + (x >> 5)]! >> x) & 1) === 1;
  }

  set(x: number, y: number): void {
    this.words[y * this.stride + (x >> 5)]! |= 1 << x;
  }

  clear(x: number, y: number): void {
    this.words[y * this.stride + (x >> 5)]! &= ~(1 << x);
  }

  clearBox({ x, y, width, height }: Box): void {
    const [right, bottom] = [Math.min(this.width, x + width), Math.min(this.height, y + height)];
    for (let j = Math.max(0, y); j < bottom; j++) for (let i = Math.max(0, x); i < right; i++) this.clear(i, j);
  }

  /** How many bits are set. */
  count(): number {
    let count = 0;
    for (let i = 0; i < this.stride * this.height; i++) {
      const word = this.words[i]!;
      if (word === -1) count += 32;
      else for (let rest = word; rest !== 0; rest &= rest - 1) count++;
    }
    return count;
  }

  /** The samples whose whole 5×5 window lies in the atlas and is set. */
  eroded(name: string): SampleMask {
    const { words, stride, height } = this;
    const result = new SampleMask(name, this.width, height);
    for (let row = 2 * stride; row < (height - 2) * stride; row += stride) {
      const column = (i: number): number =>
        i < stride
          ? words[row + i]! &
            words[row + i - stride]! &
            words[row + i + stride]! &
            words[row + i - 2 * stride]! &
            words[row + i + 2 * stride]!
          : 0;
      for (let i = 0, before = 0, word = column(0); i < stride; i++) {
        const after = column(i + 1);
        const left = ((word << 1) | (before >>> 31)) & ((word << 2) | (before >>> 30));
        result.words[row + i] = word & left & ((word >>> 1) | (after << 31)) & ((word >>> 2) | (after << 30));
        before = word;
        word = after;
      }
    }
    return result;
  }
}
