import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, numberAt } from '../elements';
import { requireSet, type ParameterSets } from '../parameter-sets';
import { deblockingOffsets } from './pps';
import { entryCountsOf, orderBitsOf, pred_weight_table, ref_pic_lists } from './references';
import { splitLimits, virtualBoundaries } from './sps-tools';

export interface Active {
  sps: SyntaxValues;
  pps: SyntaxValues;
}

export function activeSets(sets: ParameterSets, ppsId: number): Active {
  const pps = requireSet(sets, 'PPS', ppsId);
  return { pps, sps: requireSet(sets, 'SPS', numberAt(pps, 'pps_seq_parameter_set_id')) };
}

export function extraBits(s: Coder, sps: SyntaxValues, header: 'ph' | 'sh'): void {
  const present = (sps[`sps_extra_${header}_bit_present_flag`] ?? []) as number[];
  present.filter(Boolean).forEach((_, i) => s.flag([`${header}_extra_bit`, i]));
}

export function adaptiveLoopFilter(s: Coder, sps: SyntaxValues, header: 'ph' | 'sh'): void {
  if (!s.flag(`${header}_alf_enabled_flag`)) return;
  const count = s.u(`${header}_num_alf_aps_ids_luma`, 3);
  for (let i = 0; i < count; i++) s.u([`${header}_alf_aps_id_luma`, i], 3);
  if (sps.sps_chroma_format_idc && s.flag(`${header}_alf_cb_enabled_flag`) | s.flag(`${header}_alf_cr_enabled_flag`))
    s.u(`${header}_alf_aps_id_chroma`, 3);
  if (!sps.sps_ccalf_enabled_flag) return;
  for (const part of ['cb', 'cr'])
    if (s.flag(`${header}_alf_cc_${part}_enabled_flag`)) s.u(`${header}_alf_cc_${part}_aps_id`, 3);
}

/** Where the PPS turns the filter off, a header's own settings can only turn it on. */
export function deblocking(s: Coder, pps: SyntaxValues, header: 'ph' | 'sh'): void {
  if (!s.flag(`${header}_deblocking_params_present_flag`)) return;
  if (pps.pps_deblocking_filter_disabled_flag || !s.flag(`${header}_deblocking_filter_disabled_flag`))
    deblockingOffsets(s, header, pps.pps_chroma_tool_offsets_present_flag === 1);
}

/** SliceQpY of H.266, 7.4.8: one of the two headers has the step. */
export function qpDelta(s: Coder, pps: SyntaxValues, header: 'ph' | 'sh'): void {
  s.se(`${header}_qp_delta`, { meaning: (delta) => `QP ${26 + numberAt(pps, 'pps_init_qp_minus26') + delta}` });
}

function adaptationSets(s: Coder, { sps, pps }: Active): void {
  if (sps.sps_alf_enabled_flag && pps.pps_alf_info_in_ph_flag) adaptiveLoopFilter(s, sps, 'ph');
  if (sps.sps_lmcs_enabled_flag && s.flag('ph_lmcs_enabled_flag')) {
    s.u('ph_lmcs_aps_id', 2);
    if (sps.sps_chroma_format_idc) s.flag('ph_chroma_residual_scale_flag');
  }
  if (sps.sps_explicit_scaling_list_enabled_flag && s.flag('ph_explicit_scaling_list_enabled_flag'))
    s.u('ph_scaling_list_aps_id', 3);
}

function qpSubdivisions(s: Coder, pps: SyntaxValues, kind: string): void {
  if (pps.pps_cu_qp_delta_enabled_flag) s.ue(`ph_cu_qp_delta_subdiv_${kind}`);
  if (pps.pps_cu_chroma_qp_offset_list_enabled_flag) s.ue(`ph_cu_chroma_qp_offset_subdiv_${kind}`);
}

/** `sizes` are those of the reference lists, if they are in the picture header. */
function interTools(s: Coder, { sps, pps }: Active, sizes: number[] | undefined): void {
  if (sps.sps_temporal_mvp_enabled_flag && s.flag('ph_temporal_mvp_enabled_flag') && sizes) {
    const list = sizes[1] && !s.flag('ph_collocated_from_l0_flag') ? 1 : 0;
    if (sizes[list]! > 1) s.ue('ph_collocated_ref_idx');
  }
  if (sps.sps_mmvd_fullpel_only_enabled_flag) s.flag('ph_mmvd_fullpel_only_flag');
  if (!sizes || sizes[1]) {
    s.flag('ph_mvd_l1_zero_flag');
    if (sps.sps_bdof_control_present_in_ph_flag) s.flag('ph_bdof_disabled_flag');
    if (sps.sps_dmvr_control_present_in_ph_flag) s.flag('ph_dmvr_disabled_flag');
  }
  if (sps.sps_prof_control_present_in_ph_flag) s.flag('ph_prof_disabled_flag');
  const lists = pps.pps_weighted_bipred_flag && sizes?.[1] ? [0, 1] : [0];
  if (pps.pps_wp_info_in_ph_flag)
    s.struct('pred_weight_table', (s) => pred_weight_table(s, sps.sps_chroma_format_idc !== 0, lists));
}

function filters(s: Coder, { sps, pps }: Active): void {
  if (sps.sps_sao_enabled_flag && pps.pps_sao_info_in_ph_flag) {
    s.flag('ph_sao_luma_enabled_flag');
    if (sps.sps_chroma_format_idc) s.flag('ph_sao_chroma_enabled_flag');
  }
  if (pps.pps_dbf_info_in_ph_flag) deblocking(s, pps, 'ph');
}

/** H.266, 7.3.2.8 */
export function picture_header_structure(s: Coder, sets: ParameterSets): void {
  const isAccessPoint = s.flag('ph_gdr_or_irap_pic_flag');
  const isNonReference = s.flag('ph_non_ref_pic_flag');
  const isGdr = isAccessPoint && s.flag('ph_gdr_pic_flag');
  const mayBeInter = s.flag('ph_inter_slice_allowed_flag');
  const mayBeIntra = !mayBeInter || s.flag('ph_intra_slice_allowed_flag');
  const active = activeSets(sets, bounded(s, 'ph_pic_parameter_set_id', 63));
  const { sps, pps } = active;
  s.u('ph_pic_order_cnt_lsb', orderBitsOf(sps));
  if (isGdr) s.ue('ph_recovery_poc_cnt');
  extraBits(s, sps, 'ph');
  if (sps.sps_poc_msb_cycle_flag && s.flag('ph_poc_msb_cycle_present_flag'))
    s.u('ph_poc_msb_cycle_val', numberAt(sps, 'sps_poc_msb_cycle_len_minus1') + 1);
  adaptationSets(s, active);
  if (sps.sps_virtual_boundaries_enabled_flag && !sps.sps_virtual_boundaries_present_flag) virtualBoundaries(s, 'ph');
  if (pps.pps_output_flag_present_flag && !isNonReference) s.flag('ph_pic_output_flag');
  const lists = pps.pps_rpl_info_in_ph_flag ? s.struct('ref_pic_lists', (s) => ref_pic_lists(s, sps, pps)) : undefined;
  const sizes = lists && entryCountsOf(lists, sps);
  const hasLimits =
    sps.sps_partition_constraints_override_enabled_flag && s.flag('ph_partition_constraints_override_flag');
  if (mayBeIntra) {
    if (hasLimits) splitLimits(s, 'ph', 'intra_slice_luma');
    if (hasLimits && sps.sps_qtbtt_dual_tree_intra_flag) splitLimits(s, 'ph', 'intra_slice_chroma');
    qpSubdivisions(s, pps, 'intra_slice');
  }
  if (mayBeInter) {
    if (hasLimits) splitLimits(s, 'ph', 'inter_slice');
    qpSubdivisions(s, pps, 'inter_slice');
    interTools(s, active, sizes);
  }
  if (pps.pps_qp_delta_info_in_ph_flag) qpDelta(s, pps, 'ph');
  if (sps.sps_joint_cbcr_enabled_flag) s.flag('ph_joint_cbcr_sign_flag');
  filters(s, active);
  if (pps.pps_picture_header_extension_present_flag)
    s.bytes('ph_extension_data_byte', bounded(s, 'ph_extension_length', 256));
}
