// The motion of a block is a v128 with a 64-bit half for each list, which is 0 if the list is not used. A half holds
// the vector as two 16-bit numbers, and above it the tag of the reference.
import { clip } from './numbers';
import { collocated, collocatedList, ctbLog2, height, motionField, references, width } from './parameters';
import { cellAt, INTRA, isAvailable, motions, squareAt } from './picture';
import { cu, Part } from './unit';

@unmanaged
export class Reference {
  /** From the low end: a byte of 1 more than its index, a byte that names the picture, and 16 bits of distance. */
  tag: u32;
  samples: usize;
  isWeighted: i32;
  spare: i32;
  // A weight and an offset follow for each plane.
}

/** The bit of a picture's name that marks it as long-term. */
const LONG_TERM = 128;
/** The name of the current picture. */
export const ITSELF = 255;

@unmanaged
class PredictionBlock {
  x: i32;
  y: i32;
  width: i32;
  height: i32;
  index: i32;
}

/** The one whose motion is being derived. */
export const pb = changetype<PredictionBlock>(memory.data(offsetof<PredictionBlock>(), 16));

@inline
export function referenceAt(list: i32, index: i32): Reference {
  return changetype<Reference>(references + ((list << 4) + index) * 40);
}

@inline
export function halfOf(motion: v128, list: i32): u64 {
  return list ? i64x2.extract_lane(motion, 1) : i64x2.extract_lane(motion, 0);
}

@inline
export function joinHalves(first: u64, second: u64): v128 {
  return i64x2.replace_lane(i64x2.splat(first), 1, second);
}

/** A half with a vector of zero. */
@inline
export function stillHalf(list: i32, index: i32): u64 {
  return (<u64>referenceAt(list, index).tag) << 32;
}

@inline
export function withVector(half: u64, x: i32, y: i32): u64 {
  return ((half >> 32) << 32) | <u64>(<u32>((x & 0xffff) | (y << 16)));
}

@inline
export function vectorX(half: u64): i32 {
  return <i16>half;
}

@inline
export function vectorY(half: u64): i32 {
  return <i32>half >> 16;
}

@inline
export function indexOf(half: u64): i32 {
  return (<i32>(half >> 32) & 255) - 1;
}

/** 0 for a list that is not used. */
@inline
export function pictureOf(half: u64): i32 {
  return <i32>(half >> 40) & 255;
}

@inline
export function isLongTerm(half: u64): bool {
  return (pictureOf(half) & LONG_TERM) != 0;
}

/** Whether two halves predict the same samples. */
@inline
export function isSamePrediction(a: u64, b: u64): bool {
  return pictureOf(a) == pictureOf(b) && <u32>a == <u32>b;
}

@inline
export function motionAt(x: i32, y: i32): v128 {
  return v128.load(motions + (squareAt(x, y) << 4));
}

/** Later blocks look only at the right column and the bottom row, and later pictures at every 16th sample. */
export function keepMotion(x: i32, y: i32, w: i32, h: i32, motion: v128): void {
  for (let k = 0; k < h; k += 4) v128.store(motions + (squareAt(x + w - 1, y + k) << 4), motion);
  for (let k = 0; k < w; k += 4) v128.store(motions + (squareAt(x + k, y + h - 1) << 4), motion);
  for (let row = (y + 15) >> 4; row << 4 < y + h; row++)
    for (let column = (x + 15) >> 4; column << 4 < x + w; column++)
      v128.store(motionField + ((row * ((width + 15) >> 4) + column) << 4), motion);
}

/** 6.4.2: the motion of a neighbour of `pb`, or all zeros. */
export function neighbourAt(x: i32, y: i32): v128 {
  const isInUnit = ((x ^ cu.x) | (y ^ cu.y)) >>> cu.log2 == 0;
  const isThere = isInUnit
    ? !(cu.part == Part.Quarters && pb.index == 1 && y >= pb.y + pb.height)
    : isAvailable(pb.x, pb.y, x, y) && !(cellAt(x, y).flags & INTRA);
  return isThere ? motionAt(x, y) : i32x4.splat(0);
}

@inline
function scaled(component: i32, factor: i32): i32 {
  const product = component * factor;
  const size = (abs(product) + 127) >> 8;
  return clip(-32768, 32767, product < 0 ? -size : size);
}

/** The vector of `from` for the reference of `target`; 0 if `from` is not used, or just one of them is long-term. */
export function scaledTo(target: u64, from: u64): u64 {
  if (!from || isLongTerm(from) != isLongTerm(target)) return 0;
  const had = <i32>(<i64>from >> 48);
  const wanted = <i32>(<i64>target >> 48);
  if (isLongTerm(target) || had == wanted || had == 0) return withVector(target, vectorX(from), vectorY(from));
  const divisor = clip(-128, 127, had);
  const factor = clip(-4096, 4095, (clip(-128, 127, wanted) * ((16384 + (abs(divisor) >> 1)) / divisor) + 32) >> 6);
  return withVector(target, scaled(vectorX(from), factor), scaled(vectorY(from), factor));
}

/** 8.5.3.2.9 */
function collocatedAt(x: i32, y: i32, list: i32, target: u64): u64 {
  const motion = v128.load(collocated + (((y >> 4) * ((width + 15) >> 4) + (x >> 4)) << 4));
  const preferred = collocatedList < 0 ? list : collocatedList;
  return scaledTo(target, halfOf(motion, halfOf(motion, preferred) ? preferred : 1 - preferred));
}

/** 8.5.3.2.8 */
export function temporalHalf(list: i32, target: u64): u64 {
  if (!collocated) return 0;
  const right = pb.x + pb.width;
  const bottom = pb.y + pb.height;
  const isInRow = pb.y >> ctbLog2 == bottom >> ctbLog2 && bottom < height && right < width;
  const corner = isInRow ? collocatedAt(right, bottom, list, target) : 0;
  return corner ? corner : collocatedAt(pb.x + (pb.width >> 1), pb.y + (pb.height >> 1), list, target);
}
