import { ceilLog2 } from '../../base/math';
import type { Coder } from '../../bits/coder';
import { capture_device_information, type CaptureDevices } from './capture-devices';
import type { ColourizedDraft } from './drafts';

export interface GroupMapping {
  gm_group_count: number;
  /** By atlas ID. */
  gm_group_id?: number[];
}

export interface VpsMivExtension {
  vme_geometry_scale_enabled_flag: number;
  vme_embedded_occupancy_enabled_flag: number;
  vme_occupancy_scale_enabled_flag: number;
  group_mapping: GroupMapping;
}

/** 23090-12, 8.3.9.1 and 8.3.9.2 */
export function vps_miv_extension(s: Coder<VpsMivExtension>, atlasIds: readonly number[]): void {
  s.flag('vme_geometry_scale_enabled_flag');
  s.flagIf(!s.flag('vme_embedded_occupancy_enabled_flag'), 'vme_occupancy_scale_enabled_flag');
  s.struct('group_mapping', (g) => {
    const count = g.u('gm_group_count', 4);
    if (count > 0) for (const j of atlasIds) g.u(['gm_group_id', j], ceilLog2(count), { max: count - 1 });
  });
}

export interface VpsMiv2Extension {
  vps_miv_extension: VpsMivExtension;
  vme_decoder_side_depth_estimation_flag: number;
  vme_patch_margin_enabled_flag: number;
  vme_capture_device_information_present_flag: number;
  capture_device_information?: CaptureDevices;
  vme_colorized_geometry_enabled_flag: number;
}

/** The second edition of 23090-12, as TMIV writes it. */
export function vps_miv_2_extension(
  s: Coder<VpsMiv2Extension>,
  atlasIds: readonly number[],
  draft: ColourizedDraft,
): void {
  s.struct('vps_miv_extension', (m) => vps_miv_extension(m, atlasIds));
  s.flag('vme_decoder_side_depth_estimation_flag');
  s.flag('vme_patch_margin_enabled_flag');
  if (s.flag('vme_capture_device_information_present_flag'))
    s.struct('capture_device_information', capture_device_information);
  s.flagIf(draft === 'TMIV 19.1', 'vme_colorized_geometry_enabled_flag');
  s.fixed('vme_reserved_zero_8bits', 8, 0);
}
