import type { AtlasFrame } from '../../atlas/frame';
import { InputError } from '../../base/errors';
import { setValueAt, type SyntaxValues } from '../../bits/field';
import { atlasHashMessage, compareAtlasHashes, likeliestForm, rehashed } from '../../check/hash/atlas-hash';
import type { HashForm } from '../../check/hash/digests';
import type { Bitstream } from '../../stream/bitstream';
import { findSei } from '../../syntax/sei/persistence';
import { Draft } from './draft';
import type { Changes, Outcome, Subject } from './edits';

export const HASH_MESSAGE = 'decoded_atlas_information_hash';

const messagesIn = (frames: readonly AtlasFrame[]) =>
  frames.flatMap((frame) =>
    findSei(frame.sei, HASH_MESSAGE).flatMap((sei) => (sei.payload.daih_cancel_flag ? [] : { ...sei, frame })),
  );

/** That of the hashes which still match. Where none tells, TMC2's for V-PCC, since its decoder verifies them. */
function formOf(frames: readonly AtlasFrame[]): HashForm {
  const hashes = messagesIn(frames).flatMap(({ frame, payload }) => compareAtlasHashes(frame, payload)?.hashes ?? []);
  if (hashes.some(({ matches }) => matches.length === 1)) return likeliestForm(hashes);
  return frames[0]?.readings.patchSize === 'before-orientation' ? 'TMC2' : 'text';
}

/** The payload of a new hash message that is to stand before NAL unit `nal`: that of the frame which it follows. */
export function newHashPayload(bitstream: Bitstream, unit: number, nal: number): SyntaxValues {
  const data = bitstream.groupOfUnit(unit).atlases.get(bitstream.units[unit]!.header.vuh_atlas_id ?? -1);
  const tile = data?.nals.findLast(
    (other) => other.value.atlas_tile_layer_rbsp && (other.unit < unit || (other.unit === unit && other.nal < nal)),
  );
  const frame = data?.frames.find(({ decodeIndex }) => decodeIndex === tile?.decodeIndex);
  if (!data || !frame) throw new InputError('A hash message goes behind the tiles of the atlas frame that it covers.');
  return atlasHashMessage(frame, 'md5', formOf(data.frames))[HASH_MESSAGE] as SyntaxValues;
}

/** One group after the other, so that memory stays bounded. */
function* framesByAtlas({ groups }: Bitstream): Generator<AtlasFrame[]> {
  for (const group of groups) for (const { frames } of group.atlases.values()) yield frames;
}

export function rehash(subject: Subject): Outcome {
  const changes: Changes = new Map();
  for (const frames of framesByAtlas(subject.bitstream)) {
    const messages = messagesIn(frames);
    if (!messages[0]) continue;
    const [form, draft] = [formOf(frames), new Draft(subject, messages[0].address.unit, { changesSets: false })];
    for (const { frame, payload, address } of messages) {
      const document = draft.nalsOf(address.unit)[address.nal!];
      if (document?.sei_rbsp) setValueAt(document, [...address.path!, HASH_MESSAGE], rehashed(frame, payload, form));
    }
    for (const [unit, source] of draft.write().changes) changes.set(unit, source);
  }
  return { label: 'Recompute the atlas hashes', changes };
}
