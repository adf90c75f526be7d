import { kernelArray, kernels } from '../kernels';

/** For each point searched from, `count` points, nearest first. It is good until the next search of its name. */
export interface Nearest {
  count: number;
  points: Int32Array;
  distances2: Float64Array;
}

/** In words for each member: see `plantTree`. */
const [COLUMN_WORDS, FORK_WORDS] = [3, 7];
/** Room for a vector, which may reach before the first column. */
const MARGIN_WORDS = 4;

/** A list of points, by their indices in `Points`, that the kernels can read. */
export const pointList = (name: string, length: number): Int32Array =>
  kernelArray(name, Int32Array, length).subarray(0, length);

/**
 * The `wanted` of `members` that are nearest to each of `from`, with ties in TMC2's order, which depends on the order of
 * `members`. Both are point lists. `members` must not be empty, and is left in another order.
 */
export function findNearest(name: string, members: Int32Array, from: Int32Array, wanted: number): Nearest {
  const count = Math.min(wanted, members.length);
  const columns = kernelArray('tree columns', Int32Array, MARGIN_WORDS + COLUMN_WORDS * members.length);
  const forks = kernelArray('tree forks', Int32Array, FORK_WORDS * members.length);
  const points = kernelArray(name, Int32Array, count * from.length);
  const distances2 = kernelArray(`${name} distances`, Float64Array, count * from.length);
  kernels().plantTree(members.byteOffset, members.length, columns.byteOffset + 4 * MARGIN_WORDS, forks.byteOffset);
  kernels().findNearest(from.byteOffset, from.length, count, points.byteOffset, distances2.byteOffset);
  return { count, points, distances2 };
}
