import { take, takeZeros } from '../../kernels/miv';
import type { Canvas } from './canvas';

const DIRECTIONS = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
] as const;

/** A hole is made up in sums: the three components and the disparity, each times its weight; and the weight. */
const DISPARITY = 3;
const WEIGHT = 4;
const SUM_COUNT = 5;

/** Adds to each hole the first filled pixel in one direction. The holes are taken so that the one before is known. */
function sweep(canvas: Canvas, holes: Int32Array, dx: number, dy: number, steps: Int32Array, sums: Float64Array): void {
  const { width, height, disparity } = canvas;
  const [luma, cb, cr] = canvas.picture.planes;
  const offset = dy * width + dx;
  const length = Math.hypot(dx, dy);
  for (let n = 0; n < holes.length; n++) {
    const hole = offset < 0 ? n : holes.length - 1 - n;
    const pixel = holes[hole]!;
    const y = (pixel / width) | 0;
    const x = pixel - y * width;
    const isInside = x + dx >= 0 && x + dx < width && y + dy >= 0 && y + dy < height;
    const next = pixel + offset;
    const count = !isInside ? 0 : disparity[next] !== 0 ? 1 : steps[next] === 0 ? 0 : steps[next]! + 1;
    steps[pixel] = count;
    if (count === 0) continue;
    const from = pixel + count * offset;
    const squared = disparity[from]! * disparity[from]!;
    const weight = 1 / (squared * squared * (squared * squared) * count * length);
    const at = SUM_COUNT * hole;
    sums[at]! += weight * luma[from]!;
    sums[at + 1]! += weight * cb[from]!;
    sums[at + 2]! += weight * cr[from]!;
    sums[at + WEIGHT]! += weight;
    sums[at + DISPARITY]! += weight * disparity[from]!;
  }
}

/**
 * Fills each hole from the first filled pixels in eight directions. Those that are close count more, and those that
 * are far from the camera much more, since a hole is mostly background that something hid. Two rounds reach every pixel.
 */
export function inpaint(canvas: Canvas): void {
  const { disparity, picture } = canvas;
  const fill = (holes: Int32Array): void => {
    if (holes.length === disparity.length) return;
    const [steps, sums] = [take(Int32Array, disparity.length), takeZeros(Float64Array, SUM_COUNT * holes.length)];
    for (const [dx, dy] of DIRECTIONS) sweep(canvas, holes, dx, dy, steps, sums);
    for (let hole = 0, at = 0; hole < holes.length; hole++, at += SUM_COUNT) {
      const weight = sums[at + WEIGHT]!;
      if (!(weight > 0)) continue;
      for (let c = 0; c < 3; c++) picture.planes[c]![holes[hole]!] = sums[at + c]! / weight + 0.5;
      disparity[holes[hole]!] = sums[at + DISPARITY]! / weight;
    }
  };
  for (let round = 0; round < 2; round++) canvas.withHoles(fill);
}
