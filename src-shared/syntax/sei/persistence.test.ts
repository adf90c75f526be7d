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

test('updates add up until one resets', () => {
  expect(inForce(objects(0), idr, objects(0), frame(1), objects(1), frame(2))).toEqual([[0], [0, 2], [4]]);
});

test('smoothing outlives IDR frames, as TMC2 means it to, but not the next VPS', () => {
  const bitstream = openUnits([...vpccUnits({ nals: [seiNal('geometry_smoothing'), idr, idr] }), ...vpccUnits()]);
  expect([0, 1, 2].map((i) => bitstream.frame(i).atlases[0]!.activeSei.length)).toEqual([1, 1, 0]);
});
