// 8.5.3.3.4. Prediction from one list or two, weighted or not, is one sum of two weighted terms.
import { BIAS, interpolate, MOST_NARROW_DEPTH, sourceOf, sourceStride } from './interpolation';
import { indexOf, isSamePrediction, Reference, referenceAt, vectorX, vectorY } from './motion';
import { clip, copyBlock, intAt, setSample, storeUpTo, zipHigh, zipLow } from './numbers';
import { chromaWeightLog2, lumaWeightLog2, samples } from './parameters';
import { addressIn, depthOf, planeCount, shiftX, shiftY, strideOf } from './picture';

const firstPrediction = memory.data(64 * 64 * 4, 16);
const secondPrediction = memory.data(64 * 64 * 4, 16);

function weigh(to: usize, plane: i32, w: i32, h: i32, weight0: i32, weight1: i32, addend: i32, shift: i32): void {
  const stride = strideOf(plane);
  const greatest = (1 << depthOf(plane)) - 1;
  if (depthOf(plane) > MOST_NARROW_DEPTH) {
    for (let y = 0; y < h; y++, to += stride) {
      for (let x = 0, i = y << 6; x < w; x++, i++) {
        const sum = intAt(firstPrediction, i) * weight0 + intAt(secondPrediction, i) * weight1 + addend;
        setSample(to, x, clip(0, greatest, sum >> shift));
      }
    }
    return;
  }
  const weights = i32x4.splat((weight0 & 0xffff) | (weight1 << 16));
  const addends = i32x4.splat(addend + BIAS * (weight0 + weight1));
  const limits = i16x8.splat(<i16>greatest);
  for (let y = 0; y < h; y++, to += stride) {
    for (let x = 0; x < w; x += 8) {
      const a = v128.load(firstPrediction + (y << 7) + (x << 1));
      const b = v128.load(secondPrediction + (y << 7) + (x << 1));
      const low = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipLow(a, b), weights), addends), shift);
      const high = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipHigh(a, b), weights), addends), shift);
      storeUpTo(to + (x << 1), i16x8.min_u(i16x8.narrow_i32x4_u(low, high), limits), w - x);
    }
  }
}

function averageInto(to: usize, stride: i32, from: usize, w: i32, h: i32): void {
  for (let y = 0, fromStride = sourceStride; y < h; y++, to += stride, from += fromStride)
    for (let x = 0; x < w; x += 8)
      storeUpTo(to + (x << 1), i16x8.avgr_u(v128.load(to + (x << 1)), v128.load(from + (x << 1))), w - x);
}

@inline
function wholeSource(reference: Reference, half: u64, plane: i32, x: i32, y: i32, w: i32, h: i32): usize {
  const left = x + (vectorX(half) >> (2 + shiftX(plane)));
  return sourceOf(reference.samples, plane, left, y + (vectorY(half) >> (2 + shiftY(plane))), w, h, 0, 0);
}

@inline
function weightOf(reference: Reference, plane: i32): i32 {
  return intAt(changetype<usize>(reference), 4 + 2 * plane);
}

@inline
function offsetOf(reference: Reference, plane: i32): i32 {
  return intAt(changetype<usize>(reference), 5 + 2 * plane);
}

export function predictInter(xLuma: i32, yLuma: i32, wLuma: i32, hLuma: i32, half0: u64, half1: u64): void {
  const first = half0 ? half0 : half1;
  let second = half0 ? half1 : 0;
  const a = referenceAt(half0 ? 0 : 1, indexOf(first));
  const b = second ? referenceAt(1, indexOf(second)) : a;
  const isWeighted = (a.isWeighted | b.isWeighted) != 0;
  if (!isWeighted && isSamePrediction(first, second)) second = 0;
  for (let plane = 0; plane < planeCount(); plane++) {
    const sx = shiftX(plane);
    const sy = shiftY(plane);
    const x = xLuma >> sx;
    const y = yLuma >> sy;
    const w = wLuma >> sx;
    const h = hLuma >> sy;
    const to = addressIn(samples, plane, x, y);
    const fractions = ((4 << sx) - 1) | (((4 << sy) - 1) << 16);
    if (!isWeighted && (<i32>(first | second) & fractions) == 0) {
      const from = wholeSource(a, first, plane, x, y, w, h);
      copyBlock(to, strideOf(plane), from, sourceStride, w, h);
      if (second) averageInto(to, strideOf(plane), wholeSource(b, second, plane, x, y, w, h), w, h);
      continue;
    }
    const shift = max(2, 14 - depthOf(plane)) + (plane ? chromaWeightLog2 : lumaWeightLog2);
    interpolate(firstPrediction, a.samples, plane, x, y, w, h, vectorX(first), vectorY(first));
    if (second) {
      interpolate(secondPrediction, b.samples, plane, x, y, w, h, vectorX(second), vectorY(second));
      const addend = (offsetOf(a, plane) + offsetOf(b, plane) + 1) << shift;
      weigh(to, plane, w, h, weightOf(a, plane), weightOf(b, plane), addend, shift + 1);
    } else weigh(to, plane, w, h, weightOf(a, plane), 0, (2 * offsetOf(a, plane) + 1) << (shift - 1), shift);
  }
}
