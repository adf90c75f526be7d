// 8.5.3.2.6 and 8.5.3.2.7
import { halfOf, neighbourAt, pb, pictureOf, scaledTo, temporalHalf } from './motion';

/** A0, A1, B0, B1 and B2 */
const neighbours = memory.data(5 * 16, 16);

/** The first vector among some neighbours that serves for `target`, or 0. */
function search(first: i32, end: i32, list: i32, target: u64, mayScale: bool): u64 {
  for (let i = first << 1; i < end << 1; i++) {
    const half = halfOf(v128.load(neighbours + ((i >> 1) << 4)), list ^ (i & 1));
    if (!mayScale && pictureOf(half) != pictureOf(target)) continue;
    const found = scaledTo(target, half);
    if (found) return found;
  }
  return 0;
}

/** `target` is a half with the reference, which comes back with the predicted vector. */
export function predictedHalf(list: i32, target: u64, chosen: i32): u64 {
  const right = pb.x + pb.width;
  const bottom = pb.y + pb.height;
  v128.store(neighbours, neighbourAt(pb.x - 1, bottom));
  v128.store(neighbours, neighbourAt(pb.x - 1, bottom - 1), 16);
  v128.store(neighbours, neighbourAt(right, pb.y - 1), 32);
  v128.store(neighbours, neighbourAt(right - 1, pb.y - 1), 48);
  v128.store(neighbours, neighbourAt(pb.x - 1, pb.y - 1), 64);
  let first = search(0, 2, list, target, false);
  if (!first) first = search(0, 2, list, target, true);
  let second = search(2, 5, list, target, false);
  if (!v128.any_true(v128.or(v128.load(neighbours), v128.load(neighbours, 16)))) {
    first = second;
    second = search(2, 5, list, target, true);
  }
  if (!first || first == second) {
    first = second;
    second = 0;
  }
  if (chosen == 0 && first) return first;
  if (second) return second;
  const temporal = chosen == i32(first != 0) ? temporalHalf(list, target) : 0;
  return temporal ? temporal : target;
}
