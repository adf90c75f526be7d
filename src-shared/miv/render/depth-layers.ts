import { exactScratch } from '../../base/scratch';
import type { Size } from '../../space/box';
import type { Source, Tolerance } from './sources';

/** Numbers for each pixel: the disparity of the nearest surface, the weight of the views that agree on it, and the next one's. */
export const LAYER_STRIDE = 3;
export const NEXT_SURFACE = 2;

/** The two nearest surfaces behind each pixel of the viewport. A disparity of 0 is none. */
export class DepthLayers {
  readonly values: Float32Array;
  private readonly width: number;
  private readonly relative: number = 0.5;
  private readonly absolute: number = 0.5;

  constructor({ width, height }: Size, tolerance: Tolerance) {
    this.values = exactScratch('miv depth layers', Float32Array, LAYER_STRIDE * width * height).fill(0);
    this.width = width | 0;
    [this.relative, this.absolute] = [tolerance.relative, tolerance.absolute];
  }

  /** `quad` holds u, v and the disparity of four corners in order. The rows, inclusive, lie inside the viewport. */
  draw(quad: Float64Array, source: Source, firstRow: number, lastRow: number): void {
    const { values, width, relative, absolute } = this;
    const { weight } = source;
    for (let row = firstRow; row <= lastRow; row++) {
      const y = row + 0.5;
      let left = Infinity;
      let right = -Infinity;
      let atLeft = 0;
      let atRight = 0;
      for (let a = 9, b = 0; b < 12; a = b, b += 3) {
        if (quad[a + 1]! <= y === quad[b + 1]! <= y) continue;
        const part = (y - quad[a + 1]!) / (quad[b + 1]! - quad[a + 1]!);
        const x = quad[a]! + part * (quad[b]! - quad[a]!);
        const disparity = quad[a + 2]! + part * (quad[b + 2]! - quad[a + 2]!);
        if (x < left) {
          left = x;
          atLeft = disparity;
        }
        if (x > right) {
          right = x;
          atRight = disparity;
        }
      }
      if (!(left < width && right > 0)) continue;
      const from = left > 0 ? Math.ceil(left - 0.5) | 0 : 0;
      const to = right < width ? Math.ceil(right - 0.5) | 0 : width;
      if (from >= to) continue;
      const slope = (atRight - atLeft) / (right - left);
      let disparity = atLeft + slope * (from + 0.5 - left);
      for (
        let at = LAYER_STRIDE * (row * width + from), x = from;
        x < to;
        x++, at += LAYER_STRIDE, disparity += slope
      ) {
        const nearest = values[at]!;
        const lead = disparity - nearest;
        const tolerance = relative * disparity + absolute;
        if (lead > tolerance || nearest === 0) {
          values[at] = disparity;
          values[at + 1] = weight;
          values[at + NEXT_SURFACE] = nearest;
        } else if (lead >= -tolerance) {
          const total = values[at + 1]! + weight;
          values[at] = nearest + (lead * weight) / total;
          values[at + 1] = total;
        } else if (disparity > values[at + NEXT_SURFACE]!) {
          values[at + NEXT_SURFACE] = disparity;
        }
      }
    }
  }
}
