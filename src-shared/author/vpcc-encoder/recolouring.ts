import { gatherCells, lowestBit, type Cells } from './cells';
import { NearestVoxels } from './nearest';

/** Calls `visit` with each voxel of `from`, and the first `count` of `found`, which are its nearest in `to`. */
function forEachNearest(
  from: Cells,
  to: Cells,
  visit: (voxel: number, found: Int32Array, count: number) => void,
): void {
  const search = new NearestVoxels(to);
  for (let cell = 0, voxel = 0; cell < from.cellCount; cell++) {
    search.moveTo(from, cell);
    for (let half = 0; half < 2; half++)
      for (let word = from.masks[2 * cell + half]!; word !== 0; word &= word - 1)
        visit(voxel++, search.found, search.find(32 * half + lowestBit(word)));
  }
}

/** For point i, `sums` has red, green, blue and their weight from `4 * voxelOf[i]` on. The weight may be 0. */
export interface PointColours {
  voxelOf: Int32Array;
  sums: Float32Array;
}

/**
 * Colours for points as they decode, which is not quite where the source has them. Each takes the mean of its nearest
 * source voxels and, with `isMutual`, of those to which it is the nearest: errors are measured in both directions.
 */
export function recolour(source: Cells, colours: Uint8Array, positions: Uint16Array, isMutual: boolean): PointColours {
  const { cells, voxelOf } = gatherCells(positions);
  const sums = new Float32Array(4 * cells.voxelCount);
  function add(voxel: number, from: number, weight: number): void {
    sums[4 * voxel]! += weight * colours[3 * from]!;
    sums[4 * voxel + 1]! += weight * colours[3 * from + 1]!;
    sums[4 * voxel + 2]! += weight * colours[3 * from + 2]!;
    sums[4 * voxel + 3]! += weight;
  }
  forEachNearest(cells, source, (voxel, found, count) => {
    for (let i = 0; i < count; i++) add(voxel, found[i]!, 1 / count);
  });
  if (isMutual) {
    forEachNearest(source, cells, (voxel, found, count) => {
      for (let i = 0; i < count; i++) add(found[i]!, voxel, 1 / count);
    });
  }
  return { voxelOf, sums };
}
