import { InputError } from '../../base/errors';
import { largestOf } from '../../base/math';
import { numberPlaces } from '../../cloud/places';
import type { PointCloud } from '../../cloud/point-cloud';
import { mergeDuplicates } from '../../compare/metrics/cloud-errors';
import { longestSideOf, type Bounds } from '../../space/bounds';
import type { Vec3 } from '../../space/vector';

/** The AAPS gives scale and offset in steps of this. */
export const TRANSFORM_STEP = 2 ** -16;
const MOST_BITS = 15;

/** A position is `offset + scale * voxel`. */
export interface VoxelGrid {
  scale: number;
  offset: Vec3;
  bitDepth: number;
  /** By how much coordinates that were taken as whole numbers missed them. */
  rounding: number;
}

export const isPlain = ({ scale, offset }: VoxelGrid): boolean => scale === 1 && offset.every((value) => value === 0);

const bitsFor = (largest: number): number => Math.max(1, Math.ceil(Math.log2(largest + 1)));

/** Coordinates that have been through a transform or a text file miss whole numbers by no more than this. */
const ROUNDING_ERROR = 1e-3;

export interface Extent extends Bounds {
  /** How far from a whole number a coordinate lies at most. */
  fraction: number;
}

export function extentOf({ positions, exactPositions }: PointCloud): Extent {
  const values = exactPositions ?? positions;
  const extent: Extent = { min: [0, 0, 0], max: [0, 0, 0], fraction: 0 };
  for (let axis = 0; axis < 3; axis++) {
    let [low, high, fraction] = [Infinity, -Infinity, extent.fraction];
    for (let at = axis; at < values.length; at += 3) {
      const value = values[at]!;
      if (value < low) low = value;
      if (value > high) high = value;
      const off = Math.abs(value - Math.floor(value + 0.5));
      if (off > fraction) fraction = off;
    }
    [extent.min[axis], extent.max[axis], extent.fraction] = [low, high, fraction];
  }
  return extent;
}

/** One grid for all frames. Voxels stay as they are; other positions get `bitDepth` bits along their longest side. */
export function gridFor(extents: readonly Extent[], bitDepth = 10): VoxelGrid {
  const bound = (pick: (...values: number[]) => number, end: 'min' | 'max'): Vec3 =>
    ([0, 1, 2] as const).map((axis) =>
      extents.reduce((best, extent) => pick(best, extent[end][axis]), extents[0]?.[end][axis] ?? 0),
    ) as Vec3;
  const exact = { min: bound(Math.min, 'min'), max: bound(Math.max, 'max') };
  const fraction = largestOf(extents, (extent) => extent.fraction);
  // A cloud in very small units lies near one whole number too, and must not become one point.
  const isVoxels = fraction === 0 || (fraction <= ROUNDING_ERROR && longestSideOf(exact) > 0.5);
  const [min, max] = [exact.min, exact.max].map((corner) =>
    isVoxels ? corner.map((value) => Math.floor(value + 0.5)) : corner,
  ) as [Vec3, Vec3];
  if (isVoxels && Math.min(...min) >= 0 && Math.max(...max) < 2 ** MOST_BITS)
    return { scale: 1, offset: [0, 0, 0], bitDepth: bitsFor(Math.max(...max)), rounding: fraction };

  if (min.some((value) => Math.abs(value) >= 2 ** 15)) {
    throw new InputError(
      `The cloud starts at (${min.join(', ')}), but V-PCC can signal an offset of at most 32767. Move it nearer to the origin.`,
    );
  }
  const offset = min.map((value) => Math.floor(value / TRANSFORM_STEP) * TRANSFORM_STEP) as Vec3;
  const side = Math.max(...max.map((value, axis) => value - offset[axis]!));
  if (isVoxels && side < 2 ** MOST_BITS) return { scale: 1, offset, bitDepth: bitsFor(side), rounding: fraction };
  const scale = Math.max(1, Math.ceil(side / (2 ** bitDepth - 1) / TRANSFORM_STEP)) * TRANSFORM_STEP;
  if (scale >= 2 ** 16)
    throw new InputError(`The cloud is ${side} across, which is more than V-PCC can signal at ${bitDepth} bits.`);
  return { scale, offset, bitDepth, rounding: 0 };
}

export interface VoxelCloud {
  /** Whole numbers. */
  positions: Float32Array;
  colours: Uint8Array | undefined;
  /** So many points at the start have a position each to themselves; the others repeat one of those. */
  distinctCount: number;
}

/** Points that fall into one voxel are merged, unless `keepsDuplicates`. */
export function voxelise(cloud: PointCloud, { scale, offset }: VoxelGrid, keepsDuplicates: boolean): VoxelCloud {
  const values = cloud.exactPositions ?? cloud.positions;
  const positions = cloud.positions.map((_, at) => Math.floor((values[at]! - offset[at % 3]!) / scale + 0.5));
  if (!keepsDuplicates) {
    const merged = mergeDuplicates({ ...cloud, positions, attributes: [] });
    return { positions: merged.positions, colours: merged.colours, distinctCount: merged.count };
  }
  const { placeOf, firstAt } = numberPlaces(positions);
  const ordered = {
    positions: new Float32Array(positions.length),
    colours: cloud.colours && new Uint8Array(positions.length),
  };
  for (let i = 0, spare = firstAt.length; i < cloud.count; i++) {
    const to = firstAt[placeOf[i]!] === i ? placeOf[i]! : spare++;
    for (let c = 0; c < 3; c++) {
      ordered.positions[3 * to + c] = positions[3 * i + c]!;
      if (ordered.colours) ordered.colours[3 * to + c] = cloud.colours![3 * i + c]!;
    }
  }
  return { ...ordered, distinctCount: firstAt.length };
}
