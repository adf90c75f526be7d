import { kernelArray, kernels } from '../kernels';
import type { CellIndex } from './cell-index';

/** The cell size of the index that a search needs. */
export const BRICK_SIDE = 8;

/** Lets the kernels search among the points of an index. Gives the role of each point, by which a search chooses. */
export function startSearch(index: CellIndex, pointCount: number): Uint8Array {
  const roles = kernelArray('roles', Uint8Array, pointCount);
  const next = kernelArray('next in voxel', Int32Array, pointCount);
  kernels().setSearch(roles.byteOffset, next.byteOffset, kernelArray('bricks', Int32Array, index.cellCount).byteOffset);
  return roles;
}
