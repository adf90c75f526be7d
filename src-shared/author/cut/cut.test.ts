import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusFile, hasCorpus } from '@test/corpus';
import { bitstreamOf, idrTile, inter, intra, mivUnits, openUnits, pTile, vpccUnits } from '@test/streams';
import { lengthPrefixedToAnnexB } from '@test/video';
import { bytesOf, type ByteSource } from '../../base/byte-source';
import { atlasUnit, seiNal, tileNal } from '../../document/compose';
import { StreamDumper } from '../../document/dump';
import { Bitstream } from '../../stream/bitstream';
import { NalType } from '../../syntax/atlas/nal-types';
import { describeAtlas } from '../../syntax/v3c/components';
import { videoName } from '../../syntax/v3c/video-id';
import { extract } from './extract';
import { mux } from './mux';
import { join, splitRanges } from './split-join';

const open = (source: ByteSource) => new Bitstream(source);
const framesOf = (stream: Bitstream) => Array.from({ length: stream.frameCount }, (_, frame) => stream.frame(frame));
const columns = (stream: Bitstream) => framesOf(stream).map(({ atlases }) => atlases[0]!.patches[0]!.box.x / 16);
const idr = (column: number, orderCount = 0) =>
  idrTile([intra(column, 0, 1, 1)], { ath_atlas_frm_order_cnt_lsb: orderCount });
const step = (orderCount: number, header?: any) => pTile(orderCount, [inter({ ipdu_2d_pos_x: 1 })], header);
const inLayer = (temporalId: number, nal: any) => ({
  ...nal,
  nal_unit_header: { ...nal.nal_unit_header, nal_temporal_id_plus1: temporalId + 1 },
});

describe('frames', () => {
  const stream = () =>
    openUnits(vpccUnits({ nals: [seiNal('geometry_smoothing'), idr(0), step(1), idr(5, 2), step(3), step(4)] }));

  test('an extract takes along the parameter sets and SEI in force, and counts from 0', () => {
    const part = open(extract(stream(), { frames: { first: 2, last: 3 } }));
    expect([columns(part), part.findings()]).toEqual([[5, 6], []]);
    expect(framesOf(part).map(({ atlases }) => [atlases[0]!.orderCount, atlases[0]!.activeSei.length])).toEqual([
      [0, 1],
      [1, 1],
    ]);
  });

  test('it cannot start at a predicted frame, and the nearest points are named', () => {
    expect(() => extract(stream(), { frames: { first: 1 } })).toThrow(/cannot start at frame 1.*0 and 2/);
  });

  test('it cannot start at a CRA frame with leading frames, nor end before a frame that was decoded earlier', () => {
    const cra = tileNal(NalType.CRA, { ath_atlas_frm_order_cnt_lsb: 2 }, [intra(2, 0, 1, 1)]);
    const leading = tileNal(NalType.RASL_N, { ath_atlas_frm_order_cnt_lsb: 1 }, [intra(1, 0, 1, 1)]);
    const reordered = openUnits(vpccUnits({ nals: [idr(0), cra, leading] }));
    expect(() => extract(reordered, { frames: { first: 2 } })).toThrow(/cannot start/);
    expect(() => extract(reordered, { frames: { first: 0, last: 1 } })).toThrow(/cannot end with frame 1.*0 and 2/);
  });

  test('a group that borrows its parameter sets gets its own', () => {
    const [vps, atlas] = vpccUnits();
    const part = open(extract(openUnits([vps, atlas, vps, atlasUnit([idr(7)])]), { frames: { first: 1 } }));
    expect([columns(part), part.findings()]).toEqual([[7], []]);
  });

  test('splitting goes by groups, or by random access points', () => {
    expect(splitRanges(stream())).toEqual([{ first: 0, last: 4 }]);
    expect(splitRanges(stream(), 1)).toEqual([
      { first: 0, last: 1 },
      { first: 2, last: 4 },
    ]);
  });
});

test('a temporal layer goes, unless a lower one is predicted from it', () => {
  const twoBack = { ref_list_struct: { num_ref_entries: 1, abs_delta_afoc_st: [2] } };
  const layered = (header?: any) => openUnits(vpccUnits({ nals: [idr(0), inLayer(1, step(1)), step(2, header)] }));
  expect(
    framesOf(open(extract(layered(twoBack), { temporalLayer: 0 }))).map(({ atlases }) => atlases[0]!.orderCount),
  ).toEqual([0, 2]);
  expect(() => extract(layered(), { temporalLayer: 0 })).toThrow(/frame 1 .* later frames build on it/);
});

test('attributes are numbered anew, in the VPS and in the unit headers', () => {
  const vps = {
    vps_attribute_video_present_flag: [1],
    attribute_information: [{ ai_attribute_count: 3, ai_attribute_type_id: [0, 3, 4] }],
  };
  const units = [0, 1, 2].map((i) => ({
    v3c_unit_header: { vuh_unit_type: 4, vuh_attribute_index: i },
    payload: Uint8Array.of(i),
  }));
  const stream = openUnits(vpccUnits({ vps, units }));
  const part = open(extract(stream, { attributes: [2, 0] }));
  expect(describeAtlas(part.groups[0]!.vps!, 0).attributes.map(({ type }) => type)).toEqual([0, 4]);
  expect(
    part.units.slice(2).map(({ index, header }) => [header.vuh_attribute_index, part.unitBytes(index)[4]]),
  ).toEqual([
    [0, 0],
    [1, 2],
  ]);
  expect(open(extract(stream, { attributes: [] })).units).toHaveLength(2);
  expect(() => extract(stream, { attributes: [3] })).toThrow('There is no attribute 3: the stream has 0, 1, 2.');
});

test('SEI messages follow the attributes that stay', () => {
  const vps = { vps_attribute_video_present_flag: [1], attribute_information: [{ ai_attribute_count: 3 }] };
  const smoothing = { as_num_attributes_updated: 2, as_attribute_idx: [0, 2], as_threshold: [[11], [22]] };
  const stream = openUnits(vpccUnits({ vps, nals: [seiNal('attribute_smoothing', smoothing), idr(0)] }));
  const messageIn = (attributes: number[]) =>
    open(extract(stream, { attributes })).frame(0).atlases[0]!.sei[0]!.message.attribute_smoothing;
  expect(messageIn([1, 2])).toMatchObject({
    as_num_attributes_updated: 1,
    as_attribute_idx: [1],
    as_threshold: [[22]],
  });
  expect(messageIn([])).toMatchObject({ as_num_attributes_updated: 0 });
});

test('V-PCC and MIV do not join, nor does a stream that is cut short', () => {
  const part = (bitstream: Bitstream) => ({ name: 'a', bitstream });
  const vpcc = openUnits(vpccUnits());
  expect(() => join([part(vpcc), part(openUnits(mivUnits()))])).toThrow(/do not mix/);
  expect(() => join([part(bitstreamOf(bytesOf(vpcc.source).subarray(0, -1))), part(vpcc)])).toThrow(/cut short/);
});

describe.skipIf(!hasCorpus)('reference streams', () => {
  const corpus = (name: string) => bitstreamOf(readFileSync(corpusFile(name)));
  const isSame = (a: ByteSource, b: ByteSource) => Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
  const documentsOf = ({ source, units }: Bitstream) => {
    const dumper = new StreamDumper();
    return units.map((unit) => dumper.dump(source, unit));
  };
  const videosOf = (stream: Bitstream) =>
    stream.groups[0]!.videos.map(({ id }, i) => ({
      target: videoName(id),
      name: 'video',
      annexB: Buffer.concat(
        stream.groups.flatMap(({ videos }) =>
          videos[i]!.units.map(({ index }) => lengthPrefixedToAnnexB(stream.unitBytes(index).subarray(4))),
        ),
      ),
    }));
  const withoutVideo = (stream: Bitstream) => openUnits(documentsOf(stream).filter(({ payload }) => !payload));
  const sortedUnits = (stream: Bitstream) =>
    stream.groups.map(({ units }) =>
      units.map(({ index }) => Buffer.from(stream.unitBytes(index)).toString('base64')).sort(),
    );

  test.each(['vpcc/ld-inter-3gof.bin', 'miv/intra-periods.bit'])(
    '%s splits in three and joins to the same bytes',
    (name) => {
      const stream = corpus(name);
      const parts = splitRanges(stream).map((frames) => ({ name, bitstream: open(extract(stream, { frames })) }));
      expect([parts.length, isSame(join(parts), stream.source)]).toEqual([3, true]);
    },
  );

  test('intra periods under one VPS are cut apart, in video and atlas data', () => {
    const original = corpus('miv/intra-periods.bit');
    const stream = openUnits(documentsOf(original).filter(({ v3c_parameter_set }, i) => i === 0 || !v3c_parameter_set));
    expect(stream.groups).toHaveLength(1);
    const frames = { first: 2, last: 3 };
    expect(sortedUnits(open(extract(stream, { frames })))).toEqual(sortedUnits(open(extract(original, { frames }))));
  });

  test('a MIV group keeps its atlas with its video, and all views', () => {
    const stream = corpus('miv/full-views.bit');
    const part = open(extract(stream, { mivGroup: 1 }));
    expect([part.frame(0).atlases.map(({ atlasId, width }) => [atlasId, width]), part.findings()]).toEqual([
      [[1, 384]],
      [],
    ]);
    expect([part.groups[0]!.videos.map(({ id }) => id.atlas), part.frame(0).common!.views.length]).toEqual([[1, 1], 8]);
    expect(isSame(extract(stream, { atlases: [1] }), part.source)).toBe(true);
  });

  test('temporal layers are dropped from video, unless that takes a map or frame that others need', () => {
    const part = open(extract(corpus('miv/main-vvc.bit'), { temporalLayer: 0 }));
    expect([part.frameCount, part.findings()]).toEqual([1, []]);
    expect(() => extract(corpus('vpcc/ra-inter-gpa.bin'), { temporalLayer: 0 })).toThrow(/Choose a higher layer/);
    expect(() => extract(corpus('vpcc/streams-delta-d1.bin'), { temporalLayer: 0 })).toThrow(/atlas0_occupancy/);
  });

  test.each([
    'vpcc/ld-inter-3gof.bin',
    'vpcc/lossless-aux.bin',
    'vpcc/streams-absolute.bin',
    'vpcc/avc.bin',
    'miv/intra-periods.bit',
    'miv/packed.bit',
    'miv/main-vvc.bit',
  ])('the atlas data of %s and its video mux to the same units', (name) => {
    const stream = corpus(name);
    expect(sortedUnits(open(mux(withoutVideo(stream), videosOf(stream))))).toEqual(sortedUnits(stream));
    expect(isSame(mux(stream, videosOf(stream).slice(-1)), stream.source)).toBe(true);
  });

  test('the profile follows a change of codec; a mix and a wrong length are refused', () => {
    const [hevc, vvc] = [corpus('miv/main-hevc.bit'), videosOf(corpus('miv/main-vvc.bit'))];
    expect(open(mux(hevc, vvc)).groups[0]!.vps!.profile_tier_level.ptl_profile_codec_group_idc).toBe(3);
    expect(() => mux(hevc, vvc.slice(1))).toThrow(/would mix/);
    expect(() => mux(hevc, videosOf(corpus('miv/tiles.bit')).slice(1))).toThrow(/has 2 picture\(s\), but .* needs 3/);
  });
});
