import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gidr, TWO_TILES, vpcc } from '@test/check/streams';
import { corpusFile, hasCorpus } from '@test/corpus';
import { bitstreamOf, intra, openUnits } from '@test/streams';
import { nalOf } from '../../document/compose';
import { NalType } from '../../syntax/atlas/nal-types';
import { HASH_TYPES } from '../../syntax/sei/hash';
import { findSei } from '../../syntax/sei/persistence';
import { checkBitstream } from '../checker';
import { atlasHashMessage, rehashed } from './atlas-hash';
import { blockMapBytes, highLevelBytes, patchListBytes } from './byte-strings';
import { digest } from './digests';

const turned = intra(1, 2, 2, 1, {
  pdu_3d_offset_u: 300,
  pdu_3d_offset_v: 5,
  pdu_3d_offset_d: 7,
  pdu_projection_id: 4,
  pdu_orientation_index: 1,
});
const tiles = [gidr([intra(0, 0, 1, 1)]), gidr([turned], { ath_id: 1 })];
const frame = openUnits(vpcc({ afps: TWO_TILES, nals: tiles }), { patchSize: 'in-atlas' }).frame(0).atlases[0]!;

describe('the bytes of F.3.16.2 and H.20.3.16.2', () => {
  test('parameter sets', () => {
    const sequence = [0, 1, 0, 0, 128, 0, 0, 0, 9, 7, 0, 5, 0];
    const application = [0, 0, 0, 0, 0, 0];
    // The loop of the text starts at tile 1: position, size, auxiliary offset and size, ID.
    const secondTile = [128, 0, 0, 0, 128, 0, 128, 0, 0, 0, 0, 0, 0, 0, 1, 0];
    expect([...highLevelBytes(frame, 'text')]).toEqual([...sequence, ...application, 1, ...secondTile]);
  });

  test('a patch, in the atlas and in its tile', () => {
    const rest = [32, 0, 32, 0, 16, 0, 44, 1, 5, 0, 5, 0, 7, 0, 255, 0, 4, 1, 1, 0, 1, 0, 0, 0];
    expect([...patchListBytes(frame, 'text')].slice(27)).toEqual([0, 144, 0, ...rest]);
    expect([...patchListBytes(frame, 'text', 1)]).toEqual([0, 0, 16, 0, ...rest]);
  });

  test('the block to patch map, by atlas index and by tile index', () => {
    const owners = (bytes: Uint8Array) =>
      [...new Uint16Array(bytes.buffer).entries()].filter(([, owner]) => owner !== 0xffff);
    expect(owners(blockMapBytes(frame, 'text'))).toEqual([
      [0, 0],
      [2 * 16 + 9, 1],
      [2 * 16 + 10, 1],
    ]);
    expect(owners(blockMapBytes(frame, 'text', 1))).toEqual([
      [2 * 8 + 1, 0],
      [2 * 8 + 2, 0],
    ]);
  });
});

test('the digests of the text', () => {
  const digits = new TextEncoder().encode('123456789');
  expect(digest(digits, 'md5', 'text')).toBe(createHash('md5').update(digits).digest('hex'));
  // The published check value of CRC-16/AUG-CCITT.
  expect(digest(digits, 'crc', 'text')).toBe(0xe5cc);
  // (5 ^ 0) + 0, (6 ^ 1) + 1, (7 ^ 2) + 2
  expect(digest(Uint8Array.of(5, 6, 7), 'checksum', 'text')).toBe(20);
});

test.each(HASH_TYPES.flatMap((type) => (['text', 'TMC2'] as const).map((form) => [type, form] as const)))(
  'a %s message in the form of %s is written and recognised',
  (type, form) => {
    const message = atlasHashMessage(frame, type, form) as any;
    const units = vpcc({
      afps: TWO_TILES,
      nals: [...tiles, nalOf(NalType.SUFFIX_NSEI, { sei_rbsp: { sei_message: [message] } })],
    });
    expect(checkBitstream(openUnits(units, frame.conventions)).hashes).toEqual([
      { subject: 'atlas0', type, form, matched: 1, failed: 0, unchecked: 0 },
    ]);
  },
);

test('a message that is brought up to date keeps its type and its choice of hashes', () => {
  const stale = {
    daih_hash_type: 1,
    daih_persistence_flag: 1,
    daih_decoded_atlas_hash_present_flag: 0,
    decoded_high_level_hash: { daih_high_level_crc: 0 },
  };
  const crc = digest(highLevelBytes(frame, 'text'), 'crc', 'text');
  expect(rehashed(frame, stale, 'text')).toMatchObject({
    ...stale,
    decoded_high_level_hash: { daih_high_level_crc: crc },
  });
});

describe.skipIf(!hasCorpus)("TMC2's hashes", () => {
  test.each(HASH_TYPES)('%s: we compute all five that it wrote, in each frame', (type) => {
    const bitstream = bitstreamOf(readFileSync(corpusFile(`vpcc/hash-${type}.bin`)));
    expect(checkBitstream(bitstream).hashes).toEqual([
      { subject: 'atlas0', type, form: 'TMC2', matched: bitstream.frameCount, failed: 0, unchecked: 0 },
    ]);
    const atlas = bitstream.frame(1).atlases[0]!;
    const { payload } = findSei(atlas.sei, 'decoded_atlas_information_hash')[0]!;
    const hashesOf = (values: any) =>
      Object.entries(values)
        .filter(([name]) => name.startsWith('decoded_'))
        .sort();
    expect(hashesOf(payload)).toHaveLength(5);
    expect(hashesOf(atlasHashMessage(atlas, type, 'TMC2').decoded_atlas_information_hash)).toEqual(hashesOf(payload));
  });
});
