import { ceilLog2 } from '../../../base/math';
import { rbsp_trailing_bits } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import { bounded, flags, restOfRbsp, ses, ues } from '../elements';
import type { ParameterSets } from '../parameter-sets';
import { scalingLists } from './sps';

function sliceGroups(s: Coder, count: number): void {
  const type = bounded(s, 'slice_group_map_type', 6);
  if (type === 0) for (let i = 0; i < count; i++) s.ue(['run_length_minus1', i]);
  else if (type === 2) for (let i = 0; i < count - 1; i++) ues(s, ['top_left', i], ['bottom_right', i]);
  else if (type === 6) {
    const last = s.ue('pic_size_in_map_units_minus1');
    for (let i = 0; i <= last; i++) s.u(['slice_group_id', i], ceilLog2(count));
  } else if (type >= 3) {
    s.flag('slice_group_change_direction_flag');
    s.ue('slice_group_change_rate_minus1');
  }
}

/** H.264, 7.3.2.2 */
export function pic_parameter_set_rbsp(s: Coder, sets: ParameterSets): void {
  bounded(s, 'pic_parameter_set_id', 255);
  const spsId = bounded(s, 'seq_parameter_set_id', 31);
  flags(s, 'entropy_coding_mode_flag', 'bottom_field_pic_order_in_frame_present_flag');
  const groupCount = bounded(s, 'num_slice_groups_minus1', 7) + 1;
  if (groupCount > 1) sliceGroups(s, groupCount);
  for (const list of [0, 1]) bounded(s, `num_ref_idx_l${list}_default_active_minus1`, 31);
  s.flag('weighted_pred_flag');
  s.u('weighted_bipred_idc', 2, { max: 2 });
  ses(s, 'pic_init_qp_minus26', 'pic_init_qs_minus26', 'chroma_qp_index_offset');
  flags(s, 'deblocking_filter_control_present_flag', 'constrained_intra_pred_flag', 'redundant_pic_cnt_present_flag');
  if (!s.more('transform_8x8_mode_flag')) return rbsp_trailing_bits(s);
  const hasLargeBlocks = s.flag('transform_8x8_mode_flag');
  if (s.flag('pic_scaling_matrix_present_flag')) {
    const sps = hasLargeBlocks ? sets('SPS', spsId) : {};
    // The number of lists follows from the SPS, which may come later.
    if (!sps) return restOfRbsp(s);
    scalingLists(s, 'pic', 6 + hasLargeBlocks * (sps.chroma_format_idc === 3 ? 6 : 2));
  }
  s.se('second_chroma_qp_index_offset');
  rbsp_trailing_bits(s);
}
