import type { FrameMetadata } from '../../atlas/frame';
import type { ReconstructionOptions } from '../../cloud/options';
import type { PointCloud } from '../../cloud/point-cloud';
import type { Bounds } from '../../space/bounds';
import { contains, overlaps, type Box } from '../../space/box';
import type { Vec3 } from '../../space/vector';
import { patchesOf, type DisplayCloud } from '../display/cloud';
import type { SceneObject } from './objects';
import { placementOf, type Placement } from './placement';

/** Which points of one patch belong to some objects. */
interface Share {
  isWhole: boolean;
  rectangles: Box[];
  boxes: Bounds[];
  placement: Placement;
}

/** Undoing an adaptation in single precision may leave a point this far outside the face that it lay on. */
const SLACK = 2 ** -7;

const hasPlaceInAtlas = ({ patches, rectangles }: SceneObject): boolean => patches.length + rectangles.length > 0;

/** Whether anything says which points are the object's. */
export const hasPoints = (object: SceneObject): boolean => hasPlaceInAtlas(object) || object.bounds !== undefined;

/** By slot. An object has the points of its patches and its rectangles; one that has neither, those in its box. */
function sharesOf(objects: SceneObject[], metadata: FrameMetadata, options: ReconstructionOptions): Share[] {
  const whole = new Set(objects.flatMap(({ patches }) => patches.map(({ atlas, index }) => `${atlas} ${index}`)));
  const rectangles = objects.flatMap((object) => object.rectangles);
  const boxed = objects.filter((object) => object.bounds && !hasPlaceInAtlas(object));
  return patchesOf(metadata).map(({ atlas, patch }) => ({
    isWhole: whole.has(`${atlas} ${patch.index}`),
    rectangles: rectangles
      .filter((each) => each.atlas === atlas && !patch.isAuxiliary && overlaps(each.box, patch.box))
      .map(({ box }) => box),
    boxes: boxed.filter(({ atlases }) => atlases?.includes(atlas) ?? true).map(({ bounds }) => bounds!),
    placement: placementOf(metadata, options, atlas),
  }));
}

function isShared(share: Share, x: number, y: number, positions: ArrayLike<number>, point: number): boolean {
  if (share.isWhole || share.rectangles.some((box) => contains(box, { x, y }))) return true;
  if (share.boxes.length === 0) return false;
  const inCloud: Vec3 = [positions[3 * point]!, positions[3 * point + 1]!, positions[3 * point + 2]!];
  const place = share.placement.fromCloud(inCloud);
  return share.boxes.some(({ min, max }) =>
    place.every((at, axis) => at >= min[axis]! - SLACK && at <= max[axis]! + SLACK),
  );
}

function indicesWhere(count: number, isKept: (point: number) => boolean): Uint32Array {
  const kept = new Uint32Array(count);
  let length = 0;
  for (let point = 0; point < count; point++) if (isKept(point)) kept[length++] = point;
  return kept.subarray(0, length);
}

type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array;

function picked<T extends Numbers>(values: T, kept: Uint32Array, width = 1): T {
  const result = new (values.constructor as new (length: number) => T)(kept.length * width);
  for (let i = 0; i < kept.length; i++)
    for (let part = 0; part < width; part++) result[i * width + part] = values[kept[i]! * width + part]!;
  return result;
}

/** The points of some objects, in their order. The cloud must have its origins. */
export function cloudOfObjects(
  cloud: PointCloud,
  objects: SceneObject[],
  metadata: FrameMetadata,
  options: ReconstructionOptions,
): PointCloud {
  const { origins, positions, colours, attributes } = cloud;
  if (!origins) return cloud;
  const shares = sharesOf(objects, metadata, options);
  const firstSlots: number[] = [];
  metadata.atlases.reduce((first, { atlasId, patches }) => (firstSlots[atlasId] = first) + patches.length, 0);
  const kept = indicesWhere(cloud.count, (point) => {
    const share = shares[firstSlots[origins.atlas[point]!]! + origins.patch[point]!]!;
    return isShared(share, origins.x[point]!, origins.y[point]!, positions, point);
  });
  const columns = Object.entries(origins).flatMap(([name, values]) => (values ? [[name, picked(values, kept)]] : []));
  return {
    count: kept.length,
    positions: picked(positions, kept, 3),
    ...(colours && { colours: picked(colours, kept, 3) }),
    attributes: attributes.map((each) => ({ ...each, values: picked(each.values, kept, each.dimension) })),
    origins: Object.fromEntries(columns) as typeof origins,
  };
}

/** A displayed cloud with only the points of some objects, or with all the others. It stays as thin as it was. */
export function filterByObjects(
  cloud: DisplayCloud,
  objects: SceneObject[],
  keeps: 'theirs' | 'others',
  metadata: FrameMetadata,
  options: ReconstructionOptions,
): DisplayCloud {
  const { origins, positions, colours, values } = cloud;
  if (!origins) return cloud;
  const { slots, samples } = origins;
  const shares = sharesOf(objects, metadata, options);
  const kept = indicesWhere(
    cloud.count,
    (point) =>
      isShared(shares[slots[point]!]!, samples[2 * point]!, samples[2 * point + 1]!, positions, point) ===
      (keeps === 'theirs'),
  );
  return {
    ...cloud,
    count: kept.length,
    wholeCount: Math.round((kept.length * cloud.wholeCount) / (cloud.count || 1)),
    positions: picked(positions, kept, 3),
    colours: picked(colours, kept, 4),
    values: values && picked(values, kept),
    origins: { slots: picked(slots, kept), samples: picked(samples, kept, 2) },
  };
}
