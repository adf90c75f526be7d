import type { Coder } from '../../../bits/coder';
import { bounded, flags, ses } from '../elements';
import { extensions } from './extensions';
import { scaling_list_data } from './scaling-list';

function tiles(s: Coder): void {
  const [columns, rows] = [s.ue('num_tile_columns_minus1'), s.ue('num_tile_rows_minus1')];
  if (!s.flag('uniform_spacing_flag')) {
    for (let i = 0; i < columns; i++) s.ue(['column_width_minus1', i]);
    for (let i = 0; i < rows; i++) s.ue(['row_height_minus1', i]);
  }
  s.flag('loop_filter_across_tiles_enabled_flag');
}

/** H.265, 7.3.2.3.1 */
export function pic_parameter_set_rbsp(s: Coder): void {
  bounded(s, 'pps_pic_parameter_set_id', 63);
  bounded(s, 'pps_seq_parameter_set_id', 15);
  flags(s, 'dependent_slice_segments_enabled_flag', 'output_flag_present_flag');
  s.u('num_extra_slice_header_bits', 3);
  flags(s, 'sign_data_hiding_enabled_flag', 'cabac_init_present_flag');
  for (const list of [0, 1]) bounded(s, `num_ref_idx_l${list}_default_active_minus1`, 14);
  s.se('init_qp_minus26');
  flags(s, 'constrained_intra_pred_flag', 'transform_skip_enabled_flag');
  if (s.flag('cu_qp_delta_enabled_flag')) s.ue('diff_cu_qp_delta_depth');
  ses(s, 'pps_cb_qp_offset', 'pps_cr_qp_offset');
  flags(s, 'pps_slice_chroma_qp_offsets_present_flag', 'weighted_pred_flag', 'weighted_bipred_flag');
  s.flag('transquant_bypass_enabled_flag');
  const hasTiles = s.flag('tiles_enabled_flag');
  s.flag('entropy_coding_sync_enabled_flag');
  if (hasTiles) tiles(s);
  s.flag('pps_loop_filter_across_slices_enabled_flag');
  if (s.flag('deblocking_filter_control_present_flag')) {
    s.flag('deblocking_filter_override_enabled_flag');
    if (!s.flag('pps_deblocking_filter_disabled_flag')) ses(s, 'pps_beta_offset_div2', 'pps_tc_offset_div2');
  }
  if (s.flag('pps_scaling_list_data_present_flag')) s.struct('scaling_list_data', scaling_list_data);
  s.flag('lists_modification_present_flag');
  s.ue('log2_parallel_merge_level_minus2');
  s.flag('slice_segment_header_extension_present_flag');
  extensions(s, 'pps');
}
