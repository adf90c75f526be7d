import { blockToPatch, patchAt } from '../atlas/block-to-patch';
import type { FrameMetadata } from '../atlas/frame';
import type { SyntaxAddress } from '../base/findings';
import type { SamplePosition } from '../cloud/history';
import type { Bitstream } from '../stream/bitstream';
import { traitsOf } from '../toolsets';
import { metadataOf } from './follow-patch';
import type { Selection } from './selection';
import { isInside } from './syntax-address';
import type { TreeRow, SyntaxTree } from './syntax-tree';

function patchOfSample(
  metadata: FrameMetadata | undefined,
  { atlas: id, x, y, aux }: SamplePosition,
): Selection['patch'] {
  const atlas = metadata?.atlases.find(({ atlasId }) => atlasId === id);
  if (!atlas) return undefined;
  const index = aux
    ? atlas.patches.findIndex(
        ({ isAuxiliary, box }) =>
          isAuxiliary && x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height,
      )
    : patchAt(blockToPatch(atlas), x, y);
  return index < 0 ? undefined : { atlas: id, index };
}

/** The patches of a skipped tile all have the tile's address, which therefore names none of them. */
function patchOfSyntax(metadata: FrameMetadata | undefined, syntax: SyntaxAddress): Selection['patch'] {
  for (const { atlasId, patches } of metadata?.atlases ?? []) {
    const patch = patches.find(
      ({ address }) => address.path?.includes('patch_information_data') && isInside(syntax, address),
    );
    if (patch) return { atlas: atlasId, index: patch.index };
  }
  return undefined;
}

const viewOfSyntax = (metadata: FrameMetadata | undefined, syntax: SyntaxAddress): number | undefined =>
  metadata?.common?.views.find(({ addresses }) =>
    Object.values(addresses).some((address) => address && isInside(syntax, address)),
  )?.id;

/** The current frame if the row is in force there, else the first at which it is. */
function frameOf(bitstream: Bitstream, lineage: TreeRow[], current: number): number {
  const { address } = lineage.at(-1)!;
  const { firstFrame, frameCount } = bitstream.groupOfUnit(address.unit);
  const nal = lineage.find(({ kind }) => kind === 'nal');
  if (frameCount === 0) return current;
  const own = Math.min(nal?.frame ?? firstFrame, firstFrame + frameCount - 1);
  if (current < firstFrame || current >= firstFrame + frameCount) return own;
  if (nal?.frame === undefined || /^NAL_\w*PS$|PS_NUT$/.test(nal.name)) return current;
  const metadata = metadataOf(bitstream, current);
  const inForce = [
    ...(metadata?.atlases.flatMap(({ tiles }) => tiles.map((tile) => tile.address)) ?? []),
    ...(metadata?.common?.views.flatMap(({ addresses }) => Object.values(addresses)) ?? []),
    ...[metadata?.common, ...(metadata?.atlases ?? [])].flatMap(
      (coded) => coded?.activeSei.map((sei) => sei.address) ?? [],
    ),
  ];
  const outer = address.path ? address : nal.address;
  const isUsed = (each: SyntaxAddress | undefined): boolean =>
    each !== undefined && (isInside(each, outer) || isInside(outer, each));
  return inForce.some(isUsed) ? current : own;
}

/** From the side of a selection that was picked, works out the others: sample, patch, view, syntax and bits. */
export function completeSelection(
  tree: SyntaxTree,
  picked: Selection,
  current: number,
): { selection: Selection; frame: number } {
  const { bitstream } = tree;
  const isOfFrame = picked.sample !== undefined || picked.patch !== undefined || picked.view !== undefined;
  const atBit = picked.bits && !picked.syntax ? tree.rowAt(picked.bits.bitOffset) : undefined;
  const given = picked.syntax ?? atBit?.address;
  const givenLineage = given ? tree.lineage(given) : [];
  const frame = !isOfFrame && givenLineage.length > 0 ? frameOf(bitstream, givenLineage, current) : current;
  const metadata = metadataOf(bitstream, frame);

  const place =
    picked.patch ?? (picked.sample ? patchOfSample(metadata, picked.sample) : given && patchOfSyntax(metadata, given));
  const patch = place && metadata?.atlases.find(({ atlasId }) => atlasId === place.atlas)?.patches[place.index];
  const viewOfPatch =
    traitsOf(metadata?.toolset).hasViews && patch?.type === 'projected' ? patch.projectionId : undefined;
  const view = picked.view ?? viewOfPatch ?? (given && viewOfSyntax(metadata, given));
  const implied = patch?.address ?? metadata?.common?.views.find(({ id }) => id === view)?.addresses.extrinsics;
  const row = (given ? givenLineage : implied ? tree.lineage(implied) : []).at(-1);

  // Bits that belong to no element, such as slice data, stay selected as they were picked.
  const bits =
    picked.bits && row?.kind !== 'element' ? picked.bits : row && { bitOffset: row.bitOffset, bitCount: row.bitCount };
  return { frame, selection: { ...picked, patch: patch && place, view, syntax: row?.address, bits } };
}
