import { Items, itemsAt } from './items';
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

/** The vector with `value` along one axis. */
function along(axis: i32, value: i32): v128 {
  return v128.and(i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(axis)), i32x4.splat(value));
}

/** Its fourth lane spills into the next point, which is written later. */
// @ts-ignore: decorator
@inline
function place(point: i32, inPlane: v128, depthAxis: v128, coordinate: i32): void {
  v128.store(positions.address(3 * point), f32x4.convert_i32x4_s(v128.or(inPlane, v128.and(depthAxis, i32x4.splat(coordinate)))));
}

/** The depths of both maps in 16×16 samples of the atlas. */
const depths = itemsAt<u16>(memory.data(2 * 256 * 2, 16));

/**
 * 23090-5, H.11.2.1 and H.11.2.2 for a part of a block, of one or two maps and at most 16×16 samples. Its first sample
 * is (x, y) in the atlas and (u, v) in space. Adds points from `count` on, and gives their new number.
 */
export function addPlainBlock(patch: PlainPatch, count: i32, x: i32, y: i32, u: i32, v: i32, width: i32, height: i32): i32 {
  const left = min(x, x + (width - 1) * patch.ux + (height - 1) * patch.vx);
  const lastY = y + (width - 1) * patch.uy + (height - 1) * patch.vy;
  const top = min(y, lastY);
  patch.near.read(left, top, abs(lastY - y) + 1, depths);
  if (patch.hasFar) patch.far.read(left, top, abs(lastY - y) + 1, depths.from(256));

  const stepU = along(patch.axisU, patch.lodX);
  const depthAxis = along(patch.axisD, -1);
  const sampleStep = patch.ux + (patch.uy << 16);
  const depthStep = patch.ux + 16 * patch.uy;
  for (let j = 0; j < height; j++, x += patch.vx, y += patch.vy, v += patch.lodY) {
    let inPlane = v128.or(along(patch.axisU, u), along(patch.axisV, v));
    let sample = x | (y << 16);
    let at = x - left + 16 * (y - top);
    for (let i = width; i > 0; i--, sample += sampleStep, at += depthStep, inPlane = i32x4.add(inPlane, stepU)) {
      if (!maskBit(patch.occupied, patch.stride, sample & 0xffff, sample >> 16)) continue;
      const near = max(0, patch.offsetD + patch.direction * i32(depths[at]));
      place(count, inPlane, depthAxis, near);
      samples[count] = sample;
      kinds[count++] = 0;
      if (!patch.hasFar) continue;
      const step = patch.direction * i32(depths[256 + at]);
      const far = patch.isDifference ? near + step : max(0, patch.offsetD + step);
      place(count, inPlane, depthAxis, far);
      samples[count] = sample;
      kinds[count] = 1;
      // A duplicate is written and then not counted, since a branch here is often mispredicted.
      count += i32(far !== near) | patch.keepsDuplicates;
    }
  }
  return count;
}
