// 23090-5, H.12.2, on TMC2's grid.
import { kernelArray, kernels } from '../kernels';
import { BATCH, CellIndex, mayBeBoundary } from './cell-index';
import { MOVED, type Points } from './points';
import type { SampleMask } from './sample-mask';
import type { GeometryFilter } from './sei-parameters';

/** How a boundary point near a seam lies to the points round it. It moves if `distance` reaches `limit`. */
export interface SmoothingTest {
  centroid: number[];
  count: number;
  distance: number;
  limit: number;
}

/** The fields of a `Centroid` and of a `Test` in the kernels. */
const [CENTROID_LENGTH, TEST_LENGTH] = [5, 6];

/** TMC2 tells patches apart by their index within the tile only. */
export function indexPoints({ runs }: Points, cellSize: number): CellIndex {
  const index = new CellIndex(cellSize);
  for (const { start, end, label } of runs) index.add(start, end, label);
  return index;
}

/** It first finds the moves and then makes them, since attribute transfer needs both places of a point. */
export class GeometrySmoothing {
  readonly index: CellIndex;
  private readonly lastTest = kernelArray('smoothing test', Float64Array, TEST_LENGTH);

  constructor(
    private readonly points: Points,
    interior: SampleMask,
    { gridSize, threshold }: GeometryFilter,
  ) {
    const { largestCoordinate, setCentroids } = kernels();
    this.index = indexPoints(points, gridSize);
    // The grid has just enough cells to reach the largest coordinate, which may thus lie on its end.
    this.index.startGroups(interior, Math.ceil(largestCoordinate() / gridSize) * gridSize);
    const centroids = kernelArray('centroids', Int32Array, CENTROID_LENGTH * this.index.cellCount);
    setCentroids(centroids.byteOffset, threshold, this.lastTest.byteOffset);
  }

  /** What `findMoves` will find for a point that may be a boundary point. */
  test(point: number): SmoothingTest | undefined {
    const { nextSeamPoint, testSmoothing } = kernels();
    if (nextSeamPoint(point, point + 1) !== point || !testSmoothing(point)) return undefined;
    const [x, y, z, count, distance, limit] = this.lastTest;
    return { centroid: [x!, y!, z!], count: count!, distance: distance!, limit: limit! };
  }

  /** Gives the points that move, in a kernel array. Their new places are put behind all points. */
  findMoves(): Int32Array {
    const { points } = this;
    let moved = kernelArray('moved', Int32Array, 0);
    let count = 0;
    for (const { start, end } of points.runs.filter(mayBeBoundary)) {
      for (let first = start; first < end; first += BATCH) {
        points.reserve(count + BATCH, count);
        moved = kernelArray('moved', Int32Array, count + BATCH, count);
        count += kernels().findMoves(
          first,
          Math.min(end, first + BATCH),
          moved.byteOffset + 4 * count,
          points.count + count,
        );
      }
    }
    return moved.subarray(0, count);
  }

  /** Gives how far each moved. */
  applyMoves(moved: Int32Array): Float32Array {
    const { positions, kinds, count } = this.points;
    const distances = new Float32Array(moved.length);
    for (let i = 0; i < moved.length; i++) {
      let distance2 = 0;
      for (let axis = 0, to = 3 * moved[i]!, from = 3 * (count + i); axis < 3; axis++) {
        distance2 += (positions[from + axis]! - positions[to + axis]!) ** 2;
        positions[to + axis] = positions[from + axis]!;
      }
      distances[i] = Math.sqrt(distance2);
      kinds[moved[i]!]! |= MOVED;
    }
    return distances;
  }
}
