// 23090-5, H.12.8.4: the nearest points, by looking at voxels in order of distance. The 8×8×8 voxels of a cell, a
// brick, are filled in when a search first comes by.
//
// Equally distant points are common, and TMC2 picks among them by the layout of its k-d tree. Here they share the
// places that are left, which gives the mean of what any order could give.
import { cellAt, cellCount, findCell, spanAt } from './cells';
import { Items, itemsAt, NONE } from './items';
import { anyAxis, voxelOf } from './points';

/** A search goes no further than two cells. */
const RADIUS = 16;
const SHELLS = RADIUS * RADIUS + 1;
export const MOST_FOUND = 256;
const MOST_BRICKS = 384;
const UNKNOWN = -2;

/** The steps to all voxels within the radius, by squared distance. Each has x, y and z plus the radius, a byte each. */
const steps = itemsAt<i32>(memory.data(18000 * 4, 16));
const shellEnds = itemsAt<i32>(memory.data((SHELLS + 1) * 4, 16));

/** For each voxel of each brick, a point in it; `next` leads to the others. */
const voxels = itemsAt<i32>(memory.data(MOST_BRICKS * 512 * 4, 64));
const cellOfBrick = itemsAt<i32>(memory.data(MOST_BRICKS * 4, 16));
let brickCount = 0;

/** The bricks of the 5×5×5 cells round that of the last search. */
const nearby = itemsAt<i32>(memory.data(128 * 4, 16));
let centre = i32x4.splat(0);

export let roles = itemsAt<u8>(0);
let next = itemsAt<i32>(0);
let brickOfCell = itemsAt<i32>(0);

/** The results of the last search, nearest first. A share is 1, or less for the farthest if they outnumber the places. */
export const found = itemsAt<i32>(memory.data(4 * MOST_FOUND, 16));
export const distances2 = itemsAt<i32>(memory.data(4 * MOST_FOUND, 16));
export const shares = itemsAt<f64>(memory.data(8 * MOST_FOUND, 16));

/** A counting sort: the first round counts, and the second moves each shell's start on to its end. */
function sortSteps(): void {
  for (let round = 0; round < 2; round++) {
    for (let z = -RADIUS; z <= RADIUS; z++) {
      for (let y = -RADIUS; y <= RADIUS; y++) {
        for (let x = -RADIUS; x <= RADIUS; x++) {
          const shell = x * x + y * y + z * z;
          if (shell >= SHELLS) continue;
          if (round === 0) shellEnds[shell + 1] += 1;
          else {
            steps[shellEnds[shell]] = (x + RADIUS) | ((y + RADIUS) << 8) | ((z + RADIUS) << 16);
            shellEnds[shell] += 1;
          }
        }
      }
    }
    if (round === 0) for (let shell = 1; shell < SHELLS; shell++) shellEnds[shell] += shellEnds[shell - 1];
  }
}

/** `newRoles` and `newNext` need room for each point, and `newBricks` for each cell. */
export function setSearch(newRoles: Items<u8>, newNext: Items<i32>, newBricks: Items<i32>): void {
  roles = newRoles;
  next = newNext;
  brickOfCell = newBricks;
  if (shellEnds[0] === 0) sortSteps();
  memory.fill(brickOfCell.address(0), 0xff, 4 * cellCount());
  brickCount = 0;
  centre = i32x4.splat(i32.MAX_VALUE);
}

function fill(items: Items<i32>, length: i32, value: i32): void {
  for (let i = 0; i < length; i += 8) {
    v128.store(items.address(i), i32x4.splat(value));
    v128.store(items.address(i), i32x4.splat(value), 16);
  }
}

function enter(cell: v128): void {
  if (!anyAxis(i32x4.ne(cell, centre))) return;
  centre = cell;
  fill(nearby, 128, UNKNOWN);
  if (brickCount + 125 <= MOST_BRICKS) return;
  while (brickCount > 0) brickOfCell[cellOfBrick[--brickCount]] = NONE;
}

/** A voxel's place in its brick, a byte for each axis. */
function withinBrick(voxel: v128): i32 {
  return i32x4.extract_lane(i8x16.shuffle(voxel, voxel, 0, 4, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0) & 0x070707;
}

function voxelIndex(packed: i32): i32 {
  return (packed & 7) | ((packed >> 5) & 0x38) | ((packed >> 10) & 0x1c0);
}

/** Where the voxels start of one of the nearby cells. */
function brickAt(i: i32, j: i32, k: i32): i32 {
  const cell = findCell(i32x4.extract_lane(centre, 0) + i - 2, i32x4.extract_lane(centre, 1) + j - 2, i32x4.extract_lane(centre, 2) + k - 2);
  if (cell === NONE) return NONE;
  if (brickOfCell[cell] !== NONE) return brickOfCell[cell];
  const brick = 512 * brickCount;
  brickOfCell[cell] = brick;
  cellOfBrick[brickCount++] = cell;
  fill(voxels.from(brick), 512, NONE);
  for (let s = cellAt(cell).lastSpan; s !== NONE; s = spanAt(s).previous) {
    for (let point = spanAt(s).start, end = spanAt(s).end; point < end; point++) {
      const at = brick + voxelIndex(withinBrick(voxelOf(point)));
      next[point] = voxels[at];
      voxels[at] = point;
    }
  }
  return brick;
}

/** Finds the `wanted` points of a role that are nearest to a point, with all that tie, and gives their number. */
export function findNearest(point: i32, wanted: i32, role: i32): i32 {
  const voxel = voxelOf(point);
  const own = withinBrick(voxel);
  enter(i32x4.shr_s(voxel, 3));
  let count = 0;
  let nearer = 0;
  for (let shell = 0, step = 0; shell < SHELLS && count < wanted; shell++) {
    nearer = count;
    for (const end = shellEnds[shell]; step < end; step++) {
      const packed = own + steps[step];
      const i = (packed >> 3) & 7;
      const j = (packed >> 11) & 7;
      const k = packed >> 19;
      const place = i + 5 * j + 25 * k;
      if (nearby[place] === UNKNOWN) nearby[place] = brickAt(i, j, k);
      if (nearby[place] === NONE) continue;
      for (let other = voxels[nearby[place] + voxelIndex(packed)]; other !== NONE && count < MOST_FOUND; other = next[other]) {
        if (!(roles[other] & role)) continue;
        found[count] = other;
        distances2[count++] = shell;
      }
    }
  }
  const share = count > wanted ? f64(wanted - nearer) / f64(count - nearer) : 1;
  for (let i = 0; i < count; i++) shares[i] = i < nearer ? 1 : share;
  return count;
}
