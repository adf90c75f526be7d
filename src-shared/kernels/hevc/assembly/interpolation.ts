// 8.5.3.3.3. Predictions are rows of 64 values. Up to 12 bits a sample they are 16-bit, less `BIAS`; above, 32-bit.
import { clip, sampleAt, setInt, setSample, zipHigh, zipLow } from './numbers';
import { height, width } from './parameters';
import { addressIn, depthOf, shiftX, shiftY, strideOf } from './picture';

export const BIAS = 8192;
export const MOST_NARROW_DEPTH = 12;

/** Tables 8-8 and 8-9, eight taps for each fraction. */
const LUMA_TAPS = memory.data<i16>([
  0, 0, 0, 64, 0, 0, 0, 0, -1, 4, -10, 58, 17, -5, 1, 0, -1, 4, -11, 40, 40, -11, 4, -1, 0, 1, -5, 17, 58, -10, 4, -1,
]);
const CHROMA_TAPS = memory.data<i16>([
  0, 64, 0, 0, -2, 58, 10, -2, -4, 54, 16, -2, -6, 46, 28, -4, -4, 36, 36, -4, -4, 28, 46, -6, -2, 16, 54, -4, -2, 10, 58, -2,
]);

const EDGED_STRIDE = 160;
const edged = memory.data(72 * EDGED_STRIDE, 16);
const between = memory.data(72 * 64 * 4, 16);

/** The stride of what `sourceOf` gave last. */
export let sourceStride = 0;

/** A block of a reference with the margins that its filters need. Where that leaves the picture, it is a copy. */
export function sourceOf(picture: usize, plane: i32, x: i32, y: i32, w: i32, h: i32, reachX: i32, reachY: i32): usize {
  const columns = width >> shiftX(plane);
  const rows = height >> shiftY(plane);
  const left = max(0, reachX - 1);
  const top = max(0, reachY - 1);
  if (x >= left && y >= top && x + w + reachX <= columns && y + h + reachY <= rows) {
    sourceStride = strideOf(plane);
    return addressIn(picture, plane, x, y);
  }
  for (let j = 0; j < top + h + reachY; j++) {
    const from = addressIn(picture, plane, 0, clip(0, rows - 1, y - top + j));
    const to = edged + j * EDGED_STRIDE;
    for (let i = 0; i < left + w + reachX; i += 8) {
      const first = x - left + i;
      if (first >= 0 && first + 8 <= columns) v128.store(to + (i << 1), v128.load(from + (first << 1)));
      else for (let k = 0; k < 8; k++) setSample(to, i + k, sampleAt(from, clip(0, columns - 1, first + k)));
    }
  }
  sourceStride = EDGED_STRIDE;
  return edged + top * EDGED_STRIDE + (left << 1);
}

@inline
function dots(a: v128, tapsA: v128, b: v128, tapsB: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(a, tapsA), i32x4.dot_i16x8_s(b, tapsB));
}

@inline
function filterRows(isLuma: bool, to: usize, from: usize, stride: i32, w: i32, h: i32, taps: usize, shift: i32, bias: i32): void {
  const t0 = v128.load32_splat(taps);
  const t1 = v128.load32_splat(taps, 4);
  const t2 = v128.load32_splat(taps, 8);
  const t3 = v128.load32_splat(taps, 12);
  const biases = i16x8.splat(<i16>bias);
  from -= isLuma ? 6 : 2;
  for (let y = 0; y < h; y++, from += stride, to += 128) {
    for (let x = 0; x < w << 1; x += 16) {
      const at = from + x;
      let even = dots(v128.load(at), t0, v128.load(at, 4), t1);
      let odd = dots(v128.load(at, 2), t0, v128.load(at, 6), t1);
      if (isLuma) {
        even = i32x4.add(even, dots(v128.load(at, 8), t2, v128.load(at, 12), t3));
        odd = i32x4.add(odd, dots(v128.load(at, 10), t2, v128.load(at, 14), t3));
      }
      const both = v128.shuffle<i16>(i32x4.shr_s(even, shift), i32x4.shl(odd, 16 - shift), 0, 9, 2, 11, 4, 13, 6, 15);
      v128.store(to + x, i16x8.sub(both, biases));
    }
  }
}

@inline
function filterColumns(isLuma: bool, to: usize, from: usize, stride: i32, w: i32, h: i32, taps: usize, shift: i32): void {
  const t0 = v128.load32_splat(taps);
  const t1 = v128.load32_splat(taps, 4);
  const t2 = v128.load32_splat(taps, 8);
  const t3 = v128.load32_splat(taps, 12);
  const biases = i32x4.splat(BIAS << shift);
  from -= (isLuma ? 3 : 1) * stride;
  for (let y = 0; y < h; y++, from += stride, to += 128) {
    for (let x = 0; x < w << 1; x += 16) {
      let at = from + x;
      let a = v128.load(at);
      let b = v128.load((at += stride));
      let c = v128.load((at += stride));
      let d = v128.load((at += stride));
      let low = i32x4.sub(dots(zipLow(a, b), t0, zipLow(c, d), t1), biases);
      let high = i32x4.sub(dots(zipHigh(a, b), t0, zipHigh(c, d), t1), biases);
      if (isLuma) {
        a = v128.load((at += stride));
        b = v128.load((at += stride));
        c = v128.load((at += stride));
        d = v128.load(at + stride);
        low = i32x4.add(low, dots(zipLow(a, b), t2, zipLow(c, d), t3));
        high = i32x4.add(high, dots(zipHigh(a, b), t2, zipHigh(c, d), t3));
      }
      v128.store(to + x, i16x8.narrow_i32x4_s(i32x4.shr_s(low, shift), i32x4.shr_s(high, shift)));
    }
  }
}

function across(plane: i32, to: usize, from: usize, stride: i32, w: i32, h: i32, fraction: i32, bias: i32): void {
  if (plane) filterRows(false, to, from, stride, w, h, CHROMA_TAPS + (fraction << 3), depthOf(plane) - 8, bias);
  else filterRows(true, to, from, stride, w, h, LUMA_TAPS + (fraction << 4), depthOf(plane) - 8, bias);
}

function down(plane: i32, to: usize, from: usize, stride: i32, w: i32, h: i32, fraction: i32, shift: i32): void {
  if (plane) filterColumns(false, to, from, stride, w, h, CHROMA_TAPS + (fraction << 3), shift);
  else filterColumns(true, to, from, stride, w, h, LUMA_TAPS + (fraction << 4), shift);
}

function scaleUp(to: usize, from: usize, stride: i32, w: i32, h: i32, shift: i32): void {
  for (let y = 0; y < h; y++, from += stride, to += 128)
    for (let x = 0; x < w << 1; x += 16)
      v128.store(to + x, i16x8.sub(i16x8.shl(v128.load(from + x), shift), i16x8.splat(<i16>BIAS)));
}

/** Both passes always run: with the taps of a whole position they give just what the standard's other cases do. */
function interpolateWide(to: usize, from: usize, plane: i32, w: i32, h: i32, fractionX: i32, fractionY: i32): void {
  const count = plane ? 4 : 8;
  const before = (count >> 1) - 1;
  const table = plane ? CHROMA_TAPS : LUMA_TAPS;
  for (let y = 0; y < h + count - 1; y++) {
    for (let x = 0; x < w; x++) {
      let sum = 0;
      for (let k = 0; k < count; k++)
        sum += load<i16>(table + ((fractionX * count + k) << 1)) * sampleAt(from + (y - before) * sourceStride, x + k - before);
      setInt(between, (y << 6) + x, sum >> 4);
    }
  }
  for (let y = 0; y < h; y++) {
    for (let x = 0; x < w; x++) {
      let sum = 0;
      for (let k = 0; k < count; k++)
        sum += load<i16>(table + ((fractionY * count + k) << 1)) * load<i32>(between + ((((y + k) << 6) + x) << 2));
      setInt(to, (y << 6) + x, sum >> 6);
    }
  }
}

/** The place and size are in samples of the plane, and the vector is in quarters of luma samples. */
export function interpolate(to: usize, picture: usize, plane: i32, x: i32, y: i32, w: i32, h: i32, mvX: i32, mvY: i32): void {
  const sx = shiftX(plane);
  const sy = shiftY(plane);
  const fractionX = plane ? (mvX << (1 - sx)) & 7 : mvX & 3;
  const fractionY = plane ? (mvY << (1 - sy)) & 7 : mvY & 3;
  const reach = plane ? 2 : 4;
  const depth = depthOf(plane);
  const isWide = depth > MOST_NARROW_DEPTH;
  const reachX = fractionX || isWide ? reach : 0;
  const reachY = fractionY || isWide ? reach : 0;
  const from = sourceOf(picture, plane, x + (mvX >> (2 + sx)), y + (mvY >> (2 + sy)), w, h, reachX, reachY);
  const stride = sourceStride;
  if (isWide) interpolateWide(to, from, plane, w, h, fractionX, fractionY);
  else if (fractionX && fractionY) {
    across(plane, between, from - (reach - 1) * stride, stride, w, h + 2 * reach - 1, fractionX, 0);
    down(plane, to, between + (reach - 1) * 128, 128, w, h, fractionY, 6);
  } else if (fractionX) across(plane, to, from, stride, w, h, fractionX, BIAS);
  else if (fractionY) down(plane, to, from, stride, w, h, fractionY, depth - 8);
  else scaleUp(to, from, stride, w, h, 14 - depth);
}
