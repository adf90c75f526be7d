import type { FrameMetadata, Patch } from '../../atlas/frame';
import { exactScratch } from '../../base/scratch';
import type { PointCloud } from '../../cloud/point-cloud';
import { latticeStep } from '../../cloud/thinning';
import { boundsOf, type Bounds } from '../../space/bounds';
import type { Vec3 } from '../../space/vector';

/** A cloud in the form in which it is sent to the window and drawn. */
export interface DisplayCloud {
  count: number;
  /** Before thinning. */
  wholeCount: number;
  positions: Uint16Array | Float32Array;
  /** Red, green, blue, and then 16 times the point's type plus its map. */
  colours: Uint8Array;
  hasColour: boolean;
  /** Of the points that were kept; absent if there are none. */
  bounds?: Bounds;
  /** A number for each point, to colour it by. */
  values?: Float32Array;
  origins?: {
    /** Indices into `patchesOf(metadata)`. */
    slots: Uint16Array | Float32Array;
    /** x and y in the atlas. */
    samples: Uint16Array;
  };
}

/** The patches of all atlases in one list. */
export const patchesOf = ({ atlases }: FrameMetadata): { atlas: number; patch: Patch }[] =>
  atlases.flatMap(({ atlasId, patches }) => patches.map((patch) => ({ atlas: atlasId, patch })));

/** Without origins there is no lattice to thin on, and points are kept at even steps. */
function keptPoints({ count, wholeCount, origins }: PointCloud, mostPoints: number): Uint32Array {
  const kept = exactScratch('kept points', Uint32Array, count);
  const isThin = count <= mostPoints || wholeCount !== undefined;
  let length = 0;
  if (isThin || !origins) {
    for (let i = 0, step = isThin ? 1 : Math.ceil(count / mostPoints); i < count; i += step) kept[length++] = i;
  } else {
    const { x, y } = origins;
    for (let i = 0, step = latticeStep(count, mostPoints) | 0; i < count; i++)
      if (y[i]! % step === 0 && x[i]! % step === 0) kept[length++] = i;
  }
  return kept.subarray(0, length);
}

function gather<T extends Uint8Array | Uint16Array | Float32Array>(
  from: ArrayLike<number>,
  kept: Uint32Array,
  width: number,
  to: T,
  toWidth = width,
  offset = 0,
): T {
  for (let i = 0; i < kept.length; i++)
    for (let c = 0; c < width; c++) to[i * toWidth + offset + c] = from[kept[i]! * width + c]!;
  return to;
}

/** `origins` need `metadata`. `values` are one for each point of `cloud`. */
export function toDisplayCloud(
  cloud: PointCloud,
  {
    metadata,
    values,
    mostPoints = Infinity,
  }: { metadata?: FrameMetadata; values?: ArrayLike<number> | undefined; mostPoints?: number | undefined } = {},
): DisplayCloud {
  const kept = keptPoints(cloud, mostPoints);
  const count = kept.length;
  const exact =
    count === cloud.count
      ? cloud.positions
      : gather(cloud.positions, kept, 3, exactScratch('kept positions', Float32Array, 3 * count));
  const { min, max, isVoxels } = boundsOf(exact);
  const positions =
    isVoxels && Math.min(...min) >= 0 && Math.max(...max) < 2 ** 16 ? new Uint16Array(exact) : exact.slice();
  const bounds = count > 0 && [...min, ...max].every(Number.isFinite) ? { min, max } : undefined;
  const colours = new Uint8Array(4 * count);
  if (cloud.colours) gather(cloud.colours, kept, 3, colours, 4);
  const display: DisplayCloud = {
    count,
    wholeCount: cloud.wholeCount ?? cloud.count,
    positions,
    colours,
    hasColour: cloud.colours !== undefined,
    bounds,
  };
  if (values) display.values = gather(values, kept, 1, new Float32Array(count));
  const { origins } = cloud;
  if (!origins || !metadata) return display;

  const firstSlots = new Uint32Array(256);
  let slotCount = 0;
  for (const { atlasId, patches } of metadata.atlases) {
    firstSlots[atlasId] = slotCount;
    slotCount += patches.length;
  }
  const slots = slotCount <= 2 ** 16 ? new Uint16Array(count) : new Float32Array(count);
  const samples = new Uint16Array(2 * count);
  for (let i = 0; i < count; i++) {
    const point = kept[i]!;
    slots[i] = firstSlots[origins.atlas[point]!]! + origins.patch[point]!;
    samples[2 * i] = origins.x[point]!;
    samples[2 * i + 1] = origins.y[point]!;
    colours[4 * i + 3] = (origins.type[point]! << 4) | origins.map[point]!;
  }
  return { ...display, origins: { slots, samples } };
}

export const positionOf = ({ positions }: DisplayCloud, point: number): Vec3 => [
  positions[3 * point]!,
  positions[3 * point + 1]!,
  positions[3 * point + 2]!,
];
export const mapOf = ({ colours }: DisplayCloud, point: number): number => colours[4 * point + 3]! & 15;

/** The first point that a sample of a patch gave, if it was kept. */
export function pointOfSample(
  { origins, count }: DisplayCloud,
  slot: number,
  { x, y }: { x: number; y: number },
): number | undefined {
  if (!origins) return undefined;
  const { slots, samples } = origins;
  for (let i = slots.indexOf(slot); i >= 0 && i < count; i++)
    if (samples[2 * i] === x && samples[2 * i + 1] === y && slots[i] === slot) return i;
  return undefined;
}
