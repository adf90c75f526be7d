import { LIMITS } from '../../../base/limits';
import type { Coder } from '../../../bits/coder';
import { bounded, croppingWindow, flags, restOfRbsp, ses, SIDES, ues } from '../elements';
import { picturePartition } from './partition';

export function deblockingOffsets(s: Coder, prefix: 'pps' | 'ph' | 'sh', hasChroma: boolean): void {
  for (const part of hasChroma ? ['luma', 'cb', 'cr'] : ['luma'])
    ses(s, `${prefix}_${part}_beta_offset_div2`, `${prefix}_${part}_tc_offset_div2`);
}

function chromaOffsets(s: Coder): void {
  ses(s, 'pps_cb_qp_offset', 'pps_cr_qp_offset');
  const isJoint = s.flag('pps_joint_cbcr_qp_offset_present_flag');
  if (isJoint) s.se('pps_joint_cbcr_qp_offset_value');
  s.flag('pps_slice_chroma_qp_offsets_present_flag');
  if (!s.flag('pps_cu_chroma_qp_offset_list_enabled_flag')) return;
  const last = bounded(s, 'pps_chroma_qp_offset_list_len_minus1', 5);
  for (let i = 0; i <= last; i++) {
    ses(s, ['pps_cb_qp_offset_list', i], ['pps_cr_qp_offset_list', i]);
    if (isJoint) s.se(['pps_joint_cbcr_qp_offset_list', i]);
  }
}

function codingTools(s: Coder, isPartitioned: boolean): void {
  s.flag('pps_cabac_init_present_flag');
  ues(s, ['pps_num_ref_idx_default_active_minus1', 0], ['pps_num_ref_idx_default_active_minus1', 1]);
  s.flag('pps_rpl1_idx_present_flag');
  const isWeighted = s.flag('pps_weighted_pred_flag') | s.flag('pps_weighted_bipred_flag');
  if (s.flag('pps_ref_wraparound_enabled_flag')) s.ue('pps_pic_width_minus_wraparound_offset');
  s.se('pps_init_qp_minus26');
  s.flag('pps_cu_qp_delta_enabled_flag');
  const hasChromaOffsets = s.flag('pps_chroma_tool_offsets_present_flag') === 1;
  if (hasChromaOffsets) chromaOffsets(s);
  if (s.flag('pps_deblocking_filter_control_present_flag')) {
    const mayOverride = s.flag('pps_deblocking_filter_override_enabled_flag');
    const isDisabled = s.flag('pps_deblocking_filter_disabled_flag');
    if (isPartitioned && mayOverride) s.flag('pps_dbf_info_in_ph_flag');
    if (!isDisabled) deblockingOffsets(s, 'pps', hasChromaOffsets);
  }
  if (!isPartitioned) return;
  const hasListsInHeader = s.flag('pps_rpl_info_in_ph_flag');
  flags(s, 'pps_sao_info_in_ph_flag', 'pps_alf_info_in_ph_flag');
  if (isWeighted && hasListsInHeader) s.flag('pps_wp_info_in_ph_flag');
  s.flag('pps_qp_delta_info_in_ph_flag');
}

/** H.266, 7.3.2.5 */
export function pic_parameter_set_rbsp(s: Coder): void {
  s.u('pps_pic_parameter_set_id', 6);
  s.u('pps_seq_parameter_set_id', 4);
  s.flag('pps_mixed_nalu_types_in_pic_flag');
  bounded(s, 'pps_pic_width_in_luma_samples', LIMITS['atlas side'], { min: 1 });
  bounded(s, 'pps_pic_height_in_luma_samples', LIMITS['atlas side'], { min: 1 });
  if (s.flag('pps_conformance_window_flag')) croppingWindow(s, 'pps_conf_win');
  if (s.flag('pps_scaling_window_explicit_signalling_flag'))
    for (const side of SIDES) s.se(`pps_scaling_win_${side}_offset`);
  s.flag('pps_output_flag_present_flag');
  const isPartitioned = !s.flag('pps_no_pic_partition_flag');
  if (s.flag('pps_subpic_id_mapping_present_flag')) {
    const last = isPartitioned ? bounded(s, 'pps_num_subpics_minus1', 999) : 0;
    const idBits = bounded(s, 'pps_subpic_id_len_minus1', 15) + 1;
    for (let i = 0; i <= last; i++) s.u(['pps_subpic_id', i], idBits);
  }
  if (isPartitioned) picturePartition(s);
  codingTools(s, isPartitioned);
  flags(
    s,
    'pps_picture_header_extension_present_flag',
    'pps_slice_header_extension_present_flag',
    'pps_extension_flag',
  );
  restOfRbsp(s);
}

/** H.266, 7.3.2.6, as far as its ID. */
export function adaptation_parameter_set_rbsp(s: Coder): void {
  s.u('aps_params_type', 3, { meaning: { 0: 'adaptive loop filter', 1: 'luma mapping', 2: 'scaling list' } });
  s.u('aps_adaptation_parameter_set_id', 5);
  s.flag('aps_chroma_present_flag');
  restOfRbsp(s);
}
