// Y'CbCr to 16-bit 4:4:4, as TMC2 does it in place of 23090-5, B.3.6: chroma lies on even columns and between rows.
// All sums are in single precision and in TMC2's order. Half-way values are common, and their rounding depends on it.
import { Items, itemsAt } from './items';
import { Plane } from './plane';

/** A square's chroma with what the taps reach: one column before it and two after, and two rows above and below. */
const coded = itemsAt<u16>(memory.data(16 * 16 * 2, 16));
/** That in 16 rows, from -0.5 to 0.5. */
const tall = itemsAt<f32>(memory.data(16 * 16 * 4, 16));

export function fourSamples(samples: Items<u16>, index: i32): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(samples.address(index)));
}

export function unitChroma(samples: v128, largest: i32): v128 {
  const centred = f32x4.sub(samples, f32x4.splat(f32((largest + 1) >> 1)));
  return f32x4.pmax(f32x4.div(centred, f32x4.splat(f32(largest))), f32x4.splat(-0.5));
}

/** Rounds half up to 16 bits. Adding 2^23 to a whole number leaves it in the low bits. */
function rounded(values: v128): v128 {
  const limited = f32x4.pmin(f32x4.pmax(values, f32x4.splat(0)), f32x4.splat(65535));
  const bias = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(f32x4.floor(f32x4.add(limited, f32x4.splat(0.5))), bias), bias);
}

/** For the two low lanes. Double precision makes one rounding of the product and the sum. */
function twoWideChroma(units: v128): v128 {
  const wide = f64x2.add(f64x2.mul(f64x2.promote_low_f32x4(units), f64x2.splat(65535)), f64x2.splat(32768));
  return f32x4.demote_f64x2_zero(wide);
}

// @ts-ignore: decorator
@inline
export function wideChroma(units: v128): v128 {
  return rounded(i64x2.shuffle(twoWideChroma(units), twoWideChroma(i64x2.shuffle(units, units, 1, 1)), 0, 2));
}

function times(weight: f32, values: v128): v128 {
  return f32x4.mul(f32x4.splat(weight / 256), values);
}

function sum(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.add(a, b), c), d);
}

function upsampleRows(plane: Plane, left: i32, y: i32): void {
  const largest = plane.largest;
  if (!plane.shiftY) {
    plane.read(left, y, 16, coded);
    for (let i = 0; i < 256; i += 4) v128.store(tall.address(i), unitChroma(fourSamples(coded, i), largest));
    return;
  }
  plane.read(left, (y >> 1) - 2, 12, coded);
  for (let i = 0; i < 12; i += 4) {
    let a = unitChroma(fourSamples(coded, i), largest);
    let b = unitChroma(fourSamples(coded, i + 16), largest);
    let c = unitChroma(fourSamples(coded, i + 32), largest);
    let d = unitChroma(fourSamples(coded, i + 48), largest);
    for (let j = 0; j < 8; j++) {
      const e = unitChroma(fourSamples(coded, i + 16 * (j + 4)), largest);
      v128.store(tall.address(i + 32 * j), sum(times(-8, a), times(64, b), times(216, c), times(-16, d)));
      v128.store(tall.address(i + 32 * j + 16), sum(times(-16, b), times(216, c), times(64, d), times(-8, e)));
      a = b;
      b = c;
      c = d;
      d = e;
    }
  }
}

export function readWideChroma(plane: Plane, x: i32, y: i32, out: Items<u16>): void {
  if (!plane.shiftX) {
    plane.readSquare(x, y, out);
    for (let i = 0; i < 256; i += 4) {
      const wide = wideChroma(unitChroma(fourSamples(out, i), plane.largest));
      v128.store64_lane(out.address(i), i16x8.narrow_i32x4_u(wide, wide), 0);
    }
    return;
  }
  upsampleRows(plane, (x >> 1) - 1, y);
  for (let i = 0; i < 256; i += 8) {
    const at = tall.address((i & ~15) + ((i & 8) >> 1));
    const even = v128.load(at, 4);
    const odd = sum(times(-16, v128.load(at)), times(144, even), times(144, v128.load(at, 8)), times(-16, v128.load(at, 12)));
    v128.store(out.address(i), v128.or(wideChroma(even), i32x4.shl(wideChroma(odd), 16)));
  }
}

export function readWideLuma(plane: Plane, x: i32, y: i32, out: Items<u16>): void {
  plane.readSquare(x, y, out);
  if (plane.largest === 255) {
    for (let i = 0; i < 256; i += 8) v128.store(out.address(i), i16x8.mul(v128.load(out.address(i)), i16x8.splat(257)));
    return;
  }
  for (let i = 0; i < 256; i += 4) {
    const wide = rounded(f32x4.mul(f32x4.div(fourSamples(out, i), f32x4.splat(f32(plane.largest))), f32x4.splat(65535)));
    v128.store64_lane(out.address(i), i16x8.narrow_i32x4_u(wide, wide), 0);
  }
}
