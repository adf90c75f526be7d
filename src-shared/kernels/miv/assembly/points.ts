import { Items } from '../../assembly/items';
import { chromas, disparities, lumas } from './raster';

/**
 * 23090-12, H.2.5 and H.2.6 for `count` samples from `row` of the raster on, whose rays are as in miv/rays.ts. `pose`
 * holds three columns of a matrix and a translation, each as x, y, z and 0. Writes the position, the texture and the
 * column of each occupied sample, and gives their number.
 */
export function placeRow(
  row: i32,
  count: i32,
  forward: Items<f64>,
  left: Items<f64>,
  level: f64,
  up: f64,
  isParallel: bool,
  pose: Items<v128>,
  positions: Items<f32>,
  triples: Items<u16>,
  columns: Items<u16>,
): i32 {
  const own = disparities.from(row);
  const luma = lumas.from(row);
  const chroma = chromas.from(row);
  let placed = 0;
  for (let i = 0; i < count; i++) {
    if (own[i] === 0) continue;
    const depth = 1 / f64(own[i]);
    const spread = isParallel ? 1 : depth;
    const x = f64x2.splat(depth * level * forward[i]);
    const y = f64x2.splat(spread * level * left[i]);
    const z = f64x2.splat(spread * up);
    const low = f64x2.add(f64x2.add(f64x2.mul(pose[0], x), f64x2.mul(pose[2], y)), f64x2.mul(pose[4], z));
    const high = f64x2.add(f64x2.add(f64x2.mul(pose[1], x), f64x2.mul(pose[3], y)), f64x2.mul(pose[5], z));
    v128.store64_lane(positions.address(3 * placed), f32x4.demote_f64x2_zero(f64x2.add(low, pose[6])), 0);
    v128.store32_lane(positions.address(3 * placed + 2), f32x4.demote_f64x2_zero(f64x2.add(high, pose[7])), 0);
    triples[3 * placed] = luma[i];
    store<i32>(triples.address(3 * placed + 1), chroma[i]);
    columns[placed++] = u16(i);
  }
  return placed;
}
