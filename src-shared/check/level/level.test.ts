import { expect, test } from 'vitest';
import { frame, gidr, hrdVui, vpcc, withAttribute, withVui } from '@test/check/streams';
import { intra, openUnits } from '@test/streams';
import { checkBitstream } from '../checker';
import { limitAt } from './limits';
import { LevelUse, lowestLevel } from './use';

const worstOf = (limits: any[]) => Object.fromEntries(limits.map(({ id, worst }) => [id, worst]));
const at = (index: number) => ({ unit: 0, frame: index });

test('limits as Tables A-5 to A-7 print them', () => {
  expect(limitAt('projectedPoints', 105, false)).toBe(32_000_000);
  expect(limitAt('rawPointRate', 75, false)).toBe(12_000_000);
  expect(limitAt('atlasSize', 90, false)).toBe(35_651_584);
  expect(limitAt('sampleRate', 105, false)).toBe(4_278_190_080);
  expect([limitAt('totalBitRate', 45, false), limitAt('totalBitRate', 45, true)]).toEqual([40_000_000, 160_000_000]);
  expect([limitAt('tiles', 120, false), limitAt('maps', 255, false)]).toEqual([undefined, undefined]);
});

test('a sum per second is that of the worst run of frames that starts within one second', () => {
  const worstAt = (frameRate: number) => {
    const use = new LevelUse();
    [1, 2, 9, 4, 8, 1].forEach((value, index) => use.accrue('rawPatchRate', value, at(index)));
    const { worst, place } = use.limits(frameRate, 30, false).find(({ id }) => id === 'rawPatchRate')!;
    return [worst, place!.frame];
  };
  expect([worstAt(2), worstAt(2.5), worstAt(3), worstAt(30)]).toEqual([
    [13, 2],
    [21, 2],
    [21, 2],
    [25, 0],
  ]);
});

test('the lowest level depends on the tier, and is 8.5 where none fits', () => {
  const levelsFor = (id: any, value: number) => {
    const use = new LevelUse();
    use.note(id, value, at(0));
    return [false, true].map((isHigh) => lowestLevel(use.limits(30, 30, isHigh), isHigh));
  };
  expect(levelsFor('videoBitRate', 12_000_000)).toEqual(['1.0', '1.0']);
  expect(levelsFor('videoBitRate', 25_000_001)).toEqual(['2.5', '1.0']);
  expect(levelsFor('attributes', 49)).toEqual(['8.5', '8.5']);
});

test('a stream is measured', () => {
  const raw = { raw_patch_data_unit: { rpdu_2d_size_x_minus1: 5, rpdu_points_minus1: 1 } };
  const parts = {
    ...withAttribute({}, { pictures: 2 }),
    asps: { asps_raw_patch_enabled_flag: 1 },
    nals: [gidr([intra(0, 0, 1, 1), intra(1, 0, 1, 1), raw]), frame(1)],
  };
  const { profiles, frameRateFrom } = checkBitstream(openUnits(vpcc(parts)));
  expect([frameRateFrom, profiles[0]]).toMatchObject([
    'assumed',
    { name: 'HEVC Main10 V-PCC Extended Rec0', tier: 'main', level: '1.0' },
  ]);
  expect(worstOf(profiles[0]!.limits)).toMatchObject({
    atlasSize: 256 * 128,
    attributes: 1,
    dimensions: 3,
    projectedPatches: 2,
    projectedPatchRate: 3,
    rawPatches: 1,
    rawPoints: 2,
    sampleRate: 3 * 2 * 256 * 128,
    atlasFrameRate: 30,
  });
});

test('a rate past its limit is an error only if the frame rate is known', () => {
  const raw = Array(32).fill({ raw_patch_data_unit: { rpdu_2d_size_x_minus1: 2 } });
  const nals = Array.from({ length: 40 }, () => gidr([...raw]));
  const findingsAt = (asps: any, options?: any) =>
    checkBitstream(
      openUnits(vpcc({ asps: { asps_raw_patch_enabled_flag: 1, ...asps }, nals, idrAt: [...nals.keys()] })),
      options,
    ).findings;
  const fast = withVui({ vui_timing_info_present_flag: 1, vui_time_scale: 60 });
  expect(findingsAt({})).toEqual([]);
  expect(findingsAt(fast)).toMatchObject([
    { rule: 'level.limit', severity: 'error', found: 40 * 32, allowed: 'at most 1024' },
  ]);
  expect(findingsAt(fast, { frameRate: 32 })).toEqual([]);

  const size = { pic_width_in_luma_samples: 2048, pic_height_in_luma_samples: 1088 };
  const large = {
    vps: { vps_frame_width: [2048], vps_frame_height: [1088] },
    asps: { asps_frame_width: 2048, asps_frame_height: 1088 },
  };
  const videos = {
    occupancy: { sps: size },
    geometry: { sps: size },
    idrAt: [...nals.keys()],
    nals: nals.map(() => gidr()),
  };
  const attribute = withAttribute({}, { sps: size, pictures: 40, idrAt: videos.idrAt });
  const { findings } = checkBitstream(
    openUnits(vpcc({ ...large, ...videos, more: attribute.more, vps: { ...large.vps, ...attribute.vps } })),
  );
  expect(findings).toMatchObject([{ rule: 'level.limit', severity: 'warning', found: 3 * 30 * 2048 * 1088 }]);
});

test('HRD parameters count against the level', () => {
  const { findings, profiles } = checkBitstream(
    openUnits(vpcc({ asps: hrdVui({ rate: 16_000_000, size: 1_600_000 }) })),
  );
  expect(findings).toMatchObject([{ rule: 'level.limit', found: 16_000_000, allowed: 'at most 15000000' }]);
  expect(profiles[0]!.lowestLevel.main).toBe('1.5');
});
