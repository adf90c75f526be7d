import { ceilLog2 } from '../../../base/math';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, flags, numberAt, ses } from '../elements';
import { requireSet, type ParameterSets } from '../parameter-sets';

const SLICE_TYPES = ['P', 'B', 'I', 'SP', 'SI'];

/** H.264, 7.3.3.1, for one list */
function ref_pic_list_modification(s: Coder, list: number): void {
  if (!s.flag(`ref_pic_list_modification_flag_l${list}`)) return;
  for (let i = 0; ; i++) {
    const operation = bounded(s, ['modification_of_pic_nums_idc', i], 3);
    if (operation === 3) return;
    s.ue([operation === 2 ? 'long_term_pic_num' : 'abs_diff_pic_num_minus1', i]);
  }
}

/** H.264, 7.3.3.2 */
function pred_weight_table(s: Coder, listSizes: number[], hasChroma: boolean): void {
  s.ue('luma_log2_weight_denom', { max: 7 });
  if (hasChroma) s.ue('chroma_log2_weight_denom', { max: 7 });
  listSizes.forEach((size, list) => {
    for (let i = 0; i < size; i++) {
      if (s.flag([`luma_weight_l${list}_flag`, i])) ses(s, [`luma_weight_l${list}`, i], [`luma_offset_l${list}`, i]);
      if (!hasChroma || !s.flag([`chroma_weight_l${list}_flag`, i])) continue;
      for (const j of [0, 1]) ses(s, [`chroma_weight_l${list}`, i, j], [`chroma_offset_l${list}`, i, j]);
    }
  });
}

/** H.264, 7.3.3.3 */
function dec_ref_pic_marking(s: Coder, isIdr: boolean): void {
  if (isIdr) return flags(s, 'no_output_of_prior_pics_flag', 'long_term_reference_flag');
  if (!s.flag('adaptive_ref_pic_marking_mode_flag')) return;
  for (let i = 0; ; i++) {
    const operation = bounded(s, ['memory_management_control_operation', i], 6);
    if (operation === 0) return;
    if (operation === 1 || operation === 3) s.ue(['difference_of_pic_nums_minus1', i]);
    if (operation === 2) s.ue(['long_term_pic_num', i]);
    if (operation === 3 || operation === 6) s.ue(['long_term_frame_idx', i]);
    if (operation === 4) s.ue(['max_long_term_frame_idx_plus1', i]);
  }
}

function orderCount(s: Coder, sps: SyntaxValues, hasBottom: boolean): void {
  if (sps.pic_order_cnt_type === 0) {
    s.u('pic_order_cnt_lsb', numberAt(sps, 'log2_max_pic_order_cnt_lsb_minus4') + 4);
    if (hasBottom) s.se('delta_pic_order_cnt_bottom');
  } else if (sps.pic_order_cnt_type === 1 && !sps.delta_pic_order_always_zero_flag) {
    s.se(['delta_pic_order_cnt', 0]);
    if (hasBottom) s.se(['delta_pic_order_cnt', 1]);
  }
}

export const listSizeOf = (header: SyntaxValues, pps: SyntaxValues, list: number): number =>
  1 +
  (header.num_ref_idx_active_override_flag
    ? numberAt(header, `num_ref_idx_l${list}_active_minus1`)
    : numberAt(pps, `num_ref_idx_l${list}_default_active_minus1`));

function references(s: Coder, lists: number[], sps: SyntaxValues, pps: SyntaxValues): void {
  if (lists.length === 2) s.flag('direct_spatial_mv_pred_flag');
  if (s.flag('num_ref_idx_active_override_flag'))
    for (const list of lists) bounded(s, `num_ref_idx_l${list}_active_minus1`, 31);
  const sizes = lists.map((list) => listSizeOf(s.value, pps, list));
  for (const list of lists) s.struct(['ref_pic_list_modification', list], (s) => ref_pic_list_modification(s, list));
  const hasChroma = sps.chroma_format_idc !== 0 && !sps.separate_colour_plane_flag;
  if (lists.length === 2 ? pps.weighted_bipred_idc === 1 : pps.weighted_pred_flag)
    s.struct('pred_weight_table', (s) => pred_weight_table(s, sizes, hasChroma));
}

function changeCycle(s: Coder, sps: SyntaxValues, pps: SyntaxValues): void {
  const units = (numberAt(sps, 'pic_width_in_mbs_minus1') + 1) * (numberAt(sps, 'pic_height_in_map_units_minus1') + 1);
  const rate = numberAt(pps, 'slice_group_change_rate_minus1') + 1;
  s.u('slice_group_change_cycle', ceilLog2(Math.ceil(units / rate) + 1));
}

/** SliceQPY of H.264, 7.4.3 */
export const sliceQpOf = (header: SyntaxValues, pps: SyntaxValues): number =>
  26 + numberAt(pps, 'pic_init_qp_minus26') + numberAt(header, 'slice_qp_delta');

/** H.264, 7.3.3 */
export function slice_header(s: Coder, header: SyntaxValues, sets: ParameterSets): void {
  const isIdr = header.nal_unit_type === 5;
  s.ue('first_mb_in_slice');
  const type = SLICE_TYPES[bounded(s, 'slice_type', 9, { meaning: (code) => SLICE_TYPES[code % 5] }) % 5]!;
  const pps = requireSet(sets, 'PPS', bounded(s, 'pic_parameter_set_id', 255));
  const sps = requireSet(sets, 'SPS', numberAt(pps, 'seq_parameter_set_id'));
  if (sps.separate_colour_plane_flag) s.u('colour_plane_id', 2, { max: 2 });
  s.u('frame_num', numberAt(sps, 'log2_max_frame_num_minus4') + 4);
  const isField = !sps.frame_mbs_only_flag && s.flag('field_pic_flag');
  if (isField) s.flag('bottom_field_flag');
  if (isIdr) s.ue('idr_pic_id', { max: 65535 });
  orderCount(s, sps, Boolean(pps.bottom_field_pic_order_in_frame_present_flag) && !isField);
  if (pps.redundant_pic_cnt_present_flag) s.ue('redundant_pic_cnt', { max: 127 });
  if (!type.endsWith('I')) references(s, type === 'B' ? [0, 1] : [0], sps, pps);
  if (header.nal_ref_idc) s.struct('dec_ref_pic_marking', (s) => dec_ref_pic_marking(s, isIdr));
  if (pps.entropy_coding_mode_flag && !type.endsWith('I')) s.ue('cabac_init_idc', { max: 2 });
  s.se('slice_qp_delta', { meaning: (delta) => `QP ${sliceQpOf({ slice_qp_delta: delta }, pps)}` });
  if (type === 'SP') s.flag('sp_for_switch_flag');
  if (type.startsWith('S')) s.se('slice_qs_delta');
  if (pps.deblocking_filter_control_present_flag && s.ue('disable_deblocking_filter_idc', { max: 2 }) !== 1)
    for (const name of ['slice_alpha_c0_offset_div2', 'slice_beta_offset_div2']) s.se(name, { min: -6, max: 6 });
  if ([3, 4, 5].includes(numberAt(pps, 'slice_group_map_type'))) changeCycle(s, sps, pps);
}
