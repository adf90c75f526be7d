import { describe, expect, test } from 'vitest';
import { idrTile, openUnits, vpccUnits } from '@test/streams';
import { attributesVps, cloudFrom, dots, frontPatch, paint, positionsFrom, video, vpccFrame } from '@test/vpcc-frames';
import { nalOf } from '../document/compose';
import { NalType } from '../syntax/atlas/nal-types';
import { patchBox } from './patch-box';
import { reconstructVpcc } from './reconstruct';

const oneSample = (x: number, y: number, ...depths: number[]) => [
  video('occupancy', dots({ [`${x},${y}`]: 1 })),
  video(
    'geometry',
    depths.map((depth) => paint(() => depth)),
  ),
];
const maps = (count: number, vps: any = {}, asps: any = {}) => ({
  vps: { vps_map_count_minus1: [count - 1], ...vps },
  asps: { asps_map_count_minus1: count - 1, ...asps },
});
const withoutDuplicates = { asps_vpcc_extension: { asps_vpcc_remove_duplicate_point_enabled_flag: 1 } };

describe('projection', () => {
  // The patch covers 32×16 samples of the atlas, and the sample is at (3, 1) in it.
  test.each([
    [0, 3, 1],
    [1, 1, 3],
    [2, 1, 28],
    [3, 28, 14],
    [4, 14, 3],
    [5, 28, 1],
    [6, 14, 28],
    [7, 3, 14],
  ])('orientation %i gives (%i, %i)', (orientation, u, v) => {
    const [w, h] = [1, 2, 4, 6].includes(orientation) ? [1, 2] : [2, 1];
    const patches = [frontPatch(1, 1, { pdu_orientation_index: orientation }, w, h)];
    expect(
      positionsFrom({ asps: { asps_use_eight_orientations_flag: 1 }, patches, videos: oneSample(19, 17, 9) }),
    ).toEqual([[u, v, 9]]);
  });

  test('a backward axis starts at the block edge in TMC2, and at the exact edge in the text', () => {
    const parts = {
      asps: { asps_use_eight_orientations_flag: 1, asps_patch_size_quantizer_present_flag: 1 },
      header: { ath_patch_size_x_info_quantizer: 0, ath_patch_size_y_info_quantizer: 0 },
      patches: [frontPatch(0, 0, { pdu_orientation_index: 5 }, 10, 10)],
      videos: [video('occupancy', dots({ '2,0': 1, '8,0': 1, '12,0': 1 })), video('geometry', dots({}))],
    };
    const us = (mirrorEdge: string) => positionsFrom({ ...parts, readings: { mirrorEdge } }).map(([u]) => u);
    expect(us('block')).toEqual([3, 7]);
    expect(us('patch')).toEqual([1, 7]);
  });

  test('a block of 32 gives its points row by row', () => {
    const videos = [
      video('occupancy', dots({ '20,0': 1, '3,1': 1, '31,31': 1 })),
      video(
        'geometry',
        paint((x, y) => x + y),
      ),
    ];
    expect(positionsFrom({ asps: { asps_log2_patch_packing_block_size: 5 }, videos })).toEqual([
      [20, 0, 20],
      [3, 1, 4],
      [31, 31, 62],
    ]);
  });

  test('a far plane stops at 0', () => {
    const patches = [frontPatch(0, 0, { pdu_projection_id: 5, pdu_3d_offset_d: 6 })];
    expect(positionsFrom({ ...maps(2), patches, videos: oneSample(0, 0, 4, 9) })).toEqual([
      [0, 0, 2],
      [0, 0, 0],
    ]);
  });

  test('the first patch keeps a block under the precedence flag', () => {
    const patches = [frontPatch(0, 0, { pdu_3d_offset_d: 10 }), frontPatch(0, 0, { pdu_3d_offset_d: 20 })];
    const depthWith = (flag: number) =>
      positionsFrom({ asps: { asps_patch_precedence_order_flag: flag }, patches, videos: oneSample(0, 0, 0) });
    expect([depthWith(0), depthWith(1)]).toEqual([[[0, 0, 20]], [[0, 0, 10]]]);
  });

  test('a patch box spans the offsets, the size and the depth range', () => {
    const more = { pdu_projection_id: 3, pdu_3d_offset_u: 5, pdu_3d_offset_v: 7, pdu_3d_offset_d: 100 };
    const { metadata } = vpccFrame({ patches: [frontPatch(0, 0, more, 2, 1)] });
    const atlas = metadata.atlases[0];
    const { corners, direction } = patchBox(metadata, atlas, { ...atlas.patches[0], rangeD: 30 })!;
    expect([corners[0], corners[3], corners[7], direction]).toEqual([
      [100, 7, 5],
      [100, 22, 36],
      [70, 22, 36],
      [-1, 0, 0],
    ]);
  });
});

describe('maps', () => {
  test('sixteen give sixteen points, less those that repeat any earlier map', () => {
    const depths = [0, 1, 2, 1, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 2, 15];
    const parts = { ...maps(16, {}, withoutDuplicates), videos: oneSample(0, 0, ...depths) };
    expect(positionsFrom(parts, { rec: 0 }).map(([, , z]) => z)).toEqual(depths);
    expect([...cloudFrom(parts, { origins: true }).origins!.map]).toEqual([
      0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15,
    ]);
  });

  test('a difference map adds to the map that it names, in geometry and attribute', () => {
    const prediction = {
      vps_multiple_map_streams_present_flag: [1],
      vps_map_absolute_coding_enabled_flag: [[1, 0, 0]],
      vps_map_predictor_index_diff: [[0, 0, 1]],
      ...attributesVps([[3, 1]], { ai_attribute_map_absolute_coding_persistence_flag: [0] }),
    };
    const videos = [
      video('occupancy', dots({ '0,0': 1 })),
      ...[10, 3, 5].map((depth, map) =>
        video(
          'geometry',
          paint(() => depth),
          { map },
        ),
      ),
      ...[200, 120, 250].map((value, map) =>
        video(
          'attribute',
          paint(() => value),
          { map },
        ),
      ),
    ];
    const cloud = cloudFrom({ ...maps(3, prediction), videos });
    expect([...cloud.positions]).toEqual([0, 0, 10, 0, 0, 13, 0, 0, 15]);
    expect([...cloud.attributes[0]!.values]).toEqual([200, 192, 255]);
  });
});

describe('EOM with one map', () => {
  const eom = { eom_patch_data_unit: { epdu_2d_pos_x: 2, epdu_associated_patch_idx: [0], epdu_points: [2] } };
  const parts = {
    vps: attributesVps([[3, 1]]),
    asps: { asps_eom_patch_enabled_flag: 1, asps_eom_fix_bit_count_minus1: 2, ...withoutDuplicates },
    patches: [frontPatch(0, 0), eom],
    // 8 - 3 is the code 101, and 8 - 8 is none.
    videos: [
      video('occupancy', dots({ '0,0': 3, '1,0': 8 })),
      video(
        'geometry',
        paint(() => 20),
      ),
      video('attribute', dots({ '0,0': 1, '1,0': 2, '32,0': 3, '33,0': 4 })),
    ],
  };

  test('adds a point for each bit, with attributes from the EOM patch', () => {
    const cloud = cloudFrom(parts);
    expect([...cloud.positions]).toEqual([0, 0, 20, 1, 0, 20, 0, 0, 21, 0, 0, 23]);
    expect([...cloud.attributes[0]!.values]).toEqual([1, 2, 3, 4]);
  });

  test('can be switched off', () => expect(cloudFrom(parts, { stages: { eom: false } }).count).toBe(2));
});

test('adaptation subtracts the anchor, scales, turns and shifts', () => {
  const atlas_camera_parameters = {
    acp_camera_model: 1,
    acp_scale_enabled_flag: 1,
    acp_offset_enabled_flag: 1,
    acp_rotation_enabled_flag: 1,
    acp_scale_on_axis: [2 ** 17, 2 ** 16, 2 ** 15],
    acp_offset_on_axis: [2 ** 16, 0, -(2 ** 15)],
    // A third of a turn about (1, 1, 1) takes x to y, y to z and z to x.
    acp_rotation_qx: 2 ** 13,
    acp_rotation_qy: 2 ** 13,
    acp_rotation_qz: 2 ** 13,
  };
  const aaps_vpcc_extension = { aaps_vpcc_camera_parameters_present_flag: 1, atlas_camera_parameters };
  const aaps = { aaps_extension_present_flag: 1, aaps_vpcc_extension_present_flag: 1, aaps_vpcc_extension };
  const parts = {
    asps: {
      asps_vui_parameters_present_flag: 1,
      vui_parameters: { vui_anchor_point_present_flag: 1, vui_anchor_point: [1, 2, 3] },
    },
    before: [nalOf(NalType.AAPS, { atlas_adaptation_parameter_set_rbsp: aaps } as any)],
    videos: oneSample(4, 7, 11),
  };
  expect(positionsFrom(parts)).toEqual([[5, 6, 4.5]]);
  expect(positionsFrom(parts, { stages: { adaptation: false } })).toEqual([[4, 7, 11]]);
});

test('the points of two atlases follow each other', () => {
  const both = (value: number) => [value, 0, 0, value];
  const vps = {
    vps_atlas_count_minus1: 1,
    vps_atlas_id: [0, 3],
    vps_frame_width: both(256),
    vps_frame_height: both(128),
    vps_occupancy_video_present_flag: both(1),
    vps_geometry_video_present_flag: both(1),
  };
  const [head, first] = vpccUnits({ vps, nals: [idrTile([frontPatch(0, 0)])] });
  const second = { ...first, v3c_unit_header: { ...first.v3c_unit_header, vuh_atlas_id: 3 } };
  const videos: any = [
    ...oneSample(1, 2, 3),
    ...oneSample(4, 5, 6).map((one) => ({ ...one, id: { ...one.id, atlas: 3 } })),
  ];
  const metadata = openUnits([head, first, second]).frame(0);
  const { cloud } = reconstructVpcc({ metadata, videos, findings: [] }, { origins: true, borrow: true });
  expect([[...cloud.positions], [...cloud.origins!.atlas]]).toEqual([
    [1, 2, 3, 4, 5, 6],
    [0, 3],
  ]);
});

describe('faults', () => {
  const outcome = (parts: any) => {
    const { cloud, findings } = reconstructVpcc(vpccFrame(parts));
    return [cloud.count, ...findings.map(({ rule }) => rule)];
  };
  const full = [
    video(
      'occupancy',
      paint(() => 1),
    ),
    video('geometry', dots({})),
  ];
  const raw = (more: any) => ({
    asps: { asps_raw_patch_enabled_flag: 1 },
    patches: [{ raw_patch_data_unit: more }],
    videos: full,
  });

  test('missing video', () => {
    expect(outcome({ videos: full.slice(0, 1) })).toEqual([0, 'reconstruction.video']);
    expect(outcome({ videos: full.slice(1) })).toEqual([0, 'reconstruction.video']);
    expect(outcome({ ...maps(2), videos: full })).toEqual([256, 'reconstruction.video']);
    expect(outcome({ vps: attributesVps([[0, 3]]), videos: full })).toEqual([256, 'reconstruction.video']);
  });

  test('video of another size is resampled', () => {
    const videos = [
      video('occupancy', dots({ '5,3': 1 })),
      video('geometry', dots({ '2,1': 9 }, { width: 128, height: 64 })),
    ];
    const { cloud, findings } = reconstructVpcc(vpccFrame({ videos }));
    expect([[...cloud.positions], findings[0]!.rule]).toEqual([[5, 3, 9], 'reconstruction.video-size']);
  });

  test.each([0, 1])('a patch over the edge, in orientation %i', (orientation) => {
    const patches = [frontPatch(15, 7, { pdu_orientation_index: orientation }, 3, 2)];
    expect(outcome({ patches, videos: full })).toEqual([256, 'reconstruction.patch-outside']);
  });

  test('RAW patches that are too small or outside', () => {
    expect(outcome(raw({ rpdu_points_minus1: 84 }))).toEqual([85]);
    expect(outcome(raw({ rpdu_points_minus1: 85 }))).toEqual([0, 'reconstruction.raw-count']);
    expect(outcome(raw({ rpdu_2d_pos_y: 8 }))).toEqual([0, 'reconstruction.patch-outside']);
  });
});
