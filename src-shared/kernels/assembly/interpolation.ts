import { Attribute, blend } from './blend';
import { itemsAt } from './items';
import { findNearest, roles } from './voxel-search';

const NEIGHBOURS = 5;
const MOST_CHANNELS = 64;
const mean = itemsAt<f64>(memory.data(8 * MOST_CHANNELS, 16));

/** Gives the points without a role, from `start` up to `end`, the blend of the nearest points that have one. */
export function interpolateAttribute(attribute: Attribute, start: i32, end: i32): void {
  for (let point = start; point < end; point++) {
    const count = roles[point] ? 0 : findNearest(point, NEIGHBOURS, 0xff);
    if (count === 0) continue;
    blend(attribute, count, false, mean);
    // TMC2 truncates. The small addend keeps a mean of equal values whole.
    for (let c = 0; c < attribute.dimension; c++) attribute.of(point)[c] = u16(mean[c] + 1e-9);
  }
}
