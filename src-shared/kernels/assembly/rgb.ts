// `toRgb` of nominal/colour.ts for four points at a time, in the same precision and order, so with the same results.
import { Items } from './items';

/** Adding this leaves a whole number in the low 32 bits of a double. */
const TO_INTEGER: f64 = 6755399441055744.0;

function wholeOf(low: v128, high: v128): v128 {
  const shift = f64x2.splat(TO_INTEGER);
  return v128.shuffle<i32>(f64x2.add(f64x2.floor(low), shift), f64x2.add(f64x2.floor(high), shift), 0, 2, 4, 6);
}

/** Two 16-bit samples, in the first two 32-bit lanes, less their zero and scaled. */
function scaled(samples: v128, zero: v128, scale: v128): v128 {
  return f64x2.mul(f64x2.sub(f64x2.convert_low_i32x4_s(samples), zero), scale);
}

/** It reads and writes up to three points past `count`. */
export function convertToRgb(
  triples: Items<u16>,
  count: i32,
  rgb: Items<u8>,
  black: f64,
  lumaScale: f64,
  chromaZero: f64,
  chromaScale: f64,
  redCr: f64,
  greenCb: f64,
  greenCr: f64,
  blueCb: f64,
): void {
  const blacks = f64x2.splat(black);
  const lumaScales = f64x2.splat(lumaScale);
  const zeros = f64x2.splat(chromaZero);
  const chromaScales = f64x2.splat(chromaScale);
  const redCrs = f64x2.splat(redCr);
  const greenCbs = f64x2.splat(greenCb);
  const greenCrs = f64x2.splat(greenCr);
  const blueCbs = f64x2.splat(blueCb);
  const half = f64x2.splat(0.5);
  const least = f64x2.splat(-127.5);
  const none = i32x4.splat(0);
  for (let at = 0; at < 3 * count; at += 12) {
    const first = v128.load(triples.address(at));
    const second = v128.load(triples.address(at + 6));
    const y0 = f64x2.add(scaled(v128.shuffle<u16>(first, none, 0, 8, 3, 8, 8, 8, 8, 8), blacks, lumaScales), half);
    const y1 = f64x2.add(scaled(v128.shuffle<u16>(second, none, 0, 8, 3, 8, 8, 8, 8, 8), blacks, lumaScales), half);
    const cb0 = f64x2.pmax(scaled(v128.shuffle<u16>(first, none, 1, 8, 4, 8, 8, 8, 8, 8), zeros, chromaScales), least);
    const cb1 = f64x2.pmax(scaled(v128.shuffle<u16>(second, none, 1, 8, 4, 8, 8, 8, 8, 8), zeros, chromaScales), least);
    const cr0 = f64x2.pmax(scaled(v128.shuffle<u16>(first, none, 2, 8, 5, 8, 8, 8, 8, 8), zeros, chromaScales), least);
    const cr1 = f64x2.pmax(scaled(v128.shuffle<u16>(second, none, 2, 8, 5, 8, 8, 8, 8, 8), zeros, chromaScales), least);
    const red = wholeOf(f64x2.add(y0, f64x2.mul(redCrs, cr0)), f64x2.add(y1, f64x2.mul(redCrs, cr1)));
    const green = wholeOf(
      f64x2.sub(f64x2.sub(y0, f64x2.mul(greenCbs, cb0)), f64x2.mul(greenCrs, cr0)),
      f64x2.sub(f64x2.sub(y1, f64x2.mul(greenCbs, cb1)), f64x2.mul(greenCrs, cr1)),
    );
    const blue = wholeOf(f64x2.add(y0, f64x2.mul(blueCbs, cb0)), f64x2.add(y1, f64x2.mul(blueCbs, cb1)));
    const planar = i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_s(red, green), i16x8.narrow_i32x4_s(blue, blue));
    v128.store(rgb.address(at), v128.shuffle<u8>(planar, planar, 0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11, 0, 0, 0, 0));
  }
}
