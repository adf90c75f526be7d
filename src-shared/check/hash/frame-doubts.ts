import type { AtlasFrame, FrameMetadata } from '../../atlas/frame';
import type { Finding } from '../../base/findings';
import { findSei } from '../../syntax/sei/persistence';
import { compareAtlasHashes, likeliestForm } from './atlas-hash';

function doubtsOf(frame: AtlasFrame): Finding[] {
  return findSei(frame.activeSei, 'decoded_atlas_information_hash').flatMap(({ payload, address }) => {
    const { hashes = [] } = compareAtlasHashes(frame, payload) ?? {};
    const failed = hashes.find(({ matches }) => !matches.includes(likeliestForm(hashes)));
    if (!failed) return [];
    const message = `the hash of ${failed.name} does not match, so the atlas data is damaged or was edited`;
    return { severity: 'warning', rule: 'hash.atlas', clause: 'V3C F.3.16', message, ...address, atlas: frame.atlasId };
  });
}

const known = new WeakMap<AtlasFrame, Finding[]>();

/** What goes with the results of a frame whose atlas hashes fail. `check` gives each hash as an error. */
export const atlasHashDoubts = ({ atlases }: FrameMetadata): Finding[] =>
  atlases.flatMap((frame) => known.get(frame) ?? known.set(frame, doubtsOf(frame)).get(frame)!);
