// The points in the tree of nearest.ts: a column for each axis, and one of their indices. A key is of type `K`, which
// is i16 where the coordinates allow, so that a vector holds twice as many.
import { Items, itemsAt } from './items';
import { anyAxis, voxelOf } from './points';

export let members = itemsAt<i32>(0);
let columns: usize = 0;
let columnBytes: usize = 0;

// @ts-ignore: decorator
@inline
export function column<K>(axis: i32): Items<K> {
  return itemsAt<K>(columns + usize(axis) * columnBytes);
}

// @ts-ignore: decorator
@inline
function lanes<K>(): i32 {
  return 16 >> alignof<K>();
}

/** Fills the columns, which need room for 12 bytes a point. False if a coordinate does not fit a key. */
export function fillColumns<K>(points: Items<i32>, count: i32, room: usize): bool {
  members = points;
  columns = room;
  columnBytes = usize(count) << alignof<K>();
  const x = column<K>(0);
  const y = column<K>(1);
  const z = column<K>(2);
  let largest = i32x4.splat(0);
  for (let i = 0; i < count; i++) {
    const voxel = voxelOf(points[i]);
    largest = i32x4.max_s(largest, i32x4.abs(voxel));
    x[i] = <K>i32x4.extract_lane(voxel, 0);
    y[i] = <K>i32x4.extract_lane(voxel, 1);
    z[i] = <K>i32x4.extract_lane(voxel, 2);
  }
  return sizeof<K>() === 4 || !anyAxis(i32x4.gt_s(largest, i32x4.splat(i16.MAX_VALUE - 1)));
}

/** The results of the last `measure`. */
export let least = 0;
export let greatest = 0;

export function measure<K>(keys: Items<K>, start: i32, end: i32): void {
  let low = i32(keys[start]);
  let high = low;
  if (end - start < 2 * lanes<K>()) {
    for (let i = start + 1; i < end; i++) {
      low = min(low, i32(keys[i]));
      high = max(high, i32(keys[i]));
    }
  } else {
    let lows = v128.load(keys.address(end - lanes<K>()));
    let highs = lows;
    for (let i = start; i < end - lanes<K>(); i += lanes<K>()) {
      const some = v128.load(keys.address(i));
      lows = v128.min<K>(lows, some);
      highs = v128.max<K>(highs, some);
    }
    const spill = itemsAt<K>(memory.data(32, 16));
    v128.store(spill.address(0), lows);
    v128.store(spill.address(0), highs, 16);
    for (let i = 0; i < lanes<K>(); i++) {
      low = min(low, i32(spill[i]));
      high = max(high, i32(spill[lanes<K>() + i]));
    }
  }
  least = low;
  greatest = high;
}

/** A bit for each key of the vector from `at` on that is below the limit. */
// @ts-ignore: decorator
@inline
function belowAt<K>(keys: Items<K>, at: i32, limit: v128): i32 {
  return v128.bitmask<K>(v128.lt<K>(v128.load(keys.address(at)), limit));
}

/** The bits of the first `count` lanes. */
// @ts-ignore: decorator
@inline
function firstLanes<K>(count: i32): i32 {
  return (1 << min(count, lanes<K>())) - 1;
}

// @ts-ignore: decorator
@inline
function swapOne<T>(items: Items<T>, a: i32, b: i32): void {
  const kept = items[a];
  items[a] = items[b];
  items[b] = kept;
}

// @ts-ignore: decorator
@inline
function reversed<T>(items: v128): v128 {
  if (sizeof<T>() === 2) return i16x8.shuffle(items, items, 7, 6, 5, 4, 3, 2, 1, 0);
  return i32x4.shuffle(items, items, 3, 2, 1, 0);
}

/** The vectors at `a` and `b` change places, each back to front. */
// @ts-ignore: decorator
@inline
function swapVector<T>(items: Items<T>, a: i32, b: i32): void {
  const kept = v128.load(items.address(a));
  v128.store(items.address(a), reversed<T>(v128.load(items.address(b))));
  v128.store(items.address(b), reversed<T>(kept));
}

/**
 * Brings the members whose key is below `bound` to the front of a range, and gives where they end. The first member
 * that is on the wrong side changes places with the last, the second with the last but one, and so on. No other moves.
 */
export function gatherBelow<K>(keys: Items<K>, start: i32, end: i32, bound: i32): i32 {
  const limit = v128.splat<K>(<K>bound);
  const all = firstLanes<K>(lanes<K>());
  let border = start;
  let at = start;
  for (; at + lanes<K>() < end; at += lanes<K>()) border += popcnt(belowAt<K>(keys, at, limit));
  if (at < end) border += popcnt(belowAt<K>(keys, at, limit) & firstLanes<K>(end - at));

  const ids = members;
  const x = column<K>(0);
  const y = column<K>(1);
  const z = column<K>(2);
  let back = end - lanes<K>();
  for (let front = start; front < border; ) {
    let strays = ~belowAt<K>(keys, front, limit) & firstLanes<K>(border - front);
    if (strays === 0) {
      front += lanes<K>();
      continue;
    }
    // As many stray behind the border as before it, so the lanes that reach across it are never taken.
    let partners = belowAt<K>(keys, back, limit);
    for (; partners === 0; partners = belowAt<K>(keys, back, limit)) back -= lanes<K>();
    if ((strays & partners) === all) {
      swapVector<K>(x, front, back);
      swapVector<K>(y, front, back);
      swapVector<K>(z, front, back);
      for (let i = 0; i < lanes<K>(); i += 4) swapVector<i32>(ids, front + i, back + lanes<K>() - 4 - i);
      front += lanes<K>();
      back -= lanes<K>();
      continue;
    }
    let a = 0;
    let b = 0;
    do {
      const lane = 31 - clz(partners);
      a = front + ctz(strays);
      b = back + lane;
      swapOne<K>(x, a, b);
      swapOne<K>(y, a, b);
      swapOne<K>(z, a, b);
      swapOne<i32>(ids, a, b);
      strays &= strays - 1;
      partners ^= 1 << lane;
    } while (strays !== 0 && partners !== 0);
    front = a + 1;
    back = b - lanes<K>();
  }
  return border;
}
