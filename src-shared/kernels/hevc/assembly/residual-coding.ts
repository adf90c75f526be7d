// 7.3.8.11, with the scaling of 8.6.4.2 done on each coefficient as it is read.
import { alignDecoder, bin, bypassBits, inlineBin, riceCode } from './cabac';
import { Context, riceStatistics } from './contexts';
import { fail, Fault } from './faults';
import { HORIZONTAL, VERTICAL } from './intra-modes';
import { byteAt, clear, intAt, setInt } from './numbers';
import {
  cabac_bypass_alignment_enabled_flag,
  chromaType,
  explicit_rdpcm_enabled_flag,
  extended_precision_processing_flag,
  implicit_rdpcm_enabled_flag,
  log2_max_transform_skip_block_size_minus2,
  persistent_rice_adaptation_enabled_flag,
  samples,
  scaling_list_enabled_flag,
  scalingFactors,
  sign_data_hiding_enabled_flag,
  transform_skip_context_enabled_flag,
  transform_skip_enabled_flag,
} from './parameters';
import { depthOf } from './picture';
import { planeQp, stepOf } from './quantization';
import { accumulate, rangeOf, residualOf, takeUntransformed } from './residual';
import { indexInScan, patternOf, Scan, scanOf, SINGLE_CONTEXT, SMALLEST_BLOCK } from './scans';
import { inverseTransform } from './transform';
import { cu } from './unit';

/** 32-bit, in rows as long as the block's. All zeros between blocks. */
const coefficients = memory.data(32 * 32 * 4, 16);
/** Of one sub-block, in the order of reading: the index in the scan and the level of each coefficient. */
const indices = memory.data(32);
const levels = memory.data(16 * 4, 16);

export function clearCoefficients(): void {
  clear(coefficients, 32 * 32 * 4);
}

function readLastPrefix(context: i32, plane: i32, log2: i32): i32 {
  const first = context + (plane ? 15 : 3 * (log2 - 2) + ((log2 - 1) >> 2));
  const shift = plane ? log2 - 2 : (log2 + 1) >> 2;
  let prefix = 0;
  while (prefix < 2 * log2 - 1 && inlineBin(first + (prefix >> shift))) prefix++;
  return prefix;
}

function readLastSuffix(prefix: i32): i32 {
  const length = (prefix >> 1) - 1;
  return prefix < 4 ? prefix : ((2 + (prefix & 1)) << length) + bypassBits(length);
}

/** Reads the flags from index `from` down, behind `count` known coefficients. Gives the count of all. */
function readSignificance(from: i32, count: i32, pattern: usize, base: i32, firstContext: i32, mayInfer: bool): i32 {
  for (let n = from; n > 0; n--) {
    store<u8>(indices + count, n);
    count += inlineBin(base + byteAt(pattern, n));
  }
  if (from < 0) return count;
  store<u8>(indices + count, 0);
  return mayInfer && count == 0 ? 1 : count + bin(firstContext);
}

/** Whether the last sub-block with coefficients ended with greater1Ctx at 0. */
let hadLargeLevel = false;

/** Fills `levels`. `statistic` is the address of the block's StatCoeff. */
function readLevels(count: i32, plane: i32, isFirstSubBlock: bool, hidesSign: bool, statistic: usize): void {
  const set = (isFirstSubBlock || plane ? 0 : 2) + i32(hadLargeLevel);
  const contexts = Context.Above1 + (plane ? 16 : 0) + 4 * set;
  let context = 1;
  let large = 0;
  for (let i = 0; i < min(count, 8); i++) {
    const flag = inlineBin(contexts + context);
    large |= flag << i;
    context = (context + i32(<u32>(context - 1) < 2)) & (flag - 1);
  }
  hadLargeLevel = large != 0;
  const firstLarge = large & -large;
  const larger = large && bin(Context.Above2 + (plane ? 4 : 0) + set) ? firstLarge : 0;
  const escapes = ((large ^ firstLarge) | larger | 0xff00) & ((1 << count) - 1);
  if (cabac_bypass_alignment_enabled_flag && escapes) alignDecoder();
  const signs = bypassBits(count - i32(hidesSign)) << i32(hidesSign);

  const range = rangeOf(plane);
  let rice = persistent_rice_adaptation_enabled_flag ? byteAt(statistic, 0) >> 2 : 0;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    let level = 1 + ((large >> i) & 1) + ((larger >> i) & 1);
    if ((escapes >> i) & 1) {
      const rest = riceCode(rice, extended_precision_processing_flag ? range : 0);
      if (persistent_rice_adaptation_enabled_flag && i == ctz(escapes)) {
        const known = byteAt(statistic, 0);
        store<u8>(statistic, known + i32(rest >= 3 << rice) - i32(2 * rest < 1 << rice && known > 0));
      }
      level += rest;
      if (level > 1 << range) fail(Fault.Coefficient);
      if (level > 3 << rice && (rice < 4 || persistent_rice_adaptation_enabled_flag)) rice++;
    }
    sum += level;
    const sign = hidesSign && i == count - 1 ? sum & 1 : (signs >> (count - 1 - i)) & 1;
    setInt(levels, i, (level ^ -sign) + sign);
  }
}

function scanFor(plane: i32, log2: i32, mode: i32): Scan {
  if (!cu.isIntra || log2 > (plane == 0 || chromaType == 3 ? 3 : 2)) return Scan.Diagonal;
  return abs(mode - HORIZONTAL) <= 4 ? Scan.Vertical : abs(mode - VERTICAL) <= 4 ? Scan.Horizontal : Scan.Diagonal;
}

/** HORIZONTAL or VERTICAL for a residual that is coded as differences, else 0. */
function readDifferenceDirection(plane: i32, mode: i32): i32 {
  if (cu.isIntra) return implicit_rdpcm_enabled_flag && (mode == HORIZONTAL || mode == VERTICAL) ? mode : 0;
  if (!explicit_rdpcm_enabled_flag || !bin(Context.Rdpcm + min(plane, 1))) return 0;
  return bin(Context.RdpcmDirection + min(plane, 1)) ? VERTICAL : HORIZONTAL;
}

/** Leaves the residual in the plane's buffer. `mode` is the block's intra mode, if it has one. */
export function residualCoding(plane: i32, log2: i32, mode: i32, hasColourTransform: bool): void {
  const maySkip = transform_skip_enabled_flag != 0 && log2 - 2 <= log2_max_transform_skip_block_size_minus2;
  const isUntransformed = cu.isLossless || (maySkip && bin(Context.TransformSkip + min(plane, 1)) != 0);
  const direction = isUntransformed ? readDifferenceDirection(plane, mode) : 0;
  const mayHideSign = sign_data_hiding_enabled_flag != 0 && !cu.isLossless && !direction;
  const hasSingleContext = transform_skip_context_enabled_flag != 0 && isUntransformed;
  const statistic = riceStatistics + (plane ? 0 : 2) + i32(isUntransformed);

  const scan = scanFor(plane, log2, mode);
  const firstPrefix = readLastPrefix(Context.LastX, plane, log2);
  const secondPrefix = readLastPrefix(Context.LastY, plane, log2);
  const firstPlace = readLastSuffix(firstPrefix);
  const secondPlace = readLastSuffix(secondPrefix);
  const lastX = scan == Scan.Vertical ? secondPlace : firstPlace;
  const lastY = scan == Scan.Vertical ? firstPlace : secondPlace;
  const subBlocks = scanOf(scan, log2 - 2);
  const places = scanOf(scan, 2);
  const lastSubBlock = indexInScan(subBlocks, lastX >> 2, lastY >> 2);

  const step = stepOf(planeQp(plane, hasColourTransform));
  const shift = depthOf(plane) + log2 + 10 - rangeOf(plane);
  const limit = (<i64>1) << rangeOf(plane);
  const hasFactors = scaling_list_enabled_flag != 0 && !(isUntransformed && log2 > 2);
  const factors = scalingFactors + 2 * ((1 << (2 * log2)) - 16) + (((cu.isIntra ? 0 : 3) + plane) << (2 * log2));

  const significance = Context.Significant + (plane ? 27 : 0);
  const sizeOffset = log2 == 2 ? 0 : log2 > 3 ? (plane ? 12 : 21) : plane || scan == Scan.Diagonal ? 9 : 15;
  let coded: u64 = 0;
  let right = 0;
  let bottom = 0;
  hadLargeLevel = false;
  for (let i = lastSubBlock; i >= 0; i--) {
    const place = byteAt(subBlocks, i);
    const beside = (place & 7) < 7 ? <i32>(coded >> (place + 1)) & 1 : 0;
    const below = place < 56 ? <i32>(coded >> (place + 8)) & 1 : 0;
    const isInner = i > 0 && i < lastSubBlock;
    if (isInner && !bin(Context.CodedSubBlock + (plane ? 2 : 0) + (beside | below))) continue;
    coded |= (<u64>1) << place;

    const pattern = patternOf(scan, hasSingleContext ? SINGLE_CONTEXT : log2 == 2 ? SMALLEST_BLOCK : beside + 2 * below);
    const base = significance + (hasSingleContext ? (plane ? 16 : 42) : sizeOffset + (plane == 0 && i > 0 ? 3 : 0));
    const firstContext = i == 0 && !hasSingleContext ? significance : base + byteAt(pattern, 0);
    const end = i == lastSubBlock ? indexInScan(places, lastX & 3, lastY & 3) : 16;
    store<u8>(indices, end);
    const count = readSignificance(end - 1, i32(end < 16), pattern, base, firstContext, isInner);
    if (count == 0) continue;
    readLevels(count, plane, i == 0, mayHideSign && byteAt(indices, 0) - byteAt(indices, count - 1) > 3, statistic);
    if (!samples) continue;

    for (let k = 0; k < count; k++) {
      const inner = byteAt(places, byteAt(indices, k));
      const x = ((place & 7) << 2) + (inner & 7);
      const y = ((place >> 3) << 2) + (inner >> 3);
      right = max(right, x);
      bottom = max(bottom, y);
      let value = <i64>intAt(levels, k);
      if (!cu.isLossless) {
        const factor = hasFactors ? byteAt(factors, (y << log2) + x) : 16;
        value = max(-limit, min(limit - 1, (value * factor * step + ((<i64>1) << (shift - 1))) >> shift));
      }
      setInt(coefficients, (y << log2) + x, <i32>value);
    }
  }
  if (!samples) return;
  if (isUntransformed) takeUntransformed(plane, log2, coefficients);
  else inverseTransform(residualOf(plane), coefficients, plane, log2, right + 1, bottom + 1);
  if (direction) accumulate(plane, log2, direction == VERTICAL);
  for (let y = 0; y <= bottom; y++) clear(coefficients + (y << (log2 + 2)), ((right + 4) & ~3) << 2);
}
