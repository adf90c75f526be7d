import { extensionData, rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import { vui_parameters, type Vui } from '../vui/vui';
import { capture_device_information, type CaptureDevices } from './capture-devices';
import { CASPS_DRAFTS, type CaspsDraft } from './drafts';

export interface CaspsMivExtension {
  casme_depth_low_quality_flag: number;
  casme_depth_quantization_params_present_flag: number;
  casme_vui_params_present_flag: number;
  vui_parameters?: Vui;
}

/** 23090-12, 8.3.9.5 */
function casps_miv_extension(s: Coder<CaspsMivExtension>, bitDepth3d: number, isDraftVui: boolean): void {
  s.flag('casme_depth_low_quality_flag');
  s.flag('casme_depth_quantization_params_present_flag', { preset: 1 });
  if (s.flag('casme_vui_params_present_flag'))
    s.struct('vui_parameters', (v) => vui_parameters(v, bitDepth3d, isDraftVui));
}

export interface CaspsMiv2Extension {
  casme_decoder_side_depth_estimation_flag: number;
  casme_chroma_scaling_present_flag: number;
  casme_chroma_scaling_bit_depth_minus1?: number;
  casme_capture_device_information_present_flag: number;
  capture_device_information?: CaptureDevices;
  casme_background_separation_enable_flag: number;
}

/** The second edition of 23090-12, as TMIV writes it. */
function casps_miv_2_extension(s: Coder<CaspsMiv2Extension>, draft: CaspsDraft): void {
  s.flag('casme_decoder_side_depth_estimation_flag');
  if (s.flag('casme_chroma_scaling_present_flag') && draft === 'TMIV 19')
    s.u('casme_chroma_scaling_bit_depth_minus1', 5, { preset: 9 });
  if (s.flag('casme_capture_device_information_present_flag'))
    s.struct('capture_device_information', capture_device_information);
  s.flag('casme_background_separation_enable_flag');
  s.fixed('casme_reserved_zero_8bits', 8, 0);
}

export interface Casps {
  casps_common_atlas_sequence_parameter_set_id: number;
  casps_log2_max_common_atlas_frame_order_cnt_lsb_minus4: number;
  casps_extension_present_flag: number;
  casps_miv_extension_present_flag?: number;
  casps_miv_2_extension_present_flag?: number;
  casps_extension_6bits?: number;
  casps_miv_extension?: CaspsMivExtension;
  casps_dialect?: string;
  casps_miv_2_extension?: CaspsMiv2Extension;
  casps_extension_data_flag?: string;
}

/** The second edition of 23090-5. The VUI's box takes its width from an ASPS, which common atlas data lacks: the VPS's serves. */
export function common_atlas_sequence_parameter_set_rbsp(s: Coder<Casps>, bitDepth3d: number): void {
  s.u('casps_common_atlas_sequence_parameter_set_id', 4);
  s.ue('casps_log2_max_common_atlas_frame_order_cnt_lsb_minus4', { max: 12 });
  if (!s.flag('casps_extension_present_flag')) return rbsp_trailing_bits(s);
  const isMiv = s.flag('casps_miv_extension_present_flag');
  const isMiv2 = s.flag('casps_miv_2_extension_present_flag');
  const more = s.u('casps_extension_6bits', 6);
  s.dialect('casps_dialect', CASPS_DRAFTS, (e, draft) => {
    if (isMiv) e.struct('casps_miv_extension', (m) => casps_miv_extension(m, bitDepth3d, draft === 'TMIV 13'));
    if (isMiv2) e.struct('casps_miv_2_extension', (m) => casps_miv_2_extension(m, draft));
    extensionData(e, 'casps_extension_data_flag', more);
    rbsp_trailing_bits(e);
  });
}
