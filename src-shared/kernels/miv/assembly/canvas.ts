import { Items, recordAt } from '../../assembly/items';
import { Rays } from './source';
import { splat } from './vector';

/** A sample of the raster, and its share in the watched pixel. */
@unmanaged
class Note {
  at: i32;
  share: f32;
}

/** As miv/render/canvas.ts writes it. */
@unmanaged
export class Canvas {
  width: i32;
  height: i32;
  largest: i32;
  luma: Items<u16>;
  cb: Items<u16>;
  cr: Items<u16>;
  disparity: Items<f32>;
  rays: Rays;
  outline: Items<i32>;
  outlineCount: i32;
  watched: i32;
  notes: usize;
  noteCount: i32;

  /** `sums` are Cb, Cr and luma, each times the weight, and the weight. */
  @inline
  put(pixel: i32, sums: v128, disparity: f32): void {
    const colour = f32x4.div(sums, v128.shuffle<f32>(sums, sums, 3, 3, 3, 3));
    const clamped = f32x4.pmin(splat(f32(this.largest)), f32x4.pmax(splat(0), colour));
    // Adding 2^23 rounds, and leaves the result in the low bits.
    const whole = f32x4.add(clamped, splat(8388608));
    v128.store16_lane(this.cb.address(pixel), whole, 0);
    v128.store16_lane(this.cr.address(pixel), whole, 2);
    v128.store16_lane(this.luma.address(pixel), whole, 4);
    this.disparity[pixel] = disparity;
  }

  /** Writes those of four samples of a plane that a mask names. */
  @inline
  putFour(address: usize, values: v128, mask: v128): void {
    const whole = f32x4.add(f32x4.pmin(splat(f32(this.largest)), f32x4.pmax(splat(0), values)), splat(8388608));
    const chosen = v128.and(v128.bitselect(whole, v128.load16x4_u(address), mask), i32x4.splat(0xffff));
    v128.store64_lane(address, i16x8.narrow_i32x4_u(chosen, chosen), 0);
  }

  /** Notes the four samples from `at` on. */
  note(at: i32, stride: i32, shares: v128): void {
    for (let corner = 0; corner < 4; corner++, shares = v128.shuffle<f32>(shares, shares, 1, 2, 3, 0)) {
      const note = recordAt<Note>(this.notes, this.noteCount++);
      note.at = at + (corner & 1) + (corner >> 1) * stride;
      note.share = f32x4.extract_lane(shares, 0);
    }
  }

  scaleNotes(from: i32, factor: f32): void {
    for (let i = from; i < this.noteCount; i++) recordAt<Note>(this.notes, i).share *= factor;
  }
}

export let canvas = changetype<Canvas>(0);

export function setCanvas(newCanvas: Canvas): void {
  canvas = newCanvas;
}

export function noteCount(): i32 {
  return canvas.noteCount;
}

/** Lists the pixels that show nothing, and gives their number. */
export function listHoles(holes: Items<i32>): i32 {
  const disparity = canvas.disparity;
  let count = 0;
  for (let pixel = 0, end = canvas.width * canvas.height; pixel < end; pixel += 4) {
    for (let bits = i32x4.bitmask(f32x4.eq(v128.load(disparity.address(pixel)), splat(0))); bits; bits &= bits - 1)
      if (pixel + ctz(bits) < end) holes[count++] = pixel + ctz(bits);
  }
  return count;
}

const SIDE_WEIGHT: f32 = 0.2;

function softened(pixel: i32): u16 {
  const width = canvas.width;
  const x = pixel % width;
  const own = canvas.luma.from(pixel);
  if (x === 0 || x === width - 1 || pixel < width || pixel >= width * (canvas.height - 1)) return own[0];
  let sum: f32 = 0;
  let total: f32 = 0;
  for (let j = -1; j <= 1; j++) {
    for (let i = -1; i <= 1; i++) {
      if (canvas.disparity[pixel + j * width + i] === 0) continue;
      const weight = select<f32>(SIDE_WEIGHT, 1, i) * select<f32>(SIDE_WEIGHT, 1, j);
      sum += weight * f32(own[j * width + i]);
      total += weight;
    }
  }
  return u16(sum / total + 0.5);
}

/** Blurs the luma of the pixels on outlines. `spare` is as large as a plane. */
export function softenOutlines(spare: Items<u16>): void {
  for (let i = 0; i < canvas.outlineCount; i++) spare[i] = softened(canvas.outline[i]);
  for (let i = 0; i < canvas.outlineCount; i++) canvas.luma[canvas.outline[i]] = spare[i];
}
