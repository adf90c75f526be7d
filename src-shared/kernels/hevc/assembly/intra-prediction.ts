// 8.4.4.2
import { DC, HORIZONTAL, PLANAR, VERTICAL } from './intra-modes';
import { clip, fillBlock, sampleAt, setSample, storeFour, zipHighPairs, zipLow, zipLowPairs } from './numbers';
import {
  chromaType,
  constrained_intra_pred_flag,
  height,
  implicit_rdpcm_enabled_flag,
  intra_boundary_filtering_disabled_flag,
  intra_smoothing_disabled_flag,
  lumaDepth,
  strong_intra_smoothing_enabled_flag,
  width,
} from './parameters';
import { addressOf, cellAt, depthOf, INTRA, isAvailable, shiftX, shiftY, strideOf } from './picture';
import { cu } from './unit';

// Neighbours lie in one line: index 0 is the corner, positive ones run along the top, negative ones down the left.
const gathered = memory.data(320, 16) + 144;
const smoothed = memory.data(320, 16) + 144;
/** `ref` of 8.4.4.2.6 */
const projected = memory.data(240, 16) + 80;
const turned = memory.data(32 * 32 * 2, 16);

/** 8.4.4.2.2. A run of neighbours that is as long as the block is available or not as a whole, within the picture. */
function gather(plane: i32, x: i32, y: i32, size: i32): void {
  const sx = shiftX(plane);
  const sy = shiftY(plane);
  const stride = strideOf(plane);
  const corner = addressOf(plane, x, y) - stride - 2;
  const lowest = min(2 * size, (height - y) >> sy);
  const farthest = min(2 * size, (width - x) >> sx);
  const run = constrained_intra_pred_flag ? 4 >> sx : size;
  let hasAny = false;
  for (let i = -2 * size, end = 0; i <= 2 * size; i = end) {
    if (i < 0) end = i < -lowest ? -lowest : (i + run) & -run;
    else end = i == 0 ? 1 : i > farthest ? 2 * size + 1 : min(i + run, farthest + 1);
    const xN = i > 0 ? x + ((i - 1) << sx) : x - 1;
    const yN = i < 0 ? y + ((-i - 1) << sy) : y - 1;
    if (!isAvailable(x, y, xN, yN) || (constrained_intra_pred_flag && !(cellAt(xN, yN).flags & INTRA))) {
      if (hasAny) for (let k = i, last = sampleAt(gathered, i - 1); k < end; k++) setSample(gathered, k, last);
      continue;
    }
    if (i < 0) for (let k = i; k < end; k++) setSample(gathered, k, load<u16>(corner - k * stride));
    else for (let k = i; k < end; k += 8) v128.store(gathered + (k << 1), v128.load(corner + (k << 1)));
    if (!hasAny) for (let k = -2 * size; k < i; k++) setSample(gathered, k, sampleAt(gathered, i));
    hasAny = true;
  }
  if (!hasAny) for (let k = -2 * size; k <= 2 * size; k++) setSample(gathered, k, 1 << (depthOf(plane) - 1));
}

@inline
function isFlat(side: i32): bool {
  const bend = sampleAt(gathered, 0) + sampleAt(gathered, 64 * side) - 2 * sampleAt(gathered, 32 * side);
  return abs(bend) < 1 << (lumaDepth - 5);
}

/** 8.4.4.2.3. Gives the line to predict from. */
function smooth(plane: i32, size: i32, mode: i32): usize {
  if (mode == DC || size == 4 || intra_smoothing_disabled_flag || (plane && chromaType != 3)) return gathered;
  if (min(abs(mode - VERTICAL), abs(mode - HORIZONTAL)) <= (size == 8 ? 7 : size == 16 ? 1 : 0)) return gathered;
  const reach = 2 * size;
  if (strong_intra_smoothing_enabled_flag && plane == 0 && size == 32 && isFlat(1) && isFlat(-1)) {
    for (let i = -64; i <= 64; i++) {
      const far = sampleAt(gathered, i < 0 ? -64 : 64);
      setSample(smoothed, i, ((64 - abs(i)) * sampleAt(gathered, 0) + abs(i) * far + 32) >> 6);
    }
    return smoothed;
  }
  for (let i = 1 - reach; i < reach; i += 8) {
    const at = gathered + (i << 1);
    const before = v128.load(at - 2);
    const after = v128.load(at + 2);
    // (a + 2b + c + 2) >> 2 is the mean of b and the mean of a and c rounded down, rounded up.
    const outer = i16x8.add(v128.and(before, after), i16x8.shr_u(v128.xor(before, after), 1));
    v128.store(smoothed + (i << 1), i16x8.avgr_u(outer, v128.load(at)));
  }
  setSample(smoothed, -reach, sampleAt(gathered, -reach));
  setSample(smoothed, reach, sampleAt(gathered, reach));
  return smoothed;
}

/** 8.4.4.2.4 */
function planar(to: usize, stride: i32, line: usize, log2: i32): void {
  const size = 1 << log2;
  const right = i32x4.splat(sampleAt(line, size + 1));
  const below = i32x4.splat(sampleAt(line, -size - 1));
  for (let x = 0; x < size; x += 4) {
    const rightWeights = i32x4.add(i32x4.splat(x), i32x4(1, 2, 3, 4));
    const leftWeights = i32x4.sub(i32x4.splat(size), rightWeights);
    const top = v128.load16x4_u(line + ((x + 1) << 1));
    const step = i32x4.sub(below, top);
    let sum = i32x4.add(i32x4.add(i32x4.shl(top, log2), i32x4.mul(right, rightWeights)), i32x4.splat(size));
    for (let y = 0; y < size; y++) {
      sum = i32x4.add(sum, step);
      const left = i32x4.mul(i32x4.splat(sampleAt(line, -1 - y)), leftWeights);
      storeFour(to + y * stride + (x << 1), i32x4.shr_s(i32x4.add(sum, left), log2 + 1));
    }
  }
}

/** 8.4.4.2.5 */
function flat(to: usize, stride: i32, line: usize, log2: i32, filtersEdges: bool): void {
  const size = 1 << log2;
  let sum = size;
  for (let i = 1; i <= size; i++) sum += sampleAt(line, i) + sampleAt(line, -i);
  const mean = sum >> (log2 + 1);
  fillBlock(to, stride, size, size, mean);
  if (!filtersEdges) return;
  setSample(to, 0, (sampleAt(line, -1) + 2 * mean + sampleAt(line, 1) + 2) >> 2);
  for (let i = 1; i < size; i++) {
    setSample(to, i, (sampleAt(line, i + 1) + 3 * mean + 2) >> 2);
    setSample(to + i * stride, 0, (sampleAt(line, -i - 1) + 3 * mean + 2) >> 2);
  }
}

function transposeInto(to: usize, stride: i32, size: i32): void {
  for (let y = 0; y < size; y += 4) {
    for (let x = 0; x < size; x += 4) {
      const from = turned + (x << 6) + (y << 1);
      const upper = zipLow(v128.load64_zero(from), v128.load64_zero(from, 64));
      const lower = zipLow(v128.load64_zero(from, 128), v128.load64_zero(from, 192));
      const first = zipLowPairs(upper, lower);
      const second = zipHighPairs(upper, lower);
      const at = to + y * stride + (x << 1);
      v128.store64_lane(at, first, 0);
      v128.store64_lane(at + stride, first, 1);
      v128.store64_lane(at + 2 * stride, second, 0);
      v128.store64_lane(at + 3 * stride, second, 1);
    }
  }
}

/** Table 8-5, by the distance of a mode from the horizontal or vertical one. */
const ANGLES = memory.data<u8>([0, 2, 5, 9, 13, 17, 21, 26, 32]);

/** 8.4.4.2.6. The horizontal modes are the vertical ones with the line reversed and the block transposed. */
function angular(block: usize, blockStride: i32, line: usize, size: i32, mode: i32, filtersEdges: bool): void {
  const side = mode >= 18 ? 1 : -1;
  const distance = side > 0 ? mode - VERTICAL : HORIZONTAL - mode;
  const slope = <i32>load<u8>(ANGLES + abs(distance));
  const angle = distance < 0 ? -slope : slope;
  for (let i = 0; i <= (angle > 0 ? 2 * size : size); i++) setSample(projected, i, sampleAt(line, i * side));
  if ((size * angle) >> 5 < -1) {
    const inverse = (8192 + (slope >> 1)) / slope;
    for (let i = 1; i < -((size * angle) >> 5); i++)
      setSample(projected, -i, sampleAt(line, -side * ((i * inverse + 128) >> 8)));
  }
  const to = side > 0 ? block : turned;
  const stride = side > 0 ? blockStride : 64;
  for (let y = 0; y < size; y++) {
    const position = (y + 1) * angle;
    const from = projected + (((position >> 5) + 1) << 1);
    const fraction = i32x4.splat(position & 31);
    for (let x = 0; x < size << 1; x += 8) {
      const near = v128.load16x4_u(from + x);
      const change = i32x4.mul(i32x4.sub(v128.load16x4_u(from + x, 2), near), fraction);
      storeFour(to + y * stride + x, i32x4.add(near, i32x4.shr_s(i32x4.add(change, i32x4.splat(16)), 5)));
    }
  }
  if (angle == 0 && filtersEdges) {
    for (let y = 0; y < size; y++) {
      const value = sampleAt(line, side) + ((sampleAt(line, -side * (y + 1)) - sampleAt(line, 0)) >> 1);
      setSample(to + y * stride, 0, clip(0, (1 << lumaDepth) - 1, value));
    }
  }
  if (side < 0) transposeInto(block, blockStride, size);
}

/** The place is in luma samples, and the size in those of the plane. */
export function predictIntra(plane: i32, x: i32, y: i32, log2: i32, mode: i32): void {
  const size = 1 << log2;
  gather(plane, x, y, size);
  const line = smooth(plane, size, mode);
  const to = addressOf(plane, x, y);
  const filtersEdges = plane == 0 && size < 32 && !intra_boundary_filtering_disabled_flag;
  if (mode == PLANAR) planar(to, strideOf(plane), line, log2);
  else if (mode == DC) flat(to, strideOf(plane), line, log2, filtersEdges);
  else angular(to, strideOf(plane), line, size, mode, filtersEdges && !(implicit_rdpcm_enabled_flag && cu.isLossless));
}
