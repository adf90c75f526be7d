import { exactScratch } from '../../base/scratch';
import { DISPARITY, SUM_COUNT, WEIGHT, type Canvas } from './canvas';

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

export function holesOf({ disparity }: Canvas): Int32Array {
  const holes = exactScratch('miv holes', Int32Array, disparity.length);
  let count = 0;
  for (let pixel = disparity.indexOf(0); pixel >= 0; pixel = disparity.indexOf(0, pixel + 1)) holes[count++] = pixel;
  return holes.subarray(0, count);
}

/** Adds to each hole the first filled pixel in one direction. The holes are taken so that the one before is known. */
function sweep(canvas: Canvas, holes: Int32Array, dx: number, dy: number, sums: Float64Array): void {
  const { width, height, disparity, luma, cb, cr } = canvas;
  const steps = exactScratch('miv steps to a filled pixel', Int32Array, disparity.length);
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
  const own = new Float64Array(SUM_COUNT);
  for (let round = 0; round < 2; round++) {
    const holes = holesOf(canvas);
    if (holes.length === 0 || holes.length === canvas.disparity.length) return;
    const sums = exactScratch('miv inpainting sums', Float64Array, SUM_COUNT * holes.length).fill(0);
    for (const [dx, dy] of DIRECTIONS) sweep(canvas, holes, dx, dy, sums);
    for (let hole = 0; hole < holes.length; hole++) {
      for (let i = 0; i < SUM_COUNT; i++) own[i] = sums[SUM_COUNT * hole + i]!;
      own[DISPARITY]! /= own[WEIGHT]!;
      if (own[WEIGHT]! > 0) canvas.put(holes[hole]!, own);
    }
  }
}
