// 7.3.8.6, 7.3.8.9 and 8.5.3.2.1
import { bin, bypass, bypassOnes, expGolomb } from './cabac';
import { Context } from './contexts';
import { markMotionEdges } from './edges';
import { fail, Fault } from './faults';
import { predictInter } from './inter-prediction';
import { mergedMotion } from './merge';
import {
  halfOf,
  isSamePrediction,
  ITSELF,
  joinHalves,
  keepMotion,
  pb,
  pictureOf,
  stillHalf,
  vectorX,
  vectorY,
  withVector,
} from './motion';
import { byteAt } from './numbers';
import {
  activeCount0,
  activeCount1,
  five_minus_max_num_merge_cand,
  hasTwoVersions,
  hasWholeVectors,
  motionField,
  mvd_l1_zero_flag,
  samples,
  slice_type,
} from './parameters';
import { isAvailable } from './picture';
import { recordPrediction } from './records';
import { cu, Mode, Part } from './unit';
import { predictedHalf } from './vector-prediction';

function readComponent(size: i32): i32 {
  if (size == 2) size += expGolomb(1);
  const value = size && bypass() ? -size : size;
  if (value != <i16>value) fail(Fault.VectorDifference);
  return value;
}

function readReferenceIndex(last: i32): i32 {
  let index = 0;
  while (index < last && (index < 2 ? bin(Context.RefIndex + index) : bypass())) index++;
  return index;
}

@inline
function isWhole(half: u64): bool {
  return hasWholeVectors != 0 || pictureOf(half) == ITSELF;
}

function readHalf(list: i32, hasDifference: bool): u64 {
  const target = stillHalf(list, readReferenceIndex((list ? activeCount1 : activeCount0) - 1));
  let x = 0;
  let y = 0;
  if (hasDifference) {
    x = bin(Context.MvdAbove0);
    y = bin(Context.MvdAbove0);
    if (x) x += bin(Context.MvdAbove1);
    if (y) y += bin(Context.MvdAbove1);
    x = readComponent(x);
    y = readComponent(y);
  }
  const chosen = bin(Context.MvpFlag);
  if (!motionField) return target;
  const predicted = predictedHalf(list, target, chosen);
  const shift = isWhole(target) ? 2 : 0;
  return withVector(target, ((vectorX(predicted) >> shift) + x) << shift, ((vectorY(predicted) >> shift) + y) << shift);
}

function readMotion(): v128 {
  const isBoth = slice_type == 0 && pb.width + pb.height != 12 && bin(Context.InterPred + cu.depth) != 0;
  const isSecond = slice_type == 0 && !isBoth && bin(Context.InterPred + 4) != 0;
  const first = isSecond ? 0 : readHalf(0, true);
  return joinHalves(first, isBoth || isSecond ? readHalf(1, !(isBoth && mvd_l1_zero_flag)) : 0);
}

/** The bits of a half that hold fractions of samples. */
const FRACTIONS: u64 = 0x30003;

/** A block that is copied must have been decoded, in the same slice and tile, before the coding unit. */
function requireSource(x: i32, y: i32, w: i32, h: i32, half: u64): void {
  if (pictureOf(half) != ITSELF) return;
  cu.mode = Mode.Copy;
  const left = x + (vectorX(half) >> 2);
  const top = y + (vectorY(half) >> 2);
  const isBefore = left + w <= cu.x || top + h <= cu.y;
  if (!isBefore || !isAvailable(cu.x, cu.y, left, top) || !isAvailable(cu.x, cu.y, left + w - 1, top + h - 1))
    fail(Fault.CopySource);
}

/** Gives merge_flag. */
function predictionUnit(x: i32, y: i32, w: i32, h: i32, index: i32, isSkipped: bool): bool {
  pb.x = x;
  pb.y = y;
  pb.width = w;
  pb.height = h;
  pb.index = index;
  const isMerged = isSkipped || bin(Context.MergeFlag) != 0;
  const lastIndex = 4 - five_minus_max_num_merge_cand;
  const mergeIndex = !isMerged ? -1 : lastIndex > 0 && bin(Context.MergeIndex) ? 1 + bypassOnes(lastIndex - 1) : 0;
  let motion = isMerged ? i32x4.splat(0) : readMotion();
  if (!motionField) return isMerged;
  if (isMerged) motion = mergedMotion(mergeIndex);
  let first = halfOf(motion, 0);
  let second = halfOf(motion, 1);
  if (isWhole(first)) first &= ~FRACTIONS;
  if (isWhole(second)) second &= ~FRACTIONS;
  const isCostly = (first & FRACTIONS) != 0 && (second & FRACTIONS) != 0 && !isSamePrediction(first, second);
  if (first && (w + h == 12 || (hasTwoVersions && w == 8 && h == 8 && isCostly))) second = 0;
  requireSource(x, y, w, h, first);
  requireSource(x, y, w, h, second);
  motion = joinHalves(first, second);
  keepMotion(x, y, w, h, motion);
  recordPrediction(x, y, w, h, -1, mergeIndex, motion);
  if (samples) {
    markMotionEdges(x, y, w, h, motion);
    predictInter(x, y, w, h, first, second);
  }
  return isMerged;
}

/** For each PartMode, the width and height of its first block, in quarters of the coding unit. */
const FIRST_SIZES = memory.data<u8>([4, 4, 4, 2, 2, 4, 2, 2, 4, 1, 4, 3, 1, 4, 3, 4]);

/** Gives whether the unit is one merged block. */
export function predictionUnits(isSkipped: bool): bool {
  const size = 1 << cu.log2;
  const w = byteAt(FIRST_SIZES, 2 * cu.part) << (cu.log2 - 2);
  const h = byteAt(FIRST_SIZES, 2 * cu.part + 1) << (cu.log2 - 2);
  const isMerged = predictionUnit(cu.x, cu.y, w, h, 0, isSkipped);
  if (w < size) predictionUnit(cu.x + w, cu.y, size - w, h, 1, false);
  if (h < size) predictionUnit(cu.x, cu.y + h, w, size - h, w < size ? 2 : 1, false);
  if (cu.part == Part.Quarters) predictionUnit(cu.x + w, cu.y + h, w, h, 3, false);
  return isMerged && cu.part == Part.Whole;
}
