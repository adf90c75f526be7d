// 8.7.2.5. The four lines across a piece of an edge are the lanes of a vector.
import { INTRA_EDGE } from './edges';
import { byteAt, clip, storeFour, zipHigh, zipHighPairs, zipLow, zipLowPairs } from './numbers';
import {
  chromaDepth,
  chromaShiftX,
  chromaShiftY,
  chromaType,
  ctbLog2,
  height,
  loop_filter_across_tiles_enabled_flag,
  lumaDepth,
  pps_cb_qp_offset,
  pps_cr_qp_offset,
  width,
} from './parameters';
import {
  addressOf,
  cellAt,
  Ctb,
  ctbAt,
  horizontalEdges,
  NOT_DEBLOCKED,
  squareAt,
  strideOf,
  verticalEdges,
} from './picture';
import { chromaQp } from './quantization';

/** Table 8-12: tC′ for Q from 18. */
const TCS = memory.data<u8>([
  1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 22, 24,
]);

@inline
function tcOf(q: i32): i32 {
  return q < 18 ? 0 : byteAt(TCS, min(q, 53) - 18);
}

@inline
function betaOf(q: i32): i32 {
  return q < 16 ? 0 : q < 29 ? q - 10 : 2 * min(q, 51) - 38;
}

/** Whether the loop filters work across the border of two coding tree blocks. */
export function filtersBetween(a: Ctb, b: Ctb): bool {
  if (!a.segment || !b.segment || (a.tile != b.tile && !loop_filter_across_tiles_enabled_flag)) return false;
  return a.slice == b.slice || (a.slice > b.slice ? a : b).filtersAcrossSlices;
}

@inline
function within(value: v128, centre: v128, reach: v128): v128 {
  return i32x4.max_s(i32x4.sub(centre, reach), i32x4.min_s(i32x4.add(centre, reach), value));
}

@inline
function sum3(a: v128, b: v128, c: v128): v128 {
  return i32x4.add(i32x4.add(a, b), c);
}

@inline
function rounded(value: v128, shift: i32): v128 {
  return i32x4.shr_s(i32x4.add(value, i32x4.splat(1 << (shift - 1))), shift);
}

@inline
function distance(a: v128, b: v128): v128 {
  return i32x4.abs(i32x4.sub(a, b));
}

@inline
function outerLines(lanes: v128): i32 {
  return i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 3);
}

/** One side, from the sample next to the edge outwards. `b0` and `b1` lie on the other side. */
@inline
function filterStrongly(at: usize, step: i32, a0: v128, a1: v128, a2: v128, a3: v128, b0: v128, b1: v128, tc: i32): void {
  const reach = i32x4.splat(2 * tc);
  const inner = sum3(a1, a0, b0);
  storeFour(at, within(rounded(sum3(a2, i32x4.shl(inner, 1), b1), 3), a0, reach));
  storeFour(at + step, within(rounded(i32x4.add(a2, inner), 2), a1, reach));
  storeFour(at + 2 * step, within(rounded(sum3(i32x4.shl(i32x4.add(a3, a2), 1), a2, inner), 3), a2, reach));
}

@inline
function filterWeakly(at: usize, step: i32, a0: v128, a1: v128, a2: v128, delta: v128, lines: v128, tc: i32, hasSecond: bool): void {
  const greatest = i32x4.splat((1 << lumaDepth) - 1);
  storeFour(at, i32x4.min_s(i32x4.add(a0, v128.and(delta, lines)), greatest));
  if (!hasSecond) return;
  const change = i32x4.shr_s(i32x4.add(i32x4.sub(rounded(i32x4.add(a2, a0), 1), a1), delta), 1);
  const limited = within(change, i32x4.splat(0), i32x4.splat(tc >> 1));
  storeFour(at + step, i32x4.min_s(i32x4.add(a1, v128.and(limited, lines)), greatest));
}

/** Four samples of a horizontal edge above `at`. Gives whether any may have changed. */
function filterLuma(at: usize, stride: i32, beta: i32, tc: i32, filtersP: bool, filtersQ: bool): bool {
  const p2 = v128.load16x4_u(at - 3 * stride);
  const p1 = v128.load16x4_u(at - 2 * stride);
  const p0 = v128.load16x4_u(at - stride);
  const q0 = v128.load16x4_u(at);
  const q1 = v128.load16x4_u(at + stride);
  const q2 = v128.load16x4_u(at + 2 * stride);
  const bendP = distance(i32x4.add(p2, p0), i32x4.shl(p1, 1));
  const bendQ = distance(i32x4.add(q2, q0), i32x4.shl(q1, 1));
  if (outerLines(bendP) + outerLines(bendQ) >= beta) return false;
  const p3 = v128.load16x4_u(at - 4 * stride);
  const q3 = v128.load16x4_u(at + 3 * stride);
  const isSmooth = i32x4.lt_s(i32x4.shl(i32x4.add(bendP, bendQ), 1), i32x4.splat(beta >> 2));
  const isLevel = i32x4.lt_s(i32x4.add(distance(p3, p0), distance(q3, q0)), i32x4.splat(beta >> 3));
  const isClose = i32x4.lt_s(distance(p0, q0), i32x4.splat((5 * tc + 1) >> 1));
  if ((i32x4.bitmask(v128.and(v128.and(isSmooth, isLevel), isClose)) & 9) == 9) {
    if (filtersP) filterStrongly(at - stride, -stride, p0, p1, p2, p3, q0, q1, tc);
    if (filtersQ) filterStrongly(at, stride, q0, q1, q2, q3, p0, p1, tc);
    return true;
  }
  const slope = i32x4.sub(i32x4.mul(i32x4.sub(q0, p0), i32x4.splat(3)), i32x4.sub(q1, p1));
  const step = rounded(sum3(slope, slope, slope), 4);
  const lines = i32x4.lt_s(i32x4.abs(step), i32x4.splat(10 * tc));
  const delta = within(step, i32x4.splat(0), i32x4.splat(tc));
  const flatness = (beta + (beta >> 1)) >> 3;
  if (filtersP) filterWeakly(at - stride, -stride, p0, p1, p2, delta, lines, tc, outerLines(bendP) < flatness);
  if (filtersQ) filterWeakly(at, stride, q0, q1, q2, i32x4.neg(delta), lines, tc, outerLines(bendQ) < flatness);
  return true;
}

const turned = memory.data(64, 16);

/** Four samples of a vertical edge left of `at`, transposed and filtered as a horizontal one. */
function filterLumaAcross(at: usize, stride: i32, beta: i32, tc: i32, filtersP: bool, filtersQ: bool): void {
  at -= 8;
  const row0 = v128.load(at);
  const row1 = v128.load(at + stride);
  const row2 = v128.load(at + 2 * stride);
  const row3 = v128.load(at + 3 * stride);
  v128.store(turned, zipLowPairs(zipLow(row0, row1), zipLow(row2, row3)));
  v128.store(turned, zipHighPairs(zipLow(row0, row1), zipLow(row2, row3)), 16);
  v128.store(turned, zipLowPairs(zipHigh(row0, row1), zipHigh(row2, row3)), 32);
  v128.store(turned, zipHighPairs(zipHigh(row0, row1), zipHigh(row2, row3)), 48);
  if (!filterLuma(turned + 32, 8, beta, tc, filtersP, filtersQ)) return;
  const a = zipLow(v128.load64_zero(turned), v128.load64_zero(turned, 8));
  const b = zipLow(v128.load64_zero(turned, 16), v128.load64_zero(turned, 24));
  const c = zipLow(v128.load64_zero(turned, 32), v128.load64_zero(turned, 40));
  const d = zipLow(v128.load64_zero(turned, 48), v128.load64_zero(turned, 56));
  v128.store(at, v128.shuffle<i64>(zipLowPairs(a, b), zipLowPairs(c, d), 0, 2));
  v128.store(at + stride, v128.shuffle<i64>(zipLowPairs(a, b), zipLowPairs(c, d), 1, 3));
  v128.store(at + 2 * stride, v128.shuffle<i64>(zipHighPairs(a, b), zipHighPairs(c, d), 0, 2));
  v128.store(at + 3 * stride, v128.shuffle<i64>(zipHighPairs(a, b), zipHighPairs(c, d), 1, 3));
}

function filterChroma(at: usize, across: i32, along: i32, count: i32, tc: i32, filtersP: bool, filtersQ: bool): void {
  const greatest = (1 << chromaDepth) - 1;
  for (let k = 0; k < count; k++, at += along) {
    const p0 = <i32>load<u16>(at - across);
    const q0 = <i32>load<u16>(at);
    const delta = clip(-tc, tc, (((q0 - p0) << 2) + <i32>load<u16>(at - 2 * across) - <i32>load<u16>(at + across) + 4) >> 3);
    if (filtersP) store<u16>(at - across, clip(0, greatest, p0 + delta));
    if (filtersQ) store<u16>(at, clip(0, greatest, q0 - delta));
  }
}

function filterEdge(x: i32, y: i32, isVertical: bool, isIntra: bool): void {
  const xP = x - i32(isVertical);
  const yP = y - i32(!isVertical);
  if ((xP | yP) < 0 || x >= width) return;
  const ctb = ctbAt(x >> ctbLog2, y >> ctbLog2);
  if (!ctb.isDeblocked || !filtersBetween(ctb, ctbAt(xP >> ctbLog2, yP >> ctbLog2))) return;
  const p = cellAt(xP, yP);
  const q = cellAt(x, y);
  const filtersP = !(p.flags & NOT_DEBLOCKED);
  const filtersQ = !(q.flags & NOT_DEBLOCKED);
  const qp = (<i32>p.qp + <i32>q.qp + 1) >> 1;
  const tcOffset = <i32>ctb.tcOffset + (isIntra ? 2 : 0);
  const beta = betaOf(qp + ctb.betaOffset) << (lumaDepth - 8);
  const tc = tcOf(qp + tcOffset) << (lumaDepth - 8);
  if (tc && isVertical) filterLumaAcross(addressOf(0, x, y), strideOf(0), beta, tc, filtersP, filtersQ);
  else if (tc) filterLuma(addressOf(0, x, y), strideOf(0), beta, tc, filtersP, filtersQ);
  if (!isIntra || !chromaType || (isVertical ? x >> chromaShiftX : y >> chromaShiftY) & 7) return;
  for (let plane = 1; plane < 3; plane++) {
    const limit = tcOf(chromaQp(qp + (plane == 1 ? pps_cb_qp_offset : pps_cr_qp_offset)) + tcOffset) << (chromaDepth - 8);
    const at = addressOf(plane, x, y);
    if (isVertical) filterChroma(at, 2, strideOf(plane), 4 >> chromaShiftY, limit, filtersP, filtersQ);
    else filterChroma(at, strideOf(plane), 2, 4 >> chromaShiftX, limit, filtersP, filtersQ);
  }
}

function filterEdges(top: i32, bottom: i32, isVertical: bool): void {
  for (let y = top; y < bottom; y += isVertical ? 4 : 8) {
    const marks = (isVertical ? verticalEdges : horizontalEdges) + squareAt(0, y);
    for (let first = 0; first << 2 < width; first += 16) {
      for (let marked = i8x16.bitmask(i8x16.ne(v128.load(marks + first), i8x16.splat(0))); marked; marked &= marked - 1) {
        const square = first + ctz(marked);
        filterEdge(square << 2, y, isVertical, byteAt(marks, square) >= INTRA_EDGE);
      }
    }
  }
}

/** Rows of coding tree blocks must come in order. */
export function deblockRow(row: i32): void {
  const bottom = min(height, (row + 1) << ctbLog2);
  filterEdges(row << ctbLog2, bottom, true);
  filterEdges(row << ctbLog2, bottom, false);
}
