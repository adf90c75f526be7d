import { blockToPatch, patchAt, type BlockToPatch } from '@shared/atlas/block-to-patch';
import type { AtlasFrame, Patch } from '@shared/atlas/frame';
import { contains, type Point } from '@shared/space/box';
import type { PackedRegion } from '@shared/syntax/v3c/components';

const maps = new WeakMap<AtlasFrame, BlockToPatch>();

export function blocksOf(atlas: AtlasFrame): BlockToPatch {
  if (!maps.has(atlas)) maps.set(atlas, blockToPatch(atlas));
  return maps.get(atlas)!;
}

/** The patch that a sample of the atlas, or of its auxiliary video, belongs to. */
export const ownerOf = (atlas: AtlasFrame, at: Point, isAuxiliary: boolean): Patch | undefined =>
  isAuxiliary
    ? atlas.patches.findLast((patch) => patch.isAuxiliary && contains(patch.box, at))
    : atlas.patches[patchAt(blocksOf(atlas), at.x, at.y)];

/** The atlas sample that a sample of the packed picture is unpacked to, with scaled components brought to the atlas's size. */
export function unpackedSample(
  atlas: AtlasFrame,
  regions: PackedRegion[],
  at: Point,
): (Point & { aux: boolean }) | undefined {
  const region = regions.findLast(({ box }) => contains(box, at));
  if (!region) return undefined;
  const unpacked = ({ box, unpackX, unpackY, isTransposed }: PackedRegion, x = box.width, y = box.height): Point =>
    isTransposed ? { x: unpackX + y, y: unpackY + x } : { x: unpackX + x, y: unpackY + y };
  const { x, y } = unpacked(region, at.x - region.box.x, at.y - region.box.y);
  if (region.id.aux) return { x, y, aux: true };
  const ends = regions
    .filter(({ id }) => JSON.stringify(id) === JSON.stringify(region.id))
    .map((each) => unpacked(each));
  const [width, height] = [Math.max(...ends.map((end) => end.x)), Math.max(...ends.map((end) => end.y))];
  return { x: Math.floor((x * atlas.width) / width), y: Math.floor((y * atlas.height) / height), aux: false };
}
