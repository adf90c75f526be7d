// 23090-5, H.12.8.4: the nearest points. Equally near ones are common on a grid, and the standard leaves their order
// open. TMC2 takes them as its k-d tree meets them, so this tree is cut at the same places and walked in the same order.
// A branch is cut only when a search first enters it, since searches keep to the seams of a cloud.
import { Items, itemsAt } from './items';
import { voxelOf } from './points';
import { column, fillColumns, gatherBelow, greatest, least, measure, members } from './tree-members';

const LEAF_SIZE = 10;

/** The members before `middle` are the lower side. */
@unmanaged
class Fork {
  axis: i32;
  cut: i32;
  middle: i32;
  /** The greatest key of the lower side, and the least of the upper. */
  lowerEdge: i32;
  upperEdge: i32;
  /** The addresses of their forks, or 0 while they are not cut. */
  lower: usize;
  upper: usize;
}

let memberCount = 0;
let isNarrow = true;
let root: usize = 0;
let nextFork: usize = 0;

/** For each axis: the cell of the branch that the search is in, the place searched from, and its squared gap to the branch. */
const cellLow = itemsAt<i32>(memory.data(16, 16));
const cellHigh = itemsAt<i32>(memory.data(16, 16));
const place = itemsAt<i32>(memory.data(16, 16));
const gaps = itemsAt<f64>(memory.data(32, 16));

/** The results of the search, nearest first. */
let found = itemsAt<i32>(0);
let distances2 = itemsAt<f64>(0);
let last = 0;

function plant<K>(points: Items<i32>, room: usize): bool {
  if (!fillColumns<K>(points, memberCount, room)) return false;
  for (let axis = 0; axis < 3; axis++) {
    measure<K>(column<K>(axis), 0, memberCount);
    cellLow[axis] = least;
    cellHigh[axis] = greatest;
  }
  return true;
}

/** Makes a tree of at least one point, and reorders `points`. For each, `columns` needs 3 words and `forks` 7. */
export function plantTree(points: Items<i32>, count: i32, columns: usize, forks: usize): void {
  memberCount = count;
  root = 0;
  nextFork = forks;
  isNarrow = plant<i16>(points, columns);
  if (!isNarrow) plant<i32>(points, columns);
}

/**
 * Halves the cell along its longest side; of equally long ones, that along which the points spread most. A cut that
 * would miss the points moves to the nearest. Those that lie on it are shared out to make the sides even.
 */
function cutBranch<K>(start: i32, end: i32): usize {
  const fork = changetype<Fork>(nextFork);
  nextFork += offsetof<Fork>();
  let longest = 0;
  for (let axis = 0; axis < 3; axis++) longest = max(longest, cellHigh[axis] - cellLow[axis]);
  for (let axis = 0, widest = -1; axis < 3; axis++) {
    if (cellHigh[axis] - cellLow[axis] < longest) continue;
    measure<K>(column<K>(axis), start, end);
    if (greatest - least <= widest) continue;
    widest = greatest - least;
    fork.axis = axis;
    fork.cut = max(least, min(greatest, (cellLow[axis] + cellHigh[axis]) / 2));
  }
  const keys = column<K>(fork.axis);
  const firstOn = gatherBelow<K>(keys, start, end, fork.cut);
  const firstAbove = gatherBelow<K>(keys, firstOn, end, fork.cut + 1);
  const middle = max(firstOn, min(firstAbove, start + ((end - start) >> 1)));
  fork.middle = middle;
  fork.lowerEdge = fork.upperEdge = fork.cut;
  if (middle === firstOn) {
    measure<K>(keys, start, middle);
    fork.lowerEdge = greatest;
  }
  if (middle === firstAbove) {
    measure<K>(keys, middle, end);
    fork.upperEdge = least;
  }
  fork.lower = fork.upper = 0;
  return changetype<usize>(fork);
}

/** A point goes behind those that are as near. */
// @ts-ignore: decorator
@inline
function searchLeaf<K>(start: i32, end: i32): void {
  for (let i = start; i < end; i++) {
    const x = i64(i32(column<K>(0)[i]) - place[0]);
    const y = i64(i32(column<K>(1)[i]) - place[1]);
    const z = i64(i32(column<K>(2)[i]) - place[2]);
    const distance2 = f64(x * x + y * y + z * z);
    if (distance2 >= distances2[last]) continue;
    let rank = last;
    for (; rank > 0 && distances2[rank - 1] > distance2; rank--) {
      distances2[rank] = distances2[rank - 1];
      found[rank] = found[rank - 1];
    }
    distances2[rank] = distance2;
    found[rank] = members[i];
  }
}

// @ts-ignore: decorator
@inline
function searchSide<K>(fork: Fork, isLower: bool, start: i32, end: i32, gap2: f64): void {
  const face = (isLower ? cellHigh : cellLow).from(fork.axis);
  const kept = face[0];
  face[0] = fork.cut;
  if (isLower) fork.lower = search<K>(fork.lower, start, fork.middle, gap2);
  else fork.upper = search<K>(fork.upper, fork.middle, end, gap2);
  face[0] = kept;
}

/** No point of the branch is nearer than `gap2`. Gives the address of its fork, which it may have had to cut. */
function search<K>(address: usize, start: i32, end: i32, gap2: f64): usize {
  if (end - start <= LEAF_SIZE) {
    searchLeaf<K>(start, end);
    return 0;
  }
  const fork = changetype<Fork>(address === 0 ? cutBranch<K>(start, end) : address);
  const axis = fork.axis;
  const isLower = 2 * place[axis] < fork.lowerEdge + fork.upperEdge;
  searchSide<K>(fork, isLower, start, end, gap2);

  const gap = f64(place[axis] - (isLower ? fork.upperEdge : fork.lowerEdge));
  const kept = gaps[axis];
  const across2 = gap2 - kept + gap * gap;
  if (across2 < distances2[last]) {
    gaps[axis] = gap * gap;
    searchSide<K>(fork, !isLower, start, end, across2);
    gaps[axis] = kept;
  }
  return changetype<usize>(fork);
}

/** For each of `count` points, the `wanted` nearest members and their squared distances. The tree must have so many. */
export function findNearest(points: Items<i32>, count: i32, wanted: i32, into: Items<i32>, distancesInto: Items<f64>): void {
  last = wanted - 1;
  for (let i = 0; i < count; i++) {
    found = into.from(i * wanted);
    distances2 = distancesInto.from(i * wanted);
    for (let rank = 0; rank < wanted; rank++) distances2[rank] = Infinity;
    v128.store(place.address(0), voxelOf(points[i]));
    root = isNarrow ? search<i16>(root, 0, memberCount, 0) : search<i32>(root, 0, memberCount, 0);
  }
}
