// 8.7.3. Results go into a band, and back into the picture once the row below has read the deblocked samples.
import { filtersBetween } from './deblocking';
import { copyBlock, sampleAt, setSample, storeUpTo } from './numbers';
import { ctbLog2, height, pcm_loop_filter_disabled_flag, transquant_bypass_enabled_flag, width } from './parameters';
import {
  addressOf,
  bands,
  cellAt,
  ctbAt,
  ctbColumns,
  ctbRows,
  depthOf,
  NOT_OFFSET,
  planeCount,
  shiftX,
  shiftY,
  strideOf,
} from './picture';
import { BAND, offsetsAt } from './sao-syntax';

@inline
function bandOf(column: i32, row: i32, plane: i32): usize {
  return bands + ((((row & 1) * 3 + plane) * 2 * width) << ctbLog2) + ((column << (ctbLog2 + 1)) >> shiftX(plane));
}

/** Adds the entries of `table` that `indices` choose, within the range of samples. */
@inline
function offsetBy(values: v128, indices: v128, raises: v128, lowers: v128, greatest: v128): v128 {
  const bytes = i16x8.add(i16x8.mul(indices, i16x8.splat(0x0202)), i16x8.splat(0x0100));
  const raised = i16x8.add_sat_u(values, i8x16.swizzle(raises, bytes));
  return i16x8.min_u(i16x8.sub_sat_u(raised, i8x16.swizzle(lowers, bytes)), greatest);
}

@inline
function signOf(a: v128, b: v128): v128 {
  const least = i16x8.min_u(a, b);
  return i16x8.sub(i16x8.eq(least, a), i16x8.eq(least, b));
}

/** A bit for each of the 3x3 blocks round one, in raster order, that it must not look into. */
function closedNeighbours(column: i32, row: i32): i32 {
  let closed = 0;
  for (let i = 0; i < 9; i++) {
    const x = column + (i % 3) - 1;
    const y = row + i / 3 - 1;
    if (<u32>x >= <u32>ctbColumns || <u32>y >= <u32>ctbRows || !filtersBetween(ctbAt(column, row), ctbAt(x, y)))
      closed |= 1 << i;
  }
  return closed;
}

@inline
function neighbourBit(x: i32, y: i32, w: i32, h: i32): i32 {
  return 1 << (4 + i32(x >= w) - i32(x < 0) + 3 * (i32(y >= h) - i32(y < 0)));
}

function restoreBorder(to: usize, from: usize, stride: i32, w: i32, h: i32, dx: i32, dy: i32, closed: i32): void {
  for (let y = 0; y < h; y++, to += stride, from += stride)
    for (let x = 0; x < w; x += y == 0 || y == h - 1 ? 1 : w - 1)
      if (closed & (neighbourBit(x + dx, y + dy, w, h) | neighbourBit(x - dx, y - dy, w, h)))
        setSample(to, x, sampleAt(from, x));
}

function offsetBlock(column: i32, row: i32, plane: i32, w: i32, h: i32): void {
  const offsets = offsetsAt(column, row, plane);
  const stride = strideOf(plane);
  const from = addressOf(plane, column << ctbLog2, row << ctbLog2);
  const to = bandOf(column, row, plane);
  const zeros = i16x8.splat(0);
  const four = v128.load64_zero(changetype<usize>(offsets));
  const table = offsets.type == BAND ? four : v128.shuffle<i16>(four, four, 0, 1, 4, 2, 3, 4, 4, 4);
  const raises = i16x8.max_s(table, zeros);
  const lowers = i16x8.max_s(i16x8.neg(table), zeros);
  const greatest = i16x8.shr_u(i16x8.splat(-1), 16 - depthOf(plane));
  const choice = <i32>offsets.choice;
  if (offsets.type == BAND) {
    const shift = depthOf(plane) - 5;
    for (let y = 0; y < h; y++) {
      for (let x = 0, at = y * stride; x < w; x += 8, at += 16) {
        const values = v128.load(from + at);
        const band = v128.and(i16x8.sub(i16x8.shr_u(values, shift), i16x8.splat(<i16>choice)), i16x8.splat(31));
        storeUpTo(to + at, offsetBy(values, i16x8.min_u(band, i16x8.splat(4)), raises, lowers, greatest), w - x);
      }
    }
    return;
  }
  const dx = choice == 1 ? 0 : choice == 3 ? -1 : 1;
  const dy = i32(choice != 0);
  for (let y = 0; y < h; y++) {
    // Rows outside the picture are not read. The samples beside them are restored below.
    const line = ((row << ctbLog2) >> shiftY(plane)) + y;
    const step = dy && (line == 0 || line == (height >> shiftY(plane)) - 1) ? 0 : dy * stride + 2 * dx;
    for (let x = 0, at = y * stride; x < w; x += 8, at += 16) {
      const values = v128.load(from + at);
      const signs = i16x8.add(signOf(values, v128.load(from + at - step)), signOf(values, v128.load(from + at + step)));
      storeUpTo(to + at, offsetBy(values, i16x8.add(signs, i16x8.splat(2)), raises, lowers, greatest), w - x);
    }
  }
  const closed = closedNeighbours(column, row);
  if (closed) restoreBorder(to, from, stride, w, h, dx, dy, closed);
}

function writeBack(column: i32, row: i32, plane: i32, w: i32, h: i32): void {
  const stride = strideOf(plane);
  const to = addressOf(plane, column << ctbLog2, row << ctbLog2);
  const from = bandOf(column, row, plane);
  if (!(transquant_bypass_enabled_flag | pcm_loop_filter_disabled_flag)) {
    copyBlock(to, stride, from, stride, w, h);
    return;
  }
  const sx = shiftX(plane);
  const sy = shiftY(plane);
  for (let y = 0; y < h; y += 8 >> sy) {
    for (let x = 0; x < w; x += 8 >> sx) {
      if (cellAt((column << ctbLog2) + (x << sx), (row << ctbLog2) + (y << sy)).flags & NOT_OFFSET) continue;
      copyBlock(to + y * stride + (x << 1), stride, from + y * stride + (x << 1), stride, 8 >> sx, 8 >> sy);
    }
  }
}

/** Works out a row of coding tree blocks, or writes it back. A row outside the picture is passed over. */
export function offsetRow(row: i32, writesBack: bool): void {
  if (<u32>row >= <u32>ctbRows) return;
  for (let plane = 0; plane < planeCount(); plane++) {
    const h = min(1 << ctbLog2, height - (row << ctbLog2)) >> shiftY(plane);
    for (let column = 0; column < ctbColumns; column++) {
      const offsets = offsetsAt(column, row, plane);
      if (!offsets.type || !offsets.values || !ctbAt(column, row).segment) continue;
      const w = min(1 << ctbLog2, width - (column << ctbLog2)) >> shiftX(plane);
      if (writesBack) writeBack(column, row, plane, w, h);
      else offsetBlock(column, row, plane, w, h);
    }
  }
}
