import type { Samples } from '../video/picture';

/** Passes over the whole picture, and over each smaller one. Lossless video codes steps more cheaply than slopes. */
const PASSES = { smooth: [1, 4], stepped: [0, 0] } as const;

export type Padding = keyof typeof PASSES;

/** Moves each hole to the mean of the samples beside it. */
function relax(values: Float32Array, isKnown: Uint8Array, width: number, height: number): void {
  for (let y = 0; y < height; y++) {
    const up = y > 0 ? width : 0;
    const down = y < height - 1 ? width : 0;
    const last = (y + 1) * width - 1;
    for (let at = y * width, left = values[at]!; at <= last; at++) {
      if (isKnown[at] !== 0) left = values[at]!;
      else values[at] = left = 0.25 * (values[at < last ? at + 1 : at]! + values[at - up]! + values[at + down]! + left);
    }
  }
}

function sumKnown(
  values: Float32Array,
  isKnown: Uint8Array,
  width: number,
  sums: Float32Array,
  counts: Uint8Array,
): void {
  for (let y = 0, at = 0; at < values.length; y++) {
    for (let x = 0, row = (y >> 1) * ((width + 1) >> 1); x < width; x++, at++) {
      if (isKnown[at] === 0) continue;
      sums[row + (x >> 1)]! += values[at]!;
      counts[row + (x >> 1)]!++;
    }
  }
}

/** Divides each sum by its count, where that is not 0. */
export function takeMeans(sums: Float32Array, counts: Uint8Array): void {
  for (let at = 0; at < sums.length; at++) if (counts[at]! > 1) sums[at]! /= counts[at]!;
}

function copyIntoHoles(values: Float32Array, isKnown: Uint8Array, width: number, coarse: Float32Array): void {
  for (let y = 0, at = 0; at < values.length; y++)
    for (let x = 0, row = (y >> 1) * ((width + 1) >> 1); x < width; x++, at++)
      if (isKnown[at] === 0) values[at] = coarse[row + (x >> 1)]!;
}

/**
 * Gives each sample that is not known a value that continues its surroundings, which video codes cheaply: the
 * picture is halved until it has no holes, and each hole then takes the value of the level above it.
 */
export function fillHoles(
  values: Float32Array,
  isKnown: Uint8Array,
  width: number,
  padding: Padding,
  isWhole = true,
): void {
  if (values.length === 1 || !isKnown.includes(0)) return;
  const height = values.length / width;
  const coarse = new Float32Array(Math.ceil(width / 2) * Math.ceil(height / 2));
  const counts = new Uint8Array(coarse.length);
  sumKnown(values, isKnown, width, coarse, counts);
  takeMeans(coarse, counts);
  fillHoles(coarse, counts, (width + 1) >> 1, padding, false);
  copyIntoHoles(values, isKnown, width, coarse);
  for (let pass = 0; pass < PASSES[padding][isWhole ? 0 : 1]; pass++) relax(values, isKnown, width, height);
}

/** Rounds into a plane of 8 bits. */
export function storeBytes(values: Float32Array, plane: Samples): void {
  new Uint8ClampedArray(plane.buffer, plane.byteOffset, plane.length).set(values);
}
