// 8.5.3.2.2 to 8.5.3.2.5. The list is built only as far as the candidate that is chosen.
import { halfOf, isSamePrediction, joinHalves, neighbourAt, pb, stillHalf, temporalHalf } from './motion';
import { byteAt } from './numbers';
import { activeCount0, activeCount1, log2_parallel_merge_level_minus2, slice_type } from './parameters';
import { cu, Part } from './unit';

const candidates = memory.data(5 * 16, 16);
let count = 0;

/** Table 8-7: l0CandIdx and l1CandIdx. */
const PAIRS = memory.data<u8>([0, 1, 1, 0, 0, 2, 2, 0, 1, 2, 2, 1, 0, 3, 3, 0, 1, 3, 3, 1, 2, 3, 3, 2]);

@inline
function candidateAt(index: i32): v128 {
  return v128.load(candidates + (index << 4));
}

@inline
function differs(a: v128, b: v128): bool {
  return v128.any_true(v128.xor(a, b));
}

/** Gives the number of candidates so far. */
@inline
function offer(motion: v128, isNew: bool): i32 {
  if (isNew && v128.any_true(motion)) v128.store(candidates + (count++ << 4), motion);
  return count;
}

function spatial(x: i32, y: i32): v128 {
  const isParallel = ((x ^ pb.x) | (y ^ pb.y)) >>> (log2_parallel_merge_level_minus2 + 2) == 0;
  return isParallel ? i32x4.splat(0) : neighbourAt(x, y);
}

function addNeighbours(wanted: i32): void {
  const none = i32x4.splat(0);
  const right = pb.x + pb.width;
  const bottom = pb.y + pb.height;
  const part = pb.index == 1 ? cu.part : Part.Whole;
  const left = part == Part.Columns || part >= Part.Left ? none : spatial(pb.x - 1, bottom - 1);
  if (offer(left, true) > wanted) return;
  const above = part == Part.Rows || part == Part.Upper || part == Part.Lower ? none : spatial(right - 1, pb.y - 1);
  if (offer(above, differs(above, left)) > wanted) return;
  const aboveRight = spatial(right, pb.y - 1);
  if (offer(aboveRight, differs(aboveRight, above)) > wanted) return;
  const belowLeft = spatial(pb.x - 1, bottom);
  if (offer(belowLeft, differs(belowLeft, left)) > wanted) return;
  const corner = spatial(pb.x - 1, pb.y - 1);
  if (offer(corner, count < 4 && differs(corner, left) && differs(corner, above)) > wanted) return;
  offer(joinHalves(temporalHalf(0, stillHalf(0, 0)), slice_type == 0 ? temporalHalf(1, stillHalf(1, 0)) : 0), true);
}

/** May change `pb`. */
export function mergedMotion(wanted: i32): v128 {
  if (log2_parallel_merge_level_minus2 > 0 && cu.log2 == 3) {
    pb.x = cu.x;
    pb.y = cu.y;
    pb.width = pb.height = 8;
    pb.index = 0;
  }
  count = 0;
  addNeighbours(wanted);
  const isB = slice_type == 0;
  for (let i = 0, pairs = isB ? count * (count - 1) : 0; i < pairs && count <= wanted; i++) {
    const first = halfOf(candidateAt(byteAt(PAIRS, 2 * i)), 0);
    const second = halfOf(candidateAt(byteAt(PAIRS, 2 * i + 1)), 1);
    offer(joinHalves(first, second), first != 0 && second != 0 && !isSamePrediction(first, second));
  }
  if (count > wanted) return candidateAt(wanted);
  const shortest = isB ? min(activeCount0, activeCount1) : activeCount0;
  const index = wanted - count < shortest ? wanted - count : 0;
  return joinHalves(stillHalf(0, index), isB ? stillHalf(1, index) : 0);
}
