// @ts-nocheck: decorators on functions
// Interpolation in the raster, at places that are rounded to 1/256 of a sample.
import { itemsAt } from '../../assembly/items';
import { chromas, lumas } from './raster';
import { Source } from './source';
import { loadSamples, madd, splat } from './vector';

/** The slope of the cubic filter at its first zero. */
const SLOPE: f32 = -0.75;

/** By fraction a: the four taps of the cubic filter, and (1 - a, 1 - a, a, a). */
const CUBIC = itemsAt<v128>(memory.data(256 * 16, 16));
const LINEAR = itemsAt<v128>(memory.data(256 * 16, 16));
for (let i = 0; i < 256; i++) {
  const a = f32(i) / 256;
  const before = SLOPE * a * (1 - a) * (1 - a);
  const beyond = SLOPE * a * a * (1 - a);
  const next = a * a * (3 - 2 * a) - before;
  CUBIC[i] = f32x4(before, 1 - before - next - beyond, next, beyond);
  LINEAR[i] = f32x4(1 - a, 1 - a, a, a);
}

/** A place from 0 to 2^15 in units of 1/256, which adding 2^15 leaves in the low bits. */
@inline
export function fixedOf(place: v128): v128 {
  return i32x4.sub(f32x4.add(place, splat(32768)), splat(32768));
}

/** The first of the four samples around (u, v). */
@inline
export function sampleAt(source: Source, u: i32, v: i32): i32 {
  return source.start + ((v >> 8) - 1) * source.stride + (u >> 8) - 1;
}

/** The bilinear weights of those four samples, row by row. */
@inline
export function partsAt(u: i32, v: i32): v128 {
  const across = LINEAR[u & 255];
  return f32x4.mul(v128.shuffle<f32>(across, across, 0, 2, 0, 2), LINEAR[v & 255]);
}

/** Four 16-bit samples in a square, row by row. */
@inline
export function loadSquare(address: usize, stride: i32): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(v128.load32_lane(address + 2 * stride, v128.load32_zero(address), 1)));
}

/** The lanes add up to the cubic interpolation of luma. */
@inline
export function cubicLuma(at: i32, stride: i32, u: i32, v: i32): v128 {
  const taps = CUBIC.address(v & 255);
  const row = lumas.address(at - 1);
  const upper = madd(loadSamples(row - 2 * stride), v128.load32_splat(taps), f32x4.mul(loadSamples(row), v128.load32_splat(taps, 4)));
  const lower = madd(
    loadSamples(row + 2 * stride),
    v128.load32_splat(taps, 8),
    f32x4.mul(loadSamples(row + 4 * stride), v128.load32_splat(taps, 12)),
  );
  return f32x4.mul(f32x4.add(upper, lower), CUBIC[u & 255]);
}

/** The chroma of four samples, each times its share, as Cb, Cr, Cb and Cr that are still to be added up. */
@inline
export function sharedChroma(at: i32, stride: i32, shares: v128): v128 {
  const upper = f32x4.mul(loadSamples(chromas.address(at)), v128.shuffle<f32>(shares, shares, 0, 0, 1, 1));
  return madd(loadSamples(chromas.address(at + stride)), v128.shuffle<f32>(shares, shares, 2, 2, 3, 3), upper);
}

/** The bilinear interpolation of chroma, in the same form. */
@inline
export function linearChroma(at: i32, stride: i32, u: i32, v: i32): v128 {
  const upper = loadSamples(chromas.address(at));
  const change = f32x4.sub(loadSamples(chromas.address(at + stride)), upper);
  return f32x4.mul(madd(change, v128.load32_splat(LINEAR.address(v & 255), 8), upper), LINEAR[u & 255]);
}

/** Adds up the lanes of what the functions above give, to (Cb, Cr, luma, `weight`). */
@inline
export function sumsOf(luma: v128, chroma: v128, weight: f32): v128 {
  const pairs = f32x4.add(v128.shuffle<f32>(chroma, luma, 0, 1, 4, 5), v128.shuffle<f32>(chroma, luma, 2, 3, 6, 7));
  return f32x4.replace_lane(f32x4.replace_lane(pairs, 2, f32x4.extract_lane(pairs, 2) + f32x4.extract_lane(pairs, 3)), 3, weight);
}

@inline
export function weightOf(sums: v128): f32 {
  return f32x4.extract_lane(sums, 3);
}
