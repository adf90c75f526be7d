// @ts-nocheck: decorators on functions
// Four single-precision numbers at a time.

@inline
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

@inline
export function first(vector: v128): f32 {
  return f32x4.extract_lane(vector, 0);
}

/** `a * b + c` */
@inline
export function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

@inline
export function sumOf(vector: v128): f32 {
  const pairs = f32x4.add(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return first(f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)));
}

/** In all lanes. */
@inline
export function leastOf(vector: v128): v128 {
  const pairs = f32x4.pmin(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return f32x4.pmin(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** In all lanes. */
@inline
export function greatestOf(vector: v128): v128 {
  const pairs = f32x4.pmax(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** The lanes in which two vectors differ by less than `tolerance`. */
@inline
export function isNear(a: v128, b: v128, tolerance: v128): v128 {
  return f32x4.lt(f32x4.abs(f32x4.sub(a, b)), tolerance);
}

@inline
export function isAll(mask: v128): bool {
  return i32x4.bitmask(mask) === 15;
}

/** A mask of the first `count` lanes. */
@inline
export function lanesBelow(count: i32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
}

/** Two numbers from each of two places. */
@inline
export function loadPairs(a: usize, b: usize): v128 {
  return v128.load64_lane(b, v128.load64_zero(a), 1);
}

/** Four 16-bit samples. */
@inline
export function loadSamples(address: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(address));
}

/** For a number that is known to fit, which spares the checks of a cast. */
@inline
export function floorOf(value: f32): i32 {
  return i32(reinterpret<i64>(f64(floor(value)) + 6755399441055744.0));
}
