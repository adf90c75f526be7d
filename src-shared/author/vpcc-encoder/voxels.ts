import { InputError } from '../../base/errors';
import { largestOf } from '../../base/math';
import type { PointCloud } from '../../cloud/point-cloud';
import { longestSideOf, type Bounds } from '../../space/bounds';
import type { Vec3 } from '../../space/vector';
import { gatherCells, type Cells } from './cells';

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
  cells: Cells;
  /** Red, green and blue of each voxel. */
  colours: Uint8Array | undefined;
}

/** The colour is black in a cloud without colours. */
export type LoosePoint = [x: number, y: number, z: number, red: number, green: number, blue: number];

/** As in MPEG's metrics, the points of one voxel get the mean of their colours, rounded down. */
function meanColours(colours: Uint8Array, voxelOf: Int32Array, voxelCount: number): Uint8Array {
  const [sums, counts] = [new Uint32Array(3 * voxelCount), new Uint32Array(voxelCount)];
  for (let point = 0; point < voxelOf.length; point++) {
    counts[voxelOf[point]!]!++;
    for (let c = 0; c < 3; c++) sums[3 * voxelOf[point]! + c]! += colours[3 * point + c]!;
  }
  const means = new Uint8Array(sums.length);
  for (let voxel = 0; voxel < voxelCount; voxel++)
    for (let c = 0; c < 3; c++) means[3 * voxel + c] = sums[3 * voxel + c]! / counts[voxel]!;
  return means;
}

/** Points that fall into one voxel are merged. With `keepsDuplicates` the first stays, and the others are set apart. */
export function voxelise(
  { positions: singles, exactPositions, colours }: PointCloud,
  { scale, offset }: VoxelGrid,
  keepsDuplicates: boolean,
): { cloud: VoxelCloud; duplicates: LoosePoint[] } {
  const values = exactPositions ?? singles;
  const positions = new Uint16Array(values.length);
  for (const [axis, origin] of offset.entries())
    for (let at = axis; at < values.length; at += 3) positions[at] = (values[at]! - origin) / scale + 0.5;
  const { cells, voxelOf } = gatherCells(positions);
  if (!keepsDuplicates && cells.voxelCount < voxelOf.length)
    return { cloud: { cells, colours: colours && meanColours(colours, voxelOf, cells.voxelCount) }, duplicates: [] };

  const cloud = { cells, colours: colours && new Uint8Array(3 * cells.voxelCount) };
  const isTaken = new Uint8Array(cells.voxelCount);
  const duplicates: LoosePoint[] = [];
  for (let point = 0, at = 0; point < voxelOf.length; point++, at += 3) {
    const voxel = voxelOf[point]!;
    if (isTaken[voxel])
      duplicates.push([
        ...positions.subarray(at, at + 3),
        ...(colours?.subarray(at, at + 3) ?? [0, 0, 0]),
      ] as LoosePoint);
    else if (colours) for (let c = 0; c < 3; c++) cloud.colours![3 * voxel + c] = colours[at + c]!;
    isTaken[voxel] = 1;
  }
  return { cloud, duplicates };
}
