// AssemblyScript. Nothing here allocates or checks an index: the callers own the memory and keep within it.
export { convertToRgb } from '../../assembly/rgb';
export { makeNominal } from './atlas';
export { blendTile } from './blend';
export { listHoles, noteCount, setCanvas, softenOutlines } from './canvas';
export { interleave, sheetTriples, withOpacity } from './colours';
export { setLayers } from './layers';
export { setTiles, warpSheet } from './mesh';
export { compositeTile } from './mpi';
export { markPatch, readPatch } from './patches';
export { placeRow } from './points';
export { setRaster } from './raster';
export { upscale } from './upscale';

/** Where the memory starts that is the caller's. */
export function heapBase(): usize {
  return __heap_base;
}

/** JavaScript fills shared memory one element at a time. */
export function clear(address: usize, byteLength: usize): void {
  memory.fill(address, 0, byteLength);
}
