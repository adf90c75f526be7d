// 7.3.8.1 to 7.3.8.4
import { bin, bitPosition, finishDecoder, requireData, setData, startDecoder, terminatingBin } from './cabac';
import { codingUnit } from './coding-unit';
import { Context, resetContexts, restoreContexts, saveContexts } from './contexts';
import { fail, Fault } from './faults';
import {
  betaOffset,
  ctbLog2,
  entropy_coding_sync_enabled_flag,
  filtersAcrossSlices,
  height,
  isDeblocked,
  minCbLog2,
  segmentNumber,
  slice_sao_chroma_flag,
  slice_sao_luma_flag,
  sliceNumber,
  tcOffset,
  tileBottom,
  tileLeft,
  tileRight,
  tileTop,
  width,
} from './parameters';
import { cellAt, ctbAt, ctbColumns, enterRegion, isAvailable, startRegion } from './picture';
import { currentQp, resetQp, startGroups } from './quantization';
import { keepRecords, recordCoding, resumeRecords } from './records';
import { clearCoefficients } from './residual-coding';
import { readOffsets } from './sao-syntax';

let address = 0;
let endByte = 0;
let endBits = 0;
/** Where the bits of the next coding unit start. */
let firstBit = 0;

/** The raster address of the coding tree block that was begun last. */
export function currentCtb(): i32 {
  return address;
}

/** The byte behind the last run. */
export function runEnd(): i32 {
  return endByte;
}

/** What the last run has spent on terminating bins and alignment. */
export function endBitCount(): i32 {
  return endBits;
}

function codingQuadtree(x: i32, y: i32, log2: i32, depth: i32): void {
  const size = 1 << log2;
  let isSplit = log2 > minCbLog2;
  if (isSplit && x + size <= width && y + size <= height) {
    const left = isAvailable(x, y, x - 1, y) && <i32>cellAt(x - 1, y).depth > depth;
    const above = isAvailable(x, y, x, y - 1) && <i32>cellAt(x, y - 1).depth > depth;
    isSplit = bin(Context.SplitCu + i32(left) + i32(above)) != 0;
  }
  startGroups(x, y, depth);
  if (isSplit) {
    for (let i = 0; i < 4; i++) {
      const xPart = x + ((i & 1) << (log2 - 1));
      const yPart = y + ((i >> 1) << (log2 - 1));
      if (xPart < width && yPart < height) codingQuadtree(xPart, yPart, log2 - 1, depth + 1);
    }
    return;
  }
  codingUnit(x, y, log2, depth);
  requireData();
  recordCoding(currentQp(), firstBit, bitPosition());
  firstBit = bitPosition();
}

function codingTreeUnit(column: i32, row: i32): void {
  const ctb = ctbAt(column, row);
  address = row * ctbColumns + column;
  if (ctb.segment) fail(Fault.Overlap);
  enterRegion(ctb);
  ctb.slice = sliceNumber;
  ctb.tile = tileTop * ctbColumns + tileLeft;
  ctb.isDeblocked = isDeblocked != 0;
  ctb.filtersAcrossSlices = filtersAcrossSlices != 0;
  ctb.betaOffset = <i8>betaOffset;
  ctb.tcOffset = <i8>tcOffset;
  const start = bitPosition();
  if (slice_sao_luma_flag | slice_sao_chroma_flag) readOffsets(column, row);
  const blocksStart = (firstBit = bitPosition());
  codingQuadtree(column << ctbLog2, row << ctbLog2, ctbLog2, 0);
  ctb.filterBits = blocksStart - start;
  ctb.bits = firstBit - start;
  ctb.segment = segmentNumber + 1;
  keepRecords();
}

/** 9.3.1 and 8.6.1 */
function startRun(column: i32, row: i32, startsSlice: bool): void {
  const startsRow = column == tileLeft && entropy_coding_sync_enabled_flag != 0;
  const startsRegion = startsSlice || (column == tileLeft && row == tileTop);
  if (startsRegion) startRegion();
  if (!startsRegion && !startsRow) return;
  resetQp();
  const x = column << ctbLog2;
  const y = row << ctbLog2;
  if (!startsRegion && isAvailable(x, y, x + (1 << ctbLog2), y - 1)) restoreContexts();
  else resetContexts();
}

/**
 * Decodes from a byte of a NAL unit to the end of the slice segment, the tile or the wavefront row, whichever comes
 * first. Gives whether the slice segment has ended.
 */
export function decodeRun(nal: usize, length: i32, byte: i32, first: i32, startsSlice: bool): bool {
  let column = first % ctbColumns;
  let row = first / ctbColumns;
  address = first;
  endBits = 0;
  resumeRecords();
  clearCoefficients();
  setData(nal, length);
  startDecoder(byte);
  startRun(column, row, startsSlice);
  while (true) {
    codingTreeUnit(column, row);
    if (entropy_coding_sync_enabled_flag && column == tileLeft + 1) saveContexts();
    const isLast = terminatingBin();
    const endsRow = ++column == tileRight;
    if (isLast || (endsRow && (entropy_coding_sync_enabled_flag != 0 || row + 1 == tileBottom))) {
      if (!isLast && !terminatingBin()) fail(Fault.SubsetEnd);
      endByte = finishDecoder();
      endBits += (endByte << 3) - firstBit;
      return isLast;
    }
    endBits += bitPosition() - firstBit;
    if (endsRow) {
      column = tileLeft;
      row++;
    }
  }
}
