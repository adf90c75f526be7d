import type { Coder } from '../../../bits/coder';
import { bounded, flags, ues } from '../elements';
import { ref_pic_list_struct } from './references';

/** The limits on splitting blocks in one kind of slice, in an SPS or a picture header. */
export function splitLimits(s: Coder, prefix: 'sps' | 'ph', kind: string): void {
  s.ue(`${prefix}_log2_diff_min_qt_min_cb_${kind}`);
  if (s.ue(`${prefix}_max_mtt_hierarchy_depth_${kind}`) !== 0)
    ues(s, `${prefix}_log2_diff_max_bt_min_qt_${kind}`, `${prefix}_log2_diff_max_tt_min_qt_${kind}`);
}

export function virtualBoundaries(s: Coder, prefix: 'sps' | 'ph'): void {
  if (!s.flag(`${prefix}_virtual_boundaries_present_flag`)) return;
  for (const [direction, axis] of [
    ['ver', 'x'],
    ['hor', 'y'],
  ]) {
    const count = bounded(s, `${prefix}_num_${direction}_virtual_boundaries`, 3);
    for (let i = 0; i < count; i++) s.ue([`${prefix}_virtual_boundary_pos_${axis}_minus1`, i]);
  }
}

function blocksAndTransforms(s: Coder): void {
  s.ue('sps_log2_min_luma_coding_block_size_minus2');
  s.flag('sps_partition_constraints_override_enabled_flag');
  splitLimits(s, 'sps', 'intra_slice_luma');
  if (s.value.sps_chroma_format_idc && s.flag('sps_qtbtt_dual_tree_intra_flag'))
    splitLimits(s, 'sps', 'intra_slice_chroma');
  splitLimits(s, 'sps', 'inter_slice');
  if (s.value.sps_log2_ctu_size_minus5) s.flag('sps_max_luma_transform_size_64_flag');
  if (s.flag('sps_transform_skip_enabled_flag')) {
    s.ue('sps_log2_transform_skip_max_size_minus2');
    s.flag('sps_bdpcm_enabled_flag');
  }
  if (s.flag('sps_mts_enabled_flag'))
    flags(s, 'sps_explicit_mts_intra_enabled_flag', 'sps_explicit_mts_inter_enabled_flag');
  s.flag('sps_lfnst_enabled_flag');
}

function chromaQpTables(s: Coder): void {
  const isJoint = s.flag('sps_joint_cbcr_enabled_flag');
  const count = s.flag('sps_same_qp_table_for_chroma_flag') ? 1 : 2 + isJoint;
  for (let i = 0; i < count; i++) {
    s.se(['sps_qp_table_start_minus26', i]);
    const last = bounded(s, ['sps_num_points_in_qp_table_minus1', i], 127);
    for (let j = 0; j <= last; j++) ues(s, ['sps_delta_qp_in_val_minus1', i, j], ['sps_delta_qp_diff_val', i, j]);
  }
}

function referenceLists(s: Coder): void {
  const sps = s.value;
  flags(s, 'sps_weighted_pred_flag', 'sps_weighted_bipred_flag', 'sps_long_term_ref_pics_flag');
  if (sps.sps_video_parameter_set_id) s.flag('sps_inter_layer_prediction_enabled_flag');
  s.flag('sps_idr_rpl_present_flag');
  for (const i of s.flag('sps_rpl1_same_as_rpl0_flag') ? [0] : [0, 1]) {
    const count = bounded(s, ['sps_num_ref_pic_lists', i], 64);
    for (let j = 0; j < count; j++) s.struct(['ref_pic_list_struct', i, j], (s) => ref_pic_list_struct(s, sps, true));
  }
}

function interTools(s: Coder): void {
  s.flag('sps_ref_wraparound_enabled_flag');
  if (s.flag('sps_temporal_mvp_enabled_flag')) s.flag('sps_sbtmvp_enabled_flag');
  const hasAmvr = s.flag('sps_amvr_enabled_flag');
  if (s.flag('sps_bdof_enabled_flag')) s.flag('sps_bdof_control_present_in_ph_flag');
  s.flag('sps_smvd_enabled_flag');
  if (s.flag('sps_dmvr_enabled_flag')) s.flag('sps_dmvr_control_present_in_ph_flag');
  if (s.flag('sps_mmvd_enabled_flag')) s.flag('sps_mmvd_fullpel_only_enabled_flag');
  const candidates = 6 - bounded(s, 'sps_six_minus_max_num_merge_cand', 5);
  s.flag('sps_sbt_enabled_flag');
  if (s.flag('sps_affine_enabled_flag')) {
    s.ue('sps_five_minus_max_num_subblock_merge_cand');
    s.flag('sps_6param_affine_enabled_flag');
    if (hasAmvr) s.flag('sps_affine_amvr_enabled_flag');
    if (s.flag('sps_affine_prof_enabled_flag')) s.flag('sps_prof_control_present_in_ph_flag');
  }
  flags(s, 'sps_bcw_enabled_flag', 'sps_ciip_enabled_flag');
  const hasGpm = candidates >= 2 && s.flag('sps_gpm_enabled_flag');
  if (hasGpm && candidates >= 3) s.ue('sps_max_num_merge_cand_minus_max_num_gpm_cand');
  s.ue('sps_log2_parallel_merge_level_minus2');
}

function intraTools(s: Coder): void {
  const chroma = s.value.sps_chroma_format_idc;
  flags(s, 'sps_isp_enabled_flag', 'sps_mrl_enabled_flag', 'sps_mip_enabled_flag');
  if (chroma) s.flag('sps_cclm_enabled_flag');
  if (chroma === 1) flags(s, 'sps_chroma_horizontal_collocated_flag', 'sps_chroma_vertical_collocated_flag');
  const hasPalette = s.flag('sps_palette_enabled_flag');
  if (chroma === 3 && !s.value.sps_max_luma_transform_size_64_flag) s.flag('sps_act_enabled_flag');
  if (s.value.sps_transform_skip_enabled_flag || hasPalette) s.ue('sps_min_qp_prime_ts');
  if (s.flag('sps_ibc_enabled_flag')) s.ue('sps_six_minus_max_num_ibc_merge_cand');
}

function quantization(s: Coder): void {
  if (s.flag('sps_ladf_enabled_flag')) {
    const last = s.u('sps_num_ladf_intervals_minus2', 2);
    s.se('sps_ladf_lowest_interval_qp_offset');
    for (let i = 0; i <= last; i++) {
      s.se(['sps_ladf_qp_offset', i]);
      s.ue(['sps_ladf_delta_threshold_minus1', i]);
    }
  }
  if (s.flag('sps_explicit_scaling_list_enabled_flag')) {
    if (s.value.sps_lfnst_enabled_flag) s.flag('sps_scaling_matrix_for_lfnst_disabled_flag');
    if (s.value.sps_act_enabled_flag && s.flag('sps_scaling_matrix_for_alternative_colour_space_disabled_flag'))
      s.flag('sps_scaling_matrix_designated_colour_space_flag');
  }
  flags(s, 'sps_dep_quant_enabled_flag', 'sps_sign_data_hiding_enabled_flag');
}

/** The middle of H.266, 7.3.2.4, which lies between the format and the VUI. */
export function codingTools(s: Coder): void {
  const hasChroma = s.value.sps_chroma_format_idc;
  blocksAndTransforms(s);
  if (hasChroma) chromaQpTables(s);
  s.flag('sps_sao_enabled_flag');
  if (s.flag('sps_alf_enabled_flag') && hasChroma) s.flag('sps_ccalf_enabled_flag');
  s.flag('sps_lmcs_enabled_flag');
  referenceLists(s);
  interTools(s);
  intraTools(s);
  quantization(s);
  if (s.flag('sps_virtual_boundaries_enabled_flag')) virtualBoundaries(s, 'sps');
}
