import { expect, test } from 'vitest';
import { frame, gidr, hevcNals, video, vpcc } from '@test/check/streams';
import { openUnits } from '@test/streams';
import { joinAnnexB, nalWriter } from '@test/video';
import { Bitstream } from '../../stream/bitstream';
import { NalType } from '../../syntax/atlas/nal-types';
import { extract } from './extract';
import { mux } from './mux';
import { noCut } from './split-join';

const nals = [gidr(), frame(1, NalType.IDR_N_LP), frame(2, NalType.IDR_N_LP)];
const geometryOf = ({ videos: [, geometry] }: any) => geometry.index;

test('mux and extract keep the layers that are not decoded', () => {
  const [sps, pps, ...slices] = hevcNals({ pictures: 3, idrAt: [0, 1, 2] });
  // An SPS and slices with nuh_layer_id 1.
  const annexB = joinAnnexB([
    sps!,
    Uint8Array.of(66, 9, 7),
    pps!,
    ...slices.flatMap((slice, i) => [slice, Uint8Array.of(2, 9, i + 1)]),
  ]);
  const stream = new Bitstream(mux(openUnits(vpcc({ nals })), [{ target: 'atlas0_geometry', name: 'a', annexB }]));
  const higher = ({ source, groups }: Bitstream) =>
    geometryOf(groups[0]).nals.flatMap((nal: any) =>
      nal.isInHigherLayer ? source.read(nal.byteOffset + 2, 1)[0] : [],
    );
  expect(higher(stream)).toEqual([7, 1, 2, 3]);
  expect(higher(new Bitstream(extract(stream, { frames: { first: 1, last: 1 } })))).toEqual([7, 2]);
});

test('an HEVC intra picture that nothing reaches past becomes a CRA picture', () => {
  const part = new Bitstream(extract(openUnits(vpcc({ nals })), { frames: { first: 1 } }));
  const { nals: kept, pictures, findings } = geometryOf(part.groups[0]);
  expect(kept.map(({ typeName }: any) => typeName)).toEqual(['SPS_NUT', 'PPS_NUT', 'CRA_NUT', 'TRAIL_R']);
  expect([pictures.map(({ orderCount }: any) => orderCount), findings]).toEqual([[1, 2], []]);
});

test('any other intra picture is named as the reason why there is no cut', () => {
  const nal = nalWriter('avc');
  const sets = [nal(7, { profile_idc: 77, frame_mbs_only_flag: 1, max_num_ref_frames: 1 }), nal(8)];
  const avc = [
    ...sets,
    ...[5, 1, 1].map((type, n) => nal(type, { slice_type: 2, frame_num: n, pic_order_cnt_lsb: 2 * n })),
  ];
  const stream = openUnits(vpcc({ nals, videos: [video('occupancy', avc), video('geometry', avc)] }));
  const reason = 'video atlas0_occupancy has an I picture there that is not a random access point';
  expect(() => extract(stream, { frames: { first: 1 } })).toThrow(reason);
  expect(noCut(stream, 1).message).toContain(reason);
});
