// Slice data of H.265, from its bits to filtered samples. The headers are read outside. Clauses are those of H.265.
export * from './parameters';
export { bitPosition } from './cabac';
export { finishPicture, narrowRow } from './finish';
export { ctbTable, layOut, startPicture } from './picture';
export { codingRecords, gatherField, predictionRecords, recordCount, transformRecords } from './records';
export { currentCtb, decodeRun, endBitCount, runEnd } from './slice-data';

export function heapBase(): usize {
  return __heap_base;
}
