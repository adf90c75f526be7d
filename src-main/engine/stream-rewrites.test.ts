// Reference streams, rewritten at random into forms that mean the same, must give the reference decoder's points.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { orientationOf } from '@shared/atlas/orientation';
import { memorySource } from '@shared/base/byte-source';
import { aapsNal, nalOf, seiNal, videoUnit, writeStream } from '@shared/document/compose';
import { StreamDumper } from '@shared/document/dump';
import { videoIdOf } from '@shared/stream/sub-bitstreams';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { UnitType } from '@shared/syntax/v3c/unit';
import { joinLengthPrefixed, splitLengthPrefixed } from '@shared/video/annexb';
import { pictureIn } from '@shared/video/picture';
import { fixtureFile } from '@test/corpus';
import { allPointsOf } from '@test/painted-streams';
import { seededRandom } from '@test/random';
import { bitstreamOf } from '@test/streams';
import { openStream } from './stream';
import { encodeVideo } from './video/encode';

type Pick = (count: number) => number;

const atlasOf = (units: any[]) => units.find(({ nal_units }) => nal_units);
const payloadsOf = (units: any[], name: string) => atlasOf(units).nal_units.flatMap((nal: any) => nal[name] ?? []);
const headersOf = (units: any[]) =>
  payloadsOf(units, 'atlas_tile_layer_rbsp').map((tile: any) => tile.atlas_tile_header);
const insertAnywhere = (items: any[], item: any, first: number, pick: Pick) =>
  items.splice(first + pick(items.length - first), 0, item);

/** Each changes the unit documents in place. Those that keep the atlas data in one unit come first. */
const REWRITES: Record<string, (units: any[], pick: Pick) => void> = {
  'other IDs'(units, pick) {
    const [vps, asps, afps, aaps] = [pick(16), pick(16), pick(64), pick(64)];
    units[0].v3c_parameter_set.vps_v3c_parameter_set_id = vps;
    for (const unit of units.slice(1)) unit.v3c_unit_header.vuh_v3c_parameter_set_id = vps;
    for (const set of payloadsOf(units, 'atlas_sequence_parameter_set_rbsp'))
      set.asps_atlas_sequence_parameter_set_id = asps;
    for (const set of payloadsOf(units, 'atlas_frame_parameter_set_rbsp'))
      Object.assign(set, { afps_atlas_sequence_parameter_set_id: asps, afps_atlas_frame_parameter_set_id: afps });
    for (const header of headersOf(units))
      Object.assign(header, { ath_atlas_frame_parameter_set_id: afps, ath_atlas_adaptation_parameter_set_id: aaps });
  },
  'another atlas ID'(units, pick) {
    const [vps, id] = [units[0].v3c_parameter_set, 1 + pick(62)];
    for (const [name, value] of Object.entries(vps))
      if (Array.isArray(value)) vps[name] = Object.assign([], { [id]: value[0] });
    vps.vps_atlas_id = [id];
    for (const unit of units.slice(1)) unit.v3c_unit_header.vuh_atlas_id = id;
  },
  "the standard's patch sizes"(units) {
    const patches = payloadsOf(units, 'atlas_tile_layer_rbsp').flatMap(
      (tile: any) => tile.atlas_tile_data_unit.patch_information_data,
    );
    if (patches.some((patch: any) => patch.inter_patch_data_unit)) return;
    for (const { patch_data_unit: pdu } of patches) {
      if (pdu && orientationOf(pdu.pdu_orientation_index).isSwapped)
        [pdu.pdu_2d_size_x_minus1, pdu.pdu_2d_size_y_minus1] = [pdu.pdu_2d_size_y_minus1, pdu.pdu_2d_size_x_minus1];
    }
    // The hashes cover the sizes as they were coded.
    const isHash = (nal: any) =>
      nal.sei_rbsp?.sei_message.some((message: any) => message.decoded_atlas_information_hash);
    atlasOf(units).nal_units = atlasOf(units).nal_units.filter((nal: any) => !isHash(nal));
  },
  'no marks of TMC2'(units) {
    for (const set of payloadsOf(units, 'atlas_frame_parameter_set_rbsp')) set.afps_extension_present_flag = 0;
  },
  'repeated parameter sets'(units, pick) {
    const nals = atlasOf(units).nal_units;
    for (const set of [0, 1, 1, 0]) insertAnywhere(nals, nals[set], 2, pick);
  },
  'NAL units that change nothing'(units, pick) {
    const objects = seiNal('scene_object_information', { soi_persistence_flag: 1 });
    for (const nal of [nalOf(NalType.FD), aapsNal({}), ...Array(300).fill(objects)])
      insertAnywhere(atlasOf(units).nal_units, nal, 2, pick);
  },
  'smaller units'(units, pick) {
    for (const unit of units.slice(1)) {
      const nals = unit.nal_units ?? splitLengthPrefixed(unit.payload);
      const cut = 1 + pick(nals.length - 1);
      const partOf = (some: any[]) =>
        unit.nal_units ? { ...unit, nal_units: some } : { ...unit, payload: joinLengthPrefixed(some) };
      units.splice(units.indexOf(unit), 1, partOf(nals.slice(0, cut)), partOf(nals.slice(cut)));
    }
  },
  'another order of units'(units, pick) {
    for (let swap = 0; swap < 100; swap++) {
      const at = 1 + pick(units.length - 2);
      if (units[at].v3c_unit_header !== units[at + 1].v3c_unit_header) units.splice(at, 2, units[at + 1], units[at]);
    }
  },
  'a repeated VPS'(units, pick) {
    for (let i = 0; i < 3; i++) insertAnywhere(units, units[0], 1, pick);
  },
};

function unitsOf(name: string): any[] {
  const { source, units } = bitstreamOf(new Uint8Array(readFileSync(fixtureFile(`corpus/vpcc/${name}.bin`))));
  const dumper = new StreamDumper();
  return units.map((unit) => dumper.dump(source, unit));
}

async function open(units: any[]) {
  const stream = await openStream(memorySource(writeStream(units)));
  onTestFinished(() => stream.close());
  return stream;
}

async function expectReferencePoints(name: string, units: any[], what: string) {
  const { frames } = JSON.parse(readFileSync(fixtureFile(`corpus/vpcc/${name}.json`), 'utf8'));
  const found = (await allPointsOf(await open(units))).map(({ points, rules }) => {
    const sorted = points.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
    return [
      createHash('md5')
        .update(sorted.map((point) => `${point.join(' ')}\n`).join(''))
        .digest('hex'),
      ...rules,
    ];
  });
  expect(found, what).toEqual(frames.map(({ geometryMd5 }: any) => [geometryMd5]));
}

const NAMES = ['hash-md5', 'ai-rec0-plain', 'rec2-pbf', 'hash-crc', 'lossy-raw', 'pixel-interleave'];

/** Set V3C_SEEDS to try more. */
const SEEDS = Array.from({ length: Number(process.env.V3C_SEEDS ?? NAMES.length) }, (_, seed) => seed);

test.each(SEEDS)('rewrites from seed %i', async (seed) => {
  const random = seededRandom(seed);
  const name = NAMES[seed % NAMES.length];
  const units = unitsOf(name);
  const chosen = Object.keys(REWRITES).filter(() => seed === 0 || random() < 0.7);
  for (const rewrite of chosen) REWRITES[rewrite](units, (count) => Math.floor(random() * count));
  await expectReferencePoints(name, units, `${name} with ${chosen.join(', ')}`);
});

test.each([
  ['AVC of 8 bits', { codec: 'avc', bitDepth: 8 }],
  ['HEVC of 10 bits that are not scaled', { codec: 'hevc', bitDepth: 10 }],
] as const)('occupancy and geometry as %s', async (what, { codec, bitDepth }) => {
  const units = unitsOf('hash-md5');
  const stream = await open(units);
  const frames = [await stream.decoded(0), await stream.decoded(1)];
  for (const [i, { v3c_unit_header: header }] of units.entries()) {
    if (header.vuh_unit_type !== UnitType.OVD && header.vuh_unit_type !== UnitType.GVD) continue;
    const id = videoIdOf(header)!;
    const decoded = frames.flatMap(
      ({ videos }) => videos.find((video) => video.id.component === id.component)!.pictures,
    );
    const format = { width: decoded[0].width, height: decoded[0].height, bitDepth, chroma: '420' } as const;
    const pictures = decoded.map(({ planes: [luma], bitDepth: coded }) => {
      const picture = pictureIn(format);
      picture.planes[0].set(coded === 8 ? luma : luma.map((sample) => Math.min(255, (sample + 2) >> 2)));
      return picture;
    });
    units[i] = videoUnit(id, await encodeVideo({ codec, format, quality: 'lossless', intraPeriod: 2, pictures }));
  }
  await expectReferencePoints('hash-md5', units, what);
});
