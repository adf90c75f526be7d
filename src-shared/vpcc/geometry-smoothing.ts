// 23090-5, H.12.2, with TMC2's grid, precision and test.
import { CellGroup } from './cell-group';
import { CellIndex, NONE } from './cell-index';
import { MOVED, type Points } from './points';
import type { SampleMask } from './sample-mask';
import { scratch } from '../scratch';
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

/** A cell's centroid, its point count, and whether it mixes patches. */
const CELL_LENGTH = 5;
const [COUNT, IS_MIXED] = [3, 4];
const UNKNOWN = -1;

/** The grid has just enough cells to reach the largest coordinate, which may thus lie on its end. */
function gridEndOf(index: CellIndex, positions: Float32Array): number {
  const { cells, cellCount, cellSize } = index;
  let top = 0;
  for (let i = 0; i < 3 * cellCount; i++) top = Math.max(top, cells[i]!);
  let largest = 0;
  for (let i = 0; i < 3 * cellCount; i++) {
    if (cells[i] !== top) continue;
    index.forEachSpan(Math.floor(i / 3), (start, end) => {
      for (let at = 3 * start; at < 3 * end; at++) largest = Math.max(largest, positions[at]!);
    });
  }
  return Math.ceil(largest / cellSize) * cellSize;
}

/** H.12.4.1. Points near the grid's faces do not count. */
function measureCell(
  index: CellIndex,
  group: CellGroup,
  positions: Float32Array,
  cell: number,
  into: Float32Array,
): void {
  const { spans } = index;
  let [sumX, sumY, sumZ, count, label, isMixed] = [0, 0, 0, 0, 0, 0];
  for (let span = index.lastSpan[cell]!; span !== NONE; span = spans[span + 3]!) {
    for (let at = 3 * spans[span]!, end = 3 * spans[span + 1]!; at < end; at += 3) {
      const x = positions[at]! | 0;
      const y = positions[at + 1]! | 0;
      const z = positions[at + 2]! | 0;
      if (!group.isClearOfFaces(x, y, z)) continue;
      if (count++ > 0 && spans[span + 2] !== label) isMixed = 1;
      label = spans[span + 2]!;
      sumX += x;
      sumY += y;
      sumZ += z;
    }
  }
  const at = CELL_LENGTH * cell;
  into[at] = sumX / count;
  into[at + 1] = sumY / count;
  into[at + 2] = sumZ / count;
  into[at + COUNT] = count;
  into[at + IS_MIXED] = isMixed;
}

/** All points by cell, with room for as many again. TMC2 tells patches apart by their index within the tile only. */
export function indexPoints({ runs, positions, count }: Points, cellSize: number): CellIndex {
  const index = new CellIndex(cellSize, 2 * count);
  for (const { start, end, label } of runs) index.add(positions, start, end, label);
  return index;
}

/** Marks the points that move as `MOVED`, but leaves them in place: attribute transfer needs both positions. */
export function findMoves(
  points: Points,
  index: CellIndex,
  interior: SampleMask,
  { threshold }: GeometryFilter,
  listen?: SmoothingListener,
): Moves {
  const { positions, kinds } = points;
  const group = new CellGroup(index, gridEndOf(index, positions));
  const { cells, weights, total } = group;
  const length = CELL_LENGTH * index.cellCount;
  const measures = scratch('cell centroids', Float32Array, length).fill(UNKNOWN, 0, length);
  const moves: Moves = { points: [], positions: [] };
  group.forEachSeamPoint(points, interior, (point) => {
    const x = positions[3 * point]!;
    const y = positions[3 * point + 1]!;
    const z = positions[3 * point + 2]!;
    let sumX = 0;
    let sumY = 0;
    let sumZ = 0;
    let sumCount = 0;
    let mixed = 0;
    for (let i = 0; i < 8; i++) {
      const at = CELL_LENGTH * cells[i]!;
      const weight = weights[i]!;
      if (at >= 0 && measures[at + COUNT] === UNKNOWN) measureCell(index, group, positions, cells[i]!, measures);
      if (at < 0 || measures[at + COUNT] === 0) {
        sumX += weight * x;
        sumY += weight * y;
        sumZ += weight * z;
        continue;
      }
      sumX += weight * measures[at]!;
      sumY += weight * measures[at + 1]!;
      sumZ += weight * measures[at + 2]!;
      sumCount += weight * measures[at + COUNT]!;
      mixed += measures[at + IS_MIXED]!;
    }
    const count = Math.floor(sumCount / total);
    if (mixed === 0 || count === 0) return;
    sumX = (sumX / total) * count;
    sumY = (sumY / total) * count;
    sumZ = (sumZ / total) * count;
    const dx = x * count - sumX;
    const dy = y * count - sumY;
    const dz = z * count - sumZ;
    const distance = (dx * dx + dy * dy + dz * dz) / count + 0.5;
    const limit = 2 * Math.max(threshold, count);
    listen?.(point, { centroid: [sumX / count, sumY / count, sumZ / count], count, distance, limit });
    if (distance < limit) return;
    kinds[point]! |= MOVED;
    moves.points.push(point);
    moves.positions.push((sumX / count + 0.5) | 0, (sumY / count + 0.5) | 0, (sumZ / count + 0.5) | 0);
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
