// AssemblyScript. Nothing here allocates or checks an index: the callers own the memory and keep within it.
export { readAttribute } from './attribute';
export { nextSeamPoint, setGroups } from './cell-group';
export { addToCells, cellCount, clearCells, largestCoordinate, spanCount, setCells } from './cells';
export { findNearest, plantTree } from './nearest';
export { addPlainBlock } from './plain-points';
export { startPlyRows } from './ply';
export { setPoints } from './points';
export { convertToRgb } from './rgb';
export { findMoves, setCentroids, testSmoothing } from './smoothing';
export { transferAttribute } from './transfer';
export { setSearch } from './voxel-search';

/** Where the memory starts that is the caller's. */
export function heapBase(): usize {
  return __heap_base;
}
