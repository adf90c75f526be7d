import { afpsNal, aspsNal, nalOf, seiNal, tileNal, writeStream } from '@shared/document/compose';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { cubeFaces, inter, intra, pTile, vpccUnits } from '../streams';
import { frame, gidr, hevcNals, miv, TWO_TILES, video, vpcc, withAttribute, withHeader, type Breach } from './streams';

const raw = (type: number, ...payload: number[]) => ({ bytes: Uint8Array.of(type << 1, 1, ...payload) });
const changed = (units: any[], index: number, change: any) =>
  units.map((unit, i) => (i === index ? { ...unit, ...change } : unit));
const second = (type: number = NalType.GIDR_N_LP, header: any = {}) => tileNal(type, { ath_id: 1, ...header }, []);
const tiling = (afti: any) => ({
  atlas_frame_tile_information: { ...TWO_TILES.atlas_frame_tile_information, ...afti },
});
const listed = (afti: any) =>
  tiling({ afti_single_partition_per_tile_flag: 0, afti_num_tiles_in_atlas_frame_minus1: 1, ...afti });
const list = (...deltas: number[]) => ({
  ref_list_struct: { num_ref_entries: deltas.length, abs_delta_afoc_st: deltas },
});
const delimiter = (aframe_type: number) => nalOf(NalType.AUD, { access_unit_delimiter_rbsp: { aframe_type } });
const ASPS = vpccUnits()[1].nal_units[0].atlas_sequence_parameter_set_rbsp;
const rawPatch = (elements: any) => ({ raw_patch_data_unit: elements });
const RAW = { asps_raw_patch_enabled_flag: 1 };

export const READING: Breach[] = [
  ['stream.absent-frame', [1], () => vpcc({ frames: 3, nals: [gidr(), frame(2)] }), { severity: 'warning', frame: 1 }],
  [
    'atlas.patch-type',
    [1, 3, 'atdu_patch_mode[1]'],
    () => vpcc({ nals: [gidr([intra(0, 0, 1, 1), { eom_patch_data_unit: { epdu_2d_pos_x: 1 } }])] }),
    { frame: 0 },
  ],
  [
    'reading.doubtful',
    [0, undefined, 'v3c_parameter_set'],
    () => vpcc({ nals: [gidr([intra(0, 0, 2, 1, { pdu_orientation_index: 1 })])] }),
    { severity: 'warning', found: 'before-orientation', also: ['patch.size-reading'] },
  ],
  [
    'unsupported.tool',
    [1, 3, 'sei_message[0]'],
    () => vpcc({ nals: [raw(NalType.PREFIX_ESEI, 99, 1, 7, 0x80), gidr()] }),
    { severity: 'warning', found: 99, also: ['sei.reserved-type'] },
  ],
  [
    'syntax.sei-trailing-bits',
    [1, 3],
    () => vpcc({ nals: [raw(NalType.PREFIX_ESEI, 66, 2, 0b11000000, 0b00100000), gidr()] }),
    { knownIn: 'TMC2' },
  ],
  [
    'syntax.reserved-ones',
    [0, undefined, 'ptl_reserved_0xffff_16bits'],
    () => vpcc({ ptl: { ptl_reserved_0xffff_16bits: 0 } }),
    { knownIn: 'TMC2' },
  ],
  ['stream.truncated', [4, undefined, 'ssvu_v3c_unit_size'], () => Uint8Array.of(...writeStream(vpcc()), 9)],
  [
    'stream.unit-size',
    [4, undefined, 'ssvu_v3c_unit_size'],
    () => Uint8Array.of(...writeStream(vpcc()), 0, 0, 0, 0, 0, 0, 0, 0),
    { found: 0 },
  ],
  [
    'stream.nal-size',
    [1, 4, 'ssnu_nal_unit_size'],
    () => changed(vpcc(), 1, { payload: Uint8Array.of(1, 0) }),
    { found: 1 },
  ],
  [
    'stream.no-vps',
    [3, undefined, 'vuh_v3c_parameter_set_id'],
    () => changed(vpcc(), 3, { v3c_unit_header: { vuh_unit_type: 3, vuh_v3c_parameter_set_id: 5 } }),
    { found: 5 },
  ],
  ['stream.no-atlas-data', [0], () => vpcc().filter((_, i) => i !== 1)],
  [
    'syntax.range',
    [1, 1, 'afps_num_ref_idx_default_active_minus1'],
    () => vpcc({ afps: { afps_num_ref_idx_default_active_minus1: 15 } }),
    { found: 15, allowed: '0 to 14', clause: 'V3C 8.4.6.2.1' },
  ],
  [
    'syntax.fixed-pattern',
    [0, undefined, 'vps_reserved_zero_8bits'],
    () => vpcc({ vps: { vps_reserved_zero_8bits: 3 } }),
    { found: 3 },
  ],
  // The header of an I tile with order count 1, and then patch mode 3.
  [
    'syntax.reserved',
    [1, 4, 'atdu_patch_mode[0]'],
    () => vpcc({ frames: 2, nals: [gidr(), raw(1, 0b11_010_000, 0b1_1_100000, 0b00100_100)] }),
    { found: 3 },
  ],
  ['syntax.truncated', [1, 3, 'asps_frame_width'], () => vpcc({ nals: [raw(NalType.ASPS, 0b1_0000001), gidr()] })],
  ['syntax.leftover', [0, undefined, 'leftover_bits'], () => changed(vpcc(), 0, { payload: Uint8Array.of(7) })],
  [
    'syntax.exp-golomb',
    [1, 3, 'asps_atlas_sequence_parameter_set_id'],
    () => vpcc({ nals: [raw(NalType.ASPS, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1), gidr()] }),
  ],
  // ath_pos_min_d_quantizer is 31, which leaves pdu_3d_offset_d fewer than no bits.
  [
    'syntax.width',
    [1, 4, 'pdu_3d_offset_d'],
    () =>
      vpcc({
        frames: 2,
        asps: { asps_normal_axis_limits_quantization_enabled_flag: 1 },
        nals: [gidr(), raw(1, 0b11_010_000, 0b1_1_11111_1, 255, 255, 255, 255, 255)],
      }),
    { also: ['syntax.range'] },
  ],
  ['atlas.parameter-set', [1, 3], () => vpcc({ nals: [raw(NalType.AFPS, 0b1_010_1111), gidr()] }), { found: 1 }],
  [
    'atlas.tile-id',
    [1, 4, 'ath_id'],
    () =>
      vpcc({ afps: { atlas_frame_tile_information: { afti_signalled_tile_id_flag: 1 } }, nals: [gidr(), second()] }),
    { found: 1 },
  ],
  [
    'atlas.reference',
    [1, 4, 'patch_information_data[0]'],
    () => vpcc({ nals: [gidr(), pTile(1, [inter({ ipdu_patch_index: 4 })])] }),
    { found: 4 },
  ],
  ['sei.extension', [1, 3], () => vpcc({ nals: [raw(NalType.PREFIX_NSEI, 6, 1, 0b1110_0000, 0x80), gidr()] })],
  ['sei.no-buffering-period', [1, 3], () => vpcc({ nals: [raw(NalType.PREFIX_ESEI, 1, 1, 0, 0x80), gidr()] })],
  [
    'limit',
    [1, 3],
    () => vpcc({ nals: [raw(NalType.ASPS, 0x80, 0, 0x7f, 0xff, 0x90, 0xff), gidr()] }),
    { severity: 'warning' },
  ],
  [
    'video.nal-length',
    [3],
    () => changed(vpcc(), 3, { payload: Uint8Array.of(...(video('geometry').payload as Uint8Array), 0, 0) }),
  ],
  [
    'video.no-parameter-set',
    [3, 1],
    () =>
      vpcc({
        videos: [
          video('occupancy'),
          video(
            'geometry',
            hevcNals().filter((_, i) => i !== 1),
          ),
        ],
      }),
    { also: ['video.frame-count'] },
  ],
  ['video.no-random-access', [3, 2], () => vpcc({ geometry: { idrAt: [1], pictures: 2 } })],
  [
    'video.size',
    [3, 2],
    () => vpcc({ geometry: { sps: { conformance_window_flag: 1, conf_win_left_offset: 128 } } }),
    { also: ['video.frame-count'] },
  ],
  [
    'video.more-faults',
    [3],
    () => vpcc({ videos: [video('occupancy'), video('geometry', [...Array(300).fill(hevcNals()[2]), ...hevcNals()])] }),
    { severity: 'note', also: ['video.no-parameter-set'] },
  ],
];

export const UNITS: Breach[] = [
  [
    'unit.reserved-type',
    [4, undefined, 'vuh_unit_type'],
    () => vpcc({ more: [{ v3c_unit_header: { vuh_unit_type: 20 } }] }),
    { found: 20, allowed: '0 to 6' },
  ],
  [
    'unit.atlas-id',
    [4, undefined, 'vuh_atlas_id'],
    () => vpcc({ more: [video({ component: 'geometry', atlas: 7 })] }),
    { found: 7, allowed: '0' },
  ],
  ['unit.component', [4, undefined, 'vuh_unit_type'], () => vpcc({ more: [video('attribute')] })],
  [
    'unit.component',
    [4, undefined, 'vuh_auxiliary_video_flag'],
    () => vpcc({ more: [video({ component: 'geometry', aux: true })] }),
  ],
  [
    'unit.index',
    [4, undefined, 'vuh_map_index'],
    () => vpcc({ more: [video({ component: 'geometry', map: 1 })] }),
    { found: 1 },
  ],
  [
    'unit.index',
    [5, undefined, 'vuh_attribute_index'],
    () => vpcc({ ...withAttribute(), more: [video('attribute'), video({ component: 'attribute', attribute: 1 })] }),
  ],
  [
    'vps.atlas-id',
    [0, undefined, 'vps_atlas_id[1]'],
    () => miv({ vps: { vps_atlas_count_minus1: 1, vps_atlas_id: [0, 0] } }),
  ],
  [
    'vps.attribute-type',
    [0, undefined, 'ai_attribute_type_id[0]'],
    () => vpcc(withAttribute({ ai_attribute_type_id: [9] })),
    { found: 9, allowed: '0, 1, 2, 3, 4 or 15' },
  ],
  [
    'vps.normal-dimension',
    [0, undefined, 'ai_attribute_dimension_minus1[0]'],
    () => vpcc(withAttribute({ ai_attribute_type_id: [4], ai_attribute_dimension_minus1: [1] })),
  ],
  [
    'vps.repeated-extension',
    [0, undefined, 'vps_extension_type'],
    () =>
      miv({
        vps: {
          vps_extension_count: 2,
          vps_extension: [
            { vps_extension_type: 2, vps_miv_extension: { vme_embedded_occupancy_enabled_flag: 1 } },
            { vps_extension_type: 3 },
          ],
        },
      }),
    { found: 3 },
  ],
  [
    'vps.unknown-extension',
    [0, undefined, 'vps_extension_type'],
    () => vpcc({ vps: { vps_extension_present_flag: 1, vps_extension: [{ vps_extension_type: 9 }] } }),
    { severity: 'warning' },
  ],
  [
    'vps.packing',
    [0, undefined, 'pin_occupancy_present_flag'],
    () => {
      const vps_packed_video_extension = { vps_packed_video_present_flag: [1] };
      return vpcc({
        vps: { vps_extension_present_flag: 1, vps_extension: [{ vps_extension_type: 1, vps_packed_video_extension }] },
        more: [video('packed')],
      });
    },
  ],
];

export const NAL_UNITS: Breach[] = [
  ['nal.reserved-type', [1, 3, 'nal_unit_type'], () => vpcc({ nals: [raw(51), gidr()] }), { found: 51 }],
  ['nal.misplaced', [1, 3, 'nal_unit_type'], () => vpcc({ nals: [nalOf(NalType.CASPS), gidr()] })],
  [
    'nal.layer',
    [1, 3, 'nal_layer_id'],
    () => vpcc({ nals: [withHeader(nalOf(NalType.AFPS), { nal_layer_id: 2 }), gidr()] }),
    { severity: 'warning', found: 2 },
  ],
  [
    'nal.temporal-id',
    [1, 4, 'nal_temporal_id_plus1'],
    () => vpcc({ nals: [gidr(), withHeader(nalOf(NalType.EOS), { nal_temporal_id_plus1: 2 })] }),
    { allowed: '1' },
  ],
  [
    'nal.temporal-id',
    [1, 4, 'nal_temporal_id_plus1'],
    () => vpcc({ nals: [gidr(), frame(1, NalType.TSA_R)] }),
    { allowed: 'at least 2' },
  ],
  [
    'nal.mixed-types',
    [1, 4, 'nal_unit_type'],
    () => vpcc({ afps: TWO_TILES, nals: [gidr(), second(NalType.GIDR_W_RADL)] }),
  ],
  [
    'nal.mixed-types',
    [1, 6, 'nal_unit_type'],
    () =>
      vpcc({
        afps: TWO_TILES,
        nals: [gidr(), second(), frame(1), second(NalType.TRAIL_N, { ath_atlas_frm_order_cnt_lsb: 1 })],
      }),
    { knownIn: 'TMC2' },
  ],
  ['nal.not-empty', [1, 4, 'rbsp_byte'], () => vpcc({ nals: [gidr(), raw(NalType.EOS, 1, 2)] }), { found: 2 }],
  ['order.first-frame', [1, 3, 'nal_unit_type'], () => vpcc({ nals: [frame(0)] }), { found: 'NAL_TRAIL_R' }],
  [
    'order.first-frame',
    [1, 3, 'nal_unit_type'],
    () => vpcc({ nals: [frame(0, NalType.IDR_N_LP)] }),
    { knownIn: 'TMC2' },
  ],
  ['order.after-end', [1, 5, 'nal_unit_type'], () => vpcc({ nals: [gidr(), nalOf(NalType.EOS), frame(1)] })],
  [
    'order.after-end',
    [1, 5, 'nal_unit_type'],
    () => vpcc({ nals: [gidr(), nalOf(NalType.EOB), frame(0, NalType.IDR_N_LP)] }),
  ],
  ['order.in-access-unit', [1, 3, 'nal_unit_type'], () => vpcc({ nals: [delimiter(0), gidr()] }), { allowed: 'first' }],
  [
    'order.in-access-unit',
    [1, 3, 'nal_unit_type'],
    () => vpcc({ nals: [nalOf(NalType.FD), gidr()] }),
    { allowed: 'after the first tile' },
  ],
  [
    'order.in-access-unit',
    [1, 4, 'nal_unit_type'],
    () => vpcc({ nals: [gidr(), afpsNal()] }),
    { allowed: 'before the last tile' },
  ],
  [
    'order.in-access-unit',
    [2, 4, 'nal_unit_type'],
    () => miv({ nals: [gidr(), seiNal('geometry_assistance')] }),
    { knownIn: 'TMIV', also: ['sei.assistance-size'] },
  ],
  [
    'order.delimiter-type',
    [1, 5, 'ath_type'],
    () => vpcc({ nals: [gidr(), delimiter(0), pTile(1, [])] }),
    { found: 0, allowed: '1' },
  ],
  ['order.leading-frame', [1, 4, 'nal_unit_type'], () => vpcc({ nals: [gidr(), frame(1, NalType.RADL_R)] })],
  [
    'order.leading-frame',
    [1, 4, 'nal_unit_type'],
    () => vpcc({ idrAt: [0, 1], nals: [frame(2, NalType.GBLA_N_LP), frame(1, NalType.RADL_R)] }),
    { message: 'NAL_RADL_R cannot follow NAL_GBLA_N_LP' },
  ],
  [
    'order.repeated-count',
    [1, 5, 'ath_atlas_frm_order_cnt_lsb'],
    () => vpcc({ nals: [gidr(), frame(1), frame(1)] }),
    { found: 1 },
  ],
  [
    'order.idr-count',
    [1, 3, 'ath_atlas_frm_order_cnt_lsb'],
    () => vpcc({ nals: [frame(5, NalType.GIDR_N_LP)] }),
    { found: 5 },
  ],
  [
    'order.idr-count',
    [1, 4, 'ath_atlas_frm_order_cnt_lsb'],
    () => vpcc({ nals: [gidr(), frame(1, NalType.IDR_N_LP)] }),
    { knownIn: 'TMC2' },
  ],
];

export const PARAMETER_SETS: Breach[] = [
  [
    'asps.against-vps',
    [1, 0, 'asps_frame_width'],
    () => vpcc({ vps: { vps_frame_width: [512] } }),
    { found: 256, allowed: '512' },
  ],
  ['asps.against-vps', [1, 0, 'asps_map_count_minus1'], () => vpcc({ asps: { asps_map_count_minus1: 1 } })],
  [
    'asps.eom',
    [1, 0, 'asps_eom_fix_bit_count_minus1'],
    () => vpcc({ asps: { asps_eom_patch_enabled_flag: 1, asps_eom_fix_bit_count_minus1: 7 } }),
    { allowed: 'at most 6' },
  ],
  [
    'asps.eom',
    [1, 0, 'asps_eom_patch_enabled_flag'],
    () =>
      vpcc({
        vps: { occupancy_information: [{ oi_lossy_occupancy_compression_threshold: 2 }] },
        asps: { asps_eom_patch_enabled_flag: 1 },
      }),
  ],
  [
    'asps.plr-and-deinterleaving',
    [1, 0, 'asps_plr_enabled_flag'],
    () => vpcc({ asps: { asps_pixel_deinterleaving_enabled_flag: 1, asps_plr_enabled_flag: 1 } }),
  ],
  [
    'asps.projections',
    [1, 0, 'asps_max_number_projections_minus1'],
    () => vpcc({ asps: { asps_extended_projection_enabled_flag: 1, asps_max_number_projections_minus1: 20 } }),
  ],
  [
    'asps.projections',
    [1, 0, 'asps_max_number_projections_minus1'],
    () => vpcc({ asps: { asps_extended_projection_enabled_flag: 1, asps_max_number_projections_minus1: 9 } }),
    { knownIn: 'TMC2' },
  ],
  [
    'asps.activation',
    [1, 5, 'ath_atlas_frame_parameter_set_id'],
    () => vpcc({ nals: [gidr(), aspsNal({ ...ASPS, asps_use_eight_orientations_flag: 1 }), frame(1)] }),
  ],
  [
    'afps.activation',
    [1, 4, 'atlas_frame_parameter_set_rbsp'],
    () => vpcc({ afps: TWO_TILES, nals: [gidr(), afpsNal({ ...TWO_TILES, afps_lod_mode_enabled_flag: 1 }), second()] }),
  ],
  [
    'afps.long-term-bits',
    [1, 1, 'afps_additional_lt_afoc_lsb_len'],
    () => vpcc({ afps: { afps_additional_lt_afoc_lsb_len: 2 } }),
  ],
  [
    'afps.long-term-bits',
    [1, 1, 'afps_additional_lt_afoc_lsb_len'],
    () => vpcc({ afps: { afps_additional_lt_afoc_lsb_len: 4 } }),
    { knownIn: 'TMC2' },
  ],
  [
    'afps.empty-extension',
    [1, 1, 'afps_extension_present_flag'],
    () => vpcc({ afps: { afps_extension_present_flag: 1 } }),
    { knownIn: 'TMC2' },
  ],
  [
    'aaps.missing',
    [1, 3, 'ath_atlas_adaptation_parameter_set_id'],
    () => vpcc({ nals: [gidr(undefined, { ath_atlas_adaptation_parameter_set_id: 4 })] }),
    { found: 4 },
  ],
  [
    'aaps.missing',
    [1, 2, 'ath_atlas_adaptation_parameter_set_id'],
    () => changed(vpcc(), 1, vpccUnits({ nals: [gidr()] })[1]),
    { knownIn: 'TMC2' },
  ],
  ['sets.reserved-extension', [1, 0, 'asps_extension_5bits'], () => vpcc({ asps: { asps_extension_5bits: 1 } })],
];

export const TILES: Breach[] = [
  [
    'tile.partitions',
    [1, 1, 'afti_single_tile_in_atlas_frame_flag'],
    () => vpcc({ afps: tiling({ afti_partition_cols_width_minus1: 3 }) }),
  ],
  [
    'tile.partitions',
    [1, 1, 'afti_partition_column_width_minus1[0]'],
    () =>
      vpcc({
        afps: tiling({
          afti_uniform_partition_spacing_flag: 0,
          afti_num_partition_columns_minus1: 1,
          afti_partition_column_width_minus1: [3],
        }),
        nals: [gidr(), second()],
      }),
  ],
  [
    'tile.outside-frame',
    [1, 1, 'afti_bottom_right_partition_column_offset[1]'],
    () =>
      vpcc({
        afps: listed({ afti_top_left_partition_idx: [0, 1], afti_bottom_right_partition_column_offset: [0, 1] }),
        nals: [gidr(), second()],
      }),
    { allowed: 'at most 0' },
  ],
  [
    'tile.overlap',
    [1, 1, 'afti_top_left_partition_idx[1]'],
    () =>
      vpcc({
        afps: listed({ afti_top_left_partition_idx: [0, 1], afti_bottom_right_partition_column_offset: [1, 0] }),
        nals: [gidr(), second()],
      }),
  ],
  [
    'tile.repeated-id',
    [1, 1, 'afti_tile_id[1]'],
    () => vpcc({ afps: tiling({ afti_signalled_tile_id_flag: 1, afti_tile_id: [0, 0] }) }),
  ],
  [
    'tile.order',
    [1, 4, 'ath_id'],
    () => vpcc({ afps: TWO_TILES, nals: [second(), gidr()] }),
    { found: 0, allowed: 'at least 2' },
  ],
  ['tile.missing', [1, 3, 'ath_id'], () => vpcc({ afps: TWO_TILES }), { message: 'the frame has no data for tile 1' }],
  [
    'tile.header-mismatch',
    [1, 4, 'ath_no_output_of_prior_atlas_frames_flag'],
    () => vpcc({ afps: TWO_TILES, nals: [gidr(), second(undefined, { ath_no_output_of_prior_atlas_frames_flag: 1 })] }),
  ],
  ['tile.inter-at-access-point', [1, 3, 'ath_type'], () => vpcc({ nals: [gidr([], { ath_type: 0, ...list(1) })] })],

  ['reference.list-size', [1, 4, 'ref_list_struct'], () => vpcc({ nals: [gidr(), pTile(1, [], list())] })],
  [
    'reference.list-size',
    [1, 0, 'num_ref_entries'],
    () => vpcc({ asps: { asps_num_ref_atlas_frame_lists_in_asps: 1, ref_list_struct: [{ num_ref_entries: 6 }] } }),
    { allowed: 'at most 5' },
  ],
  [
    'reference.list-size',
    [1, 0, 'num_ref_entries'],
    () =>
      vpcc({
        asps: {
          asps_max_dec_atlas_frame_buffering_minus1: 0,
          asps_num_ref_atlas_frame_lists_in_asps: 1,
          ref_list_struct: [{ num_ref_entries: 3 }],
        },
      }),
    { knownIn: 'TMC2' },
  ],
  [
    'reference.buffer-size',
    [1, 5, 'ref_list_struct'],
    () =>
      vpcc({
        asps: { asps_max_dec_atlas_frame_buffering_minus1: 1 },
        nals: [gidr(), pTile(1, []), pTile(2, [], list(1, 1))],
      }),
    { found: 2 },
  ],
  [
    'reference.buffer-size',
    [1, 4, 'ref_list_struct'],
    () => vpcc({ asps: { asps_max_dec_atlas_frame_buffering_minus1: 0 }, nals: [gidr(), pTile(1, [])] }),
    { knownIn: 'TMC2' },
  ],
  // Frame 1 does not list frame 0, which is then gone although the patch still decodes.
  [
    'reference.missing',
    [1, 5, 'ref_list_struct'],
    () => vpcc({ nals: [gidr(), frame(1), pTile(2, [inter()], list(2))] }),
    { found: 0 },
  ],
  [
    'reference.missing',
    [1, 4, 'ref_list_struct'],
    () => vpcc({ afps: { afps_num_ref_idx_default_active_minus1: 1 }, nals: [gidr(), pTile(1, [], list(1, 1))] }),
    { knownIn: 'TMC2' },
  ],
  [
    'reference.entry',
    [1, 4, 'ref_list_struct'],
    () => vpcc({ nals: [gidr(), frame(1, undefined, list(0))] }),
    { found: 1 },
  ],
  [
    'reference.unsuitable',
    [1, 5, 'ref_list_struct'],
    () => vpcc({ nals: [gidr(), frame(1, NalType.CRA, list(1)), pTile(2, [], list(2))] }),
    { message: 'entry 0 of the reference list, with order count 0, lies before the random access frame' },
  ],
  [
    'reference.tiles-differ',
    [1, 6, 'ref_list_struct'],
    () =>
      vpcc({
        afps: TWO_TILES,
        nals: [gidr(), second(), pTile(1, []), second(NalType.TRAIL_R, { ath_atlas_frm_order_cnt_lsb: 1 })],
      }),
    { found: 'none', allowed: '0' },
  ],
  [
    'reference.order-count-span',
    [1, 4, 'ath_atlas_frm_order_cnt_lsb'],
    () => vpcc({ nals: [gidr(), frame(8)] }),
    { found: 8, allowed: 'at most 7' },
  ],
];

export const PATCHES: Breach[] = [
  [
    'patch.outside-tile',
    [1, 3, 'patch_information_data[1]'],
    () => vpcc({ nals: [gidr([intra(0, 0, 1, 1), intra(15, 0, 2, 1)])] }),
    { patch: 1, frame: 0, found: '32×16 at (240, 0)' },
  ],
  [
    'patch.size',
    [1, 4, 'patch_information_data[0]'],
    () => vpcc({ nals: [gidr(), pTile(1, [inter({ ipdu_2d_delta_size_x: -2 })])] }),
    { frame: 1, found: '0×16' },
  ],
  [
    'patch.3d-range',
    [1, 4, 'patch_information_data[0]'],
    () => vpcc({ nals: [gidr(), pTile(1, [inter({ ipdu_3d_offset_v: -3 })])] }),
    { found: -3, allowed: '0 to 1023' },
  ],
  [
    'patch.raw-points',
    [1, 3, 'rpdu_points_minus1'],
    () => vpcc({ asps: RAW, nals: [gidr([rawPatch({ rpdu_points_minus1: 85 })])] }),
    { allowed: 'at most 84' },
  ],
  [
    'patch.raw-points',
    [1, 3, 'rpdu_points_minus1'],
    () => vpcc({ asps: RAW, nals: [gidr([rawPatch({ rpdu_points_minus1: 84 })])] }),
    { knownIn: 'TMC2' },
  ],
  [
    'patch.raw-offset-bits',
    [1, 3, 'rpdu_surplus_zero_bits'],
    () =>
      vpcc({
        asps: { ...RAW, asps_geometry_3d_bit_depth_minus1: 6 },
        nals: [gidr([rawPatch({ rpdu_2d_size_x_minus1: 2, rpdu_surplus_zero_bits: '0'.repeat(765) })])],
      }),
    { knownIn: 'TMC2', found: 765 },
  ],
  [
    'patch.eom-association',
    [1, 3, 'epdu_associated_patch_idx[0]'],
    () =>
      vpcc({
        asps: { asps_eom_patch_enabled_flag: 1 },
        nals: [gidr([intra(0, 0, 1, 1), { eom_patch_data_unit: { epdu_associated_patch_idx: [1] } }])],
      }),
  ],
  [
    'patch.size-reading',
    [1, 3, 'patch_information_data[0]'],
    () => vpcc({ nals: [gidr([intra(14, 0, 3, 1, { pdu_orientation_index: 1 })])] }),
    { knownIn: 'TMC2' },
  ],
  [
    'patch.plane-reading',
    [1, 3, 'patch_information_data[3]'],
    () => vpcc({ nals: [gidr(cubeFaces(1024 - 80))] }),
    { knownIn: 'TMC2' },
  ],
  [
    'patch.origin-reading',
    [2, 4, 'patch_information_data[0]'],
    () =>
      miv({
        ptl: { ptl_profile_toolset_idc: 65 },
        afps: TWO_TILES,
        nals: [gidr(), gidr([intra(8, 0, 1, 1)], { ath_id: 1 })],
      }),
    { knownIn: 'TMIV' },
  ],
];
