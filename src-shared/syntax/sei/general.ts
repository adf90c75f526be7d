import { zeroBitsToAlignment } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';

/** 23090-5, F.2.5 */
export function recovery_point(s: Coder): void {
  s.se('recovery_afoc_cnt');
  s.flag('exact_match_flag');
  s.flag('broken_link_flag');
}

/** 23090-5, F.2.8 */
export function sei_manifest(s: Coder): void {
  const count = s.u('manifest_num_sei_msg_types', 16);
  for (let i = 0; i < count; i++) {
    s.u(['manifest_sei_payload_type', i], 16);
    s.u(['manifest_sei_description', i], 8, {
      max: 3,
      meaning: ['absent', 'necessary', 'unnecessary', 'undetermined'],
    });
  }
}

/** 23090-5, F.2.9 */
export function sei_prefix_indication(s: Coder): void {
  s.u('prefix_sei_payload_type', 16);
  const last = s.u('num_sei_prefix_indications_minus1', 8);
  for (let i = 0; i <= last; i++) {
    s.bits(['sei_prefix_data_bit', i], s.u(['num_bits_in_prefix_indication_minus1', i], 16) + 1);
    const padding = s.bitsToAlignment;
    if (padding > 0) s.fixed(['byte_alignment_bit_equal_to_one', i], padding, 2 ** padding - 1);
  }
}

export interface ActiveSubBitstreams {
  asb_active_sub_bitstreams_cancel_flag: number;
  asb_active_attributes_changes_flag?: number;
  asb_active_maps_changes_flag?: number;
  asb_auxiliary_sub_bitstreams_active_flag?: number;
  asb_all_attributes_active_flag?: number;
  asb_active_attribute_count_minus1?: number;
  asb_active_attribute_idx?: number[];
  asb_all_maps_active_flag?: number;
  asb_active_map_count_minus1?: number;
  asb_active_map_idx?: number[];
}

/** 23090-5, F.2.10 */
export function active_sub_bitstreams(s: Coder<ActiveSubBitstreams>): void {
  if (s.flag('asb_active_sub_bitstreams_cancel_flag')) return;
  const attributesChange = s.flag('asb_active_attributes_changes_flag');
  const mapsChange = s.flag('asb_active_maps_changes_flag');
  s.flag('asb_auxiliary_sub_bitstreams_active_flag');
  if (attributesChange && !s.flag('asb_all_attributes_active_flag')) {
    const last = s.u('asb_active_attribute_count_minus1', 7);
    for (let i = 0; i <= last; i++) s.u(['asb_active_attribute_idx', i], 7);
  }
  if (mapsChange && !s.flag('asb_all_maps_active_flag')) {
    const last = s.u('asb_active_map_count_minus1', 4);
    for (let i = 0; i <= last; i++) s.u(['asb_active_map_idx', i], 4);
  }
}

export interface ComponentCodecMapping {
  ccm_component_codec_cancel_flag: number;
  ccm_codec_mappings_count_minus1?: number;
  ccm_codec_id?: number[];
  ccm_codec_4cc?: string[];
}

/** 23090-5, F.2.11 */
export function component_codec_mapping(s: Coder<ComponentCodecMapping>): void {
  if (s.flag('ccm_component_codec_cancel_flag')) return;
  const last = s.u('ccm_codec_mappings_count_minus1', 8);
  for (let i = 0; i <= last; i++) {
    s.u(['ccm_codec_id', i], 8);
    // The table has no padding, but st(v) must start on a byte, and TMC2 pads for it.
    zeroBitsToAlignment(s, ['ccm_bit_equal_to_zero', i]);
    s.st(['ccm_codec_4cc', i], { presetText: 'hev1' });
  }
}

const COUNTING_TYPES = [
  'none dropped, no offset',
  'none dropped',
  'single zeros dropped',
  'single last values dropped',
  'single values dropped',
  'any values dropped',
];

/** 23090-5, F.2.17 */
export function time_code(s: Coder): void {
  s.u('num_units_in_tick', 32, { min: 1 });
  s.u('time_scale', 32, { min: 1, preset: 30 });
  s.u('counting_type', 5, { max: 5, meaning: COUNTING_TYPES });
  const isFull = s.flag('full_timestamp_flag');
  s.flag('discontinuity_flag');
  s.flag('cnt_dropped_flag');
  s.u('n_frames', 9);
  for (const [unit, bitCount, max] of [
    ['seconds', 6, 59],
    ['minutes', 6, 59],
    ['hours', 5, 23],
  ] as const) {
    if (!isFull && !s.flag(`${unit}_flag`)) break;
    s.u(`${unit}_value`, bitCount, { max });
  }
  const offsetLength = s.u('time_offset_length', 5);
  if (offsetLength > 0) s.i('time_offset_value', offsetLength);
}

/** 23090-5, F.2.15.1 */
export function viewport_camera_parameters(s: Coder): void {
  const id = s.u('vcp_camera_id', 10, { preset: 1 });
  if (s.flag('vcp_cancel_flag') || id === 0) return;
  s.flag('vcp_persistence_flag');
  const type = s.u('vcp_camera_type', 3, { max: 2, meaning: ['equirectangular', 'perspective', 'orthographic'] });
  const degrees = (most: number) => ({
    max: most * 2 ** 16 - 1,
    meaning: (value: number) => `${(value / 2 ** 16).toFixed(2)}°`,
  });
  if (type === 0) {
    s.u('vcp_erp_horizontal_fov', 32, degrees(360));
    s.u('vcp_erp_vertical_fov', 32, degrees(180));
  } else if (type === 1) {
    s.fl('vcp_perspective_aspect_ratio', 32);
    s.u('vcp_perspective_horizontal_fov', 32, degrees(180));
  } else if (type === 2) {
    s.fl('vcp_ortho_aspect_ratio', 32);
    s.fl('vcp_ortho_horizontal_size', 32);
  }
  s.fl('vcp_clipping_near_plane', 32);
  s.fl('vcp_clipping_far_plane', 32);
}

/** 23090-5, F.2.15.2 */
export function viewport_position(s: Coder): void {
  s.ue('vp_viewport_id');
  if (s.flag('vp_camera_parameters_present_flag')) s.u('vp_vcp_camera_id', 10);
  if (s.flag('vp_cancel_flag')) return;
  s.flag('vp_persistence_flag');
  for (let d = 0; d < 3; d++) s.fl(['vp_position', d], 32);
  for (const axis of 'xyz') s.i(`vp_rotation_q${axis}`, 16, { min: -(2 ** 14), max: 2 ** 14 });
  if (!s.flag('vp_center_view_flag')) s.flag('vp_left_view_flag');
}

/** Of the second edition of 23090-5, as TMIV reads it. */
export function packed_independent_regions(s: Coder): void {
  const lastFrame = s.u('pir_num_packed_frames_minus1', 5);
  for (let j = 0; j <= lastFrame; j++) {
    s.u(['pir_packed_frame_id', j], 5);
    const type = s.u(['pir_description_type_idc', j], 2);
    const last = s.u(['pir_num_regions_minus1', j], 8);
    for (let i = 0; i <= last; i++) {
      const names = type === 0 ? ['pir_top_left_tile_idx', 'pir_bottom_right_tile_idx'] : ['pir_subpic_id'];
      for (const name of names) s.ue([name, j, i]);
    }
  }
}
