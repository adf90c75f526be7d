// 8.4.2 and 8.4.3, with the syntax of the modes.
import { bin, bypassBits, bypassOnes } from './cabac';
import { Context } from './contexts';
import { byteAt } from './numbers';
import { chromaType, ctbLog2 } from './parameters';
import { cellAt, HAS_MODES, intraModes, isAvailable, squareAt } from './picture';
import { recordPrediction } from './records';
import { cu, Part } from './unit';

export const PLANAR = 0;
export const DC = 1;
export const HORIZONTAL = 10;
export const VERTICAL = 26;

function modeAt(x: i32, y: i32, xN: i32, yN: i32): i32 {
  return isAvailable(x, y, xN, yN) && cellAt(xN, yN).flags & HAS_MODES ? byteAt(intraModes, squareAt(xN, yN)) : DC;
}

function readLumaMode(x: i32, y: i32, isProbable: bool): i32 {
  let first = modeAt(x, y, x - 1, y);
  let second = y & ((1 << ctbLog2) - 1) ? modeAt(x, y, x, y - 1) : DC;
  let third = VERTICAL;
  if (first != second) third = first != PLANAR && second != PLANAR ? PLANAR : first != DC && second != DC ? DC : VERTICAL;
  else if (first < 2) {
    first = PLANAR;
    second = DC;
  } else {
    second = 2 + ((first + 29) & 31);
    third = 2 + ((first - 1) & 31);
  }
  if (isProbable) {
    const index = bypassOnes(2);
    return index == 0 ? first : index == 1 ? second : third;
  }
  const least = min(first, min(second, third));
  const greatest = max(first, max(second, third));
  let mode = bypassBits(5);
  mode += i32(mode >= least);
  mode += i32(mode >= first + second + third - least - greatest);
  return mode + i32(mode >= greatest);
}

const CHROMA_CHOICES = memory.data<u8>([0, 26, 10, 1]);

/** Table 8-3 */
const MODES_IN_422 = memory.data<u8>([
  0, 1, 2, 2, 2, 2, 3, 5, 7, 8, 10, 12, 13, 15, 17, 18, 19, 20, 21, 22, 23, 23, 24, 24, 25, 25, 26, 27, 27, 28, 28, 29, 29,
  30, 31,
]);

function readChromaMode(quarter: i32): i32 {
  let mode = <i32>(cu.lumaModes >> (quarter << 3)) & 255;
  if (bin(Context.IntraChroma)) {
    const chosen = byteAt(CHROMA_CHOICES, bypassBits(2));
    mode = chosen == mode ? 34 : chosen;
  } else cu.sharedModes |= 1 << quarter;
  return chromaType == 2 ? byteAt(MODES_IN_422, mode) : mode;
}

export function readIntraModes(): void {
  const count = cu.part == Part.Quarters ? 4 : 1;
  const size = 1 << (cu.log2 - (count >> 2));
  let probable = 0;
  for (let i = 0; i < count; i++) probable |= bin(Context.PrevIntraLuma) << i;
  cu.lumaModes = cu.chromaModes = cu.sharedModes = 0;
  for (let i = 0; i < count; i++) {
    const x = cu.x + (i & 1) * size;
    const y = cu.y + (i >> 1) * size;
    const mode = readLumaMode(x, y, ((probable >> i) & 1) != 0);
    cu.lumaModes |= mode << (i << 3);
    // Later blocks look only at the right column and the bottom row.
    for (let k = 0; k < size; k += 4) {
      store<u8>(intraModes + squareAt(x + size - 1, y + k), mode);
      store<u8>(intraModes + squareAt(x + k, y + size - 1), mode);
    }
    recordPrediction(x, y, size, size, mode, -1, i32x4.splat(0));
  }
  if (count == 1) cu.lumaModes *= 0x01010101;
  if (chromaType == 3 && count == 4) for (let i = 0; i < 4; i++) cu.chromaModes |= readChromaMode(i) << (i << 3);
  else if (chromaType) {
    cu.chromaModes = readChromaMode(0) * 0x01010101;
    cu.sharedModes *= 15;
  }
}
