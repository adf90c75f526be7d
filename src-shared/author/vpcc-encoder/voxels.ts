import { InputError } from '../../base/errors';
import { numberPlaces } from '../../cloud/places';
import type { PointCloud } from '../../cloud/point-cloud';
import { mergeDuplicates } from '../../compare/metrics/cloud-errors';
import type { Bounds } from '../../space/bounds';
import type { Vec3 } from '../../space/vector';

/** The AAPS gives scale and offset in steps of this. */
export const TRANSFORM_STEP = 2 ** -16;
const MOST_BITS = 15;

/** A position is `offset + scale * voxel`. */
export interface VoxelGrid {
  scale: number;
  offset: Vec3;
  bitDepth: number;
}

export const isPlain = ({ scale, offset }: VoxelGrid): boolean => scale === 1 && offset.every((value) => value === 0);

const bitsFor = (largest: number): number => Math.max(1, Math.ceil(Math.log2(largest + 1)));

/** One grid for all frames. Voxels stay as they are; other positions get `bitDepth` bits along their longest side. */
export function gridFor(extents: readonly Bounds[], bitDepth = 10): VoxelGrid {
  const bound = (pick: (...values: number[]) => number, end: 'min' | 'max'): Vec3 =>
    ([0, 1, 2] as const).map((axis) =>
      extents.reduce((best, extent) => pick(best, extent[end][axis]), extents[0]?.[end][axis] ?? 0),
    ) as Vec3;
  const [min, max] = [bound(Math.min, 'min'), bound(Math.max, 'max')];
  if (![...min, ...max].every(Number.isFinite))
    throw new InputError('A point has a position that is not a finite number.');
  const isVoxels = extents.every((extent) => extent.isVoxels);
  if (isVoxels && Math.min(...min) >= 0 && Math.max(...max) < 2 ** MOST_BITS)
    return { scale: 1, offset: [0, 0, 0], bitDepth: bitsFor(Math.max(...max)) };

  if (min.some((value) => Math.abs(value) >= 2 ** 15)) {
    throw new InputError(
      `The cloud starts at (${min.join(', ')}), but V-PCC can signal an offset of at most 32767. Move it nearer to the origin.`,
    );
  }
  const offset = min.map((value) => Math.floor(value / TRANSFORM_STEP) * TRANSFORM_STEP) as Vec3;
  const side = Math.max(...max.map((value, axis) => value - offset[axis]!));
  if (isVoxels && side < 2 ** MOST_BITS) return { scale: 1, offset, bitDepth: bitsFor(side) };
  const scale = Math.max(1, Math.ceil(side / (2 ** bitDepth - 1) / TRANSFORM_STEP)) * TRANSFORM_STEP;
  if (scale >= 2 ** 16)
    throw new InputError(`The cloud is ${side} across, which is more than V-PCC can signal at ${bitDepth} bits.`);
  return { scale, offset, bitDepth };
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
  const positions = cloud.positions.map((value, at) => Math.round((value - offset[at % 3]!) / scale));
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
