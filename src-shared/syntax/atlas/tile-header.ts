import { invalid } from '../../base/errors';
import { ceilLog2 } from '../../base/math';
import { byte_alignment } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import type { Afps } from './afps';
import type { Asps } from './asps';
import { isIrap } from './nal-types';
import { ref_list_struct, type RefListStruct } from './ref-list';

export const TileType = { P: 0, I: 1, SKIP: 2 } as const;

export interface TileHeader {
  ath_no_output_of_prior_atlas_frames_flag?: number;
  ath_atlas_frame_parameter_set_id: number;
  ath_atlas_adaptation_parameter_set_id: number;
  ath_id: number;
  ath_type: number;
  ath_atlas_output_flag: number;
  ath_atlas_frm_order_cnt_lsb: number;
  ath_ref_atlas_frame_list_asps_flag: number;
  ref_list_struct?: RefListStruct;
  ath_ref_atlas_frame_list_idx?: number;
  ath_additional_afoc_lsb_present_flag?: number[];
  ath_additional_afoc_lsb_val?: number[];
  ath_pos_min_d_quantizer?: number;
  ath_pos_delta_max_d_quantizer?: number;
  ath_patch_size_x_info_quantizer?: number;
  ath_patch_size_y_info_quantizer?: number;
  ath_raw_3d_offset_axis_bit_count_minus1?: number;
  ath_num_ref_idx_active_override_flag?: number;
  ath_num_ref_idx_active_minus1?: number;
}

export interface ActiveSets {
  asps: Asps;
  afps: Afps;
}

export function refListOf(header: TileHeader, asps: Asps): RefListStruct {
  const index = header.ath_ref_atlas_frame_list_idx ?? 0;
  const list = header.ref_list_struct ?? asps.ref_list_struct?.[index];
  if (!list) throw invalid('atlas.reference', `the ASPS has no reference list ${index}`, { clause: 'V3C 8.4.6.11' });
  return list;
}

/** NumRefIdxActive, formula (27) */
export function activeReferenceCount(header: TileHeader, { asps, afps }: ActiveSets): number {
  if (header.ath_type === TileType.I) return 0;
  if (header.ath_num_ref_idx_active_minus1 !== undefined) return header.ath_num_ref_idx_active_minus1 + 1;
  return Math.min(refListOf(header, asps).num_ref_entries, afps.afps_num_ref_idx_default_active_minus1 + 1);
}

function quantizers(s: Coder<TileHeader>, { asps, afps }: ActiveSets): void {
  const bitDepth3d = asps.asps_geometry_3d_bit_depth_minus1 + 1;
  if (asps.asps_normal_axis_limits_quantization_enabled_flag) {
    s.u('ath_pos_min_d_quantizer', 5, { max: bitDepth3d });
    const rangeBits = Math.min(bitDepth3d, asps.asps_geometry_2d_bit_depth_minus1 + 1);
    if (asps.asps_normal_axis_max_delta_value_enabled_flag) s.u('ath_pos_delta_max_d_quantizer', 5, { max: rangeBits });
  }
  if (asps.asps_patch_size_quantizer_present_flag) {
    const block = { max: asps.asps_log2_patch_packing_block_size, preset: asps.asps_log2_patch_packing_block_size };
    s.u('ath_patch_size_x_info_quantizer', 3, block);
    s.u('ath_patch_size_y_info_quantizer', 3, block);
  }
  if (afps.afps_raw_3d_offset_bit_count_explicit_mode_flag)
    s.u('ath_raw_3d_offset_axis_bit_count_minus1', Math.floor(Math.log2(bitDepth3d)));
}

/** 23090-5, 8.3.6.11 */
export function atlas_tile_header(s: Coder<TileHeader>, nalType: number, setsOf: (afpsId: number) => ActiveSets): void {
  if (isIrap(nalType)) s.flag('ath_no_output_of_prior_atlas_frames_flag');
  const sets = setsOf(s.ue('ath_atlas_frame_parameter_set_id', { max: 63 }));
  const { asps, afps } = sets;
  s.ue('ath_atlas_adaptation_parameter_set_id', { max: 63 });
  s.u('ath_id', afps.atlas_frame_tile_information.afti_signalled_tile_id_length_minus1 + 1);
  const type = s.ue('ath_type', { max: 2, preset: TileType.I, meaning: ['P_TILE', 'I_TILE', 'SKIP_TILE'] });
  if (afps.afps_output_flag_present_flag) s.flag('ath_atlas_output_flag', { preset: 1 });
  else s.infer('ath_atlas_output_flag', 1);
  s.u('ath_atlas_frm_order_cnt_lsb', asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 4);
  const listCount = asps.asps_num_ref_atlas_frame_lists_in_asps;
  if (!s.flagIf(listCount > 0, 'ath_ref_atlas_frame_list_asps_flag'))
    s.struct('ref_list_struct', (list) => ref_list_struct(list, asps));
  else if (listCount > 1) s.u('ath_ref_atlas_frame_list_idx', ceilLog2(listCount), { max: listCount - 1 });
  const list = refListOf(s.value, asps);
  const longTermCount = list.st_ref_atlas_frame_flag?.filter((flag) => !flag).length ?? 0;
  for (let j = 0; j < longTermCount; j++) {
    if (s.flag(['ath_additional_afoc_lsb_present_flag', j]))
      s.u(['ath_additional_afoc_lsb_val', j], afps.afps_additional_lt_afoc_lsb_len);
  }
  if (type !== TileType.SKIP) quantizers(s, sets);
  if (type === TileType.P && list.num_ref_entries > 1 && s.flag('ath_num_ref_idx_active_override_flag')) {
    s.ue('ath_num_ref_idx_active_minus1', { max: Math.min(14, list.num_ref_entries - 1) });
  }
  byte_alignment(s);
}
