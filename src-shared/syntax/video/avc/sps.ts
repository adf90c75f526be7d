import { rbsp_trailing_bits } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import { cpbSchedules } from '../cpb';
import { bounded, CHROMA_FORMATS, croppingWindow, ses, ues } from '../elements';
import { vuiOpening } from '../vui';

export const AVC_PROFILES: Record<number, string> = {
  44: 'CAVLC 4:4:4 Intra',
  66: 'Baseline',
  77: 'Main',
  88: 'Extended',
  100: 'High',
  110: 'High 10',
  122: 'High 4:2:2',
  244: 'High 4:4:4 Predictive',
};

const PROFILES_WITH_FORMAT = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];

/** H.264, 7.3.2.1.1.1 */
function scaling_list(s: Coder, size: number): void {
  for (let j = 0, scale = 8; j < size && scale !== 0; j++)
    scale = (scale + s.se(['delta_scale', j], { min: -128, max: 127 })) & 255;
}

/** The lists of an SPS or a PPS. */
export function scalingLists(s: Coder, prefix: 'seq' | 'pic', count: number): void {
  for (let i = 0; i < count; i++) {
    if (s.flag([`${prefix}_scaling_list_present_flag`, i]))
      s.struct(['scaling_list', i], (s) => scaling_list(s, i < 6 ? 16 : 64));
  }
}

/** H.264, E.1.2 */
function hrd_parameters(s: Coder): void {
  const count = bounded(s, 'cpb_cnt_minus1', 31) + 1;
  s.u('bit_rate_scale', 4);
  s.u('cpb_size_scale', 4);
  cpbSchedules(s, count, 0);
  s.u('initial_cpb_removal_delay_length_minus1', 5);
  s.u('cpb_removal_delay_length_minus1', 5);
  s.u('dpb_output_delay_length_minus1', 5);
  s.u('time_offset_length', 5);
}

/** H.264, E.1.1 */
function vui_parameters(s: Coder): void {
  vuiOpening(s, 'matrix_coefficients');
  if (s.flag('timing_info_present_flag')) {
    s.u('num_units_in_tick', 32, { min: 1 });
    s.u('time_scale', 32, { min: 1 });
    s.flag('fixed_frame_rate_flag');
  }
  const hasNal = s.flag('nal_hrd_parameters_present_flag');
  if (hasNal) s.struct('nal_hrd_parameters', hrd_parameters);
  const hasVcl = s.flag('vcl_hrd_parameters_present_flag');
  if (hasVcl) s.struct('vcl_hrd_parameters', hrd_parameters);
  if (hasNal || hasVcl) s.flag('low_delay_hrd_flag');
  s.flag('pic_struct_present_flag');
  if (s.flag('bitstream_restriction_flag')) {
    s.flag('motion_vectors_over_pic_boundaries_flag');
    ues(s, 'max_bytes_per_pic_denom', 'max_bits_per_mb_denom', 'log2_max_mv_length_horizontal');
    ues(s, 'log2_max_mv_length_vertical', 'max_num_reorder_frames', 'max_dec_frame_buffering');
  }
}

function sampleFormat(s: Coder): void {
  const chroma = bounded(s, 'chroma_format_idc', 3, { meaning: CHROMA_FORMATS });
  if (chroma === 3) s.flag('separate_colour_plane_flag');
  bounded(s, 'bit_depth_luma_minus8', 6);
  bounded(s, 'bit_depth_chroma_minus8', 6);
  s.flag('qpprime_y_zero_transform_bypass_flag');
  if (s.flag('seq_scaling_matrix_present_flag')) scalingLists(s, 'seq', chroma === 3 ? 12 : 8);
}

/** H.264, 7.3.2.1 */
export function seq_parameter_set_rbsp(s: Coder): void {
  const profile = s.u('profile_idc', 8, { meaning: AVC_PROFILES });
  for (let i = 0; i < 6; i++) s.flag(`constraint_set${i}_flag`);
  s.u('reserved_zero_2bits', 2);
  s.u('level_idc', 8, { meaning: (idc) => `level ${idc / 10}` });
  bounded(s, 'seq_parameter_set_id', 31);
  if (PROFILES_WITH_FORMAT.includes(profile)) sampleFormat(s);
  else s.infer('chroma_format_idc', 1);
  bounded(s, 'log2_max_frame_num_minus4', 12);
  const orderType = bounded(s, 'pic_order_cnt_type', 2);
  if (orderType === 0) bounded(s, 'log2_max_pic_order_cnt_lsb_minus4', 12);
  if (orderType === 1) {
    s.flag('delta_pic_order_always_zero_flag');
    ses(s, 'offset_for_non_ref_pic', 'offset_for_top_to_bottom_field');
    const count = bounded(s, 'num_ref_frames_in_pic_order_cnt_cycle', 255);
    for (let i = 0; i < count; i++) s.se(['offset_for_ref_frame', i]);
  }
  s.ue('max_num_ref_frames', { max: 16 });
  s.flag('gaps_in_frame_num_value_allowed_flag');
  ues(s, 'pic_width_in_mbs_minus1', 'pic_height_in_map_units_minus1');
  if (!s.flag('frame_mbs_only_flag')) s.flag('mb_adaptive_frame_field_flag');
  s.flag('direct_8x8_inference_flag');
  if (s.flag('frame_cropping_flag')) croppingWindow(s, 'frame_crop');
  if (s.flag('vui_parameters_present_flag')) s.struct('vui_parameters', vui_parameters);
  rbsp_trailing_bits(s);
}
