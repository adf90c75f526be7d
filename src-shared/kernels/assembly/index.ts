// AssemblyScript. Nothing here allocates or checks an index: the callers own the memory and keep within it.
export { readAttribute } from './attribute';
export { nextSeamPoint, useGroups } from './cell-group';
export { addToCells, cellCount, clearCells, largestCoordinate, spanCount, useCells } from './cells';
export { addPlainBlock } from './plain-points';
export { usePoints } from './points';
export { testSmoothing, useCentroids } from './smoothing';
export { findNearest, useSearch } from './voxel-search';

/** Where the memory starts that is the caller's. */
export function heapBase(): usize {
  return __heap_base;
}
