import { Items } from './items';
import { Plane } from './plane';
import { kinds, maskBit, positions, samples } from './points';

/** As vpcc/plain-points.ts writes it. */
@unmanaged
class PlainPatch {
  occupied: Items<i32>;
  stride: i32;
  near: Plane;
  far: Plane;
  hasFar: i32;
  isDifference: i32;
  keepsDuplicates: i32;
  axisU: i32;
  axisV: i32;
  axisD: i32;
  direction: i32;
  offsetD: i32;
  lodX: i32;
  lodY: i32;
  /** A step along u, and one along v, in the atlas. */
  ux: i32;
  uy: i32;
  vx: i32;
  vy: i32;
}

/**
 * 23090-5, H.11.2.1 and H.11.2.2 for one block of one or two maps. Its first sample is (x, y) in the atlas and (u, v)
 * in space. Adds points from `count` on, and gives their new number.
 */
export function addPlainBlock(patch: PlainPatch, count: i32, x: i32, y: i32, u: i32, v: i32, width: i32, height: i32): i32 {
  const alongU = positions.from(patch.axisU);
  const alongV = positions.from(patch.axisV);
  const alongD = positions.from(patch.axisD);
  for (let j = 0; j < height; j++, x += patch.vx, y += patch.vy, v += patch.lodY) {
    for (let i = 0, sx = x, sy = y, su = u; i < width; i++, sx += patch.ux, sy += patch.uy, su += patch.lodX) {
      if (!maskBit(patch.occupied, patch.stride, sx, sy)) continue;
      const index = sy * patch.near.width + sx;
      const near = max(0, patch.offsetD + patch.direction * patch.near.nominal(index));
      alongU[3 * count] = f32(su);
      alongV[3 * count] = f32(v);
      alongD[3 * count] = f32(near);
      samples[count] = sx | (sy << 16);
      kinds[count++] = 0;
      if (!patch.hasFar) continue;
      const step = patch.direction * patch.far.nominal(index);
      const far = patch.isDifference ? near + step : max(0, patch.offsetD + step);
      alongU[3 * count] = f32(su);
      alongV[3 * count] = f32(v);
      alongD[3 * count] = f32(far);
      samples[count] = sx | (sy << 16);
      kinds[count] = 1;
      // A duplicate is written and then not counted, since a branch here is often mispredicted.
      count += i32(far !== near) | patch.keepsDuplicates;
    }
  }
  return count;
}
