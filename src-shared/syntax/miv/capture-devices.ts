import type { Coder } from '../../bits/coder';

export interface CaptureDevices {
  cdi_device_model_count_minus1: number;
  cdi_device_model_id: number[];
  cdi_device_class_id: number[];
  cdi_sensor_count_minus1?: number[];
  cdi_sensor_component_id?: number[][];
  cdi_intra_sensor_parallax_flag?: number[];
  cdi_light_source_count?: number[];
  cdi_infrared_image_present_flag?: number[];
  cdi_depth_confidence_present_flag?: number[];
  cdi_depth_confidence_flag?: number[][];
}

/** The second edition of 23090-12, as TMIV reads it. */
export function capture_device_information(s: Coder<CaptureDevices>): void {
  const last = s.ue('cdi_device_model_count_minus1', { max: 63 });
  for (let m = 0; m <= last; m++) {
    s.u(['cdi_device_model_id', m], 6, { preset: m });
    if (s.ue(['cdi_device_class_id', m]) === 0) continue;
    const components: number[] = [];
    const lastSensor = s.ue(['cdi_sensor_count_minus1', m]);
    for (let i = 0; i <= lastSensor; i++) components.push(s.u(['cdi_sensor_component_id', m, i], 5));
    s.flag(['cdi_intra_sensor_parallax_flag', m]);
    s.ue(['cdi_light_source_count', m]);
    s.flag(['cdi_infrared_image_present_flag', m]);
    if (s.flag(['cdi_depth_confidence_present_flag', m])) {
      for (const [i, component] of components.entries())
        if (component === 0) s.flag(['cdi_depth_confidence_flag', m, i]);
    }
  }
}

const DISTORTION_COEFFICIENTS = [0, 4, 5, 8];

export function distortion_parameters(s: Coder): void {
  const count = DISTORTION_COEFFICIENTS[s.ue('dp_model_id', { max: 3 })] ?? 0;
  for (let i = 0; i < count; i++) s.fl(['dp_coefficient', i], 32);
}

const extrinsics = (prefix: string) => (s: Coder) => {
  for (const axis of 'xyz') s.fl(`${prefix}_pos_${axis}`, 32);
  for (const axis of 'xyz') s.i(`${prefix}_quat_${axis}`, 32);
};

export const sensor_extrinsics: (s: Coder) => void = extrinsics('se_sensor');
export const light_source_extrinsics: (s: Coder) => void = extrinsics('lse_light_source');

/** The sensors and light sources of one view, within miv_view_params_list( ). */
export function viewDevice(s: Coder, devices: CaptureDevices): void {
  const m = devices.cdi_device_model_id.indexOf(s.u('mvp_device_model_id', 6));
  for (let i = 0; i <= (devices.cdi_sensor_count_minus1?.[m] ?? -1); i++) {
    if (devices.cdi_intra_sensor_parallax_flag?.[m]) s.struct(['sensor_extrinsics', i], sensor_extrinsics);
    s.struct(['distortion_parameters', i], distortion_parameters);
  }
  for (let i = 0; i < (devices.cdi_light_source_count?.[m] ?? 0); i++)
    s.struct(['light_source_extrinsics', i], light_source_extrinsics);
}
