// Which patch each occupied sample belongs to.
import { blockToPatch, patchAt } from '../../atlas/block-to-patch';
import type { AtlasFrame } from '../../atlas/frame';
import { requireWithin } from '../../base/limits';
import { largestOf } from '../../base/math';
import { exactScratch } from '../../base/scratch';
import type { PointCloud } from '../../cloud/point-cloud';
import type { Size } from '../../space/box';

export const CELL_LOG2 = 3;

/** `patches` holds `Patch.index` for each sample in raster order, or -1. */
interface SampleOwners extends Size {
  patches: Int32Array;
}

export const MIXED = -2;

export interface Owners extends SampleOwners {
  /** For each square in raster order, what all its samples have in `patches`, or `MIXED`. */
  cells: Int32Array;
}

export interface AtlasOwners {
  main: Owners;
  auxiliary: Owners;
  /** By `Patch.index`. */
  points: Float64Array;
  /** The points in each square of the atlas, in raster order. */
  cellPoints: Float32Array;
}

export const cellsAlong = (length: number): number => Math.ceil(length / 2 ** CELL_LOG2);

function emptyOwners(name: string, width: number, height: number): SampleOwners {
  requireWithin('samples in an atlas or picture', width * height);
  return { width, height, patches: exactScratch(name, Int32Array, width * height).fill(-1) };
}

function withCells(owners: SampleOwners): Owners {
  const { width, height, patches } = owners;
  const [columns, side] = [cellsAlong(width), 2 ** CELL_LOG2];
  const cells = new Int32Array(columns * cellsAlong(height));
  for (let i = 0; i < cells.length; i++) {
    const left = (i % columns) << CELL_LOG2;
    const top = Math.floor(i / columns) << CELL_LOG2;
    const first = patches[top * width + left]!;
    const count = Math.min(side, width - left);
    let differences = 0;
    for (let y = top; y < Math.min(height, top + side) && differences === 0; y++)
      for (let at = y * width + left, end = at + count; at < end; at++) differences |= patches[at]! ^ first;
    cells[i] = differences ? MIXED : first;
  }
  return { ...owners, cells };
}

/**
 * A sample is occupied if it gives a point. Raw and EOM patches occupy their whole rectangles, and where a stream has
 * no geometry each patch occupies its blocks. The result is good until the next call.
 */
export function ownersOf(atlas: AtlasFrame, { count, origins }: PointCloud, hasGeometry: boolean): AtlasOwners {
  const { width, height, patches, atlasId } = atlas;
  const boxes = patches.flatMap(({ isAuxiliary, box }) => (isAuxiliary ? box : []));
  const main = emptyOwners('owners', width, height);
  const auxiliary = emptyOwners(
    'auxiliary owners',
    largestOf(boxes, (box) => box.x + box.width),
    largestOf(boxes, (box) => box.y + box.height),
  );
  const [points, columns] = [new Float64Array(patches.length), cellsAlong(width)];
  const cellPoints = new Float32Array(columns * cellsAlong(height));
  for (let i = 0; origins && i < count; i++) {
    if (origins.atlas[i] !== atlasId) continue;
    const patch = origins.patch[i]!;
    const x = origins.x[i]!;
    const y = origins.y[i]!;
    points[patch]!++;
    if (patches[patch]!.isAuxiliary || x >= width || y >= height) continue;
    main.patches[y * width + x] = patch;
    cellPoints[(y >> CELL_LOG2) * columns + (x >> CELL_LOG2)]!++;
  }
  const blocks = hasGeometry ? undefined : blockToPatch(atlas);
  for (let i = 0; blocks && i < width * height; i++)
    main.patches[i] = patchAt(blocks, i % width, Math.floor(i / width));
  for (const { index, box, isAuxiliary } of patches.filter(({ type }) => type !== 'projected')) {
    const owners = isAuxiliary ? auxiliary : main;
    const [left, right] = [Math.max(0, box.x), Math.min(owners.width, box.x + box.width)];
    for (let y = Math.max(0, box.y); left < right && y < Math.min(owners.height, box.y + box.height); y++)
      owners.patches.fill(index, y * owners.width + left, y * owners.width + right);
  }
  return { main: withCells(main), auxiliary: withCells(auxiliary), points, cellPoints };
}
