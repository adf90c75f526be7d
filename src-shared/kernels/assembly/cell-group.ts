// 23090-5, H.12.6 and H.12.7: the 2×2×2 cells round a point, x first, and their trilinear weights.
import { cellAt, cellSize, findCell, MIXED } from './cells';
import { Items, itemsAt, NONE } from './items';
import { anyAxis, maskBit, samples, voxelOf } from './points';

export let groupCells = itemsAt<i32>(0);
export let groupWeights = itemsAt<i32>(0);

let interior = itemsAt<i32>(0);
let interiorStride = 0;
let interiorHeight = 0;
/** The least and the greatest coordinates that are far enough from the grid's faces. */
let least = i32x4.splat(0);
let greatest = i32x4.splat(0);
/** The centre of the group's lowest cell. */
let origin = i32x4.splat(0);
let isMixed = false;

export function setGroups(words: Items<i32>, stride: i32, height: i32, gridEnd: i32, cells: Items<i32>, weights: Items<i32>): void {
  const margin = max(1, cellSize >> 1);
  interior = words;
  interiorStride = stride;
  interiorHeight = height;
  least = i32x4.splat(margin);
  greatest = i32x4.splat(gridEnd - margin - 1);
  origin = i32x4.splat(-cellSize);
  groupCells = cells;
  groupWeights = weights;
}

export function isNearFace(voxel: v128): bool {
  return anyAxis(v128.or(i32x4.lt_s(voxel, least), i32x4.gt_s(voxel, greatest)));
}

function findGroup(voxel: v128): void {
  const half = cellSize >> 1;
  const x = (i32x4.extract_lane(voxel, 0) - half) / cellSize;
  const y = (i32x4.extract_lane(voxel, 1) - half) / cellSize;
  const z = (i32x4.extract_lane(voxel, 2) - half) / cellSize;
  origin = i32x4(x * cellSize + half, y * cellSize + half, z * cellSize + half, 0);
  isMixed = false;
  for (let i = 0; i < 8; i++) {
    const cell = findCell(x + (i & 1), y + ((i >> 1) & 1), z + (i >> 2));
    groupCells[i] = cell;
    if (cell !== NONE && cellAt(cell).label === MIXED) isMixed = true;
  }
}

function weigh(within: v128): void {
  const high = i32x4.add(i32x4.shl(within, 1), i32x4.splat(1));
  const low = i32x4.sub(i32x4.splat(2 * cellSize), high);
  const layer = i32x4.mul(i32x4.shuffle(low, high, 0, 4, 0, 4), i32x4.shuffle(low, high, 1, 1, 5, 5));
  v128.store(groupWeights.address(0), i32x4.mul(layer, i32x4.shuffle(low, low, 2, 2, 2, 2)));
  v128.store(groupWeights.address(4), i32x4.mul(layer, i32x4.shuffle(high, high, 2, 2, 2, 2)));
}

/** The first boundary point from `start` on in whose group patches meet, with the group set for it; or `end`. */
export function nextSeamPoint(start: i32, end: i32): i32 {
  for (let point = start; point < end; point++) {
    const x = samples[point] & 0xffff;
    const y = samples[point] >>> 16;
    if (y < interiorHeight && x >> 5 < interiorStride && maskBit(interior, interiorStride, x, y)) continue;
    const voxel = voxelOf(point);
    if (isNearFace(voxel)) continue;
    if (anyAxis(i32x4.ge_u(i32x4.sub(voxel, origin), i32x4.splat(cellSize)))) findGroup(voxel);
    if (!isMixed) continue;
    weigh(i32x4.sub(voxel, origin));
    return point;
  }
  return end;
}
