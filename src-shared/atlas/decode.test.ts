import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusFile, corpusStreams, expectedOf, hasCorpus } from '@test/corpus';
import { bitstreamOf, idrTile, inter, intra, merge, mivUnits, openUnits, pTile, skip, vpccUnits } from '@test/streams';
import { cafNal, tileNal, writeStream } from '../document/compose';
import { reportFrame } from '../inspect/atlas-report';
import { NalType } from '../syntax/atlas/nal-types';
import { TileType } from '../syntax/atlas/tile-header';
import { blockToPatch } from './block-to-patch';
import { patchAxes, toPatchPosition, turned } from './orientation';

const framesOf = (units: any[], readings?: any) => {
  const stream = openUnits(units, readings);
  expect(stream.groups.flatMap((group) => group.findings())).toEqual([]);
  return Array.from({ length: stream.frameCount }, (_, frame) => stream.frame(frame).atlases).flat();
};
const vpcc = (parts: any) => framesOf(vpccUnits(parts));
const boxes = ({ patches }: any) => patches.map(({ box }: any) => Object.values(box));
const columns = (frames: any[]) => frames.map(({ patches }) => patches[0].box.x / 16);
const at = (column: number) => intra(column, 0, 1, 1);
const iTile = (type: number, lsb: number, column: number, header = {}) =>
  tileNal(type, { ath_atlas_frm_order_cnt_lsb: lsb, ...header }, [at(column)]);

describe('patch modes (9.2.5)', () => {
  const quantized = {
    asps_normal_axis_limits_quantization_enabled_flag: 1,
    asps_normal_axis_max_delta_value_enabled_flag: 1,
    asps_patch_size_quantizer_present_flag: 1,
  };
  const header = {
    ath_pos_min_d_quantizer: 3,
    ath_pos_delta_max_d_quantizer: 2,
    ath_patch_size_x_info_quantizer: 1,
    ath_patch_size_y_info_quantizer: 2,
  };
  const first = intra(2, 1, 10, 6, {
    pdu_3d_offset_u: 100,
    pdu_3d_offset_v: 50,
    pdu_3d_offset_d: 5,
    pdu_3d_range_d: 4,
    pdu_projection_id: 4,
  });
  const base = {
    box: { x: 32, y: 16, width: 20, height: 24 },
    offsetU: 100,
    offsetV: 50,
    offsetD: 40,
    rangeD: 15,
    projectionId: 4,
  };

  test.each([
    ['skip', skip(), {}],
    ['merge', merge(), {}],
    [
      'merge',
      merge({
        mpdu_override_2d_params_flag: 1,
        mpdu_2d_pos_x: -1,
        mpdu_2d_pos_y: 2,
        mpdu_2d_delta_size_x: 3,
        mpdu_2d_delta_size_y: -1,
      }),
      { box: { x: 16, y: 48, width: 26, height: 20 } },
    ],
    [
      'merge',
      merge({
        mpdu_override_3d_params_flag: 1,
        mpdu_3d_offset_u: -7,
        mpdu_3d_offset_v: 1,
        mpdu_3d_offset_d: -2,
        mpdu_3d_range_d: 2,
      }),
      { offsetU: 93, offsetV: 51, offsetD: 24, rangeD: 22 },
    ],
    [
      'inter',
      inter({ ipdu_2d_pos_y: -1, ipdu_2d_delta_size_y: 2, ipdu_3d_offset_d: 1 }),
      { box: { x: 32, y: 0, width: 20, height: 32 }, offsetD: 48 },
    ],
  ])('a %s patch takes its reference, and differences in the units of its tile', (mode, patch, changed) => {
    const frames = vpcc({ asps: quantized, nals: [idrTile([first], header), pTile(1, [patch], header)] });
    expect(frames.map(({ patches }) => patches[0])).toMatchObject([
      base,
      { ...base, ...changed, mode, reference: { decodeIndex: 0, patchIndex: 0 } },
    ]);
  });

  test('the predictor follows the last predicted patch, and intra patches leave it alone', () => {
    const predicted = [inter({ ipdu_patch_index: 1 }), at(9), skip(), merge(), inter({ ipdu_patch_index: -4 })];
    const [, frame] = vpcc({ nals: [idrTile([0, 1, 2, 3].map(at)), pTile(1, predicted)] });
    expect(frame!.patches.map(({ box }) => box.x / 16)).toEqual([1, 9, 2, 3, 0]);
  });

  test('a skip tile repeats projected, RAW and EOM patches', () => {
    const raw = { raw_patch_data_unit: { rpdu_2d_pos_y: 2, rpdu_3d_offset_v: 3, rpdu_points_minus1: 19 } };
    const eom = { eom_patch_data_unit: { epdu_2d_pos_y: 3, epdu_points: [12] } };
    const frames = vpcc({
      asps: { asps_raw_patch_enabled_flag: 1, asps_eom_patch_enabled_flag: 1 },
      nals: [idrTile([at(1), raw, eom]), pTile(1, [], { ath_type: TileType.SKIP })],
    });
    expect(frames[1]!.patches).toMatchObject([
      { type: 'projected', mode: 'skip', box: { x: 16 } },
      { type: 'raw', box: { y: 32 }, offsetV: 3 * 256, rawPointCount: 20 },
      { type: 'eom', box: { y: 48 }, eom: [{ patchIndex: 0, pointCount: 12 }] },
    ]);
  });

  test('PLR modes are inherited by a merge patch, unless it overrides them', () => {
    const plri = { plri_map_present_flag: [1], plri_number_of_modes_minus1: [4] };
    const blocks = { plrd_level: [0], plrd_present_block_flag: [[0, 1]], plrd_block_mode_minus1: [[0, 2]] };
    const whole = { plrd_level: [1], plrd_present_flag: [1], plrd_mode_minus1: [1] };
    const override = merge({ mpdu_override_3d_params_flag: 1, mpdu_override_plr_flag: 1, plr_data: whole });
    const nals = [idrTile([intra(0, 0, 2, 1, { plr_data: blocks })]), pTile(1, [merge()]), pTile(2, [override])];
    const modes = vpcc({ asps: { asps_plr_enabled_flag: 1, asps_plr_information: plri }, nals }).map(
      ({ patches }) => patches[0]!.plr![0],
    );
    expect(modes).toEqual([
      { level: 'block', modes: [0, 3] },
      { level: 'block', modes: [0, 3] },
      { level: 'patch', mode: 2 },
    ]);
  });
});

describe('order counts and references (9.2.4)', () => {
  test('the count wraps in both directions, and frames come out in its order', () => {
    const frames = vpcc({
      nals: [idrTile([at(0)]), ...[7, 14, 2, 15].map((lsb, i) => iTile(NalType.TRAIL_R, lsb, i + 1))],
    });
    expect([frames.map(({ orderCount }) => orderCount), columns(frames)]).toEqual([
      [0, 7, 14, 15, 18],
      [0, 1, 2, 4, 3],
    ]);
  });

  test('short-term entries count from the entry before, in either direction', () => {
    const list = { ref_list_struct: { num_ref_entries: 2, abs_delta_afoc_st: [1, 2], straf_entry_sign_flag: [1, 0] } };
    const nals = [idrTile([at(3)]), iTile(NalType.TRAIL_R, 2, 8), pTile(1, [inter({ ipdu_ref_index: 1 })], list)];
    expect(columns(vpcc({ afps: { afps_num_ref_idx_default_active_minus1: 1 }, nals }))).toEqual([3, 8, 8]);
  });

  test.each([
    [0, 3],
    [1, 5],
  ])('a long-term entry with additional bits %i finds its frame', (high, column) => {
    const list = { num_ref_entries: 1, st_ref_atlas_frame_flag: [0], afoc_lsb_lt: [0] };
    const header = {
      ref_list_struct: list,
      ath_additional_afoc_lsb_present_flag: [1],
      ath_additional_afoc_lsb_val: [high],
    };
    const nals = [
      idrTile([at(3)]),
      iTile(NalType.TRAIL_R, 8, 4),
      iTile(NalType.TRAIL_R, 0, 5),
      pTile(1, [skip()], header),
    ];
    const frames = vpcc({
      asps: { asps_long_term_ref_atlas_frames_flag: 1 },
      afps: { afps_additional_lt_afoc_lsb_len: 2 },
      nals,
    });
    expect(columns(frames)).toEqual([3, 4, 5, column]);
  });

  test.each([0, 1])('RASL frames of a CRA frame that opens the stream are left out (PLR %i)', (hasPlr) => {
    const rasl = { ...pTile(3, [inter()]), nal_unit_header: { nal_unit_type: NalType.RASL_N } };
    const asps = { asps_plr_enabled_flag: hasPlr, asps_plr_information: { plri_map_present_flag: [1] } };
    expect(columns(vpcc({ asps, nals: [iTile(NalType.CRA, 4, 6), rasl, pTile(5, [skip()])] }))).toEqual([6, 6]);
  });

  test('a frame that is not output still serves as a reference', () => {
    const nals = [idrTile([at(2)], { ath_atlas_output_flag: 0 }), pTile(1, [inter({ ipdu_2d_pos_x: 1 })])];
    expect(columns(vpcc({ afps: { afps_output_flag_present_flag: 1 }, nals }))).toEqual([3]);
  });
});

describe('tiles and placement', () => {
  const halves = {
    afti_single_tile_in_atlas_frame_flag: 0,
    afti_uniform_partition_spacing_flag: 1,
    afti_partition_cols_width_minus1: 1,
    afti_partition_rows_height_minus1: 1,
    afti_single_partition_per_tile_flag: 1,
  };

  test('tiles with signalled IDs come in any order, and predict from the tile of the same ID', () => {
    const afti = {
      ...halves,
      afti_signalled_tile_id_flag: 1,
      afti_signalled_tile_id_length_minus1: 3,
      afti_tile_id: [9, 4],
    };
    const nals = [
      idrTile([at(1)], { ath_id: 4 }),
      idrTile([at(2)], { ath_id: 9 }),
      pTile(1, [skip()], { ath_id: 4 }),
      pTile(1, [], { ath_id: 9, ath_type: TileType.SKIP }),
    ];
    const frames = vpcc({ afps: { atlas_frame_tile_information: afti }, nals });
    expect(frames.map(boxes)).toEqual(
      Array(2).fill([
        [32, 0, 16, 16],
        [144, 0, 16, 16],
      ]),
    );
    expect(frames[1]!.patches.map(({ reference }) => reference!.patchIndex)).toEqual([0, 1]);
  });

  test.each([
    [0, [0, 1, 1, -1]],
    [1, [0, 0, 1, -1]],
  ])('precedence flag %i decides who gets a shared block', (flag, row) => {
    const [frame] = vpcc({
      asps: { asps_patch_precedence_order_flag: flag },
      nals: [idrTile([intra(0, 0, 2, 1), intra(1, 0, 2, 1)])],
    });
    expect([...blockToPatch(frame!).patches.subarray(0, 4)]).toEqual(row);
  });

  test('each orientation takes sample (1, 0) of a 4 by 3 box to its own (u, v)', () => {
    const box = { x: 10, y: 20, width: 4, height: 3 };
    const positions = [0, 1, 2, 3, 4, 5, 6, 7].map((orientation) =>
      toPatchPosition(patchAxes({ box, orientation }), 11, 20),
    );
    expect(positions).toEqual([
      [1, 0],
      [0, 1],
      [0, 2],
      [2, 2],
      [2, 1],
      [2, 0],
      [2, 2],
      [1, 2],
    ]);
  });

  test('a quarter turn takes the top left sample to the top right, from any orientation', () => {
    for (let orientation = 0; orientation < 8; orientation++) {
      const before = patchAxes({ box: { x: 0, y: 0, width: 4, height: 3 }, orientation });
      const after = patchAxes({ box: { x: 0, y: 0, width: 3, height: 4 }, orientation: turned(orientation) });
      expect([toPatchPosition(after, 2, 0), toPatchPosition(after, 2, 1)]).toEqual([
        toPatchPosition(before, 0, 0),
        toPatchPosition(before, 1, 0),
      ]);
    }
  });

  test("sizes are read as TMC2's unless only the text's reading keeps the patches inside, and can be overridden", () => {
    const swapped = (w: number) =>
      vpccUnits({ nals: [idrTile([0, 1].map((y) => intra(0, y, w, 1, { pdu_orientation_index: 1 })))] });
    expect(boxes(framesOf(swapped(4))[0])[0]).toEqual([0, 0, 16, 64]);
    expect(boxes(framesOf(swapped(12))[0])[0]).toEqual([0, 0, 192, 16]);
    expect(boxes(framesOf(swapped(4), { patchSize: 'in-atlas' })[0])[0]).toEqual([0, 0, 64, 16]);
  });

  test.each([1, 9])('a MIV patch coded at column %i of the second tile lands in that tile', (column) => {
    const nals = [idrTile([]), idrTile([at(column)], { ath_id: 1 })];
    expect(columns(framesOf(mivUnits({ afps: { atlas_frame_tile_information: halves }, nals })))).toEqual([9]);
  });
});

test('a view update changes one view from its frame on', () => {
  const update = { mvpue_view_idx: [1], camera_extrinsics: [{ ce_view_pos_z: 2.5, ce_view_quat_x: 2 ** 29 }] };
  const caf_miv_extension = { came_update_extrinsics_flag: 1, miv_view_params_update_extrinsics: update };
  const common = [cafNal({ caf_common_atlas_frm_order_cnt_lsb: 1, caf_miv_extension } as any)];
  const stream = openUnits(
    mivUnits({ views: { mvp_num_views_minus1: 1 }, common, nals: [idrTile([]), iTile(NalType.TRAIL_R, 1, 0)] }),
  );
  expect([0, 1].map((frame) => stream.frame(frame).common!.views.map(({ position }) => position[2]))).toEqual([
    [0, 0],
    [0, 2.5],
  ]);
  expect(stream.frame(1).common!.views[1]!.rotation).toEqual([0.5, 0, 0, Math.sqrt(0.75)]);
});

test('a tile that is cut short keeps its whole patches, and the finding names element and bit', () => {
  const bytes = writeStream(vpccUnits({ nals: [idrTile([at(1), at(2)])] }));
  const stream = bitstreamOf(bytes.subarray(0, -3));
  const second = bitstreamOf(bytes).nalSyntax(1, 2).at(-1)!.children![1]!.children![3]!.children![0]!.children!;
  const cut = second.find(({ bitOffset, bitCount }) => bitOffset + bitCount > (bytes.length - 3) * 8)!;
  expect(stream.frame(0).atlases[0]!.patches).toHaveLength(1);
  expect(stream.findings()).toContainEqual(
    expect.objectContaining({ unit: 1, nal: 2, element: cut.name, bitOffset: cut.bitOffset }),
  );
});

/** The reference prints floats with nine digits. */
const loosely = (value: any): any =>
  Array.isArray(value)
    ? value.map(loosely)
    : typeof value === 'object'
      ? Object.fromEntries(Object.entries(value).map(([key, member]) => [key, loosely(member)]))
      : typeof value === 'number'
        ? expect.closeTo(value, 4)
        : value;

describe.skipIf(!hasCorpus)('reference streams', () => {
  test.each([...corpusStreams('vpcc'), ...corpusStreams('miv')])(
    '%s has the patches and views of the reference',
    (name) => {
      const stream = bitstreamOf(readFileSync(corpusFile(name)));
      for (const { index, atlases, views = [] } of expectedOf(name).frames)
        expect(reportFrame(stream.frame(index))).toMatchObject({ atlases, views: loosely(views) });
    },
  );
});
