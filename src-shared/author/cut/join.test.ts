import { describe, expect, test } from 'vitest';
import { frame, gidr, hrdVui, period, timing, vpcc } from '@test/check/streams';
import { openUnits, vpccUnits } from '@test/streams';
import { bytesOf } from '../../base/byte-source';
import { checkBitstream } from '../../check/checker';
import { aapsNal, seiNal } from '../../document/compose';
import { Bitstream } from '../../stream/bitstream';
import { join, joinWarnings } from './split-join';

function joined(...streams: any[][]) {
  const parts = streams.map((units, i) => ({ name: `part ${i}`, bitstream: openUnits(units) }));
  const source = join(parts);
  return { bitstream: new Bitstream(source), warnings: joinWarnings(parts, source) };
}

describe('timing', () => {
  /** Three frames, `step` ticks of 0.1 s apart. The first leaves the buffer after 0.5 s. */
  const timed = (hrd: any = {}, step = 1, first = 1) =>
    vpcc({
      asps: hrdVui(hrd),
      nals: [period(), timing(first), gidr(), timing(step), frame(1), timing(2 * step), frame(2)],
    });
  const outputsOf = (bitstream: Bitstream) => {
    const { findings, profiles } = checkBitstream(bitstream);
    expect(findings).toEqual([]);
    return profiles[0]!.hrd[0]!.units.map(({ output }) => Math.round(10 * output));
  };

  test.each([
    [{}, 1, [5, 6, 7, 8, 9, 10, 11, 12, 13]],
    [{}, 3, [5, 8, 11, 14, 17, 20, 23, 26, 29]],
    [{ isCbr: true, rate: 6400 }, 1, [5, 6, 7, 8, 9, 10, 11, 12, 13]],
  ])('runs on over the seams at the same rate: %j, %i', (hrd, step, outputs) => {
    const { bitstream, warnings } = joined(timed(hrd, step), timed(hrd, step), timed(hrd, step));
    expect([outputsOf(bitstream), warnings]).toEqual([outputs, []]);
  });

  test('that runs on already stays as it is', () => {
    const parts = [timed(), timed({}, 1, 3)];
    expect(bytesOf(joined(...parts).bitstream.source)).toEqual(bytesOf(openUnits(parts.flat()).source));
  });

  test('that cannot run on is warned of', () => {
    // At a constant rate the bits of later parts come ever earlier, and the buffer holds only 0.5 s of them.
    const part = timed({ isCbr: true, size: 32_000 });
    expect(joined(part, part).warnings).toMatchObject([{ severity: 'warning', rule: 'hrd.initial-delay' }]);
  });
});

test('the camera of one part does not move the points of the next', () => {
  const camera = { acp_camera_model: 1, acp_scale_enabled_flag: 1, acp_scale_on_axis: [1, 2, 3] };
  const aaps_vpcc_extension = { aaps_vpcc_camera_parameters_present_flag: 1, atlas_camera_parameters: camera };
  const aaps = aapsNal({
    aaps_extension_present_flag: 1,
    aaps_vpcc_extension_present_flag: 1,
    aaps_vpcc_extension,
  } as any);
  const { bitstream } = joined(vpccUnits({ nals: [aaps, gidr()] }), vpccUnits({ nals: [gidr()] }));
  const cameras = [0, 1].map(
    (at) => bitstream.frame(at).atlases[0]!.aaps?.aaps_vpcc_extension?.atlas_camera_parameters,
  );
  expect(cameras).toMatchObject([camera, undefined]);
});

test('sub-bitstreams that one part switches off for the next are warned of', () => {
  const off = seiNal('active_sub_bitstreams', { asb_auxiliary_sub_bitstreams_active_flag: 0 });
  const { warnings } = joined(vpccUnits({ nals: [off, gidr()] }), vpccUnits({ nals: [gidr()] }));
  expect(warnings).toMatchObject([{ rule: 'join.lasting-sei', frame: 1 }]);
});
