import { ceilLog2, sumOf } from '../../../base/math';
import { zeroBitsToAlignment } from '../../../bits/alignment';
import type { Coder } from '../../../bits/coder';
import type { SyntaxValues } from '../../../bits/field';
import { bounded, numberAt, ses, SLICE_TYPES, structAt } from '../elements';
import { requireSet, type ParameterSets } from '../parameter-sets';
import { layoutOf, piecesOf, slicesBeside, type Layout } from './layout';
import {
  activeSets,
  adaptiveLoopFilter,
  deblocking,
  extraBits,
  picture_header_structure,
  qpDelta,
  type Active,
} from './picture-header';
import { entryCountsOf, pred_weight_table, ref_pic_lists } from './references';

const [B, I] = [0, 2];

function address(s: Coder, { sps, pps }: Active, layout: Layout): void {
  if (sps.sps_subpic_info_present_flag) s.u('sh_subpic_id', numberAt(sps, 'sps_subpic_id_len_minus1') + 1);
  const isRaster = pps.pps_rect_slice_flag === 0;
  const places = isRaster ? layout.columns.length * layout.rows.length : slicesBeside(layout, s.value).length;
  const place = places > 1 ? s.u('sh_slice_address', ceilLog2(places), { max: places - 1 }) : 0;
  extraBits(s, sps, 'sh');
  if (isRaster && places - place > 1) s.ue('sh_num_tiles_in_slice_minus1', { max: places - place - 1 });
}

/** NumRefIdxActive of H.266, 7.4.8, from the number of entries in each list. */
export function activeCountsOf(header: SyntaxValues, pps: SyntaxValues, entryCounts: number[]): number[] {
  return entryCounts.map((count, i) => {
    if (header.sh_slice_type === I || (i === 1 && header.sh_slice_type !== B)) return 0;
    return header.sh_num_ref_idx_active_override_flag
      ? numberAt(header, 'sh_num_ref_idx_active_minus1', i) + 1
      : Math.min(count, numberAt(pps, 'pps_num_ref_idx_default_active_minus1', i) + 1);
  });
}

function interTools(s: Coder, { sps, pps }: Active, picture: SyntaxValues): void {
  const lists = s.value.sh_slice_type === B ? [0, 1] : [0];
  const counts = entryCountsOf(structAt(s.value, 'ref_pic_lists') ?? structAt(picture, 'ref_pic_lists'), sps);
  const withChoice = lists.filter((i) => counts[i]! > 1);
  if (withChoice.length > 0 && s.flag('sh_num_ref_idx_active_override_flag'))
    for (const i of withChoice) bounded(s, ['sh_num_ref_idx_active_minus1', i], 14);
  const sizes = activeCountsOf(s.value, pps, counts);
  if (pps.pps_cabac_init_present_flag) s.flag('sh_cabac_init_flag');
  if (picture.ph_temporal_mvp_enabled_flag && !pps.pps_rpl_info_in_ph_flag) {
    const list = lists.length === 2 && !s.flag('sh_collocated_from_l0_flag') ? 1 : 0;
    if (sizes[list]! > 1) s.ue('sh_collocated_ref_idx', { max: sizes[list]! - 1 });
  }
  if (!pps.pps_wp_info_in_ph_flag && (lists.length === 2 ? pps.pps_weighted_bipred_flag : pps.pps_weighted_pred_flag))
    s.struct('pred_weight_table', (s) => pred_weight_table(s, sps.sps_chroma_format_idc !== 0, lists, sizes));
}

function quantizationAndFilters(s: Coder, { sps, pps }: Active): void {
  if (!pps.pps_qp_delta_info_in_ph_flag) qpDelta(s, pps, 'sh');
  if (pps.pps_slice_chroma_qp_offsets_present_flag) {
    ses(s, 'sh_cb_qp_offset', 'sh_cr_qp_offset');
    if (sps.sps_joint_cbcr_enabled_flag) s.se('sh_joint_cbcr_qp_offset');
  }
  if (pps.pps_cu_chroma_qp_offset_list_enabled_flag) s.flag('sh_cu_chroma_qp_offset_enabled_flag');
  if (sps.sps_sao_enabled_flag && !pps.pps_sao_info_in_ph_flag) {
    s.flag('sh_sao_luma_used_flag');
    if (sps.sps_chroma_format_idc) s.flag('sh_sao_chroma_used_flag');
  }
  if (pps.pps_deblocking_filter_override_enabled_flag && !pps.pps_dbf_info_in_ph_flag) deblocking(s, pps, 'sh');
}

function residualCoding(s: Coder, sps: SyntaxValues): void {
  const isPlain =
    !(sps.sps_dep_quant_enabled_flag && s.flag('sh_dep_quant_used_flag')) &&
    !(sps.sps_sign_data_hiding_enabled_flag && s.flag('sh_sign_data_hiding_used_flag'));
  const isRegular = sps.sps_transform_skip_enabled_flag && isPlain && s.flag('sh_ts_residual_coding_disabled_flag');
  const range = structAt(sps, 'sps_range_extension');
  if (!isRegular && range?.sps_ts_residual_coding_rice_present_in_sh_flag)
    s.u('sh_ts_residual_coding_rice_idx_minus1', 3);
  if (range?.sps_reverse_last_sig_coeff_enabled_flag) s.flag('sh_reverse_last_sig_coeff_flag');
}

/** One for each tile, and with wavefronts for each row of a tile, but the first. */
function entryPoints(s: Coder, sps: SyntaxValues, layout: Layout): void {
  const count = sumOf(piecesOf(layout, s.value), ({ height }) =>
    sps.sps_entropy_coding_sync_enabled_flag ? height : 1,
  );
  if (count < 2) return;
  const bitCount = bounded(s, 'sh_entry_offset_len_minus1', 31) + 1;
  for (let i = 0; i < count - 1; i++) s.u(['sh_entry_point_offset_minus1', i], bitCount);
}

/** H.266, 7.3.7 */
export function slice_header(s: Coder, nalType: number, sets: ParameterSets): void {
  const hasOwnHeader = s.flag('sh_picture_header_in_slice_header_flag');
  const picture = hasOwnHeader
    ? s.struct('picture_header_structure', (s) => picture_header_structure(s, sets))
    : requireSet(sets, 'PH', 0);
  const active = activeSets(sets, numberAt(picture, 'ph_pic_parameter_set_id'));
  const { sps, pps } = active;
  const layout = layoutOf(sps, pps);
  address(s, active, layout);
  const type = picture.ph_inter_slice_allowed_flag
    ? bounded(s, 'sh_slice_type', 2, { meaning: SLICE_TYPES })
    : s.infer('sh_slice_type', I);
  if (nalType >= 7) s.flag('sh_no_output_of_prior_pics_flag');
  if (sps.sps_alf_enabled_flag && !pps.pps_alf_info_in_ph_flag) adaptiveLoopFilter(s, sps, 'sh');
  if (picture.ph_lmcs_enabled_flag && !hasOwnHeader) s.flag('sh_lmcs_used_flag');
  if (picture.ph_explicit_scaling_list_enabled_flag && !hasOwnHeader) s.flag('sh_explicit_scaling_list_used_flag');
  const isIdr = nalType === 7 || nalType === 8;
  if (!pps.pps_rpl_info_in_ph_flag && (!isIdr || sps.sps_idr_rpl_present_flag))
    s.struct('ref_pic_lists', (s) => ref_pic_lists(s, sps, pps));
  if (type !== I) interTools(s, active, picture);
  quantizationAndFilters(s, active);
  residualCoding(s, sps);
  if (pps.pps_slice_header_extension_present_flag)
    s.bytes('sh_slice_header_extension_data_byte', bounded(s, 'sh_slice_header_extension_length', 256));
  if (sps.sps_entry_point_offsets_present_flag) entryPoints(s, sps, layout);
  s.fixed('byte_alignment_bit_equal_to_one', 1, 1);
  zeroBitsToAlignment(s, 'byte_alignment_bit_equal_to_zero');
}
