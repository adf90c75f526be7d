// 7.3.8.14, 7.3.8.15 and 8.6.1: the quantization parameters.
import { bin, bypass, expGolomb } from './cabac';
import { Context } from './contexts';
import { fail, Fault } from './faults';
import { byteAt, clip, intAt } from './numbers';
import {
  chroma_qp_offset_list_len_minus1,
  chromaOffsetList,
  chromaType,
  colourTransformOffsets,
  ctbLog2,
  cu_chroma_qp_offset_enabled_flag,
  cu_qp_delta_enabled_flag,
  diff_cu_chroma_qp_offset_depth,
  diff_cu_qp_delta_depth,
  lumaDepth,
  pps_cb_qp_offset,
  pps_cr_qp_offset,
  slice_cb_qp_offset,
  slice_cr_qp_offset,
  sliceQp,
} from './parameters';
import { cellAt, depthOf } from './picture';
import { cu } from './unit';

/** QpY: the prediction of the quantization group until its difference is read. */
let qp = 0;
/** QpY of the last coding unit. */
let previousQp = 0;
let awaitsDelta = false;
let awaitsChromaOffset = false;
/** In the PPS's list, or -1 for no offset. */
let chromaOffsetIndex = -1;

@inline
export function currentQp(): i32 {
  return qp;
}

export function resetQp(): void {
  qp = previousQp = sliceQp;
  chromaOffsetIndex = -1;
}

@inline
export function keepQp(): void {
  previousQp = qp;
}

/** For each node of the coding quadtree. */
export function startGroups(x: i32, y: i32, depth: i32): void {
  if (depth <= diff_cu_chroma_qp_offset_depth) awaitsChromaOffset = cu_chroma_qp_offset_enabled_flag != 0;
  if (depth > diff_cu_qp_delta_depth) return;
  awaitsDelta = cu_qp_delta_enabled_flag != 0;
  const inCtb = (1 << ctbLog2) - 1;
  const left = x & inCtb ? <i32>cellAt(x - 1, y).qp : previousQp;
  const above = y & inCtb ? <i32>cellAt(x, y - 1).qp : previousQp;
  qp = (left + above + 1) >> 1;
}

function readDelta(): void {
  awaitsDelta = false;
  let delta = 0;
  while (delta < 5 && bin(Context.QpDelta + i32(delta > 0))) delta++;
  if (delta == 5) delta += expGolomb(0);
  if (delta && bypass()) delta = -delta;
  const depthOffset = 6 * (lumaDepth - 8);
  if (delta < -26 - depthOffset / 2 || delta > 25 + depthOffset / 2) fail(Fault.QpDelta);
  qp = ((qp + delta + 52 + 2 * depthOffset) % (52 + depthOffset)) - depthOffset;
}

/** For a block with coefficients or escape values. */
export function readQpChanges(hasChroma: bool): void {
  if (awaitsDelta) readDelta();
  if (!awaitsChromaOffset || !hasChroma || cu.isLossless) return;
  awaitsChromaOffset = false;
  chromaOffsetIndex = bin(Context.ChromaOffsetFlag) - 1;
  if (chromaOffsetIndex < 0) return;
  while (chromaOffsetIndex < chroma_qp_offset_list_len_minus1 && bin(Context.ChromaOffsetIndex)) chromaOffsetIndex++;
}

/** Table 8-10, from 30 to 43. */
const CHROMA_QPS = memory.data<u8>([29, 30, 31, 32, 33, 33, 34, 34, 35, 35, 36, 36, 37, 37]);

export function chromaQp(index: i32): i32 {
  if (chromaType != 1) return min(index, 51);
  return index < 30 ? index : index > 43 ? index - 6 : byteAt(CHROMA_QPS, index - 30);
}

/** qP of 8.6.2 */
export function planeQp(plane: i32, hasColourTransform: bool): i32 {
  const depthOffset = 6 * (depthOf(plane) - 8);
  let index = qp;
  if (hasColourTransform) index += intAt(colourTransformOffsets, plane);
  else if (plane) index += plane == 1 ? pps_cb_qp_offset + slice_cb_qp_offset : pps_cr_qp_offset + slice_cr_qp_offset;
  if (plane == 0) return clip(-depthOffset, 51, index) + depthOffset;
  if (chromaOffsetIndex >= 0) index += intAt(chromaOffsetList, 2 * chromaOffsetIndex + plane - 1);
  return chromaQp(clip(-depthOffset, 57, index)) + depthOffset;
}

const LEVEL_SCALES = memory.data<u8>([40, 45, 51, 57, 64, 72]);

@inline
export function stepOf(qP: i32): i64 {
  return (<i64>byteAt(LEVEL_SCALES, qP % 6)) << (qP / 6);
}
