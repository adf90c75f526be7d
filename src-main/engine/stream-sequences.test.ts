// What the reference encoders never vary. The values are worked from the standard.
import { describe, expect, test } from 'vitest';
import { memorySource } from '@shared/base/byte-source';
import { concatBytes, toBigEndian } from '@shared/base/bytes';
import { aapsNal, afpsNal, aspsNal, atlasUnit, nalOf, seiNal, tileNal, writeStream } from '@shared/document/compose';
import { frameRateOf } from '@shared/stream/summary';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { hevcNals, TWO_TILES, video, withHeader, withVui } from '@test/check/streams';
import { allPointsOf, openPainted, pointsOf } from '@test/painted-streams';
import { bitstreamOf, idrTile, inter, intra, mivUnits, openUnits, pTile, vpccUnits } from '@test/streams';
import { joinAnnexB } from '@test/video';
import { attributesVps, dots, frontPatch, paint } from '@test/vpcc-frames';
import { openStream } from './stream';

const occupied = (count: number) => Array(count).fill(dots({ '0,0': 1 }));
const depths = (...values: number[]) => values.map((value) => paint(() => value));
const counting = (count: number) => Array.from({ length: count }, (_, i) => i);

/** Its one point has x = `mark`, and the depth of its picture. */
const marked = (mark: number, lsb = mark, type: number = lsb === 0 ? NalType.IDR_N_LP : NalType.TRAIL_R, header = {}) =>
  tileNal(type, { ath_atlas_frm_order_cnt_lsb: lsb, ...header }, [frontPatch(0, 0, { pdu_3d_offset_u: mark })]);

/** Picture n of the geometry has depth n. The coded videos have only headers, which give the order counts. */
function openTimed(nals: any[], count: number, { geometry = counting(count), idrAt, ...parts }: any = {}) {
  const all = hevcNals({ pictures: count, idrAt });
  const kept = all.filter((_, i) => i < 2 || geometry.includes(i - 2));
  const units = vpccUnits({ nals, units: [video('occupancy', all), video('geometry', kept)], ...parts });
  return openPainted(units, { atlas0_occupancy: occupied(count), atlas0_geometry: depths(...geometry) });
}

/** For each frame its mark and picture, or why it has no point, and the rules of its findings. */
const pairsOf = async (opening: any) => {
  const stream = await opening;
  return (await allPointsOf(stream)).map(({ points: [point], rules }, frame) => [
    ...(point ? [point[0], point[2]] : [stream.metadata(frame).omitted]),
    ...rules,
  ]);
};

describe('atlas frames and pictures go together by time (9.2.1, B.3.4)', () => {
  const OUTPUT_FLAG = { afps: { afps_output_flag_present_flag: 1 } };
  const hidden = marked(1, 1, NalType.TRAIL_R, { ath_atlas_output_flag: 0 });

  test('a gap in the order count', async () => {
    expect(await pairsOf(openTimed([marked(0), marked(2), marked(3)], 4))).toEqual([
      [0, 0],
      ['absent', 'frame.omitted'],
      [2, 2],
      [3, 3],
    ]);
  });

  test('a gap in order counts that go in steps of 4', async () => {
    expect(await pairsOf(openTimed([marked(0), marked(1, 4), marked(3, 12)], 4))).toEqual([
      [0, 0],
      [1, 1],
      ['absent', 'frame.omitted'],
      [3, 3],
    ]);
  });

  test("a gap, and a lost first frame, among TMC2's IDR frames", async () => {
    const nals = [1, 3].map((mark) => marked(mark, mark, NalType.IDR_N_LP));
    expect((await pairsOf(openTimed(nals, 4))).map(([first, second]) => [first, second])).toEqual([
      ['absent', 'frame.omitted'],
      [1, 1],
      ['absent', 'frame.omitted'],
      [3, 3],
    ]);
  });

  test('a sequence that ends early waits for the next random access picture', async () => {
    const pairs = await pairsOf(openTimed([marked(0), marked(2, 0), marked(3, 1)], 4, { idrAt: [0, 2] }));
    expect(pairs).toEqual([
      [0, 0],
      ['absent', 'frame.omitted'],
      [2, 2],
      [3, 3],
    ]);
  });

  test('a frame that is not output leaves its pictures unused, or has none', async () => {
    const nals = [marked(0), hidden, marked(2)];
    expect(await pairsOf(openTimed(nals, 3, OUTPUT_FLAG))).toEqual([
      [0, 0],
      ['not-output', 'frame.omitted'],
      [2, 2],
    ]);
    expect(await pairsOf(openTimed(nals, 2, OUTPUT_FLAG))).toEqual([
      [0, 0],
      [2, 1],
    ]);
  });

  test('the no reconstruction message holds for its frame alone (F.3.6)', async () => {
    const pairs = await pairsOf(openTimed([marked(0), seiNal('no_reconstruction'), marked(1), marked(2)], 3));
    expect(pairs).toEqual([
      [0, 0],
      ['no-reconstruction', 'frame.omitted'],
      [2, 2],
    ]);
  });

  test('sub-layers come out in order, and so does the lower one alone', async () => {
    const upper = (mark: number) => withHeader(marked(mark, mark, NalType.TSA_N), { nal_temporal_id_plus1: 2 });
    expect(await pairsOf(openTimed([marked(0), marked(2), upper(1), marked(4), upper(3)], 5))).toEqual(
      counting(5).map((n) => [n, n]),
    );
    expect(await pairsOf(openTimed([marked(0), marked(2), marked(4)], 3))).toEqual([
      [0, 0],
      [2, 1],
      [4, 2],
    ]);
  });

  test.each([
    ['half the rate', [0, 2], [0, 0, 2, 2]],
    ['a lost picture', [0, 1, 3], [0, 1, 1, 3]],
  ])('video with %s holds the picture before, and says so (B.3.4.2)', async (_, geometry, shown) => {
    expect(
      await pairsOf(
        openTimed(
          counting(4).map((n) => marked(n)),
          4,
          { geometry },
        ),
      ),
    ).toEqual(shown.map((picture, n) => [n, picture, ...(picture === n ? [] : ['video.held-picture'])]));
  });

  test('pictures that no order count accounts for are told of', async () => {
    expect(await pairsOf(openTimed([marked(0)], 2))).toEqual([[0, 0, 'video.frame-count', 'video.frame-count']]);
  });

  test.each([
    [
      '3000 ticks to a count',
      { vui_poc_proportional_to_timing_flag: 1, vui_num_ticks_poc_diff_one_minus1: 2999 },
      1,
      30,
    ],
    [
      'two such counts to a frame',
      { vui_poc_proportional_to_timing_flag: 1, vui_num_ticks_poc_diff_one_minus1: 2999 },
      2,
      15,
    ],
    [
      'a fixed rate of 1800 ticks',
      {
        vui_hrd_parameters_present_flag: 1,
        hrd_parameters: { hrd_fixed_atlas_rate_general_flag: 1, hrd_elemental_duration_in_tc_minus1: 1799 },
      },
      1,
      50,
    ],
  ])('a clock of 90 kHz with %s (G.3.1)', (_, vui, step, frameRate) => {
    const asps = withVui({ vui_timing_info_present_flag: 1, vui_time_scale: 90_000, ...vui });
    expect(frameRateOf(openUnits(vpccUnits({ asps, nals: [marked(0), marked(step)] }))).frameRate).toBe(frameRate);
  });
});

describe('sparse MIV atlas frames', () => {
  const at = (column: number, lsb = 0, type: number = NalType.IDR_N_LP) =>
    tileNal(type, { ath_atlas_frm_order_cnt_lsb: lsb }, [intra(column, 0, 1, 1)]);
  const allIntra = (pictures: number) => video('geometry', { pictures, idrAt: counting(pictures) });
  const columnsOf = (nals: any[], units: any[]) => {
    const bitstream = openUnits(mivUnits({ nals, units }));
    const columns = counting(bitstream.frameCount).map(
      (frame) => bitstream.frame(frame).atlases[0].patches[0].box.x / 16,
    );
    return [columns.join(''), ...bitstream.findings().map(({ rule }) => rule)];
  };

  test('go by their order count where it runs on through a CRA frame', () => {
    expect(columnsOf([at(0), at(1, 4, NalType.CRA)], [allIntra(6)])).toEqual(['000011']);
  });

  test('keep their time when one video has lost a picture', () => {
    const whole = [...hevcNals({ pictures: 3 }), ...hevcNals({ pictures: 3 })];
    const units = [video('geometry', whole.toSpliced(3, 1)), video('attribute', whole)];
    expect(columnsOf([at(0), at(1)], units)[0]).toBe('000111');
  });

  test('are in doubt where the video has fewer random access pictures', () => {
    expect(columnsOf([at(0), at(1)], [video('geometry', { pictures: 6 })])).toEqual(['000000', 'stream.guessed-time']);
  });

  test('start with the units of a video that has more random access pictures, and are in doubt without those', () => {
    expect(columnsOf([at(0), at(1)], [allIntra(4), allIntra(2)])).toEqual(['000011']);
    expect(columnsOf([at(0), at(1)], [allIntra(6)])).toEqual(['000111', 'stream.guessed-time']);
  });
});

const underVps = (id: number, units: any[]) =>
  units.map((unit) =>
    unit.v3c_parameter_set
      ? { ...unit, v3c_parameter_set: { ...unit.v3c_parameter_set, vps_v3c_parameter_set_id: id } }
      : { ...unit, v3c_unit_header: { ...unit.v3c_unit_header, vuh_v3c_parameter_set_id: id } },
  );

describe('sequences (8.4.2.5.2)', () => {
  const [vps, atlas] = vpccUnits({ nals: [marked(0)] });
  const [spare] = underVps(5, [vps]);
  const videos = (pictures: number) => ['occupancy', 'geometry'].map((component) => video(component, { pictures }));
  const [occupancy, geometry] = videos(1);
  const later = atlasUnit([pTile(1, [inter()])]);

  test.each([
    ['a VPS repeated before each unit', [vps, atlas, vps, occupancy, vps, geometry, vps], [1]],
    ['a VPS that no unit names', [vps, atlas, spare, occupancy, geometry], [1]],
    ['a VPS repeated before a predicted frame', [vps, atlas, ...videos(2), vps, later], [2]],
    [
      'a VPS repeated where all starts afresh',
      [vps, atlas, occupancy, vps, geometry, vps, atlas, vps, occupancy, geometry],
      [1, 1],
    ],
    [
      'two VPSs at the head',
      [vps, spare, atlas, occupancy, geometry, ...underVps(5, [atlas, occupancy, geometry])],
      [1, 1],
    ],
  ])('%s', (_, units, frameCounts) => {
    const bitstream = openUnits(units);
    expect(bitstream.groups.map(({ frameCount, videos: { length } }) => [frameCount, length])).toEqual(
      frameCounts.map((count) => [count, 2]),
    );
    expect(bitstream.findings()).toEqual([]);
  });
});

describe('parameter sets (8.4.5.3.2)', () => {
  const shift = (id: number, x: number) =>
    aapsNal({
      aaps_atlas_adaptation_parameter_set_id: id,
      aaps_extension_present_flag: 1,
      aaps_vpcc_extension_present_flag: 1,
      aaps_vpcc_extension: {
        aaps_vpcc_camera_parameters_present_flag: 1,
        atlas_camera_parameters: {
          acp_camera_model: 1,
          acp_offset_enabled_flag: 1,
          acp_offset_on_axis: [x * 2 ** 16, 0, 0],
        },
      },
    });
  const plain = (lsb: number, header = {}) => marked(0, lsb, undefined, header);
  const xsOf = async (units: any[], count: number) => {
    const stream = await openPainted(units, {
      atlas0_occupancy: occupied(count),
      atlas0_geometry: depths(...counting(count)),
    });
    return (await allPointsOf(stream)).map(({ points }) => points[0][0]);
  };

  test('each frame takes the AAPS that it names, as that last stood', async () => {
    const other = { ath_atlas_adaptation_parameter_set_id: 1 };
    const nals = [shift(0, 10), shift(1, 20), plain(0), plain(1, other), shift(0, 30), plain(2), plain(3, other)];
    expect(await xsOf(vpccUnits({ nals }), 4)).toEqual([10, 20, 30, 20]);
  });

  test('they last through any number of groups, also those that do not use them', async () => {
    const [vps] = vpccUnits();
    const unused = { ath_atlas_adaptation_parameter_set_id: 9 };
    const later = counting(40).flatMap((i) =>
      underVps((i + 1) % 16, [vps, atlasUnit([plain(0, i < 39 ? unused : {})])]),
    );
    const stream = await openPainted([...vpccUnits({ nals: [shift(0, 10), plain(0)] }), ...later], {
      atlas0_occupancy: occupied(41),
      atlas0_geometry: depths(...counting(41)),
    });
    expect([(await pointsOf(stream, 40)).points, (await pointsOf(stream, 39)).points]).toEqual([
      [[10, 0, 40]],
      [[0, 0, 39]],
    ]);
  });

  test('an AFPS may change the tiles within a sequence', () => {
    const tile = (lsb: number, ath_id: number) => marked(0, lsb, NalType.TRAIL_R, { ath_id });
    const bitstream = openUnits(
      vpccUnits({ nals: [marked(0), afpsNal(TWO_TILES), tile(1, 0), tile(1, 1), afpsNal(), marked(2)] }),
    );
    expect(counting(3).map((frame) => bitstream.frame(frame).atlases[0].patches.map(({ box }) => box.x))).toEqual([
      [0],
      [0, 128],
      [0],
    ]);
  });

  test('an AFPS that outlives its ASPS has the partitions of the new size', () => {
    const tiles = (count: number) => counting(count).map((ath_id) => marked(0, 0, undefined, { ath_id }));
    const wider = aspsNal({ asps_frame_width: 512, asps_frame_height: 128 });
    const bitstream = openUnits(vpccUnits({ afps: TWO_TILES, nals: [...tiles(2), wider, ...tiles(4)] }));
    expect(bitstream.frame(1).atlases[0].patches.map(({ box }) => box.x)).toEqual([0, 128, 256, 384]);
  });
});

describe('active sub-bitstreams (F.3.10)', () => {
  const active = (more: any) =>
    seiNal('active_sub_bitstreams', { asb_auxiliary_sub_bitstreams_active_flag: 1, ...more });
  const maps = (...list: number[]) =>
    active({ asb_active_maps_changes_flag: 1, asb_active_map_count_minus1: list.length - 1, asb_active_map_idx: list });
  const threeMaps = (nals: any[], vps: any) =>
    vpccUnits({ vps: { vps_map_count_minus1: [2], ...vps }, asps: { asps_map_count_minus1: 2 }, nals });
  const depthsOf = async (stream: any) =>
    (await allPointsOf(stream)).map(({ points, rules }) => [...points.map(([, , z]) => z), ...rules]);

  test('maps that share a video: a list lasts until it is changed or cancelled', async () => {
    const nals = [
      marked(0),
      maps(0, 2),
      marked(1),
      active({}),
      marked(2),
      maps(1),
      marked(3),
      active({ asb_active_sub_bitstreams_cancel_flag: 1 }),
      marked(4),
    ];
    const stream = await openPainted(threeMaps(nals, {}), {
      atlas0_occupancy: occupied(5),
      atlas0_geometry: counting(5).flatMap(() => depths(10, 20, 30)),
    });
    expect(await depthsOf(stream)).toEqual([[10, 20, 30], [10, 30], [10, 30], [20], [10, 20, 30]]);
  });

  test.each([
    ['map 0', 1, [10, 15]],
    ['the inactive map', 0, [10, 'reconstruction.video']],
  ])('map 1 is left out, and map 2 is a difference from %s', async (_, diff, expected) => {
    const vps = {
      vps_multiple_map_streams_present_flag: [1],
      vps_map_absolute_coding_enabled_flag: [[1, 1, 0]],
      vps_map_predictor_index_diff: [[0, 0, diff]],
    };
    const videos = { atlas0_occupancy: occupied(1), atlas0_geometry: depths(10), atlas0_geometry_map2: depths(5) };
    expect(await depthsOf(await openPainted(threeMaps([maps(0, 2), marked(0)], vps), videos))).toEqual([expected]);
  });

  test('an inactive attribute is left out without a word, and is not needed', async () => {
    const only = active({ asb_active_attributes_changes_flag: 1, asb_active_attribute_idx: [1] });
    const units = vpccUnits({
      vps: attributesVps([
        [0, 3],
        [3, 1],
      ]),
      nals: [only, marked(0)],
    });
    const stream = await openPainted(units, {
      atlas0_occupancy: occupied(1),
      atlas0_geometry: depths(0),
      atlas0_attribute1: depths(77),
    });
    const { cloud, rules } = await pointsOf(stream);
    expect([cloud.colours, cloud.attributes.map(({ name, values }) => [name, ...values]), rules]).toEqual([
      undefined,
      [['reflectance', 77]],
      [],
    ]);
    const id = { atlas: 0, component: 'attribute', partition: 0, map: 0, aux: false } as const;
    expect([0, 1].map((attribute) => stream.bitstream.groups[0].isNeeded({ ...id, attribute }))).toEqual([false, true]);
  });
});

test('two atlases with IDs 5 and 2 have their own maps, levels of detail and frames', async () => {
  const byId = (five: any, two: any) => Object.assign([], { 5: five, 2: two });
  const vps = {
    vps_atlas_count_minus1: 1,
    vps_atlas_id: [5, 2],
    vps_frame_width: byId(256, 256),
    vps_frame_height: byId(128, 128),
    vps_map_count_minus1: byId(1, 0),
    vps_occupancy_video_present_flag: byId(1, 1),
    vps_geometry_video_present_flag: byId(1, 1),
  };
  const lod = { pdu_lod_enabled_flag: 1, pdu_lod_scale_x_minus1: 2, pdu_lod_scale_y_idc: 1 };
  const [head, five] = vpccUnits({ vps, asps: { asps_map_count_minus1: 1 }, nals: [marked(0), marked(100, 1)] });
  const [, two] = vpccUnits({ afps: { afps_lod_mode_enabled_flag: 1 }, nals: [idrTile([frontPatch(0, 0, lod)])] });
  const stream = await openPainted([head, atlasUnit(two.nal_units, 2), atlasUnit(five.nal_units, 5)], {
    atlas5_occupancy: occupied(2),
    atlas5_geometry: depths(1, 2, 3, 4),
    atlas2_occupancy: Array(2).fill(dots({ '5,7': 1 })),
    atlas2_geometry: depths(9, 9),
  });
  expect(await allPointsOf(stream)).toMatchObject([
    {
      points: [
        [0, 0, 1],
        [0, 0, 2],
        [15, 14, 9],
      ],
      rules: [],
    },
    {
      points: [
        [100, 0, 3],
        [100, 0, 4],
      ],
      findings: [{ rule: 'frame.omitted', atlas: 2, severity: 'warning' }],
    },
  ]);
});

describe('findings come with the frames that they bear on', () => {
  const rulesOf = async (units: any[]) => {
    const count = openUnits(units).frameCount;
    const stream = await openPainted(units, {
      atlas0_occupancy: occupied(count),
      atlas0_geometry: depths(...counting(count)),
    });
    return (await allPointsOf(stream)).map(({ rules }) => rules);
  };

  test('a fault in a tile reaches the frames predicted from it, and no others', async () => {
    const nals = [
      marked(0),
      pTile(1, [inter(), inter()]),
      pTile(2, [inter()]),
      marked(3),
      marked(0),
      pTile(1, [inter()]),
    ];
    expect(await rulesOf(vpccUnits({ nals }))).toEqual([[], ['atlas.reference'], ['atlas.reference'], [], [], []]);
  });

  test('a missing tile, and a patch of a kind that the ASPS rules out', async () => {
    expect(await rulesOf(vpccUnits({ afps: TWO_TILES, nals: [marked(0)] }))).toEqual([['tile.missing']]);
    expect(await rulesOf(vpccUnits({ nals: [idrTile([{ eom_patch_data_unit: {} }])] }))).toEqual([
      ['atlas.patch-type'],
    ]);
  });

  const raw = (...bytes: number[]) => ({ bytes: Uint8Array.of(...bytes) });
  test.each([
    ['a reserved profile under a MIV extension', mivUnits({ ptl: { ptl_profile_toolset_idc: 128 } }), 'toolset 128'],
    ['a reserved reconstruction profile', vpccUnits({ ptl: { ptl_profile_reconstruction_idc: 7 } }), 'profile 7'],
    [
      'a VPS extension',
      vpccUnits({
        vps: {
          vps_extension_present_flag: 1,
          vps_extension: [{ vps_extension_type: 9, vps_extension_data_byte: '12' }],
        },
      }),
      'type 9',
    ],
    ['a reserved codec group', vpccUnits({ ptl: { ptl_profile_codec_group_idc: 9 } }), 'group 9'],
    [
      'a codec',
      vpccUnits({ nals: [seiNal('component_codec_mapping', { ccm_codec_4cc: ['av01'] }), marked(0)] }),
      'av01',
    ],
    ['an ASPS extension', vpccUnits({ asps: { asps_extension_5bits: 4 } }), 'asps_extension_5bits'],
    ['a higher layer', vpccUnits({ nals: [marked(0), raw(2, 9, 0x80)] }), 'layer 1'],
    ['a reserved kind of tile', vpccUnits({ nals: [marked(0), nalOf(12)] }), 'type 12'],
    [
      'an essential message',
      vpccUnits({ nals: [raw(NalType.PREFIX_ESEI << 1, 1, 99, 1, 7, 0x80), marked(0)] }),
      'type 99',
    ],
  ])('%s that we do not know is named', async (_, units, name) => {
    const stream = await openStream(memorySource(writeStream(units)));
    const warning = expect.objectContaining({ severity: 'warning', message: expect.stringContaining(name) });
    expect(stream.bitstream.findings()).toEqual([warning]);
    expect((await stream.decoded(0)).findings).toContainEqual(warning);
  });

  test('an unknown toolset gives no points', async () => {
    const stream = await openPainted(vpccUnits({ ptl: { ptl_profile_toolset_idc: 128 } }), {
      atlas0_geometry: depths(0),
    });
    await expect(pointsOf(stream)).rejects.toThrow('toolset 128');
  });
});

test('an old draft is named, and nothing else is said, but its video is listed', () => {
  const draft = (component: string, pictures: number) => {
    const bytes = joinAnnexB(hevcNals({ pictures }));
    return { ...video(component), payload: concatBytes([toBigEndian(bytes.length, 4), bytes]) };
  };
  const opaque = (vuh_unit_type: number) => ({
    v3c_unit_header: { vuh_unit_type },
    payload: new Uint8Array(20).fill(0x55),
  });
  const bitstream = bitstreamOf(writeStream([opaque(0), opaque(1), draft('occupancy', 3), draft('geometry', 6)]));
  expect(bitstream.findings().map(({ rule }) => rule)).toEqual(['input.old-draft']);
  expect(
    bitstream.groups[0].videos.map(({ index, picturesPerFrame }) => [index.pictures.length, picturesPerFrame]),
  ).toEqual([
    [3, 1],
    [6, 2],
  ]);
  expect(() => bitstream.frame(2)).toThrow('old draft');
});
