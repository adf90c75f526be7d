import { atlasHashMessage } from '@shared/check/hash/atlas-hash';
import { cafNal, caspsNal, nalOf, seiNal } from '@shared/document/compose';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { intra, openUnits, pTile } from '../streams';
import {
  frame,
  gidr,
  hevcNals,
  hrdVui,
  miv,
  period,
  timing,
  TWO_TILES,
  video,
  vpcc,
  withAttribute,
  withHeader,
  withVui,
  type Breach,
} from './streams';

const sized = (width: number, height: number) => ({
  sps: { pic_width_in_luma_samples: width, pic_height_in_luma_samples: height },
});
const deep = (bits: number) => ({ sps: { bit_depth_luma_minus8: bits - 8, bit_depth_chroma_minus8: bits - 8 } });
const SCREEN_CONTENT = { sps: { profile_tier_level: { general_profile_idc: 9 } } };
const withSei = (name: string, payload: any, parts: any = {}) =>
  vpcc({ ...parts, nals: [seiNal(name, payload), gidr()] });
const constrained = (constraints: any) => ({
  ptl_toolset_constraints_present_flag: 1,
  profile_toolset_constraints_information: constraints,
});
const mapping = (code: string) => ({ ccm_codec_4cc: [code] });
const updates = (update: any, orderCount = 1) =>
  cafNal({
    caf_common_atlas_frm_order_cnt_lsb: orderCount,
    caf_miv_extension: { came_update_extrinsics_flag: 1, miv_view_params_update_extrinsics: update } as any,
  });
const CASPS_VUI = {
  casps_extension_present_flag: 1,
  casps_miv_extension_present_flag: 1,
  casps_miv_extension: { casme_vui_params_present_flag: 1 },
};
const graph = (...parents: (number | undefined)[]) => ({
  mvp_num_views_minus1: parents.length - 1,
  mvp_pruning_graph_params_present_flag: 1,
  pruning_parents: parents.map((parent) =>
    parent === undefined ? {} : { pp_is_root_flag: 0, pp_parent_idx: [parent] },
  ),
});

export const VIDEO: Breach[] = [
  ['video.absent', [0, undefined, 'v3c_parameter_set'], () => vpcc({ videos: [] }), { severity: 'warning' }],
  ['video.missing', [0, undefined, 'vps_geometry_video_present_flag[0]'], () => vpcc({ videos: [video('occupancy')] })],
  ['video.frame-count', [3, 3], () => vpcc({ geometry: { pictures: 2 } }), { found: 2, allowed: '1' }],
  [
    'video.frame-count',
    [3, 2],
    () => vpcc({ vps: { vps_map_count_minus1: [1] }, asps: { asps_map_count_minus1: 1 } }),
    { found: 1, allowed: '2' },
  ],
  ['video.frame-size', [3, 0], () => miv({ geometry: sized(128, 64) }), { found: '128×64', allowed: '256×128' }],
  ['video.scaled', [3, 0], () => vpcc({ geometry: sized(128, 64), occupancy: sized(64, 32) }), { severity: 'warning' }],
  ['video.bit-depth', [3, 0], () => miv({ geometry: deep(10) }), { severity: 'warning', found: 10 }],
  ['video.bit-depth', [3, 0], () => vpcc({ geometry: deep(10) }), { knownIn: 'TMC2' }],
  [
    'video.channels',
    [4, 0],
    () => vpcc({ ptl: { ptl_profile_codec_group_idc: 2 }, ...withAttribute({}, { sps: { chroma_format_idc: 0 } }) }),
    { found: 1 },
  ],
  [
    'video.colour',
    [3, 0],
    () =>
      vpcc({
        geometry: {
          sps: {
            vui_parameters_present_flag: 1,
            vui_parameters: { video_signal_type_present_flag: 1, video_full_range_flag: 0 },
          },
        },
      }),
    { knownIn: 'video encoders', found: 'limited range' },
  ],
  ['video.random-access', [3, 3], () => vpcc({ occupancy: { idrAt: [0, 1] }, nals: [gidr(), gidr()] }), { frame: 1 }],
  [
    'video.random-access',
    [2, 3],
    () => vpcc({ ptl: { ptl_profile_toolset_idc: 0 }, nals: [gidr(), frame(0, NalType.IDR_N_LP)] }),
    { knownIn: 'TMC2' },
  ],
  [
    'video.altering-sei',
    [3, 2],
    () => {
      const [sps, pps, slice] = hevcNals();
      // A film grain characteristics message that only cancels.
      return vpcc({
        videos: [
          video('occupancy'),
          video('geometry', [sps, pps, Uint8Array.of(39 << 1, 1, 19, 1, 0xc0, 0x80), slice]),
        ],
      });
    },
    { severity: 'warning' },
  ],
  [
    'video.undecodable',
    [3, 0],
    () => vpcc({ geometry: { sps: { bit_depth_chroma_minus8: 2 } } }),
    { severity: 'warning' },
  ],
];

export const VUI: Breach[] = [
  [
    'vui.resolution',
    [1, 0, 'mcv_geometry_width'],
    () => {
      const max_coded_video_resolution = {
        mcv_geometry_resolution_present_flag: 1,
        mcv_geometry_width: 255,
        mcv_geometry_height: 128,
      };
      return vpcc({ asps: withVui({ vui_max_coded_video_resolution_present_flag: 1, max_coded_video_resolution }) });
    },
    { allowed: 'at least 256' },
  ],
  [
    'vui.tiles',
    [1, 0, 'vui_max_num_tiles_per_atlas_minus1'],
    () =>
      vpcc({
        asps: withVui({ vui_tile_restrictions_present_flag: 1 }),
        afps: TWO_TILES,
        nals: [gidr(), gidr([], { ath_id: 1 })],
      }),
  ],
  [
    'vui.schedules',
    [1, 0, 'hrd_bit_rate_value_minus1[1]'],
    () =>
      vpcc({
        asps: hrdVui({
          hrd_cab_cnt_minus1: 1,
          hrd_sub_layer_parameters: [{ hrd_bit_rate_value_minus1: [999, 999], hrd_cab_size_value_minus1: [999, 999] }],
        }),
      }),
  ],
  [
    'vui.miv-box',
    [2, 0, 'vui_anchor_point_present_flag'],
    () => miv({ asps: withVui({ vui_anchor_point_present_flag: 1 }) }),
  ],
  [
    'vui.miv-mismatch',
    [2, 0, 'vui_parameters'],
    () => miv({ casps: CASPS_VUI, asps: withVui({ vui_unit_in_metres_flag: 1 }) }),
  ],
];

function hashed(form: 'text' | 'TMC2', patches?: any[]) {
  const message = atlasHashMessage(openUnits(vpcc()).frame(0).atlases[0]!, 'crc', form);
  return vpcc({ nals: [gidr(patches), nalOf(NalType.SUFFIX_NSEI, { sei_rbsp: { sei_message: [message as any] } })] });
}

export const SEI: Breach[] = [
  [
    'sei.reserved-type',
    [1, 3, 'payloadType'],
    () => vpcc({ nals: [nalOf(NalType.PREFIX_NSEI, { sei_rbsp: { sei_message: [{ payloadType: 300 }] } }), gidr()] }),
    { severity: 'warning', found: 300 },
  ],
  [
    'sei.nal-type',
    [1, 3, 'nal_unit_type'],
    () => vpcc({ nals: [withHeader(seiNal('sei_manifest'), { nal_unit_type: NalType.PREFIX_NSEI }), gidr()] }),
    { allowed: 'NAL_PREFIX_ESEI' },
  ],
  [
    'sei.nal-type',
    [1, 4, 'nal_unit_type'],
    () =>
      vpcc({
        nals: [gidr(), withHeader(seiNal('decoded_atlas_information_hash'), { nal_unit_type: NalType.SUFFIX_ESEI })],
      }),
    { knownIn: 'TMC2' },
  ],
  [
    'sei.timing-order',
    [1, 5, 'payloadType'],
    () => vpcc({ asps: hrdVui(), nals: [period(), seiNal('no_reconstruction'), timing(), gidr()] }),
  ],
  [
    'sei.sequence-wide',
    [1, 4, 'payloadType'],
    () => vpcc({ nals: [gidr(), seiNal('sei_manifest'), frame(1)] }),
    { found: 'is not in the first access unit too' },
  ],
  [
    'sei.sequence-wide',
    [1, 5, 'payloadType'],
    () =>
      vpcc({
        nals: [seiNal('sei_manifest'), gidr(), seiNal('sei_manifest', { manifest_num_sei_msg_types: 1 }), frame(1)],
      }),
    { found: 'differs from the one before' },
  ],
  [
    'sei.dialect',
    [1, 3, 'geometry_smoothing'],
    () => withSei('geometry_smoothing', { dialect: 'TMC2' }),
    { knownIn: 'TMC2' },
  ],
  [
    'sei.index',
    [1, 3, 'as_attribute_idx[0]'],
    () => withSei('attribute_smoothing', { as_attribute_idx: [1] }, withAttribute()),
    { found: 1, allowed: '0' },
  ],
  [
    'sei.index',
    [1, 3, 'aoa_num_atlases_minus1'],
    () => withSei('atlas_object_association', { aoa_num_atlases_minus1: 1 }),
  ],
  [
    'sei.repeated-value',
    [1, 3, 'manifest_sei_payload_type[1]'],
    () => withSei('sei_manifest', { manifest_num_sei_msg_types: 2 }),
  ],
  [
    'sei.recovery-point',
    [1, 3, 'recovery_afoc_cnt'],
    () => withSei('recovery_point', { recovery_afoc_cnt: 8 }),
    { allowed: '-8 to 7' },
  ],
  [
    'sei.time-code',
    [1, 3, 'n_frames'],
    () => withSei('time_code', { num_units_in_tick: 1001, time_scale: 30_000, n_frames: 30, full_timestamp_flag: 1 }),
    { allowed: 'at most 29' },
  ],
  [
    'sei.quaternion',
    [1, 3, 'vp_rotation_qx'],
    () => withSei('viewport_position', { vp_rotation_qx: 2 ** 14, vp_rotation_qz: 2 ** 13 }),
  ],
  [
    'sei.label-length',
    [1, 3, 'oli_label[0]'],
    () => withSei('object_label_information', { oli_num_label_updates: 1, oli_label: ['é'.repeat(128)] }),
    { found: 256 },
  ],
  [
    'hash.atlas',
    [1, 4, 'daih_atlas_crc'],
    () => hashed('text', [intra(0, 0, 2, 1, { pdu_3d_offset_d: 1 })]),
    { frame: 0 },
  ],
  ['hash.form', [1, 4, 'decoded_atlas_information_hash'], () => hashed('TMC2'), { knownIn: 'TMC2' }],
];

export const BEYOND_US: Breach[] = [
  [
    'unsupported.bit-depth',
    [0, undefined, 'geometry_information[0]'],
    () => vpcc({ vps: { geometry_information: [{ gi_geometry_2d_bit_depth_minus1: 16 }] } }),
    { severity: 'warning', found: 17 },
  ],
  [
    'unsupported.colour-matrix',
    [4, 0],
    () => {
      const vui_parameters = {
        video_signal_type_present_flag: 1,
        colour_description_present_flag: 1,
        matrix_coeffs: 14,
      };
      return vpcc(withAttribute({}, { sps: { vui_parameters_present_flag: 1, vui_parameters } }));
    },
    { severity: 'warning', found: 14 },
  ],
  [
    'unsupported.colourized-geometry',
    [2, 0, 'asme_colorized_geometry_enabled_flag'],
    () => {
      const vps_miv_2_extension = {
        vps_miv_extension: { vme_embedded_occupancy_enabled_flag: 1 },
        vme_colorized_geometry_enabled_flag: 1,
      };
      const asps = {
        asps_miv_2_extension_present_flag: 1,
        asps_miv_2_extension: { asme_colorized_geometry_enabled_flag: 1 },
      };
      return miv({ vps: { vps_extension: [{ vps_extension_type: 3, vps_miv_2_extension }] }, asps });
    },
    { severity: 'warning', also: ['toolset.miv-extension'] },
  ],
];

export const MIV: Breach[] = [
  [
    'miv.bit-depth',
    [2, 0, 'asps_geometry_2d_bit_depth_minus1'],
    () => miv({ asps: { asps_geometry_2d_bit_depth_minus1: 9 } }),
    { allowed: '7' },
  ],
  [
    'miv.against-vps',
    [2, 0, 'asme_geometry_scale_enabled_flag'],
    () => miv({ asme: { asme_geometry_scale_enabled_flag: 1 } }),
  ],
  [
    'miv.scale-factor',
    [2, 0, 'asme_geometry_scale_factor_x_minus1'],
    () =>
      miv({
        vme: { vme_geometry_scale_enabled_flag: 1 },
        asme: { asme_geometry_scale_enabled_flag: 1, asme_geometry_scale_factor_x_minus1: 2 },
        geometry: sized(85, 128),
      }),
  ],
  [
    'miv.offset-depth',
    [2, 0, 'asme_patch_attribute_offset_bit_depth_minus1'],
    () =>
      miv({
        ...withAttribute(),
        asme: { asme_patch_attribute_offset_enabled_flag: 1, asme_patch_attribute_offset_bit_depth_minus1: 8 },
      }),
  ],
  [
    'miv.patch-view',
    [2, 3, 'pdu_projection_id'],
    () => miv({ nals: [gidr([intra(0, 0, 1, 1, { pdu_projection_id: 3 })])] }),
    { found: 3, patch: 0 },
  ],
  [
    'miv.patch-outside-view',
    [2, 3, 'patch_information_data[0]'],
    () => miv({ nals: [gidr([intra(0, 0, 1, 1, { pdu_3d_offset_v: 128 })])] }),
    { severity: 'warning' },
  ],
  ['miv.view-index', [1, 2], () => miv({ frames: 2, common: [updates({ mvpue_view_idx: [4] })] }), { found: 4 }],
  ['view.none', [0, undefined, 'v3c_parameter_set'], () => miv().filter((_, i) => i !== 1)],
  [
    'view.idr-count',
    [1, 2, 'caf_common_atlas_frm_order_cnt_lsb'],
    () =>
      miv({
        frames: 2,
        common: [cafNal({ ...miv()[1].nal_units[1].common_atlas_frame_rbsp, caf_common_atlas_frm_order_cnt_lsb: 1 })],
      }),
  ],
  [
    'view.repeated-id',
    [1, 1, 'mvp_view_id[1]'],
    () => miv({ views: { mvp_num_views_minus1: 1, mvp_explicit_view_id_flag: 1, mvp_view_id: [0, 0] } }),
  ],
  [
    'view.repeated-update',
    [1, 2, 'mvpue_view_idx[1]'],
    () => miv({ frames: 2, common: [updates({ mvpue_num_view_updates_minus1: 1 })] }),
  ],
  [
    'view.pruning-graph',
    [1, 1, 'pp_parent_idx[0]'],
    () => miv({ views: graph(undefined, 2, 2, 0) }),
    { message: 'view 2 is its own parent in the pruning graph' },
  ],
  ['view.pruning-graph', [1, 1, 'pp_parent_idx[0]'], () => miv({ views: graph(undefined, 2, 3, 1) })],
  [
    'view.parent-count-bits',
    [1, 1, 'pp_num_parents_minus1'],
    () => miv({ views: graph(undefined, 0, 0) }),
    { knownIn: 'TMIV', found: 1 },
  ],
  [
    'view.camera',
    [1, 1, 'ce_view_pos_y'],
    () => miv({ views: { camera_extrinsics: [{ ce_view_pos_y: Infinity }] } }),
    { found: 'Infinity' },
  ],
  [
    'view.camera',
    [1, 1, 'ci_ortho_width'],
    () => miv({ views: { camera_intrinsics: [{ ci_cam_type: 2, ci_ortho_width: -1 }] } }),
  ],
  [
    'view.rotation',
    [1, 1, 'ce_view_quat_x'],
    () => miv({ views: { camera_extrinsics: [{ ce_view_quat_x: 2 ** 30, ce_view_quat_y: 2 ** 29 }] } }),
    { severity: 'warning' },
  ],
  [
    'view.late-vui',
    [1, 2, 'casme_vui_params_present_flag'],
    () => miv({ frames: 2, common: [caspsNal(CASPS_VUI), updates({})] }),
  ],
];

const manyPatches = (count: number) => Array.from({ length: count }, () => intra(0, 0, 1, 1));

export const PROFILES: Breach[] = [
  ['profile.reserved', [0, undefined, 'ptl_level_idc'], () => vpcc({ ptl: { ptl_level_idc: 255 } }), { found: 255 }],
  ['profile.reserved', [0, undefined, 'ptl_profile_toolset_idc'], () => vpcc({ ptl: { ptl_profile_toolset_idc: 7 } })],
  [
    'profile.reserved',
    [0, undefined, 'ptl_profile_reconstruction_idc'],
    () => miv({ ptl: { ptl_profile_reconstruction_idc: 1 } }),
    { allowed: '255' },
  ],
  [
    'profile.max-decodes-bits',
    [0, undefined, 'ptl_max_decodes_idc'],
    () => miv({ ptl: { ptl_max_decodes_idc: 0 } }),
    { knownIn: 'TMIV' },
  ],
  [
    'profile.max-decodes',
    [0, undefined, 'ptl_max_decodes_idc'],
    () => vpcc({ ptl: { ptl_max_decodes_idc: 0 } }),
    { also: ['profile.max-decodes-bits'] },
  ],
  [
    'profile.constraint',
    [1, 0, 'asps_eom_patch_enabled_flag'],
    () => vpcc({ ptl: constrained({ ptc_eom_constraint_flag: 1 }), asps: { asps_eom_patch_enabled_flag: 1 } }),
  ],
  [
    'profile.constraint',
    [0, undefined, 'ptc_one_v3c_frame_only_flag'],
    () => miv({ ptl: constrained({ ptc_one_v3c_frame_only_flag: 1 }), frames: 2 }),
  ],
  [
    'profile.codec',
    [0, undefined, 'ptl_profile_codec_group_idc'],
    () => vpcc({ ptl: { ptl_profile_codec_group_idc: 3 } }),
    { found: 'hevc', allowed: 'vvc' },
  ],
  [
    'profile.codec',
    [0, undefined, 'ptl_profile_codec_group_idc'],
    () => withSei('component_codec_mapping', mapping('avc3'), { ptl: { ptl_profile_codec_group_idc: 127 } }),
    { allowed: 'avc' },
  ],
  [
    'profile.video-format',
    [3, 0],
    () => vpcc({ geometry: { sps: { chroma_format_idc: 3 } } }),
    { found: '4:4:4', allowed: '4:2:0' },
  ],
  ['profile.video-format', [2, 0], () => vpcc({ occupancy: deep(12) }), { found: '12 bits' }],
  [
    'profile.video-format',
    [3, 0],
    () => vpcc({ ptl: { ptl_profile_codec_group_idc: 2 }, geometry: SCREEN_CONTENT }),
    { knownIn: 'TMC2', also: ['video.undecodable'] },
  ],
  [
    'profile.codec-mapping',
    [1, 3, 'ccm_codec_4cc[0]'],
    () => withSei('component_codec_mapping', mapping('avc3')),
    { allowed: 'hev1' },
  ],
  [
    'profile.codec-mapping',
    [0, undefined, 'ptl_profile_codec_group_idc'],
    () => vpcc({ ptl: { ptl_profile_codec_group_idc: 127 } }),
  ],
  [
    'profile.codec-mapping',
    [1, 3, 'ccm_codec_4cc[0]'],
    () => withSei('component_codec_mapping', mapping('vvi1'), { ptl: { ptl_profile_codec_group_idc: 3 }, videos: [] }),
    { knownIn: 'TMC2', also: ['video.absent'] },
  ],
  [
    'toolset.vpcc',
    [1, 0, 'asps_use_eight_orientations_flag'],
    () => vpcc({ ptl: { ptl_profile_toolset_idc: 0 }, asps: { asps_use_eight_orientations_flag: 1 } }),
  ],
  [
    'toolset.vpcc',
    [0, undefined, 'vps_occupancy_video_present_flag[0]'],
    () => vpcc({ vps: { vps_occupancy_video_present_flag: [0] }, videos: [video('geometry')] }),
  ],
  [
    'toolset.miv',
    [2, 4, 'ath_type'],
    () => miv({ nals: [gidr(), pTile(1, [])] }),
    { message: 'ath_type is 0, and must be 1 under MIV Main' },
  ],
  ['toolset.miv', [0, undefined, 'ai_attribute_type_id[0]'], () => miv(withAttribute({ ai_attribute_type_id: [3] }))],
  [
    'toolset.miv',
    [1, 1, 'dq_quantization_law'],
    () => miv({ views: { depth_quantization: [{ dq_quantization_law: 4 }] } }),
  ],
  [
    'toolset.miv-extension',
    [0, undefined, 'vps_extension_present_flag'],
    () => miv({ vps: { vps_extension_present_flag: 0 } }),
  ],
  [
    'toolset.miv-extension',
    [0, undefined, 'vps_miv_2_extension'],
    () =>
      miv({
        vps: {
          vps_extension: [
            {
              vps_extension_type: 3,
              vps_miv_2_extension: { vps_miv_extension: { vme_embedded_occupancy_enabled_flag: 1 } },
            },
          ],
        },
      }),
    { knownIn: 'TMIV' },
  ],
  [
    'toolset.temporal-id',
    [1, 4, 'nal_temporal_id_plus1'],
    () => vpcc({ nals: [gidr(), withHeader(frame(1), { nal_temporal_id_plus1: 2 })] }),
  ],
  [
    'level.limit',
    [1, 4],
    () => vpcc({ nals: [gidr(), { ...pTile(1, manyPatches(2049)) }] }),
    { found: 2049, allowed: 'at most 2048', frame: 1, clause: 'V3C Table A-6' },
  ],
  [
    'level.limit',
    [1, 3],
    () => vpcc({ afps: { afps_extension_present_flag: 1 }, nals: [gidr(manyPatches(2049))] }),
    { knownIn: 'TMC2', also: ['afps.empty-extension'] },
  ],
];

const timed = (hrd: any, ...nals: any[]) => vpcc({ asps: hrdVui(hrd), nals });

export const HRD: Breach[] = [
  [
    'hrd.period-presence',
    [1, 6, 'nal_unit_type'],
    () => timed({}, period(), timing(), gidr(), frame(1)),
    { allowed: 'a frame timing message' },
  ],
  [
    'hrd.period-presence',
    [1, 6, 'buffering_period'],
    () => timed({}, period(), timing(), gidr(), period(), timing(), frame(1, NalType.TRAIL_N)),
  ],
  [
    'hrd.period-parameters',
    [1, 3, 'bp_acl_hrd_params_present_flag'],
    () => timed({}, period(0.5, { bp_acl_hrd_params_present_flag: 1 }), timing(), gidr()),
  ],
  // 64000 bits at 64000 bits per second fill the buffer in 1 s.
  [
    'hrd.initial-delay',
    [1, 3, 'bp_nal_initial_cab_removal_delay[0][0]'],
    () => timed({}, period(1.5), timing(), gidr()),
    { found: 135_000, allowed: 'at most 90000' },
  ],
  // At a constant rate the second period would have more than its 0.5 s to arrive in.
  [
    'hrd.period-start',
    [1, 6, 'buffering_period'],
    () => timed({ isCbr: true }, period(), timing(), gidr(), period(), timing(), frame(1)),
    { found: 45_000 },
  ],
  // The first frame is due after 0.5 s, when the 1600-bit buffer is as full as it may be; by the second, 50 s later, it has run over.
  [
    'hrd.cab-overflow',
    [1, 7],
    () =>
      timed(
        { isCbr: true, rate: 3200, size: 1600 },
        period(),
        timing(),
        gidr(),
        timing(500),
        pTile(1, manyPatches(60)),
      ),
    { frame: 1, allowed: 'at most 1600' },
  ],
  [
    'hrd.cab-underflow',
    [1, 5],
    () => timed({ rate: 64 }, period(), timing(), gidr()),
    { allowed: 'at most 500.000 ms' },
  ],
  [
    'hrd.removal-order',
    [1, 8, 'aft_au_cab_removal_delay_minus1[0]'],
    () => timed({}, period(), timing(), gidr(), timing(2), frame(1, NalType.TRAIL_N), timing(1, 2), frame(2)),
    { found: '600.000 ms', allowed: 'after 700.000 ms' },
  ],
  [
    'hrd.dab-overflow',
    [1, 7],
    () =>
      vpcc({
        asps: { ...hrdVui(), asps_max_dec_atlas_frame_buffering_minus1: 0 },
        nals: [period(), timing(1, 2), gidr(), timing(1, 2), frame(1)],
      }),
    { found: 1, allowed: 'at most 0', also: ['hrd.output-delay'] },
  ],
  [
    'hrd.output-order',
    [1, 6, 'aft_dab_output_delay[0]'],
    () => timed({}, period(), timing(1, 3), gidr(), timing(1), frame(1)),
    { found: '600.000 ms', allowed: 'after 800.000 ms' },
  ],
  [
    'hrd.fixed-rate',
    [1, 6, 'aft_dab_output_delay[0]'],
    () => timed({ hrd_fixed_atlas_rate_general_flag: 1 }, period(), timing(), gidr(), timing(3), frame(1)),
    { found: '300.000 ms', allowed: '100.000 ms' },
  ],
];
