import { Items } from '../../assembly/items';
import { canvas } from './canvas';
import { isAll, madd, splat } from './vector';

/** The two nearest surfaces behind each pixel of the viewport, as miv/render/synthesis.ts writes it. A disparity of 0 is none. */
@unmanaged
export class Layers {
  /** Disparities are of one surface if they differ by no more than `relative` times one of them, plus `absolute`. */
  relative: f32;
  absolute: f32;
  /** At address 0 if no depth is to be drawn. */
  nearest: Items<f32>;
  /** Of the views that agree on the nearest. */
  weights: Items<f32>;
  next: Items<f32>;
}

/** A view is not asked once views that agree outweigh it so many times. */
export const OUTWEIGHED: f32 = 2;

export let layers = changetype<Layers>(0);

export function setLayers(newLayers: Layers): void {
  layers = newLayers;
}

/** For each of a quad's four edges: where it starts, and how it changes from row to row. */
@unmanaged
class Edges {
  x: v128;
  y: v128;
  disparity: v128;
  endY: v128;
  xSlope: v128;
  disparitySlope: v128;
}

/** For each of four rows: the first pixel that a quad covers, their number, and the disparity along them. */
@unmanaged
class Spans {
  from: v128;
  count: v128;
  disparity: v128;
  slope: v128;
}

// Both pass through memory, where the compiler cannot move their arithmetic into the loops that use them.
const edges = changetype<Edges>(memory.data(offsetof<Edges>(), 16));
const spans = changetype<Spans>(memory.data(offsetof<Spans>(), 16));

/** The first pixel whose centre is not before `x`, within a row. */
// @ts-ignore: decorator
@inline
function pixelAt(x: v128): v128 {
  return f32x4.ceil(f32x4.pmin(splat(f32(canvas.width)), f32x4.pmax(splat(0), f32x4.sub(x, splat(0.5)))));
}

function findSpans(firstRow: i32): void {
  const y = f32x4.add(splat(f32(firstRow)), f32x4(0.5, 1.5, 2.5, 3.5));
  let left = splat(Infinity);
  let right = splat(-Infinity);
  let atLeft = splat(0);
  let atRight = splat(0);
  for (let edge = changetype<usize>(edges), end = edge + 16; edge < end; edge += 4) {
    const startY = v128.load32_splat(edge, offsetof<Edges>('y'));
    const crosses = v128.xor(f32x4.le(startY, y), f32x4.le(v128.load32_splat(edge, offsetof<Edges>('endY')), y));
    if (!v128.any_true(crosses)) continue;
    const down = f32x4.sub(y, startY);
    const x = madd(down, v128.load32_splat(edge, offsetof<Edges>('xSlope')), v128.load32_splat(edge));
    const disparity = madd(
      down,
      v128.load32_splat(edge, offsetof<Edges>('disparitySlope')),
      v128.load32_splat(edge, offsetof<Edges>('disparity')),
    );
    const isLeft = v128.and(crosses, f32x4.lt(x, left));
    const isRight = v128.and(crosses, f32x4.gt(x, right));
    left = v128.bitselect(x, left, isLeft);
    atLeft = v128.bitselect(disparity, atLeft, isLeft);
    right = v128.bitselect(x, right, isRight);
    atRight = v128.bitselect(disparity, atRight, isRight);
  }
  const from = pixelAt(left);
  const slope = f32x4.div(f32x4.sub(atRight, atLeft), f32x4.sub(right, left));
  spans.from = i32x4.trunc_sat_f32x4_s(from);
  spans.count = f32x4.sub(pixelAt(right), from);
  spans.disparity = madd(f32x4.sub(f32x4.add(from, splat(0.5)), left), slope, atLeft);
  spans.slope = slope;
}

function drawSpans(firstRow: i32, rowCount: i32, weight: v128): void {
  const to = layers;
  const toWeights = to.weights.address(0) - to.nearest.address(0);
  const toNext = to.next.address(0) - to.nearest.address(0);
  const relative = v128.load32_splat(changetype<usize>(to), offsetof<Layers>('relative'));
  const absolute = v128.load32_splat(changetype<usize>(to), offsetof<Layers>('absolute'));
  for (let j = 0; j < rowCount; j++) {
    const span = changetype<usize>(spans) + 4 * j;
    const count = v128.load32_splat(span, offsetof<Spans>('count'));
    const first = v128.load32_splat(span, offsetof<Spans>('disparity'));
    const slope = v128.load32_splat(span, offsetof<Spans>('slope'));
    let at = to.nearest.address((firstRow + j) * canvas.width + load<i32>(span));
    for (let steps = f32x4(0, 1, 2, 3); ; steps = f32x4.add(steps, splat(4)), at += 16) {
      const isInside = f32x4.lt(steps, count);
      if (!v128.any_true(isInside)) break;
      const disparity = madd(steps, slope, first);
      const nearest = v128.load(at);
      const lead = f32x4.sub(disparity, nearest);
      const tolerance = madd(relative, disparity, absolute);
      const isFirst = f32x4.eq(nearest, splat(0));
      if (isAll(v128.and(isInside, isFirst))) {
        v128.store(at, disparity);
        v128.store(at + toWeights, weight);
        continue;
      }
      const isSame = v128.and(v128.andnot(isInside, isFirst), f32x4.le(f32x4.abs(lead), tolerance));
      const total = f32x4.add(v128.load(at + toWeights), v128.and(weight, isSame));
      const mean = f32x4.add(nearest, v128.and(f32x4.mul(lead, f32x4.div(weight, total)), isSame));
      const isOther = v128.andnot(isInside, isSame);
      if (!v128.any_true(isOther)) {
        v128.store(at, mean);
        v128.store(at + toWeights, total);
        continue;
      }
      const isBefore = v128.and(isOther, v128.or(f32x4.gt(lead, tolerance), isFirst));
      const behind = f32x4.pmax(v128.load(at + toNext), v128.and(disparity, isOther));
      v128.store(at, v128.bitselect(disparity, mean, isBefore));
      v128.store(at + toWeights, v128.bitselect(weight, total, isBefore));
      v128.store(at + toNext, v128.bitselect(nearest, behind, isBefore));
    }
  }
}

/** Draws the disparity of a quad, whose corners are the lanes. The rows, inclusive, lie inside the viewport. */
export function drawQuad(xs: v128, ys: v128, disparities: v128, firstRow: i32, lastRow: i32, weight: f32): void {
  const endYs = v128.shuffle<f32>(ys, ys, 1, 2, 3, 0);
  const perRow = f32x4.div(splat(1), f32x4.sub(endYs, ys));
  edges.x = xs;
  edges.y = ys;
  edges.disparity = disparities;
  edges.endY = endYs;
  edges.xSlope = f32x4.mul(f32x4.sub(v128.shuffle<f32>(xs, xs, 1, 2, 3, 0), xs), perRow);
  edges.disparitySlope = f32x4.mul(f32x4.sub(v128.shuffle<f32>(disparities, disparities, 1, 2, 3, 0), disparities), perRow);
  for (let row = firstRow; row <= lastRow; row += 4) {
    findSpans(row);
    drawSpans(row, min(4, lastRow + 1 - row), splat(weight));
  }
}
