import { Items, itemsAt } from './items';
import { Plane } from './plane';
import { kinds, positions, samples } from './points';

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

/** For 16×16 samples of the atlas: the depths of both maps, their coordinates, and how many points each sample gives. */
const depths = itemsAt<u16>(memory.data(2 * 256 * 2, 16));
const coordinates = itemsAt<f32>(memory.data(2 * 256 * 4, 16));
const counts = itemsAt<i32>(memory.data(256 * 4, 16));

function findCoordinates(patch: PlainPatch, left: i32, top: i32, rows: i32): void {
  const zero = i32x4.splat(0);
  const offset = i32x4.splat(patch.offsetD);
  const isAway = i32x4.splat(patch.direction >> 1);
  const hasFar = i32x4.splat(-patch.hasFar);
  const keepsDuplicates = i32x4.splat(-patch.keepsDuplicates);
  const isDifference = patch.isDifference;
  for (let j = 0, at = 0; j < rows; j++) {
    let bits = load<i32>(patch.occupied.address((top + j) * patch.stride) + (left >> 3)) >> (left & 7);
    for (let i = 0; i < 4; i++, at += 4, bits >>= 4) {
      const first = i32x4.sub(v128.xor(v128.load16x4_u(depths.address(at)), isAway), isAway);
      const step = i32x4.sub(v128.xor(v128.load16x4_u(depths.address(at), 512), isAway), isAway);
      const near = i32x4.max_s(zero, i32x4.add(offset, first));
      const far = isDifference ? i32x4.add(near, step) : i32x4.max_s(zero, i32x4.add(offset, step));
      const hasSecond = v128.and(hasFar, v128.or(i32x4.ne(far, near), keepsDuplicates));
      const isOccupied = i32x4.gt_s(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 8)), zero);
      v128.store(coordinates.address(at), f32x4.convert_i32x4_s(near));
      v128.store(coordinates.address(at), f32x4.convert_i32x4_s(far), 1024);
      v128.store(counts.address(at), i32x4.neg(i32x4.add(isOccupied, v128.and(isOccupied, hasSecond))));
    }
  }
}

/** Both points of each sample are written, and only those that it gives are counted, since a branch here is often mispredicted. */
function addRow(patch: PlainPatch, count: i32, at: i32, sample: i32, inPlane: v128, stepU: v128, width: i32): i32 {
  const ownPositions = positions;
  const ownSamples = samples;
  const ownKinds = kinds;
  const toDepth = 4 * patch.axisD;
  const sampleStep = patch.ux + (patch.uy << 16);
  const depthStep = patch.ux + 16 * patch.uy;
  do {
    // The fourth lane spills into the next point, which is written later.
    const position = ownPositions.address(3 * count);
    const place = f32x4.convert_i32x4_s(inPlane);
    v128.store(position, place);
    v128.store(position, place, 12);
    store<f32>(position + toDepth, coordinates[at]);
    store<f32>(position + toDepth, load<f32>(coordinates.address(at), 1024), 12);
    store<i32>(ownSamples.address(count), sample);
    store<i32>(ownSamples.address(count), sample, 4);
    store<u16>(ownKinds.address(count), 0x100);
    count += counts[at];
    sample += sampleStep;
    at += depthStep;
    inPlane = i32x4.add(inPlane, stepU);
  } while (--width > 0);
  return count;
}

/**
 * 23090-5, H.11.2.1 and H.11.2.2 for a part of a block, of one or two maps and at most 16×16 samples. Its first sample
 * is (x, y) in the atlas and (u, v) in space. Adds points from `count` on, and gives their new number. There must be
 * room for two points of each sample.
 */
export function addPlainBlock(patch: PlainPatch, count: i32, x: i32, y: i32, u: i32, v: i32, width: i32, height: i32): i32 {
  const left = min(x, x + (width - 1) * patch.ux + (height - 1) * patch.vx);
  const lastY = y + (width - 1) * patch.uy + (height - 1) * patch.vy;
  const top = min(y, lastY);
  const rows = abs(lastY - y) + 1;
  patch.near.read(left, top, rows, depths);
  if (patch.hasFar) patch.far.read(left, top, rows, depths.from(256));
  findCoordinates(patch, left, top, rows);
  const stepU = along(patch.axisU, patch.lodX);
  for (let j = 0; j < height; j++, x += patch.vx, y += patch.vy, v += patch.lodY) {
    const inPlane = v128.or(along(patch.axisU, u), along(patch.axisV, v));
    count = addRow(patch, count, x - left + 16 * (y - top), x | (y << 16), inPlane, stepU, width);
  }
  return count;
}
