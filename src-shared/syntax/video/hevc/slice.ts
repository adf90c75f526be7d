import { ceilLog2 } from '../../../base/math';
import { byte_alignment } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, numberAt, ses, SLICE_TYPES } from '../elements';
import { requireSet, type ParameterSets } from '../parameter-sets';
import { activeCount, candidatesOf, referenceListOf, referenceSetOf, sliceReferenceSets } from './reference-sets';

function blockCount(sps: SyntaxValues): number {
  const log2 =
    numberAt(sps, 'log2_min_luma_coding_block_size_minus3') +
    3 +
    numberAt(sps, 'log2_diff_max_min_luma_coding_block_size');
  const across = (name: string): number => Math.ceil(numberAt(sps, name) / 2 ** log2);
  return across('pic_width_in_luma_samples') * across('pic_height_in_luma_samples');
}

/** ChromaArrayType */
export const chromaTypeOf = (sps: SyntaxValues): number =>
  sps.separate_colour_plane_flag ? 0 : numberAt(sps, 'chroma_format_idc');

/** SliceQpY, from the header of an independent slice segment. */
export const sliceQpOf = (header: SyntaxValues, pps: SyntaxValues): number =>
  26 + numberAt(pps, 'init_qp_minus26') + numberAt(header, 'slice_qp_delta');

/** H.265, 7.3.6.2 */
function ref_pic_lists_modification(s: Coder, counts: number[], total: number): void {
  counts.forEach((count, list) => {
    if (!s.flag(`ref_pic_list_modification_flag_l${list}`)) return;
    for (let i = 0; i < count; i++) s.u([`list_entry_l${list}`, i], ceilLog2(total), { max: total - 1 });
  });
}

const WEIGHT_STEP = { min: -128, max: 127 };

/** 7.3.6.3. `lists` say of each entry whether it may have weights, as the picture itself may not. */
function pred_weight_table(s: Coder, lists: boolean[][], hasChroma: boolean): void {
  const denominator = s.ue('luma_log2_weight_denom', { max: 7 });
  if (hasChroma)
    s.se('delta_chroma_log2_weight_denom', { min: -Math.min(7, denominator), max: Math.max(0, 7 - denominator) });
  lists.forEach((entries, list) => {
    const hasLuma = entries.map((isOther, i) => isOther && s.flag([`luma_weight_l${list}_flag`, i]));
    const hasBoth = entries.map((isOther, i) => isOther && hasChroma && s.flag([`chroma_weight_l${list}_flag`, i]));
    for (let i = 0; i < entries.length; i++) {
      if (hasLuma[i]) {
        s.se([`delta_luma_weight_l${list}`, i], WEIGHT_STEP);
        s.se([`luma_offset_l${list}`, i]);
      }
      for (let j = 0; hasBoth[i] && j < 2; j++) {
        s.se([`delta_chroma_weight_l${list}`, i, j], WEIGHT_STEP);
        s.se([`delta_chroma_offset_l${list}`, i, j]);
      }
    }
  });
}

function interPrediction(s: Coder, sps: SyntaxValues, pps: SyntaxValues): void {
  const header = s.value;
  const isB = header.slice_type === 0;
  const lists = isB ? [0, 1] : [0];
  if (s.flag('num_ref_idx_active_override_flag'))
    for (const list of lists) bounded(s, `num_ref_idx_l${list}_active_minus1`, 14);
  const counts = lists.map((list) => activeCount(header, pps, list));
  const set = referenceSetOf(header, sps, 0);
  const total = candidatesOf(set, pps, 0).length;
  if (pps.lists_modification_present_flag && total > 1)
    s.struct('ref_pic_lists_modification', (s) => ref_pic_lists_modification(s, counts, total));
  if (isB) s.flag('mvd_l1_zero_flag');
  if (pps.cabac_init_present_flag) s.flag('cabac_init_flag');
  if (header.slice_temporal_mvp_enabled_flag) {
    const count = counts[isB && !s.flag('collocated_from_l0_flag') ? 1 : 0]!;
    if (count > 1) s.ue('collocated_ref_idx', { max: count - 1 });
  }
  if (isB ? pps.weighted_bipred_flag : pps.weighted_pred_flag) {
    const others = lists.map((list) => referenceListOf(header, pps, set, list).map((entry) => entry !== 'current'));
    s.struct('pred_weight_table', (s) => pred_weight_table(s, others, chromaTypeOf(sps) > 0));
  }
  s.ue('five_minus_max_num_merge_cand', { max: 4 });
  if (numberAt(sps, 'sps_scc_extension', 'motion_vector_resolution_control_idc') === 2) s.flag('use_integer_mv_flag');
}

function quantizationAndFilters(s: Coder, pps: SyntaxValues): void {
  s.se('slice_qp_delta');
  if (pps.pps_slice_chroma_qp_offsets_present_flag) ses(s, 'slice_cb_qp_offset', 'slice_cr_qp_offset');
  if (numberAt(pps, 'pps_scc_extension', 'pps_slice_act_qp_offsets_present_flag'))
    ses(s, 'slice_act_y_qp_offset', 'slice_act_cb_qp_offset', 'slice_act_cr_qp_offset');
  if (numberAt(pps, 'pps_range_extension', 'chroma_qp_offset_list_enabled_flag'))
    s.flag('cu_chroma_qp_offset_enabled_flag');
  let isUnfiltered = pps.pps_deblocking_filter_disabled_flag;
  if (pps.deblocking_filter_override_enabled_flag && s.flag('deblocking_filter_override_flag')) {
    isUnfiltered = s.flag('slice_deblocking_filter_disabled_flag');
    if (!isUnfiltered) ses(s, 'slice_beta_offset_div2', 'slice_tc_offset_div2');
  }
  const hasFilter = s.value.slice_sao_luma_flag || s.value.slice_sao_chroma_flag || !isUnfiltered;
  if (pps.pps_loop_filter_across_slices_enabled_flag && hasFilter)
    s.flag('slice_loop_filter_across_slices_enabled_flag');
}

function independentPart(s: Coder, nalType: number, sps: SyntaxValues, pps: SyntaxValues): void {
  for (let i = 0; i < numberAt(pps, 'num_extra_slice_header_bits'); i++) s.flag(['slice_reserved_flag', i]);
  const type = bounded(s, 'slice_type', 2, { meaning: SLICE_TYPES });
  if (pps.output_flag_present_flag) s.flag('pic_output_flag');
  if (sps.separate_colour_plane_flag) s.u('colour_plane_id', 2, { max: 2 });
  if (nalType !== 19 && nalType !== 20) {
    s.u('slice_pic_order_cnt_lsb', numberAt(sps, 'log2_max_pic_order_cnt_lsb_minus4') + 4);
    sliceReferenceSets(s, sps);
    if (sps.sps_temporal_mvp_enabled_flag) s.flag('slice_temporal_mvp_enabled_flag');
  }
  if (sps.sample_adaptive_offset_enabled_flag) {
    s.flag('slice_sao_luma_flag');
    if (chromaTypeOf(sps) > 0) s.flag('slice_sao_chroma_flag');
  }
  if (type !== 2) interPrediction(s, sps, pps);
  quantizationAndFilters(s, pps);
}

/** H.265, 7.3.6.1 */
export function slice_segment_header(s: Coder, header: SyntaxValues, sets: ParameterSets): void {
  const type = numberAt(header, 'nal_unit_type');
  const isFirst = s.flag('first_slice_segment_in_pic_flag');
  if (type >= 16) s.flag('no_output_of_prior_pics_flag');
  const pps = requireSet(sets, 'PPS', bounded(s, 'slice_pic_parameter_set_id', 63));
  const sps = requireSet(sets, 'SPS', numberAt(pps, 'pps_seq_parameter_set_id'));
  const isDependent = !isFirst && pps.dependent_slice_segments_enabled_flag && s.flag('dependent_slice_segment_flag');
  if (!isFirst) s.u('slice_segment_address', ceilLog2(blockCount(sps)));
  if (!isDependent) independentPart(s, type, sps, pps);
  if (pps.tiles_enabled_flag || pps.entropy_coding_sync_enabled_flag) {
    const count = bounded(s, 'num_entry_point_offsets', blockCount(sps));
    const bitCount = count > 0 ? bounded(s, 'offset_len_minus1', 31) + 1 : 0;
    for (let i = 0; i < count; i++) s.u(['entry_point_offset_minus1', i], bitCount);
  }
  if (pps.slice_segment_header_extension_present_flag) {
    const length = bounded(s, 'slice_segment_header_extension_length', 256);
    for (let i = 0; i < length; i++) s.u(['slice_segment_header_extension_data_byte', i], 8);
  }
  byte_alignment(s);
}
