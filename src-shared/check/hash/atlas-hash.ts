import type { AtlasFrame } from '../../atlas/frame';
import type { Path } from '../../base/findings';
import { ceilLog2 } from '../../base/math';
import { setValueAt, valueAt, type SyntaxValues } from '../../bits/field';
import { HASH_TYPES, type HashType } from '../../syntax/sei/hash';
import { blockMapBytes, highLevelBytes, patchListBytes, type HashedFrame } from './byte-strings';
import { digest, type HashForm } from './digests';

type Frame = HashedFrame & Pick<AtlasFrame, 'afps'>;

/** One of the hashes that a message can hold. */
interface HashPart {
  name: string;
  /** Within the payload. */
  path: Path;
  /** Nothing for a tile that the frame lacks. */
  bytes: ((form: HashForm) => Uint8Array) | undefined;
}

function partsOf(frame: Frame, type: HashType, tileIds: readonly number[]): HashPart[] {
  const part = (name: string, syntaxName: string, bytes: HashPart['bytes'], ...indices: number[]): HashPart => ({
    name,
    path: [`decoded_${syntaxName}_hash`, ...indices, `daih_${syntaxName}_${type}`],
    bytes,
  });
  const ofTiles = tileIds.flatMap((id, t) => {
    const index = frame.tiles.findIndex((tile) => tile.id === id);
    const isThere = index >= 0 || undefined;
    return [
      part(`the patches of tile ${id}`, 'atlas_tile', isThere && ((form) => patchListBytes(frame, form, index)), t),
      part(
        `the block to patch map of tile ${id}`,
        'atlas_tile_b2p',
        isThere && ((form) => blockMapBytes(frame, form, index)),
        t,
      ),
    ];
  });
  return [
    part('the parameter sets', 'high_level', (form) => highLevelBytes(frame, form)),
    part('the patches', 'atlas', (form) => patchListBytes(frame, form)),
    part('the block to patch map', 'atlas_b2p', (form) => blockMapBytes(frame, form)),
    ...ofTiles,
  ];
}

/** A decoded atlas information hash SEI message with all five hashes of a frame. It goes in a suffix SEI NAL unit. */
export function atlasHashMessage(frame: Frame, type: HashType, form: HashForm): SyntaxValues & { payloadType: number } {
  const tileIds = frame.tiles.map(({ id }) => id);
  const payload: SyntaxValues = {
    daih_cancel_flag: 0,
    daih_persistence_flag: 0,
    daih_hash_type: HASH_TYPES.indexOf(type),
    daih_num_tiles_minus1: tileIds.length - 1,
    daih_tile_id_len_minus1: Math.max(1, ceilLog2(Math.max(...tileIds) + 1)) - 1,
    daih_tile_id: tileIds,
  };
  for (const name of ['high_level', 'atlas', 'atlas_b2p', 'atlas_tiles', 'atlas_tiles_b2p'])
    payload[`daih_decoded_${name}_hash_present_flag`] = 1;
  for (const { path, bytes } of partsOf(frame, type, tileIds))
    setValueAt(payload, path, digest(bytes!(form), type, form));
  return { payloadType: 19, decoded_atlas_information_hash: payload };
}

export interface HashComparison {
  name: string;
  path: Path;
  coded: string | number;
  /** Nothing for a tile that the frame lacks. */
  computed: Record<HashForm, string | number> | undefined;
  /** The forms that give the coded value. */
  matches: HashForm[];
}

/** Each hash of a message beside what the frame gives. */
export function compareAtlasHashes(
  frame: Frame,
  payload: SyntaxValues,
): { type: HashType; hashes: HashComparison[] } | undefined {
  const type = HASH_TYPES[payload.daih_hash_type as number];
  if (!type) return undefined;
  const hashes = partsOf(frame, type, (payload.daih_tile_id as number[] | undefined) ?? []).flatMap(
    ({ name, path, bytes }) => {
      const coded = valueAt(payload, path) as string | number | undefined;
      if (coded === undefined) return [];
      const computed = bytes && {
        text: digest(bytes('text'), type, 'text'),
        TMC2: digest(bytes('TMC2'), type, 'TMC2'),
      };
      return {
        name,
        path,
        coded,
        computed,
        matches: (['text', 'TMC2'] as const).filter((form) => computed?.[form] === coded),
      };
    },
  );
  return { type, hashes };
}

/** The form in which a message matches its frame; where none matches throughout, the one that matches most of it. */
export function likeliestForm(hashes: readonly HashComparison[]): HashForm {
  const score = (form: HashForm): number => hashes.filter(({ matches }) => matches.includes(form)).length;
  return score('TMC2') > score('text') ? 'TMC2' : 'text';
}

/** The payload of a hash message brought up to date with its frame: the same type and parts, with fresh values and tile list. */
export function rehashed(frame: Frame, payload: SyntaxValues, form: HashForm): SyntaxValues {
  const type = HASH_TYPES[payload.daih_hash_type as number];
  if (!type) return payload;
  const flags = Object.entries(payload).filter(([name]) => name.endsWith('_flag'));
  return {
    ...(atlasHashMessage(frame, type, form).decoded_atlas_information_hash as SyntaxValues),
    ...Object.fromEntries(flags),
  };
}
