import { requireWithin } from '../../base/limits';
import { extensionData, rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import {
  asps_miv_2_extension,
  asps_miv_extension,
  type AspsMiv2Extension,
  type AspsMivExtension,
} from '../miv/atlas-extensions';
import { COLOURIZED_DRAFTS } from '../miv/drafts';
import { vui_parameters, type Vui } from '../vui/vui';
import { asps_plr_information, type PlrInformation } from './plr';
import { ref_list_struct, type RefListStruct } from './ref-list';

export interface AspsVpccExtension {
  asps_vpcc_remove_duplicate_point_enabled_flag: number;
  asps_vpcc_surface_thickness_minus1?: number;
}

export interface Asps {
  asps_atlas_sequence_parameter_set_id: number;
  asps_frame_width: number;
  asps_frame_height: number;
  asps_geometry_3d_bit_depth_minus1: number;
  asps_geometry_2d_bit_depth_minus1: number;
  asps_log2_max_atlas_frame_order_cnt_lsb_minus4: number;
  asps_max_dec_atlas_frame_buffering_minus1: number;
  asps_long_term_ref_atlas_frames_flag: number;
  asps_num_ref_atlas_frame_lists_in_asps: number;
  ref_list_struct?: RefListStruct[];
  asps_use_eight_orientations_flag: number;
  asps_extended_projection_enabled_flag: number;
  asps_max_number_projections_minus1: number;
  asps_normal_axis_limits_quantization_enabled_flag: number;
  asps_normal_axis_max_delta_value_enabled_flag: number;
  asps_patch_precedence_order_flag: number;
  asps_log2_patch_packing_block_size: number;
  asps_patch_size_quantizer_present_flag: number;
  asps_map_count_minus1: number;
  asps_pixel_deinterleaving_enabled_flag: number;
  asps_map_pixel_deinterleaving_flag?: number[];
  asps_raw_patch_enabled_flag: number;
  asps_eom_patch_enabled_flag: number;
  asps_eom_fix_bit_count_minus1?: number;
  asps_auxiliary_video_enabled_flag: number;
  asps_plr_enabled_flag: number;
  asps_dialect?: string;
  asps_plr_information?: PlrInformation;
  asps_vui_parameters_present_flag: number;
  vui_parameters?: Vui;
  asps_extension_present_flag: number;
  asps_vpcc_extension_present_flag?: number;
  asps_miv_extension_present_flag?: number;
  asps_miv_2_extension_present_flag?: number;
  asps_extension_5bits?: number;
  asps_vpcc_extension?: AspsVpccExtension;
  asps_miv_extension?: AspsMivExtension;
  miv_2_dialect?: string;
  asps_miv_2_extension?: AspsMiv2Extension;
  asps_extension_data_flag?: string;
}

/** Up to and with the trailing bits. */
function extensions(s: Coder<Asps>, isEarlyTmc2: boolean): void {
  const isVpcc = s.flag('asps_vpcc_extension_present_flag');
  const isMiv = s.flag('asps_miv_extension_present_flag');
  const isMiv2 = s.flag('asps_miv_2_extension_present_flag');
  const more = s.u('asps_extension_5bits', 5);
  if (isVpcc) {
    // H.8.3.6.1.3
    s.struct('asps_vpcc_extension', (v) => {
      v.flag('asps_vpcc_remove_duplicate_point_enabled_flag');
      if (!s.value.asps_pixel_deinterleaving_enabled_flag && !s.value.asps_plr_enabled_flag) return;
      if (isEarlyTmc2) v.u('asps_vpcc_surface_thickness_minus1', 7, { preset: 3 });
      else v.ue('asps_vpcc_surface_thickness_minus1', { preset: 3 });
    });
  }
  if (isMiv) s.struct('asps_miv_extension', asps_miv_extension);
  const end = (e: Coder<Asps>): void => {
    extensionData(e, 'asps_extension_data_flag', more);
    rbsp_trailing_bits(e);
  };
  if (!isMiv2) return end(s);
  s.dialect('miv_2_dialect', COLOURIZED_DRAFTS, (d, draft) => {
    d.struct('asps_miv_2_extension', (m) => asps_miv_2_extension(m, draft));
    end(d);
  });
}

/** 23090-5, 8.3.6.1.1 */
export function atlas_sequence_parameter_set_rbsp(s: Coder<Asps>): void {
  s.ue('asps_atlas_sequence_parameter_set_id', { max: 63 });
  const [width, height] = [s.ue('asps_frame_width', { min: 1 }), s.ue('asps_frame_height', { min: 1 })];
  requireWithin('atlas side', Math.max(width, height));
  requireWithin('samples in an atlas or picture', width * height);
  const bitDepth3d = s.u('asps_geometry_3d_bit_depth_minus1', 5, { preset: 9 }) + 1;
  s.u('asps_geometry_2d_bit_depth_minus1', 5, { preset: 7 });
  s.ue('asps_log2_max_atlas_frame_order_cnt_lsb_minus4', { max: 12 });
  s.ue('asps_max_dec_atlas_frame_buffering_minus1', { max: 15 });
  s.flag('asps_long_term_ref_atlas_frames_flag');
  const listCount = s.ue('asps_num_ref_atlas_frame_lists_in_asps', { max: 64 });
  for (let i = 0; i < listCount; i++) s.struct(['ref_list_struct', i], (list) => ref_list_struct(list, s.value));
  s.flag('asps_use_eight_orientations_flag');
  if (s.flag('asps_extended_projection_enabled_flag')) s.ue('asps_max_number_projections_minus1', { preset: 5 });
  else s.infer('asps_max_number_projections_minus1', 5);
  s.flag('asps_normal_axis_limits_quantization_enabled_flag');
  s.flag('asps_normal_axis_max_delta_value_enabled_flag');
  s.flag('asps_patch_precedence_order_flag', {
    meaning: ['the later patch wins a block', 'the earlier patch wins a block'],
  });
  s.u('asps_log2_patch_packing_block_size', 3, { preset: 4, meaning: (log2) => `blocks of ${2 ** log2}` });
  s.flag('asps_patch_size_quantizer_present_flag');
  const lastMap = s.u('asps_map_count_minus1', 4);
  const deinterleaves = s.flag('asps_pixel_deinterleaving_enabled_flag');
  if (deinterleaves) {
    for (let j = 0; j <= lastMap; j++) s.flag(['asps_map_pixel_deinterleaving_flag', j]);
  }
  const hasRaw = s.flag('asps_raw_patch_enabled_flag');
  const hasEom = s.flag('asps_eom_patch_enabled_flag');
  if (hasEom && lastMap === 0) s.u('asps_eom_fix_bit_count_minus1', 4);
  s.flagIf(hasRaw || hasEom, 'asps_auxiliary_video_enabled_flag');
  const hasPlr = s.flag('asps_plr_enabled_flag');
  const rest = (r: Coder<Asps>, dialect = 'text'): void => {
    if (hasPlr) r.struct('asps_plr_information', (p) => asps_plr_information(p, lastMap, dialect === 'text'));
    if (r.flag('asps_vui_parameters_present_flag')) r.struct('vui_parameters', (v) => vui_parameters(v, bitDepth3d));
    if (r.flag('asps_extension_present_flag')) extensions(r, dialect !== 'text');
    else rbsp_trailing_bits(r);
  };
  if (hasPlr || deinterleaves) s.dialect('asps_dialect', ['text', 'TMC2 21'], rest);
  else rest(s);
}

/** PatchPackingBlockSize. */
export const blockSizeOf = (asps: Asps): number => 2 ** asps.asps_log2_patch_packing_block_size;
