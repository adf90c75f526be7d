import { seiNal, tileNal } from '@shared/document/compose';
import { NalType } from '@shared/syntax/atlas/nal-types';
import { intra } from '../streams';
import { frame, gidr, hrdVui, miv, period, timing, vpcc, withAttribute, type Breach } from './streams';

const inVpcc =
  (name: string, payload: any, parts: any = {}) =>
  () =>
    vpcc({ ...parts, nals: [seiNal(name, payload), gidr()] });
const inMiv = (name: string, payload: any) => () => miv({ nals: [seiNal(name, payload), gidr()] });
const warning = { severity: 'warning' };

const handling = (changes: any) =>
  inMiv('viewing_space_handling', {
    vs_handling_options_count: 2,
    vs_handling_device_class: [1, 0],
    vs_handling_application_class: [1, 0],
    vs_handling_method: [1, 0],
    ...changes,
  });

const shape = (dialect: string, flags: any, primitive: any) =>
  inMiv('viewing_space', { dialect, elementary_shape: [{ ...flags, primitive_shape: [primitive] }] });
const TURNED = { es_primitive_orientation_present_flag: 1 };

export const MIV_MESSAGES: Breach[] = [
  ['sei.handling', [2, 3, 'vs_handling_method[0]'], handling({ vs_handling_method: [7, 0] })],
  ['sei.handling', [2, 3, 'vs_handling_method[1]'], handling({ vs_handling_method: [2, 2] })],
  ['sei.handling', [2, 3, 'vs_handling_device_class[0]'], handling({ vs_handling_device_class: [0, 1] })],
  ['sei.handling', [2, 3, 'vs_handling_device_class[1]'], handling({ vs_handling_device_class: [40, 40] })],
  ['sei.handling', [2, 3, 'vs_handling_application_class[0]'], handling({ vs_handling_application_class: [0, 1] })],
  ['sei.upscaling-type', [2, 3, 'gup_type'], inMiv('geometry_upscaling_parameters', { gup_type: 4 })],
  ['sei.index', [2, 3, 'ov1_atlas_id[0]'], inMiv('omaf_v1_compatible', { ov1_atlas_id: [40] }), { allowed: '0' }],
  [
    'sei.index',
    [2, 3, 'ave_num_views_minus1'],
    inMiv('atlas_view_enabled', { ave_num_views_minus1: 1, ave_view_enabled_in_atlas_flag: [[1, 1]] }),
  ],
  ['sei.view-enabled', [2, 3, 'ave_view_enabled_in_atlas_flag[0][0]'], inMiv('atlas_view_enabled', {}), { frame: 0 }],
  [
    'sei.view-enabled',
    [2, 3, 'ave_view_complete_in_atlas_flag[0][0]'],
    inMiv('atlas_view_enabled', { ave_view_enabled_in_atlas_flag: [[1]], ave_view_complete_in_atlas_flag: [[1]] }),
  ],
  [
    'sei.view-enabled',
    [2, 3, 'ave_view_enabled_in_atlas_flag[0][0]'],
    () => miv({ nals: [seiNal('atlas_view_enabled', { ave_persistence_flag: 1 }), gidr([]), frame(1)] }),
    { frame: 1 },
  ],
  [
    'sei.quaternion',
    [2, 3, 'es_primitive_shape_quat_x'],
    shape('TMIV', TURNED, { es_primitive_shape_quat_x: 0.75, es_primitive_shape_quat_z: 0.75 }),
    { also: ['sei.dialect'], clause: 'MIV F.3.3.2' },
  ],
  [
    'sei.quaternion',
    [2, 3, 'es_primitive_shape_viewing_direction_quat_x_center'],
    shape(
      'text',
      { es_viewing_direction_constraint_present_flag: 1 },
      {
        es_primitive_shape_viewing_direction_quat_x_center: 12_000,
        es_primitive_shape_viewing_direction_quat_y_center: 12_000,
      },
    ),
  ],
  ['sei.doubtful-number', [2, 3, 'cp_size_y'], shape('text', {}, { cuboid_primitive: { cp_size_y: -1 } }), warning],
  [
    'sei.assistance-size',
    [2, 3, 'gas_projection_plane_width_minus1'],
    inMiv('geometry_assistance', {
      gas_log2_bw_minus2: 6,
      assisted_view: [{ gas_projection_plane_width_minus1: 99, gas_projection_plane_height_minus1: 127 }],
    }),
    { ...warning, allowed: '255' },
  ],
  ['sei.other-toolset', [2, 3, 'occupancy_synthesis'], inMiv('occupancy_synthesis', {}), warning],
  ['sei.other-toolset', [1, 3, 'omaf_v1_compatible'], inVpcc('omaf_v1_compatible', {}), warning],
];

const manifested = (description: number, name: string, payload: any) => () =>
  vpcc({
    nals: [
      seiNal('sei_manifest', {
        manifest_num_sei_msg_types: 1,
        manifest_sei_payload_type: [6],
        manifest_sei_description: [description],
      }),
      seiNal(name, payload),
      gidr(),
    ],
  });

const timed = (first: any, second: any) => () => {
  const code = (more: any) => seiNal('time_code', { num_units_in_tick: 1, full_timestamp_flag: 1, ...more });
  return vpcc({ nals: [code(first), gidr(), code(second), frame(1)] });
};

const withObject = (name: string, payload: any) => () =>
  vpcc({ nals: [seiNal('scene_object_information', { soi_num_object_updates: 1 }), seiNal(name, payload), gidr()] });

export const V3C_MESSAGES: Breach[] = [
  [
    'sei.manifest',
    [1, 4, 'prefix_sei_payload_type'],
    manifested(1, 'sei_prefix_indication', { prefix_sei_payload_type: 7 }),
    { allowed: '6' },
  ],
  ['sei.manifest', [1, 4], manifested(0, 'no_reconstruction', {}), warning],
  [
    'sei.recovery-point',
    [1, 4, 'recovery_afoc_cnt'],
    () => vpcc({ nals: [gidr(), seiNal('recovery_point', { recovery_afoc_cnt: -1 }), frame(1)] }),
  ],
  [
    'sei.index',
    [1, 4, 'aoa_atlas_id[0]'],
    withObject('atlas_object_association', { aoa_num_updates: 1, aoa_atlas_id: [3] }),
  ],
  [
    'sei.index',
    [1, 3, 'atp_dimension_minus1[0]'],
    inVpcc(
      'attribute_transformation_params',
      { atp_num_attribute_updates: 1, atp_dimension_minus1: [3] },
      withAttribute(),
    ),
  ],
  [
    'sei.grid-size',
    [1, 3, 'gs_grid_size_minus2[0]'],
    inVpcc('geometry_smoothing', { dialect: 'TMC2', gs_grid_size_minus2: [62] }),
    { also: ['sei.dialect'] },
  ],
  [
    'sei.doubtful-number',
    [1, 3, 'vcp_clipping_far_plane'],
    inVpcc('viewport_camera_parameters', { vcp_clipping_near_plane: 2, vcp_clipping_far_plane: 1 }),
    warning,
  ],
  [
    'sei.table-size',
    [1, 3, 'oli_label_idx[0]'],
    inVpcc('object_label_information', { oli_num_label_updates: 1, oli_label_idx: [65_535] }),
    warning,
  ],
  [
    'sei.undefined',
    [1, 3, 'vp_vcp_camera_id'],
    inVpcc('viewport_position', { vp_camera_parameters_present_flag: 1, vp_vcp_camera_id: 2 }),
    warning,
  ],
  [
    'sei.undefined',
    [1, 4, 'pi_patch_object_idx[0][0][0]'],
    withObject('patch_information', {
      pi_num_tile_updates: 1,
      pi_num_patch_updates: [1],
      pi_patch_object_idx: [[[1]]],
    }),
    warning,
  ],
  [
    'sei.outside-frame',
    [1, 4, 'pi_patch_idx[0][0]'],
    withObject('patch_information', { pi_num_tile_updates: 1, pi_num_patch_updates: [1], pi_patch_idx: [[1]] }),
    warning,
  ],
  [
    'sei.outside-frame',
    [1, 4, 'vri_bounding_box_top[0]'],
    withObject('volumetric_rectangle_information', {
      vri_num_rectangles_updates: 1,
      vri_bounding_box_update_flag: [1],
      vri_bounding_box_width: [257],
    }),
    warning,
  ],
  ['sei.time-code', [1, 5, 'n_frames'], timed({}, { counting_type: 2, cnt_dropped_flag: 1, n_frames: 2 })],
  [
    'sei.time-code-order',
    [1, 5, 'n_frames'],
    timed({ seconds_value: 5, n_frames: 3 }, { full_timestamp_flag: 0, n_frames: 2 }),
  ],
  ['sei.time-code-order', [1, 5, 'n_frames'], timed({}, { counting_type: 4, cnt_dropped_flag: 1, n_frames: 1 })],
  ['sei.time-code-start', [1, 3, 'full_timestamp_flag'], timed({ full_timestamp_flag: 0 }, { n_frames: 1 })],
];

const beside =
  (data: any, parts: any = {}) =>
  () =>
    vpcc({ ...parts, nals: [tileNal(NalType.GIDR_N_LP, {}, [intra(0, 0, 2, 1), data])] });
const EOM = {
  asps: { asps_eom_patch_enabled_flag: 1 },
  vps: { occupancy_information: [{ oi_occupancy_2d_bit_depth_minus1: 7 }] },
};

export const PATCH_TYPES: Breach[] = [
  ['patch.eom-points', [1, 3], beside({ eom_patch_data_unit: { epdu_2d_pos_x: 4, epdu_points: [257] } }, EOM), warning],
];

export const TIMING_MESSAGES: Breach[] = [
  [
    'hrd.output-delay',
    [1, 4, 'aft_dab_output_delay[0]'],
    () =>
      vpcc({
        asps: { ...hrdVui(), asps_max_dec_atlas_frame_buffering_minus1: 0 },
        nals: [period(), timing(1, 1), gidr()],
      }),
  ],
];

export const PERIODS: Breach[] = [
  ['stream.guessed-time', [2], () => miv({ frames: 6, idrAt: [0, 1, 2, 3, 4, 5], nals: [gidr(), gidr()] }), warning],
];
