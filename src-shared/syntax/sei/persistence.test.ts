import { expect, test } from 'vitest';
import { frame } from '@test/check/streams';
import { openUnits, vpccUnits } from '@test/streams';
import { seiNal } from '../../document/compose';
import { NalType } from '../atlas/nal-types';

const idr = frame(0, NalType.IDR_N_LP);

/** For each frame, the NAL units whose messages are in force, counted from the first of `nals`. */
function inForce(...nals: any[]): number[][] {
  const bitstream = openUnits(vpccUnits({ nals }));
  return Array.from({ length: bitstream.frameCount }, (_, i) =>
    bitstream.frame(i).atlases[0]!.activeSei.map(({ address }) => address.nal! - 2),
  );
}

const viewport = (id: number, more: any = {}) =>
  seiNal('viewport_position', { vp_viewport_id: id, vp_persistence_flag: 1, ...more });
const objects = (reset: number) =>
  seiNal('scene_object_information', { soi_persistence_flag: 1, soi_reset_flag: reset });

test('a message without persistence holds for its own frame', () => {
  expect(inForce(seiNal('time_code'), viewport(0, { vp_persistence_flag: 0 }), idr, frame(1))).toEqual([[0, 1], []]);
});

test('a persistent one holds to the end of the sequence, in output order', () => {
  expect(inForce(idr, viewport(0), frame(2), frame(1), frame(3), idr)).toEqual([[], [], [1], [1], []]);
});

test('one with an ID replaces, or cancels, only its namesake', () => {
  expect(
    inForce(viewport(0), viewport(1), idr, viewport(0), frame(1), viewport(1, { vp_cancel_flag: 1 }), frame(2)),
  ).toEqual([[0, 1], [1, 3], [3]]);
});

test('one for a single frame stands in for a persistent one, which then goes on', () => {
  expect(inForce(viewport(0), idr, viewport(0, { vp_persistence_flag: 0 }), frame(1), frame(2), idr)).toEqual([
    [0],
    [2],
    [0],
    [],
  ]);
});

test('updates add up until one resets', () => {
  expect(inForce(objects(0), idr, objects(0), frame(1), objects(1), frame(2))).toEqual([[0], [0, 2], [4]]);
});

const countsOf = (units: any[]) => {
  const bitstream = openUnits(units);
  return Array.from({ length: bitstream.frameCount }, (_, i) => bitstream.frame(i).atlases[0]!.activeSei.length);
};
const smoothing = seiNal('geometry_smoothing', { gs_persistence_flag: 1 });

test("smoothing outlives TMC2's IDR frames, whose order count goes on, but not its group", () => {
  expect(countsOf([...vpccUnits({ nals: [smoothing, idr, frame(1, NalType.IDR_N_LP)] }), ...vpccUnits()])).toEqual([
    1, 1, 0,
  ]);
});

test('elsewhere it ends with its sequence (H.20.3.20)', () => {
  expect(countsOf(vpccUnits({ nals: [smoothing, idr, frame(1), idr] }))).toEqual([1, 1, 0]);
});

test('no number of other messages ends a message', () => {
  const active = inForce(smoothing, ...Array.from({ length: 400 }, () => objects(0)), idr, frame(1));
  expect([active[1].length, active[1][0]]).toEqual([401, 0]);
});

test('what lasts for the remainder of the bitstream outlives a new VPS, until it is cancelled (Table F-2)', () => {
  const group = (id: number, ...before: any[]) => {
    const [vps, atlas] = vpccUnits({ vps: { vps_v3c_parameter_set_id: id }, nals: [...before, idr] });
    return [vps, { ...atlas, v3c_unit_header: { ...atlas.v3c_unit_header, vuh_v3c_parameter_set_id: id } }];
  };
  const active = (cancel: number) => seiNal('active_sub_bitstreams', { asb_active_sub_bitstreams_cancel_flag: cancel });
  expect(countsOf([group(0, active(0)), group(1), group(2), group(3, active(1)), group(4)].flat())).toEqual([
    1, 1, 1, 0, 0,
  ]);
});
