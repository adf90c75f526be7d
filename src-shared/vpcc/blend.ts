import type { Attribute } from './attributes';
import type { VoxelSearch } from './voxel-search';

/**
 * Writes at `at` the weighted mean of the `count` points that a search has found. Points at the very place count alone.
 * Material IDs have no mean: the median of the nearest is taken, as in 23090-5, H.11.1.
 */
export function blend(
  { found, distances2, shares }: VoxelSearch,
  count: number,
  { values, dimension, type }: Attribute,
  weightOf: (distance2: number) => number,
  into: Float64Array,
  at: number,
): void {
  let nearest = 1;
  while (nearest < count && distances2[nearest] === distances2[0]) nearest++;
  if (type === 'material ID') {
    for (let c = 0; c < dimension; c++)
      into[at + c] = found
        .slice(0, nearest)
        .map((point) => values[point * dimension + c]!)
        .sort()[(nearest - 1) >> 1]!;
    return;
  }
  const isThere = distances2[0] === 0;
  let total = 0;
  for (let c = 0; c < dimension; c++) into[at + c] = 0;
  for (let i = 0, end = isThere ? nearest : count; i < end; i++) {
    const weight = isThere ? 1 : shares[i]! * weightOf(distances2[i]!);
    for (let c = 0, from = found[i]! * dimension; c < dimension; c++) into[at + c]! += weight * values[from + c]!;
    total += weight;
  }
  for (let c = 0; c < dimension; c++) into[at + c]! /= total;
}
