import { Items } from '../../assembly/items';
import { canvas } from './canvas';
import { first, floorOf, greatestOf, leastOf, madd, splat } from './vector';

/** The two nearest surfaces behind each pixel of the viewport, as miv/render/synthesis.ts writes it. A disparity of 0 is none. */
@unmanaged
export class Layers {
  /** Disparities are of one surface if they differ by no more than `relative` times one of them, plus `absolute`. */
  relative: f32;
  absolute: f32;
  /** A multiple of 4. */
  stride: i32;
  /** At address 0 if no depth is to be drawn. */
  nearest: Items<f32>;
  /** Of the views that agree on the nearest. */
  weights: Items<f32>;
  next: Items<f32>;
}

export let layers = changetype<Layers>(0);

export function setLayers(newLayers: Layers): void {
  layers = newLayers;
}

/** Draws the disparity of a quad, whose corners are the lanes. The rows, inclusive, lie inside the viewport. */
export function drawQuad(xs: v128, ys: v128, disparities: v128, firstRow: i32, lastRow: i32, ownWeight: f32): void {
  const width = f32(canvas.width);
  const relative = splat(layers.relative);
  const absolute = splat(layers.absolute);
  const weight = splat(ownWeight);
  const endYs = v128.shuffle<f32>(ys, ys, 1, 2, 3, 0);
  const perRow = f32x4.div(splat(1), f32x4.sub(endYs, ys));
  const xSlopes = f32x4.mul(f32x4.sub(v128.shuffle<f32>(xs, xs, 1, 2, 3, 0), xs), perRow);
  const disparitySlopes = f32x4.mul(f32x4.sub(v128.shuffle<f32>(disparities, disparities, 1, 2, 3, 0), disparities), perRow);
  for (let row = firstRow; row <= lastRow; row++) {
    const y = splat(f32(row) + 0.5);
    const crosses = v128.xor(f32x4.le(ys, y), f32x4.le(endYs, y));
    const down = f32x4.sub(y, ys);
    const crossings = madd(down, xSlopes, xs);
    const left = leastOf(v128.bitselect(crossings, splat(Infinity), crosses));
    const right = greatestOf(v128.bitselect(crossings, splat(-Infinity), crosses));
    if (!(first(left) < width && first(right) > 0)) continue;
    const from = first(left) > 0 ? -floorOf(0.5 - first(left)) : 0;
    const to = first(right) < width ? -floorOf(0.5 - first(right)) : canvas.width;
    if (from >= to) continue;
    const crossed = v128.and(madd(down, disparitySlopes, disparities), crosses);
    const atLeft = greatestOf(v128.and(crossed, f32x4.eq(crossings, left)));
    const atRight = greatestOf(v128.and(crossed, f32x4.eq(crossings, right)));
    const slope = f32x4.div(f32x4.sub(atRight, atLeft), f32x4.sub(right, left));
    let centres = f32x4.add(splat(f32(from & ~3)), f32x4(0.5, 1.5, 2.5, 3.5));
    for (let at = row * layers.stride + (from & ~3), end = row * layers.stride + to; at < end; at += 4) {
      const isInside = v128.and(f32x4.ge(centres, left), f32x4.lt(centres, right));
      const disparity = madd(f32x4.sub(centres, left), slope, atLeft);
      centres = f32x4.add(centres, splat(4));
      const nearest = v128.load(layers.nearest.address(at));
      const weights = v128.load(layers.weights.address(at));
      const next = v128.load(layers.next.address(at));
      const lead = f32x4.sub(disparity, nearest);
      const tolerance = madd(relative, disparity, absolute);
      const isBefore = v128.and(isInside, v128.or(f32x4.gt(lead, tolerance), f32x4.eq(nearest, splat(0))));
      const isSame = v128.and(isInside, f32x4.le(f32x4.abs(lead), tolerance));
      const total = f32x4.add(weights, v128.and(weight, isSame));
      const mean = f32x4.add(nearest, v128.and(f32x4.div(f32x4.mul(lead, weight), total), isSame));
      const behind = f32x4.pmax(next, v128.and(disparity, v128.andnot(isInside, isSame)));
      v128.store(layers.nearest.address(at), v128.bitselect(disparity, mean, isBefore));
      v128.store(layers.weights.address(at), v128.bitselect(weight, total, isBefore));
      v128.store(layers.next.address(at), v128.bitselect(nearest, behind, isBefore));
    }
  }
}
