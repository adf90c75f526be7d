// 8.6.2 and 8.6.6 to 8.6.8. Residuals are 32-bit, in rows as long as the block's.
import { clip, intAt, setInt, storeFour } from './numbers';
import {
  chromaDepth,
  extended_precision_processing_flag,
  lumaDepth,
  transform_skip_rotation_enabled_flag,
} from './parameters';
import { addressOf, depthOf, strideOf } from './picture';
import { cu } from './unit';

const residuals = memory.data(3 * 32 * 32 * 4, 16);

@inline
export function residualOf(plane: i32): usize {
  return residuals + (plane << 12);
}

/** Log2 of the size that no coefficient reaches. */
@inline
export function rangeOf(plane: i32): i32 {
  return extended_precision_processing_flag ? max(15, depthOf(plane) + 6) : 15;
}

/** bdShift */
@inline
export function finalShiftOf(plane: i32): i32 {
  return max(20 - depthOf(plane), extended_precision_processing_flag ? 11 : 0);
}

export function takeUntransformed(plane: i32, log2: i32, coefficients: usize): void {
  const to = residualOf(plane);
  const turn = transform_skip_rotation_enabled_flag && log2 == 2 && cu.isIntra ? 15 : 0;
  const shift = cu.isLossless ? 0 : finalShiftOf(plane) - 5 - log2;
  for (let i = 0; i < 1 << (2 * log2); i++) {
    const value = intAt(coefficients, i ^ turn);
    setInt(to, i, shift > 0 ? (value + (1 << (shift - 1))) >> shift : value << -shift);
  }
}

export function accumulate(plane: i32, log2: i32, isVertical: bool): void {
  const at = residualOf(plane);
  const size = 1 << log2;
  const back = isVertical ? size : 1;
  for (let i = back; i < size * size; i++)
    if (isVertical || i & (size - 1)) setInt(at, i, intAt(at, i) + intAt(at, i - back));
}

export function predictFromLuma(plane: i32, log2: i32, scale: i32): void {
  const up = max(0, chromaDepth - lumaDepth);
  const down = max(0, lumaDepth - chromaDepth);
  for (let i = 0, to = residualOf(plane); i < 4 << (2 * log2); i += 16) {
    const luma = i32x4.shr_s(i32x4.shl(v128.load(residuals + i), up), down);
    v128.store(to + i, i32x4.add(v128.load(to + i), i32x4.shr_s(i32x4.mul(luma, i32x4.splat(scale)), 3)));
  }
}

@inline
function limitedAt(plane: i32, i: i32): i32 {
  return clip(-1 << rangeOf(plane), (1 << rangeOf(plane)) - 1, intAt(residualOf(plane), i));
}

export function undoColourTransform(log2: i32): void {
  const isLossy = i32(!cu.isLossless);
  const lumaShift = isLossy * max(0, chromaDepth - lumaDepth);
  const chromaShift = isLossy * max(0, lumaDepth - chromaDepth);
  for (let i = 0; i < 1 << (2 * log2); i++) {
    const green = limitedAt(1, i) << (chromaShift + isLossy);
    const orange = limitedAt(2, i) << (chromaShift + isLossy);
    const rest = (limitedAt(0, i) << lumaShift) - (green >> 1);
    const second = rest - (orange >> 1);
    setInt(residualOf(0), i, (rest + green + ((1 << lumaShift) >> 1)) >> lumaShift);
    setInt(residualOf(1), i, (second + ((1 << chromaShift) >> 1)) >> chromaShift);
    setInt(residualOf(2), i, (second + orange + ((1 << chromaShift) >> 1)) >> chromaShift);
  }
}

/** The place is in luma samples. */
export function addResidual(plane: i32, x: i32, y: i32, log2: i32): void {
  const greatest = i32x4.splat((1 << depthOf(plane)) - 1);
  const stride = strideOf(plane);
  let from = residualOf(plane);
  for (let j = 0, row = addressOf(plane, x, y); j < 1 << log2; j++, row += stride)
    for (let i = 0; i < 2 << log2; i += 8, from += 16)
      storeFour(row + i, i32x4.min_s(i32x4.add(v128.load16x4_u(row + i), v128.load(from)), greatest));
}
