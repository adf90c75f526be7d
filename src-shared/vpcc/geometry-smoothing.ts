// 23090-5, H.12.2, on TMC2's grid.
import { kernelArray, kernels } from '../kernels';
import { CellIndex } from './cell-index';
import { MOVED, type Points } from './points';
import type { SampleMask } from './sample-mask';
import type { GeometryFilter } from './sei-parameters';

/** The points that smoothing moves. */
export interface Moves {
  points: number[];
  /** Their new x, y and z. */
  positions: number[];
}

/** Told of each boundary point near a seam: it moves if `distance` reaches `limit`. */
export type SmoothingListener = (
  point: number,
  test: { centroid: number[]; count: number; distance: number; limit: number },
) => void;

/** The fields of a `Centroid` and of a `Test` in the kernels. */
const CENTROID_LENGTH = 5;
const [COUNT, DISTANCE, LIMIT] = [3, 4, 5];

/** TMC2 tells patches apart by their index within the tile only. */
export function indexPoints({ runs }: Points, cellSize: number): CellIndex {
  const index = new CellIndex(cellSize);
  for (const { start, end, label } of runs) index.add(start, end, label);
  return index;
}

/** Marks the points that move as `MOVED`, but leaves them in place: attribute transfer needs both positions. */
export function findMoves(
  { runs, kinds }: Points,
  index: CellIndex,
  interior: SampleMask,
  { threshold }: GeometryFilter,
  listen?: SmoothingListener,
): Moves {
  const { largestCoordinate, useCentroids, testSmoothing } = kernels();
  const test = kernelArray('smoothing test', Float64Array, LIMIT + 1);
  useCentroids(
    kernelArray('centroids', Int32Array, CENTROID_LENGTH * index.cellCount).byteOffset,
    threshold,
    test.byteOffset,
  );
  // The grid has just enough cells to reach the largest coordinate, which may thus lie on its end.
  const gridEnd = Math.ceil(largestCoordinate() / index.cellSize) * index.cellSize;
  const moves: Moves = { points: [], positions: [] };
  index.forEachSeamPoint(runs, interior, gridEnd, (point) => {
    if (!testSmoothing(point)) return;
    listen?.(point, {
      centroid: [test[0]!, test[1]!, test[2]!],
      count: test[COUNT]!,
      distance: test[DISTANCE]!,
      limit: test[LIMIT]!,
    });
    if (test[DISTANCE]! < test[LIMIT]!) return;
    kinds[point]! |= MOVED;
    moves.points.push(point);
    moves.positions.push((test[0]! + 0.5) | 0, (test[1]! + 0.5) | 0, (test[2]! + 0.5) | 0);
  });
  return moves;
}

/** Gives how far each moved. */
export function applyMoves({ positions }: Points, moves: Moves): number[] {
  return moves.points.map((point, i) => {
    let distance2 = 0;
    for (let axis = 0; axis < 3; axis++) {
      distance2 += (moves.positions[3 * i + axis]! - positions[3 * point + axis]!) ** 2;
      positions[3 * point + axis] = moves.positions[3 * i + axis]!;
    }
    return Math.sqrt(distance2);
  });
}
