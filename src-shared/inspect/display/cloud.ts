import type { FrameMetadata, Patch } from '../../atlas/frame';
import { exactScratch } from '../../base/scratch';
import type { PointCloud, PointOrigins } from '../../cloud/point-cloud';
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

/** The spacing of the lattice to thin on. A cloud that lies on one already can only be thinned to a multiple of that. */
function spacingOf({ count, wholeCount = count }: PointCloud, mostPoints: number, thinnedTo: number): number {
  const own = wholeCount > count ? latticeStep(wholeCount, thinnedTo) : 1;
  const spacing = own * Math.ceil(latticeStep(wholeCount, mostPoints) / own);
  return spacing > own ? spacing : 1;
}

function keepOnLattice({ x, y }: PointOrigins, spacing: number, kept: Uint32Array): number {
  const isOn = exactScratch('lattice', Uint8Array, 2 ** 16).fill(0);
  for (let at = 0; at < isOn.length; at += spacing) isOn[at] = 1;
  let length = 0;
  for (let i = 0; i < kept.length; i++) {
    kept[length] = i;
    length += isOn[x[i]!]! & isOn[y[i]!]!;
  }
  return length;
}

/** Without origins there is no lattice to thin on, and points are kept at even steps. */
function keptPoints(cloud: PointCloud, mostPoints: number, thinnedTo: number): Uint32Array {
  const { count, origins } = cloud;
  const kept = exactScratch('kept points', Uint32Array, count);
  if (origins) return kept.subarray(0, keepOnLattice(origins, spacingOf(cloud, mostPoints, thinnedTo), kept));
  let length = 0;
  for (let i = 0, step = Math.max(1, Math.ceil(count / mostPoints)); i < count; i += step) kept[length++] = i;
  return kept.subarray(0, length);
}

function gatherPositions(from: Float32Array, kept: Uint32Array): Float32Array {
  const to = exactScratch('kept positions', Float32Array, 3 * kept.length);
  for (let i = 0, at = 0; i < kept.length; i++, at += 3) {
    const own = 3 * kept[i]!;
    to[at] = from[own]!;
    to[at + 1] = from[own + 1]!;
    to[at + 2] = from[own + 2]!;
  }
  return to;
}

function gatherColours(from: Uint8Array, kept: Uint32Array, to: Int32Array): void {
  for (let i = 0; i < kept.length; i++) {
    const own = 3 * kept[i]!;
    to[i] = from[own]! | (from[own + 1]! << 8) | (from[own + 2]! << 16);
  }
}

/** Also writes the fourth byte of each colour. */
function gatherOrigins(
  { atlas, patch, x, y, type, map }: PointOrigins,
  firstSlots: Uint32Array,
  kept: Uint32Array,
  { slots, samples }: NonNullable<DisplayCloud['origins']>,
  colours: Uint8Array,
): void {
  for (let i = 0; i < kept.length; i++) {
    const point = kept[i]!;
    slots[i] = firstSlots[atlas[point]!]! + patch[point]!;
    samples[2 * i] = x[point]!;
    samples[2 * i + 1] = y[point]!;
    colours[4 * i + 3] = (type[point]! << 4) | map[point]!;
  }
}

interface DisplayOptions {
  /** Without it there are no origins. */
  metadata?: FrameMetadata;
  /** One for each point of the cloud. */
  values?: ArrayLike<number> | undefined;
  mostPoints?: number | undefined;
  /** The `mostPoints` that the cloud was reconstructed with, if that was another. */
  thinnedTo?: number | undefined;
}

export function toDisplayCloud(
  cloud: PointCloud,
  { metadata, values, mostPoints = Infinity, thinnedTo = mostPoints }: DisplayOptions = {},
): DisplayCloud {
  const kept = keptPoints(cloud, mostPoints, thinnedTo);
  const count = kept.length;
  const exact = count === cloud.count ? cloud.positions : gatherPositions(cloud.positions, kept);
  const { min, max, isVoxels } = boundsOf(exact);
  const positions =
    isVoxels && Math.min(...min) >= 0 && Math.max(...max) < 2 ** 16 ? new Uint16Array(exact) : exact.slice();
  const bounds = count > 0 && [...min, ...max].every(Number.isFinite) ? { min, max } : undefined;
  const colours = new Uint8Array(4 * count);
  if (cloud.colours) gatherColours(cloud.colours, kept, new Int32Array(colours.buffer));
  const display: DisplayCloud = {
    count,
    wholeCount: cloud.wholeCount ?? cloud.count,
    positions,
    colours,
    hasColour: cloud.colours !== undefined,
    bounds,
  };
  if (values) display.values = new Float32Array(count).map((_, i) => values[kept[i]!]!);
  if (!cloud.origins || !metadata) return display;

  const firstSlots = new Uint32Array(256);
  let slotCount = 0;
  for (const { atlasId, patches } of metadata.atlases) {
    firstSlots[atlasId] = slotCount;
    slotCount += patches.length;
  }
  const slots = slotCount <= 2 ** 16 ? new Uint16Array(count) : new Float32Array(count);
  const origins = { slots, samples: new Uint16Array(2 * count) };
  gatherOrigins(cloud.origins, firstSlots, kept, origins, colours);
  return { ...display, origins };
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
