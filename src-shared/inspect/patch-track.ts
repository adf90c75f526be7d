import type { Patch } from '../atlas/frame';
import type { Bitstream } from '../stream/bitstream';
import { followPatch, metadataOf, type FollowedPatch, type PatchAt } from './follow-patch';

export interface TrackedPatch extends PatchAt, Pick<Patch, 'box' | 'offsetU' | 'offsetV' | 'offsetD' | 'bitCount'> {
  /** No prediction links it to the patch of the frame before: they only overlap. */
  isGuess: boolean;
}

export interface PatchTrack {
  /** The patch that it is predicted from, then that one's, and so on. It ends early at a frame that is not output. */
  chain: (PatchAt & Pick<Patch, 'mode'>)[];
  /** The patch in consecutive frames, its own among them. */
  track: TrackedPatch[];
  /** It could be followed further than `FARTHEST` frames. */
  isCut: boolean;
}

const FARTHEST = 150;

const patchAt = (bitstream: Bitstream, { frame, atlas, index }: PatchAt): Patch | undefined =>
  metadataOf(bitstream, frame)?.atlases.find(({ atlasId }) => atlasId === atlas)?.patches[index];

export function chainOf(bitstream: Bitstream, from: PatchAt): PatchTrack['chain'] {
  const group = bitstream.groupOfFrame(from.frame);
  const frames = group.atlases.get(from.atlas)?.frames ?? [];
  const firstFrames = group.firstFramesOf(frames);
  const places = new Map(frames.map(({ decodeIndex }, i) => [decodeIndex, i]));
  const chain: PatchTrack['chain'] = [];
  for (let patch = patchAt(bitstream, from); patch?.reference;) {
    const place = places.get(patch.reference.decodeIndex) ?? -1;
    patch = frames[place]?.patches[patch.reference.patchIndex];
    if (patch) chain.push({ frame: firstFrames[place]!, atlas: from.atlas, index: patch.index, mode: patch.mode });
  }
  return chain;
}

/** Fills in `result`, and pauses after each frame so that other work can go on. */
export function* trackPatch(bitstream: Bitstream, from: PatchAt, result: PatchTrack): Generator<void> {
  const tracked = (at: PatchAt): TrackedPatch => {
    const { box, offsetU, offsetV, offsetD, bitCount } = patchAt(bitstream, at)!;
    return {
      frame: at.frame,
      atlas: at.atlas,
      index: at.index,
      box,
      offsetU,
      offsetV,
      offsetD,
      bitCount,
      isGuess: false,
    };
  };
  if (!patchAt(bitstream, from)) return;
  const { track } = result;
  result.chain = chainOf(bitstream, from);
  track.push(tracked(from));
  for (const step of [-1, 1]) {
    let at: FollowedPatch | undefined = followPatch(bitstream, from, from.frame + step);
    for (let count = 0; at && count < FARTHEST; count++) {
      if (step < 0) track.unshift(tracked(at));
      else track.push(tracked(at));
      track.at(step < 0 ? 1 : -1)!.isGuess = at.by === 'match';
      yield;
      at = followPatch(bitstream, at, at.frame + step);
    }
    result.isCut ||= at !== undefined;
  }
}
