// 7.3.8.13 and 8.4.4.2.7. A colour is four 16-bit values, of which the first three are its planes.
import { bin, bypass, bypassBits, expGolomb, riceCode, truncatedBinary } from './cabac';
import { Context, predictorPalette, predictorSize } from './contexts';
import { fail, Fault } from './faults';
import { byteAt, clear, floorLog2, sampleAt, setSample } from './numbers';
import { delta_palette_max_predictor_size, palette_max_size, samples } from './parameters';
import { addressOf, depthOf, planeCount, shiftX, shiftY } from './picture';
import { planeQp, readQpChanges, stepOf } from './quantization';
import { cu } from './unit';

const palette = memory.data(129 * 8, 16);
const isReused = memory.data(128, 16);
/** palette_idx_idc, one for each run of an index. */
const runIndices = memory.data(32 * 32);
/** PaletteIndexMap, in raster order before transposition. */
const indexMap = memory.data(32 * 32, 16);

/** Reads the block's palette and makes the next predictor of it. Gives its size. */
function readPalette(): i32 {
  const known = load<i32>(predictorSize);
  let size = 0;
  clear(isReused, 128);
  for (let i = 0; i < known && size < palette_max_size; i++) {
    const run = expGolomb(0);
    if (run == 1) break;
    i += max(0, run - 1);
    if (i >= known) fail(Fault.PaletteSize);
    store<u8>(isReused + i, 1);
    store<u64>(palette + (size++ << 3), load<u64>(predictorPalette + (i << 3)));
  }
  const reused = size;
  if (size < palette_max_size) size += expGolomb(0);
  if (size > palette_max_size) fail(Fault.PaletteSize);
  for (let plane = 0; plane < planeCount(); plane++)
    for (let i = reused; i < size; i++) setSample(palette + (i << 3), plane, bypassBits(depthOf(plane)));

  let kept = size;
  for (let i = 0; i < known && kept < palette_max_size + delta_palette_max_predictor_size; i++)
    if (!byteAt(isReused, i)) store<u64>(palette + (kept++ << 3), load<u64>(predictorPalette + (i << 3)));
  memory.copy(predictorPalette, palette, kept << 3);
  store<i32>(predictorSize, kept);
  return size;
}

/** 6.5.7: the raster place of a step of the scan that runs to and fro. */
@inline
function placeOf(step: i32): i32 {
  return (step >> cu.log2) & 1 ? step ^ ((1 << cu.log2) - 1) : step;
}

/** PaletteRunMinus1. `index` is the run's palette_idx_idc, or -1 for a run that copies from above. */
function readRun(most: i32, index: i32): i32 {
  if (most == 0) return 0;
  const longest = floorLog2(most) + 1;
  let prefix = 0;
  for (; prefix < longest; prefix++) {
    const later = (prefix + 1) >> 1;
    const context = index < 0 ? 5 + later : prefix ? 2 + later : index < 3 ? min(index, 1) : 2;
    if (!(prefix < 5 ? bin(Context.PaletteRun + context) : bypass())) break;
  }
  if (prefix < 2) return prefix;
  const least = 1 << (prefix - 1);
  return least + truncatedBinary(min(most - least, least - 1));
}

function readRuns(indexCount: i32, endsWithCopy: i32): void {
  const side = 1 << cu.log2;
  const total = side * side;
  let taken = 0;
  let wasCopy = false;
  for (let step = 0; step < total; ) {
    let isCopy = false;
    if (step >= side && !wasCopy)
      isCopy = taken < indexCount && step < total - 1 ? bin(Context.CopyAbove) != 0 : taken == indexCount;
    if (!isCopy && taken == indexCount) fail(Fault.PaletteRun);
    const coded = isCopy ? -1 : byteAt(runIndices, taken++);
    // A run never has the index that would have carried on the one before it.
    const index = coded + i32(step > 0 && coded >= byteAt(indexMap, wasCopy ? placeOf(step) - side : placeOf(step - 1)));
    let end = total;
    if (taken < indexCount || i32(isCopy) != endsWithCopy) {
      const most = total - step - 1 - (indexCount - taken) - endsWithCopy;
      if (most < 0) fail(Fault.PaletteRun);
      end = step + 1 + readRun(most, coded);
    }
    for (; step < end; step++) store<u8>(indexMap + placeOf(step), isCopy ? byteAt(indexMap, placeOf(step) - side) : index);
    wasCopy = isCopy;
  }
}

/** `size` is the index that marks an escape value. */
function fillPlane(plane: i32, size: i32, isTransposed: bool): void {
  const step = stepOf(planeQp(plane, false));
  const greatest = <i64>((1 << depthOf(plane)) - 1);
  for (let i = 0; i < 1 << (2 * cu.log2); i++) {
    const place = placeOf(i);
    const along = place & ((1 << cu.log2) - 1);
    const x = isTransposed ? place >> cu.log2 : along;
    const y = isTransposed ? along : place >> cu.log2;
    if ((x & shiftX(plane)) | (y & shiftY(plane))) continue;
    const index = byteAt(indexMap, place);
    let value = sampleAt(palette + (index << 3), plane);
    if (index == size) value = cu.isLossless ? bypassBits(depthOf(plane)) : <i32>min(greatest, (step * expGolomb(3) + 32) >> 6);
    if (samples) store<u16>(addressOf(plane, cu.x + x, cu.y + y), value);
  }
}

export function paletteCoding(): void {
  const size = readPalette();
  const hasEscapes = size == 0 || bypass() != 0;
  const lastIndex = size - 1 + i32(hasEscapes);
  let indexCount = 0;
  let endsWithCopy = 0;
  let isTransposed = false;
  if (lastIndex > 0) {
    indexCount = riceCode(3 + ((lastIndex + 1) >> 3), 0) + 1;
    if (indexCount > 1 << (2 * cu.log2)) fail(Fault.PaletteRun);
    for (let i = 0; i < indexCount; i++) store<u8>(runIndices + i, truncatedBinary(lastIndex - min(i, 1)));
    endsWithCopy = bin(Context.CopyAbove);
    isTransposed = bin(Context.PaletteTranspose) != 0;
  }
  if (hasEscapes) readQpChanges(true);
  if (lastIndex > 0) readRuns(indexCount, endsWithCopy);
  else clear(indexMap, 1 << (2 * cu.log2));
  for (let plane = 0; plane < planeCount(); plane++) fillPlane(plane, size, isTransposed);
}
