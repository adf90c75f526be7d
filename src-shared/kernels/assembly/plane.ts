import { clamp, Items } from './items';

/** A plane of coded samples with its `DepthConversion`, as nominal/kernel-plane.ts writes it. */
@unmanaged
export class Plane {
  /** 0 for a plane that the picture lacks. */
  samples: usize;
  /** 1 if a sample has two bytes. */
  sizeLog2: i32;
  width: i32;
  height: i32;
  /** 1 along an axis that is subsampled. */
  shiftX: i32;
  shiftY: i32;
  addend: i32;
  right: i32;
  left: i32;
  largest: i32;

  /** 23090-5, B.3.2 */
  @inline
  private nominal(index: i32): i32 {
    const coded = this.sizeLog2 ? i32(load<u16>(this.samples + 2 * index)) : i32(load<u8>(this.samples + index));
    return min(((coded + this.addend) >> this.right) << this.left, this.largest);
  }

  /** Reads rows of 16 nominal values. Beyond its edges, the plane repeats its last samples. */
  read(left: i32, top: i32, rows: i32, out: Items<u16>): void {
    const end = out.address(16 * rows);
    if (left >= 0 && left + 16 <= this.width && top >= 0 && top + rows <= this.height) {
      // Only copying, so that the rows wait for memory side by side.
      const stride = this.width << this.sizeLog2;
      let from = this.samples + ((top * this.width + left) << this.sizeLog2);
      if (this.sizeLog2) {
        for (let to = out.address(0); to < end; to += 32, from += stride) {
          v128.store(to, v128.load(from));
          v128.store(to, v128.load(from, 16), 16);
        }
      } else {
        for (let to = out.address(0); to < end; to += 32, from += stride) {
          v128.store(to, v128.load8x8_u(from));
          v128.store(to, v128.load8x8_u(from, 8), 16);
        }
      }
      const addend = i16x8.splat(i16(this.addend));
      const largest = i16x8.splat(i16(this.largest));
      const right = this.right;
      const shift = this.left;
      let at = out.address(0);
      do v128.store(at, i16x8.min_u(i16x8.shl(i16x8.shr_u(i16x8.add_sat_u(v128.load(at), addend), right), shift), largest));
      while ((at += 16) < end);
      return;
    }
    for (let j = 0; j < rows; j++) {
      const row = clamp(top + j, this.height - 1) * this.width;
      for (let i = 0; i < 16; i++) out[16 * j + i] = u16(this.nominal(row + clamp(left + i, this.width - 1)));
    }
  }

  /** Reads the 16×16 square at (x, y) of the picture, repeating the samples of a subsampled plane. */
  readSquare(x: i32, y: i32, out: Items<u16>): void {
    this.read(x >> this.shiftX, y >> this.shiftY, 16 >> this.shiftY, out);
    if (this.shiftX) for (let i = 255; i >= 0; i--) out[i] = out[16 * (i >> (4 + this.shiftY)) + ((i & 15) >> 1)];
  }
}
