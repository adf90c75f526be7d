import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  frame,
  gidr,
  hevcNals,
  hrdVui,
  miv,
  period,
  timing,
  TWO_TILES,
  video,
  vpcc,
  withAttribute,
  type Breach,
} from '@test/check/streams';
import { bitstreamOf, inter, intra, pTile } from '@test/streams';
import { joinAnnexB } from '@test/video';
import { concatBytes, toBigEndian } from '../base/bytes';
import { writeStream } from '../document/compose';
import { NalType } from '../syntax/atlas/nal-types';
import { RULES } from './catalogue';
import { checkBitstream } from './checker';

const breaches = Object.values(
  import.meta.glob<Record<string, Breach[]>>('../../test-support/check/*-breaches.ts', { eager: true }),
).flatMap((lists) => Object.values(lists).flat());
const bytesOf = (made: any[] | Uint8Array) => (made instanceof Uint8Array ? made : writeStream(made));

describe('streams that keep every rule have no finding', () => {
  test.each<[string, () => any[]]>([
    ['V-PCC', () => vpcc()],
    ['V-PCC with an attribute', () => vpcc(withAttribute())],
    ['inter patches', () => vpcc({ nals: [gidr(), pTile(1, [inter()]), pTile(2, [inter()])] })],
    ['two tiles', () => vpcc({ afps: TWO_TILES, nals: [gidr(), gidr([intra(0, 0, 8, 8)], { ath_id: 1 })] })],
    ['reordered frames', () => vpcc({ nals: [gidr(), frame(2), frame(1)] })],
    [
      'a leading frame',
      () => vpcc({ idrAt: [0, 1], nals: [frame(2, NalType.GBLA_W_RADL), frame(1, NalType.RADL_R), frame(3)] }),
    ],
    [
      'HRD parameters and timing',
      () =>
        vpcc({
          asps: hrdVui(),
          nals: [period(), timing(), gidr(), timing(1), frame(1), period(), timing(2), frame(2)],
        }),
    ],
    ['two sequences', () => [...vpcc(), ...vpcc()]],
    ['MIV', () => miv()],
    ['MIV with one atlas frame for three pictures', () => miv({ frames: 3 })],
  ])('%s', (_, make) => {
    expect(checkBitstream(bitstreamOf(bytesOf(make())), { strict: true }).findings).toEqual([]);
  });
});

describe('a stream that breaks one rule gets that finding, at that place', () => {
  test.each(breaches)('%s at %j', (...[rule, [unit, nal, element], make, { also = [], ...expected } = {}]) => {
    const bytes = bytesOf(make());
    const bitstream = bitstreamOf(bytes);
    const { findings } = checkBitstream(bitstream);
    const said = findings.map(({ message }) => message).join('; ');
    expect([...new Set(findings.map((finding) => finding.rule))].sort(), said).toEqual([rule, ...also].sort());
    const finding = findings.find((other) => other.rule === rule)!;
    expect([finding.unit, finding.nal, element && finding.element], said).toEqual([unit, nal, element]);
    expect(finding).toMatchObject({ severity: expected.knownIn ? 'note' : 'error', ...expected });
    expect(finding.clause).toMatch(/^(V3C|MIV|H\.\d+) /);

    // Its bits lie in its unit, or NAL unit, with the size field in front of that.
    const entry: any = bitstream.units[unit] && (bitstream.unitSyntax(unit).nals[nal ?? -1] ?? bitstream.units[unit]);
    const { byteOffset, byteLength } = entry ?? { byteOffset: 0, byteLength: bytes.length };
    expect(finding.bitOffset).toBeGreaterThanOrEqual(8 * (byteOffset - 4));
    expect(finding.bitOffset).toBeLessThanOrEqual(8 * (byteOffset + byteLength));

    const strict = checkBitstream(bitstream, { strict: true }).findings.find((other) => other.rule === rule)!;
    expect(strict.severity).toBe(expected.knownIn ? 'error' : finding.severity);
  });
});

test('no rule lacks a test, and no known departure', () => {
  const ofPictures = ['check-stream', 'logs']
    .map((name) => readFileSync(`src-main/engine/check/${name}.test.ts`, 'utf8'))
    .join();
  const untested = [...RULES.keys()].filter(
    (id) => !breaches.some(([rule]) => rule === id) && !ofPictures.includes(`rule: '${id}'`),
  );
  expect(untested).toEqual([]);
  const departures = [...RULES].flatMap(([id, { departure }]) => (departure ? id : []));
  expect(new Set(breaches.flatMap(([rule, , , expected]) => (expected?.knownIn ? rule : [])))).toEqual(
    new Set(departures),
  );
});

test('a finding points at the very bits of its element', () => {
  const bytes = writeStream(vpcc({ ptl: { ptl_level_idc: 77 } }));
  // The stream header, a size of one byte, a unit header of four, and seven bytes of profile come before the level.
  expect(bytes[13]).toBe(77);
  expect(checkBitstream(bitstreamOf(bytes)).findings).toMatchObject([
    { bitOffset: 13 * 8, bitCount: 8, path: ['v3c_parameter_set', 'profile_tier_level', 'ptl_level_idc'] },
  ]);
});

test('repeats are counted on the last finding that is listed', () => {
  const bitstream = bitstreamOf(writeStream(vpcc({ nals: [gidr(Array(25).fill(intra(16, 0, 1, 1)))] })));
  const { findings, counts } = checkBitstream(bitstream);
  expect([findings.length, findings.at(-1)!.repeats, counts.error]).toEqual([20, 5, 25]);
  expect(checkBitstream(bitstream, { mostAlike: Infinity }).findings.map(({ patch }) => patch)).toEqual([
    ...Array(25).keys(),
  ]);
});

test('a later group is checked against its own VPS, and its frames count on', () => {
  const { findings, profiles } = checkBitstream(
    bitstreamOf(writeStream([...vpcc(), ...vpcc({ ptl: { ptl_level_idc: 60 }, vps: { vps_frame_height: [64] } })])),
  );
  expect(findings).toMatchObject([{ rule: 'asps.against-vps', unit: 5, frame: 1, allowed: '64' }]);
  expect(profiles).toMatchObject([
    { firstFrame: 0, level: '1.0' },
    { firstFrame: 1, level: '2.0' },
  ]);
});

test('an old draft, of which nothing is checked, is an error', () => {
  const opaque = (vuh_unit_type: number) => ({
    v3c_unit_header: { vuh_unit_type },
    payload: new Uint8Array(20).fill(0x55),
  });
  const bytes = joinAnnexB(hevcNals());
  const draft = (component: string) => ({
    ...video(component),
    payload: concatBytes([toBigEndian(bytes.length, 4), bytes]),
  });
  const { findings } = checkBitstream(
    bitstreamOf(writeStream([opaque(0), opaque(1), draft('occupancy'), draft('geometry')])),
  );
  expect(findings).toMatchObject([{ rule: 'input.old-draft', severity: 'error' }]);
});
