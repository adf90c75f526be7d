import { extensionData, rbsp_trailing_bits } from '../../bits/alignment';
import type { Coder } from '../../bits/coder';

export interface AtlasCamera {
  acp_camera_model: number;
  acp_scale_enabled_flag?: number;
  acp_offset_enabled_flag?: number;
  acp_rotation_enabled_flag?: number;
  acp_scale_on_axis?: number[];
  acp_offset_on_axis?: number[];
  acp_rotation_qx?: number;
  acp_rotation_qy?: number;
  acp_rotation_qz?: number;
}

/** 23090-5, H.8.3.6.3.3 */
function atlas_camera_parameters(s: Coder<AtlasCamera>): void {
  if (s.u('acp_camera_model', 8, { max: 1, meaning: ['unspecified', 'orthographic'] }) !== 1) return;
  const hasScale = s.flag('acp_scale_enabled_flag');
  const hasOffset = s.flag('acp_offset_enabled_flag');
  const hasRotation = s.flag('acp_rotation_enabled_flag');
  for (let d = 0; hasScale && d < 3; d++) s.u(['acp_scale_on_axis', d], 32, { min: 1, preset: 2 ** 16 });
  for (let d = 0; hasOffset && d < 3; d++) s.i(['acp_offset_on_axis', d], 32);
  if (hasRotation)
    for (const axis of ['x', 'y', 'z'] as const) s.i(`acp_rotation_q${axis}`, 16, { min: -(2 ** 14), max: 2 ** 14 });
}

export interface Aaps {
  aaps_atlas_adaptation_parameter_set_id: number;
  aaps_dialect: string;
  aaps_log2_max_afoc_present_flag?: number;
  aaps_log2_max_atlas_frame_order_cnt_lsb_minus4?: number;
  aaps_extension_present_flag: number;
  aaps_vpcc_extension_present_flag?: number;
  aaps_extension_7bits?: number;
  aaps_vpcc_extension?: { aaps_vpcc_camera_parameters_present_flag: number; atlas_camera_parameters?: AtlasCamera };
  aaps_extension_data_flag?: string;
}

/** 23090-5, 8.3.6.3 and H.8.3.6.3.2. TMIV has two more elements at the start. */
export function atlas_adaptation_parameter_set_rbsp(s: Coder<Aaps>): void {
  s.ue('aaps_atlas_adaptation_parameter_set_id', { max: 63 });
  s.dialect('aaps_dialect', ['text', 'TMIV'], (d, dialect) => {
    if (dialect === 'TMIV' && d.flag('aaps_log2_max_afoc_present_flag'))
      d.ue('aaps_log2_max_atlas_frame_order_cnt_lsb_minus4', { max: 12 });
    if (d.flag('aaps_extension_present_flag')) {
      const isVpcc = d.flag('aaps_vpcc_extension_present_flag');
      const more = d.u('aaps_extension_7bits', 7);
      if (isVpcc) {
        d.struct('aaps_vpcc_extension', (v) => {
          if (v.flag('aaps_vpcc_camera_parameters_present_flag'))
            v.struct('atlas_camera_parameters', atlas_camera_parameters);
        });
      }
      extensionData(d, 'aaps_extension_data_flag', more);
    }
    rbsp_trailing_bits(d);
  });
}
