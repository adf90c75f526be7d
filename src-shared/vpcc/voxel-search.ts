import { kernelArray, kernels } from '../kernels';
import type { CellIndex } from './cell-index';

/** The cell size of the index that a search needs. */
export const BRICK_SIDE = 8;

/** A search gives no more points than this, however many tie. */
export const MOST_FOUND = 256;

/**
 * 23090-5, H.12.8.4: the nearest points within 16 voxels, among those of an index. Only the latest search is good.
 *
 * Equally distant points are common, and TMC2 picks among them by the layout of its k-d tree. Here they share the
 * places that are left, which gives the mean of what any order could give.
 */
export class VoxelSearch {
  /** Bits for each point, by which a search chooses. The caller sets them. */
  readonly roles: Uint8Array;
  readonly found = kernelArray('found', Int32Array, MOST_FOUND);
  readonly distances2 = kernelArray('distances', Int32Array, MOST_FOUND);
  /** 1, or less for the farthest if there are more of them than places. */
  readonly shares = kernelArray('shares', Float64Array, MOST_FOUND);
  /** Finds the `wanted` points of a role that are nearest to a point, and gives how many entries it has filled. */
  readonly find = kernels().findNearest;

  constructor(index: CellIndex, pointCount: number) {
    this.roles = kernelArray('roles', Uint8Array, pointCount);
    const next = kernelArray('next in voxel', Int32Array, pointCount);
    const bricks = kernelArray('bricks', Int32Array, index.cellCount);
    const { roles, found, distances2, shares } = this;
    kernels().useSearch(
      roles.byteOffset,
      next.byteOffset,
      bricks.byteOffset,
      found.byteOffset,
      distances2.byteOffset,
      shares.byteOffset,
    );
  }
}
