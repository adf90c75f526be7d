import { Items } from './items';
import { distances2, found, shares } from './voxel-search';

/** An attribute of all points, as vpcc/attribute-transfer-quick.ts writes it. */
@unmanaged
export class Attribute {
  values: Items<u16>;
  dimension: i32;
  isYCbCr: i32;
  /** A material ID, which has no mean. */
  isLabel: i32;

  @inline
  of(point: i32): Items<u16> {
    return this.values.from(point * this.dimension);
  }
}

/** The lower median of a channel among the first `count` points found. */
function median(attribute: Attribute, c: i32, count: i32): u16 {
  let least = u16.MAX_VALUE;
  for (let i = 0; i < count; i++) {
    const value = attribute.of(found[i])[c];
    let notAbove = 0;
    for (let j = 0; j < count; j++) notAbove += i32(attribute.of(found[j])[c] <= value);
    if (2 * notAbove >= count) least = min(least, value);
  }
  return least;
}

/**
 * The mean of the `count` points of the last search, with weights 1/(d² + 4). Points
 * at the very place count alone. Of labels, the median of the nearest is taken, as in 23090-5, H.11.1.
 */
export function blend(attribute: Attribute, count: i32, mean: Items<f64>): void {
  const dimension = attribute.dimension;
  let nearest = 1;
  while (nearest < count && distances2[nearest] === distances2[0]) nearest++;
  if (attribute.isLabel) {
    for (let c = 0; c < dimension; c++) mean[c] = f64(median(attribute, c, nearest));
    return;
  }
  const isThere = distances2[0] === 0;
  let total: f64 = 0;
  for (let c = 0; c < dimension; c++) mean[c] = 0;
  for (let i = 0, end = isThere ? nearest : count; i < end; i++) {
    const distance2 = f64(distances2[i]);
    const weight = isThere ? 1 : shares[i] / (distance2 + 4);
    const values = attribute.of(found[i]);
    for (let c = 0; c < dimension; c++) mean[c] += weight * f64(values[c]);
    total += weight;
  }
  for (let c = 0; c < dimension; c++) mean[c] /= total;
}
