// 6.5.3 to 6.5.5, and the contexts of 9.3.4.2.5 in the order of each scan.
import { byteAt } from './numbers';

export const enum Scan {
  Diagonal,
  Horizontal,
  Vertical,
}

/** By scan and by log2 of the side, from 0 to 3: 64 places as x + 8y, and then for each place its index. */
const SCANS = memory.data(3 * 4 * 128);

@inline
export function scanOf(scan: Scan, log2: i32): usize {
  return SCANS + (((scan << 2) + log2) << 7);
}

@inline
export function indexInScan(scan: usize, x: i32, y: i32): i32 {
  return byteAt(scan, 64 + x + (y << 3));
}

/** Beside prevCsbf, from 0 to 3. */
export const SMALLEST_BLOCK = 4;
export const SINGLE_CONTEXT = 5;

const PATTERNS = memory.data(3 * 6 * 16);

/** For each index in a sub-block, what its place adds to sigCtx. */
@inline
export function patternOf(scan: Scan, kind: i32): usize {
  return PATTERNS + ((scan * 6 + kind) << 4);
}

/** ctxIdxMap */
const SMALLEST_CONTEXTS = memory.data<u8>([0, 1, 4, 5, 2, 3, 4, 5, 6, 6, 8, 8, 7, 7, 8, 8]);

function contextAt(kind: i32, x: i32, y: i32): i32 {
  if (kind == 0) return x + y == 0 ? 2 : i32(x + y < 3);
  if (kind < 3) return max(0, 2 - (kind == 1 ? y : x));
  return kind == 3 ? 2 : kind == SMALLEST_BLOCK ? byteAt(SMALLEST_CONTEXTS, (y << 2) + x) : 0;
}

function fillScan(scan: Scan, log2: i32): void {
  const side = 1 << log2;
  let index = 0;
  for (let line = 0; line < 2 * side; line++) {
    for (let k = 0; k < side; k++) {
      const x = scan == Scan.Vertical ? line : k;
      const y = scan == Scan.Diagonal ? line - k : scan == Scan.Vertical ? k : line;
      if (x >= side || y < 0 || y >= side) continue;
      store<u8>(scanOf(scan, log2) + index, x + (y << 3));
      store<u8>(scanOf(scan, log2) + 64 + x + (y << 3), index);
      if (log2 == 2) for (let kind = 0; kind < 6; kind++) store<u8>(patternOf(scan, kind) + index, contextAt(kind, x, y));
      index++;
    }
  }
}

for (let i = 0; i < 12; i++) fillScan(i >> 2, i & 3);
