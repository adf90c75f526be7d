// The arrays of `Points` in vpcc/points.ts.
import { Items, itemsAt } from './items';

export let positions = itemsAt<f32>(0);
export let samples = itemsAt<i32>(0);
export let kinds = itemsAt<u8>(0);

export function setPoints(newPositions: Items<f32>, newSamples: Items<i32>, newKinds: Items<u8>): void {
  positions = newPositions;
  samples = newSamples;
  kinds = newKinds;
}

/** A point's x, y and z as integers. The fourth lane means nothing. Adding 1.5 × 2^23 leaves them in the low bits. */
// @ts-ignore: decorator
@inline
export function voxelOf(point: i32): v128 {
  const bias = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(v128.load(positions.address(3 * point)), bias), bias);
}

/** Whether a comparison holds for any of x, y and z. */
export function anyAxis(comparison: v128): bool {
  return (i32x4.bitmask(comparison) & 7) !== 0;
}

/** A bit of a `SampleMask`. */
// @ts-ignore: decorator
@inline
export function maskBit(words: Items<i32>, stride: i32, x: i32, y: i32): i32 {
  return (words[y * stride + (x >> 5)] >> x) & 1;
}
