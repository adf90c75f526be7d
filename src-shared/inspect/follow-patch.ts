import type { AtlasFrame, FrameMetadata, Patch } from '../atlas/frame';
import { patchAxes } from '../atlas/orientation';
import { StreamError } from '../base/errors';
import type { Bitstream } from '../stream/bitstream';
import { traitsOf } from '../toolsets';
import { patchBox } from '../vpcc/patch-box';

/** A patch of one frame, by its atlas's ID and `Patch.index`. */
export interface PatchAt {
  frame: number;
  atlas: number;
  index: number;
}

export interface FollowedPatch extends PatchAt {
  /** `same`: both frames have one atlas frame in force. `match`: no prediction links the two, so it is a guess. */
  by: 'same' | 'prediction' | 'match';
}

interface Placed {
  metadata: FrameMetadata;
  atlas: AtlasFrame;
  patch: Patch;
}

/** Further than this, a patch is looked for in the other frame at once, and not frame by frame. */
const MOST_STEPS = 64;
/** A surface that turns is projected onto another plane, but one that keeps its plane is the likelier match. */
const OTHER_PLANE = 0.25;
/** Patches that only touch are neighbours, and not one patch. */
const LEAST_LIKENESS = 0.05;

/** A damaged stream may lack the frame. */
export function metadataOf(bitstream: Bitstream, frame: number): FrameMetadata | undefined {
  try {
    return frame >= 0 && frame < bitstream.frameCount ? bitstream.frame(frame) : undefined;
  } catch (error) {
    if (error instanceof StreamError) return undefined;
    throw error;
  }
}

function patchesAt(bitstream: Bitstream, frame: number): Placed[] {
  const metadata = metadataOf(bitstream, frame);
  return metadata?.atlases.flatMap((atlas) => atlas.patches.map((patch) => ({ metadata, atlas, patch }))) ?? [];
}

/** The ranges that a patch takes: along the scene's axes, or with views along those of its view's picture. */
function extentOf({ metadata, atlas, patch }: Placed): [low: number, high: number][] {
  const corners = traitsOf(metadata.toolset).hasPlanes ? patchBox(metadata, atlas, patch, false)?.corners : undefined;
  if (corners)
    return [0, 1, 2].map((axis) => {
      const values = corners.map((corner) => corner[axis]!);
      return [Math.min(...values), Math.max(...values) + 1];
    });
  const { sizeU, sizeV } = patchAxes(patch);
  return [
    [patch.offsetU, patch.offsetU + sizeU * patch.lodX],
    [patch.offsetV, patch.offsetV + sizeV * patch.lodY],
  ];
}

/** From 0 to 1: the share of their joint space that both take. */
function likeness(a: Placed, b: Placed): number {
  const isSamePlane = a.patch.projectionId === b.patch.projectionId;
  if (a.patch.type !== b.patch.type || a.metadata.toolset !== b.metadata.toolset) return 0;
  if (!isSamePlane && traitsOf(a.metadata.toolset).hasViews) return 0;
  const [ours, theirs] = [extentOf(a), extentOf(b)];
  const volume = (ranges: number[][]): number =>
    ranges.reduce((product, [low, high]) => product * Math.max(0, high! - low!), 1);
  const shared = volume(
    ours.map(([low, high], i) => [Math.max(low, theirs[i]?.[0] ?? high), Math.min(high, theirs[i]?.[1] ?? low)]),
  );
  return shared && ((isSamePlane ? 1 : OTHER_PLANE) * shared) / (volume(ours) + volume(theirs) - shared);
}

/** Of the candidates that prediction links to the patch, those with the fewest links between. */
function relativesOf(bitstream: Bitstream, from: Placed, candidates: Placed[]): Placed[] {
  const coded = bitstream.groupOfFrame(from.metadata.index).atlases.get(from.atlas.atlasId)?.frames ?? [];
  const frames = new Map(coded.map((frame) => [frame.decodeIndex, frame]));
  function ancestry({ atlas, patch }: Placed): string[] {
    const keys = [`${atlas.decodeIndex} ${patch.index}`];
    let { reference } = patch;
    while (reference && keys.length <= MOST_STEPS) {
      keys.push(`${reference.decodeIndex} ${reference.patchIndex}`);
      reference = frames.get(reference.decodeIndex)?.patches[reference.patchIndex]?.reference;
    }
    return keys;
  }
  const ours = new Map(ancestry(from).map((key, links) => [key, links]));
  const distances = candidates.map((candidate) => {
    const keys = ancestry(candidate);
    const links = keys.findIndex((key) => ours.has(key));
    return links < 0 ? Infinity : links + ours.get(keys[links]!)!;
  });
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least === Infinity ? [] : candidates.filter((_, i) => distances[i] === least);
}

function counterpart(bitstream: Bitstream, at: PatchAt, frame: number): FollowedPatch | undefined {
  const from = patchesAt(bitstream, at.frame).find(
    ({ atlas, patch }) => atlas.atlasId === at.atlas && patch.index === at.index,
  );
  const all = patchesAt(bitstream, frame);
  if (!from || all.length === 0) return undefined;
  const isSameGroup = bitstream.groupOfFrame(at.frame) === bitstream.groupOfFrame(frame);
  const ofAtlas = isSameGroup ? all.filter(({ atlas }) => atlas.atlasId === at.atlas) : [];
  if (ofAtlas[0]?.atlas.decodeIndex === from.atlas.decodeIndex) return { ...at, frame, by: 'same' };
  const relatives = relativesOf(bitstream, from, ofAtlas);
  let [best, bestLikeness] = [relatives[0], relatives.length > 0 ? 0 : LEAST_LIKENESS];
  for (const candidate of best ? relatives : all) {
    const value = likeness(from, candidate);
    if (value > bestLikeness) [best, bestLikeness] = [candidate, value];
  }
  const by = relatives.length > 0 ? 'prediction' : 'match';
  return best && { frame, atlas: best.atlas.atlasId, index: best.patch.index, by };
}

/**
 * The patch that a patch is in another frame, earlier or later: the one that prediction links it to, and without that
 * the one that overlaps it most in 3D, or in its view. Nothing if no patch there overlaps enough of it.
 */
export function followPatch(bitstream: Bitstream, from: PatchAt, frame: number): FollowedPatch | undefined {
  const direct = counterpart(bitstream, from, frame);
  const distance = Math.abs(frame - from.frame);
  if ((direct && direct.by !== 'match') || distance <= 1 || distance > MOST_STEPS) return direct;
  let at: PatchAt | undefined = from;
  while (at && at.frame !== frame) at = counterpart(bitstream, at, at.frame + Math.sign(frame - at.frame));
  return at ? { ...at, by: 'match' } : direct;
}
