import { ceilLog2 } from '../../base/math';
import type { Coder } from '../../bits/coder';
import type { ColourizedDraft } from './drafts';

export interface AspsMivExtension {
  asme_ancillary_atlas_flag: number;
  asme_embedded_occupancy_enabled_flag: number;
  asme_depth_occ_threshold_flag: number;
  asme_geometry_scale_enabled_flag: number;
  asme_geometry_scale_factor_x_minus1?: number;
  asme_geometry_scale_factor_y_minus1?: number;
  asme_occupancy_scale_enabled_flag: number;
  asme_occupancy_scale_factor_x_minus1?: number;
  asme_occupancy_scale_factor_y_minus1?: number;
  asme_patch_constant_depth_flag: number;
  asme_patch_attribute_offset_enabled_flag: number;
  asme_patch_attribute_offset_bit_depth_minus1?: number;
  asme_max_entity_id: number;
  asme_inpaint_enabled_flag: number;
}

/** 23090-12, 8.3.9.3 */
export function asps_miv_extension(s: Coder<AspsMivExtension>): void {
  s.flag('asme_ancillary_atlas_flag');
  const isEmbedded = s.flag('asme_embedded_occupancy_enabled_flag');
  s.flagIf(isEmbedded, 'asme_depth_occ_threshold_flag');
  if (s.flag('asme_geometry_scale_enabled_flag')) {
    s.ue('asme_geometry_scale_factor_x_minus1');
    s.ue('asme_geometry_scale_factor_y_minus1');
  }
  if (s.flagIf(!isEmbedded, 'asme_occupancy_scale_enabled_flag')) {
    s.ue('asme_occupancy_scale_factor_x_minus1');
    s.ue('asme_occupancy_scale_factor_y_minus1');
  }
  s.flag('asme_patch_constant_depth_flag');
  if (s.flag('asme_patch_attribute_offset_enabled_flag'))
    s.ue('asme_patch_attribute_offset_bit_depth_minus1', { max: 31, preset: 7 });
  s.ue('asme_max_entity_id');
  s.flag('asme_inpaint_enabled_flag');
}

export interface AspsMiv2Extension {
  asme_patch_margin_enabled_flag: number;
  asme_background_atlas_flag: number;
  asme_static_background_flag?: number;
  asme_colorized_geometry_enabled_flag: number;
  asme_colorized_geometry_bit_depth_minus1?: number;
}

/** The second edition of 23090-12, as TMIV writes it. */
export function asps_miv_2_extension(s: Coder<AspsMiv2Extension>, draft: ColourizedDraft): void {
  const isLatest = draft === 'TMIV 19.1';
  s.flag('asme_patch_margin_enabled_flag');
  if (s.flagIf(isLatest, 'asme_background_atlas_flag')) s.flag('asme_static_background_flag');
  if (s.flagIf(isLatest, 'asme_colorized_geometry_enabled_flag')) s.ue('asme_colorized_geometry_bit_depth_minus1');
  s.fixed('asme_reserved_zero_8bits', 8, 0);
}

export interface AfpsMivExtension {
  afme_inpaint_lod_enabled_flag: number;
  afme_inpaint_lod_scale_x_minus1?: number;
  afme_inpaint_lod_scale_y_idc?: number;
}

/** 23090-12, 8.3.9.4 */
export function afps_miv_extension(s: Coder<AfpsMivExtension>, isLodEnabled: number): void {
  if (s.flagIf(!isLodEnabled, 'afme_inpaint_lod_enabled_flag')) {
    s.ue('afme_inpaint_lod_scale_x_minus1');
    s.ue('afme_inpaint_lod_scale_y_idc');
  }
}

export interface PduMivExtension {
  pdu_entity_id?: number;
  pdu_depth_occ_threshold?: number;
  pdu_attribute_offset?: number[];
  pdu_inpaint_flag?: number;
  pdu_2d_margin_u?: number;
  pdu_2d_margin_v?: number;
}

interface ActiveAsps {
  asps_geometry_2d_bit_depth_minus1: number;
  asps_log2_patch_packing_block_size: number;
  asps_miv_2_extension?: AspsMiv2Extension;
}

/** 23090-12, 8.3.9.7, with the margins of the second edition */
export function pdu_miv_extension(s: Coder<PduMivExtension>, asps: ActiveAsps, asme: AspsMivExtension): void {
  if (asme.asme_max_entity_id > 0)
    s.u('pdu_entity_id', ceilLog2(asme.asme_max_entity_id + 1), { max: asme.asme_max_entity_id });
  if (asme.asme_depth_occ_threshold_flag) s.u('pdu_depth_occ_threshold', asps.asps_geometry_2d_bit_depth_minus1 + 1);
  const offsetBits = asme.asme_patch_attribute_offset_bit_depth_minus1;
  if (offsetBits !== undefined)
    for (let c = 0; c < 3; c++) s.u(['pdu_attribute_offset', c], offsetBits + 1, { preset: 2 ** offsetBits });
  if (asme.asme_inpaint_enabled_flag) s.flag('pdu_inpaint_flag');
  if (asps.asps_miv_2_extension?.asme_patch_margin_enabled_flag) {
    const bitCount = Math.max(0, asps.asps_log2_patch_packing_block_size - 1);
    s.u('pdu_2d_margin_u', bitCount);
    s.u('pdu_2d_margin_v', bitCount);
  }
}
