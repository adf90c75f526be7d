import { extensionData, rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';
import { afps_miv_extension, type AfpsMivExtension } from '../miv/atlas-extensions';
import type { Asps } from './asps';
import { atlas_frame_tile_information, type TileInformation } from './tile-information';

export interface Afps {
  afps_atlas_frame_parameter_set_id: number;
  afps_atlas_sequence_parameter_set_id: number;
  atlas_frame_tile_information: TileInformation;
  afps_output_flag_present_flag: number;
  afps_num_ref_idx_default_active_minus1: number;
  afps_additional_lt_afoc_lsb_len: number;
  afps_lod_mode_enabled_flag: number;
  afps_raw_3d_offset_bit_count_explicit_mode_flag: number;
  afps_extension_present_flag: number;
  afps_miv_extension_present_flag?: number;
  afps_extension_7bits?: number;
  afps_miv_extension?: AfpsMivExtension;
  afps_extension_data_flag?: string;
}

/** 23090-5, 8.3.6.2.1 */
export function atlas_frame_parameter_set_rbsp(
  s: Coder<Afps>,
  aspsOf: (id: number) => Asps,
  roundsPartitionsUp = true,
): void {
  s.ue('afps_atlas_frame_parameter_set_id', { max: 63 });
  const asps = aspsOf(s.ue('afps_atlas_sequence_parameter_set_id', { max: 63 }));
  s.struct('atlas_frame_tile_information', (t) => atlas_frame_tile_information(t, asps, roundsPartitionsUp));
  s.flag('afps_output_flag_present_flag');
  s.ue('afps_num_ref_idx_default_active_minus1', { max: 14 });
  s.ue('afps_additional_lt_afoc_lsb_len', { max: 28 - asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 });
  const isLodEnabled = s.flag('afps_lod_mode_enabled_flag');
  s.flag('afps_raw_3d_offset_bit_count_explicit_mode_flag');
  if (s.flag('afps_extension_present_flag')) {
    const isMiv = s.flag('afps_miv_extension_present_flag');
    const more = s.u('afps_extension_7bits', 7);
    if (isMiv) s.struct('afps_miv_extension', (m) => afps_miv_extension(m, isLodEnabled));
    extensionData(s, 'afps_extension_data_flag', more);
  }
  rbsp_trailing_bits(s);
}
