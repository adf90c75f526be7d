// 23090-5, H.12.2, with TMC2's precision and test.
import { groupCells, groupWeights, isNearFace, nextSeamPoint } from './cell-group';
import { cellAt, cellCount, cellSize, MIXED, spanAt } from './cells';
import { Items, NONE, recordAt } from './items';
import { positions, voxelOf } from './points';

@unmanaged
class Centroid {
  x: f32;
  y: f32;
  z: f32;
  /** `NONE` until the cell is measured. */
  count: i32;
  isMixed: i32;
}

/** The numbers behind the last verdict. */
@unmanaged
class Test {
  x: f64;
  y: f64;
  z: f64;
  count: f64;
  distance: f64;
  limit: f64;
}

let centroids: usize = 0;
let threshold = 0;
let test = changetype<Test>(0);

/** There must be room for a `Centroid` for each cell. */
export function setCentroids(newCentroids: usize, newThreshold: i32, newTest: Test): void {
  centroids = newCentroids;
  threshold = newThreshold;
  test = newTest;
  for (let i = 0; i < cellCount(); i++) recordAt<Centroid>(centroids, i).count = NONE;
}

/** H.12.4.1. Points near the grid's faces do not count. */
function measure(cell: i32, centroid: Centroid): void {
  let sum = i32x4.splat(0);
  let count = 0;
  let label = 0;
  for (let s = cellAt(cell).lastSpan; s !== NONE; s = spanAt(s).previous) {
    const span = spanAt(s);
    const before = count;
    for (let point = span.start; point < span.end; point++) {
      const voxel = voxelOf(point);
      if (isNearFace(voxel)) continue;
      sum = i32x4.add(sum, voxel);
      count++;
    }
    if (count > before) label = before === 0 || label === span.label ? span.label : MIXED;
  }
  centroid.x = f32(i32x4.extract_lane(sum, 0)) / f32(count);
  centroid.y = f32(i32x4.extract_lane(sum, 1)) / f32(count);
  centroid.z = f32(i32x4.extract_lane(sum, 2)) / f32(count);
  centroid.count = count;
  centroid.isMixed = i32(label === MIXED);
}

/** For the point that `nextSeamPoint` has given: fills in the test, or is false if there is nothing to test it against. */
export function testSmoothing(point: i32): bool {
  const own = changetype<Centroid>(positions.address(3 * point));
  let x: f64 = 0;
  let y: f64 = 0;
  let z: f64 = 0;
  let count: f64 = 0;
  let isMixed = 0;
  for (let i = 0; i < 8; i++) {
    const weight = f64(groupWeights[i]);
    // An empty cell has its centroid at the point itself.
    let centroid = own;
    if (groupCells[i] !== NONE) {
      const measured = recordAt<Centroid>(centroids, groupCells[i]);
      if (measured.count === NONE) measure(groupCells[i], measured);
      if (measured.count > 0) centroid = measured;
      count += weight * f64(measured.count);
      isMixed |= measured.isMixed;
    }
    x += weight * centroid.x;
    y += weight * centroid.y;
    z += weight * centroid.z;
  }
  const total = f64(8 * cellSize * cellSize * cellSize);
  count = floor(count / total);
  if (!isMixed || count === 0) return false;
  x = (x / total) * count;
  y = (y / total) * count;
  z = (z / total) * count;
  const dx = count * own.x - x;
  const dy = count * own.y - y;
  const dz = count * own.z - z;
  test.x = x / count;
  test.y = y / count;
  test.z = z / count;
  test.count = count;
  test.distance = (dx * dx + dy * dy + dz * dz) / count + 0.5;
  test.limit = 2 * max(f64(threshold), count);
  return true;
}

/** Lists the points from `start` up to `end` that move, puts their new places from `place` on, and gives their number. */
export function findMoves(start: i32, end: i32, moved: Items<i32>, place: i32): i32 {
  let count = 0;
  for (let point = nextSeamPoint(start, end); point < end; point = nextSeamPoint(point + 1, end)) {
    if (!testSmoothing(point) || test.distance < test.limit) continue;
    const position = positions.from(3 * (place + count));
    position[0] = f32(floor(test.x + 0.5));
    position[1] = f32(floor(test.y + 0.5));
    position[2] = f32(floor(test.z + 0.5));
    moved[count++] = point;
  }
  return count;
}
