import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusFile, corpusStreams, hasCorpus } from '@test/corpus';
import { seededRandom } from '@test/random';
import { bitstreamOf, idrTile, inter, intra, mivUnits, pTile, vpccUnits } from '@test/streams';
import { bytesOf, memorySource } from '../base/byte-source';
import { buildFromText } from './build';
import { seiNal, videoUnit, writeStream } from './compose';
import { dumpStream } from './dump';

const dump = (bytes: Uint8Array) => [...dumpStream(memorySource(bytes))].join('');
const build = (text: string) => bytesOf(buildFromText(text, 'doc.json').source);
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

const nals = [seiNal('geometry_smoothing'), idrTile([intra(1, 2, 3, 4)]), pTile(1, [inter({ ipdu_2d_pos_x: 1 })])];
const video = videoUnit({ component: 'geometry' }, Uint8Array.of(0, 0, 1, 0x40, 1, 7));
const vpcc = writeStream(vpccUnits({ nals, units: [video] }), { isStrict: true });
const miv = writeStream(
  mivUnits({ views: { camera_extrinsics: [{ ce_view_pos_x: -0, ce_view_pos_y: 0.1, ce_view_pos_z: -Infinity }] } }),
  { isStrict: true },
);

test('a video unit is a header and NAL units behind 4-byte lengths', () => {
  expect(hex(writeStream([video]))).toBe('00' + '0b' + '18000000' + '00000003' + '400107');
});

test('size fields widen at exactly 256 bytes', () => {
  const streamOf = (length: number) =>
    writeStream([{ v3c_unit_header: { vuh_unit_type: 2 }, payload: new Uint8Array(length - 4) }]);
  expect([hex(streamOf(255)).slice(0, 4), hex(streamOf(256)).slice(0, 6)]).toEqual(['00ff', '200100']);
});

test('floats keep their sign and range, in few digits', () => {
  expect(dump(miv)).toMatch(/"ce_view_pos_x": -0,\s+"ce_view_pos_y": 0.1,\s+"ce_view_pos_z": -1e999/);
  expect(build(dump(miv))).toEqual(miv);
});

test('any damage and any cut survives dump and build', () => {
  const random = seededRandom(7);
  for (const stream of [vpcc, miv]) {
    for (let length = 1; length <= stream.length; length++)
      expect(hex(build(dump(stream.subarray(0, length))))).toBe(hex(stream.subarray(0, length)));
    for (let run = 0; run < 150; run++) {
      const damaged = stream.slice();
      for (let n = 0; n <= run % 3; n++) damaged[Math.floor(random() * damaged.length)]! ^= 1 << (random() * 8);
      expect(hex(build(dump(damaged)))).toBe(hex(damaged));
    }
  }
});

test('a changed value is built, with sizes repaired', () => {
  const edited = bitstreamOf(
    build(dump(vpcc).replace('"pdu_2d_pos_x": 1', '"pdu_2d_pos_x": 9, // moved\n"pdu_2d_pos_y": 2')),
  );
  expect([0, 1].map((frame) => edited.frame(frame).atlases[0]!.patches[0]!.box.x)).toEqual([144, 160]);
});

test.each([
  ['"pdu_3d_offset_u": 0', '"pdu_3d_offset_u": 1024', /units\[1\]\.nal_units\[3\].*pdu_3d_offset_u.*0 to 1023/],
  ['"pdu_3d_offset_u"', '"pdu_3d_ofset_u"', /patch_data_unit\.pdu_3d_offset_u: .*no value/],
  ['"version": 1', '"version": 2, "novel": 1', /line 3, version: .*newer/],
  ['"version": 1,', '"version": 1', /comma expected at line 4/],
  ['"payload": "', '"payload": "*', /units\[2\]\.payload: this is not base64/],
  ['"nal_units"', '"nals"', /units\[1\]\.nals: /],
])('a fault in the document is named: %s as %s', (from, to, message) => {
  expect(() => build(dump(vpcc).replace(from, to))).toThrow(message);
});

test('an element that is not written gets a remark with its line', () => {
  const text = dump(vpcc).replace('"asps_frame_width"', '"asps_eom_fix_bit_count_minus1": 3, "asps_frame_width"');
  const line = text.split('\n').findIndex((row) => row.includes('asps_eom_fix')) + 1;
  expect(buildFromText(text, 'd').remarks).toEqual([
    expect.stringMatching(`line ${line}, .*asps_eom_fix.*not written`),
  ]);
});

describe.skipIf(!hasCorpus)('reference streams', () => {
  test.each([...corpusStreams('vpcc'), ...corpusStreams('miv')])(
    '%s comes back, and no NAL unit stays bytes',
    (name) => {
      const bytes = readFileSync(corpusFile(name));
      const text = dump(bytes);
      expect(text.includes('"bytes"')).toBe(false);
      expect(bytes.equals(build(text))).toBe(true);
    },
  );
});
