import { requireWithin } from '../../base/limits';
import { largestOf, sumOf } from '../../base/math';
import { PARTITION_UNIT } from '../../syntax/atlas/tile-information';
import { Packer, type Placement, type Shape } from '../packing';
import type { ProjectedPatch } from './projection';
import type { SegmentedFrame } from './segmentation';
import { BLOCK_SIZE, DEPTH_LEVELS } from './settings';
import type { VoxelCloud } from './voxels';

/** The RAW points of one cube, as wide as the auxiliary video. */
export interface RawPatch {
  /** The corner of the cube, in cubes. */
  cube: [x: number, y: number, z: number];
  points: number[];
  /** In blocks. */
  y: number;
  height: number;
}

export interface PackedFrame {
  cloud: VoxelCloud;
  /** In coding order. */
  patches: { patch: ProjectedPatch; place: Placement; shape: Shape }[];
  rawPatches: RawPatch[];
}

/** In samples. The auxiliary video's height is 0 if there are no RAW points. */
export interface AtlasSizes {
  width: number;
  height: number;
  auxiliaryWidth: number;
  auxiliaryHeight: number;
}

const wholeUnits = (samples: number): number => Math.ceil(samples / PARTITION_UNIT) * PARTITION_UNIT;

function shapeOf({ width, height, maps: [near] }: ProjectedPatch): Required<Shape> {
  const [columns, rows] = [Math.ceil(width / BLOCK_SIZE), Math.ceil(height / BLOCK_SIZE)];
  const used = new Uint8Array(columns * rows);
  for (let v = 0, at = 0; v < height; v++) {
    for (let u = 0, row = Math.floor(v / BLOCK_SIZE) * columns; u < width; u++, at++)
      if (near[at]! >= 0) used[row + Math.floor(u / BLOCK_SIZE)] = 1;
  }
  return { width: columns, height: rows, used };
}

function rawPatchesOf({ cloud: { positions }, raw }: SegmentedFrame, width: number): RawPatch[] {
  const patches = new Map<string, RawPatch>();
  for (const point of raw) {
    const cube = [0, 1, 2].map((axis) => Math.floor(positions[3 * point + axis]! / DEPTH_LEVELS)) as RawPatch['cube'];
    const patch = patches.get(cube.join()) ?? { cube, points: [], y: 0, height: 0 };
    patches.set(cube.join(), patch);
    patch.points.push(point);
  }
  let y = 0;
  for (const patch of patches.values()) {
    // In this order coordinates change slowly, which the video codes best.
    patch.points.sort(
      (a, b) =>
        positions[3 * a]! - positions[3 * b]! ||
        positions[3 * a + 1]! - positions[3 * b + 1]! ||
        positions[3 * a + 2]! - positions[3 * b + 2]!,
    );
    patch.y = y;
    y += patch.height = Math.ceil((3 * patch.points.length) / (width * BLOCK_SIZE));
  }
  return [...patches.values()];
}

/** Places the patches of a group of frames, which share one size of atlas: about square, or as wide as a patch needs. */
export function layOut(segmented: readonly SegmentedFrame[]): { sizes: AtlasSizes; frames: PackedFrame[] } {
  const shaped = segmented.map(({ patches }) =>
    patches
      .map((patch) => ({ patch, shape: shapeOf(patch) }))
      .sort((a, b) => b.shape.width * b.shape.height - a.shape.width * a.shape.height),
  );
  const area = largestOf(shaped.map((patches) => sumOf(patches, ({ shape }) => shape.width * shape.height)));
  const width = wholeUnits(
    BLOCK_SIZE *
      largestOf([1, Math.sqrt(area), ...shaped.flat().map(({ shape }) => Math.min(shape.width, shape.height))]),
  );
  const auxiliaryWidth = wholeUnits(Math.max(1, Math.sqrt(3 * largestOf(segmented.map(({ raw }) => raw.length)))));
  let rows = 1;
  const frames = segmented.map((frame, i) => {
    const packer = new Packer(width / BLOCK_SIZE);
    const patches = shaped[i]!.map((item) => ({ ...item, place: packer.place(item.shape)! }));
    rows = Math.max(rows, packer.height);
    return { cloud: frame.cloud, patches, rawPatches: rawPatchesOf(frame, auxiliaryWidth / BLOCK_SIZE) };
  });
  const auxiliaryRows = largestOf(frames.flatMap(({ rawPatches }) => rawPatches.map(({ y, height }) => y + height)));
  // The occupancy video may be a quarter as large, and x265 takes no picture smaller than 64 samples.
  const least = 4 * PARTITION_UNIT;
  const sizes = {
    width: Math.max(least, width),
    height: Math.max(least, wholeUnits(rows * BLOCK_SIZE)),
    auxiliaryWidth,
    auxiliaryHeight: wholeUnits(auxiliaryRows * BLOCK_SIZE),
  };
  requireWithin('samples in an atlas or picture', sizes.width * sizes.height);
  return { sizes, frames };
}
