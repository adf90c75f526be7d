import type { Coder } from '../../../bits/coder';
import { bounded } from '../elements';

/** H.274, 8.19.1 */
export function scalability_dimension_info(s: Coder): void {
  const last = s.u('sdi_max_layers_minus1', 6);
  const [hasViews, hasAuxiliary] = [s.flag('sdi_multiview_info_flag'), s.flag('sdi_auxiliary_info_flag')];
  if (!hasViews && !hasAuxiliary) return;
  const idBits = hasViews && s.u('sdi_view_id_len_minus1', 4) + 1;
  for (let i = 0; i <= last; i++) {
    s.u(['sdi_layer_id', i], 6);
    if (hasViews) s.u(['sdi_view_id_val', i], idBits);
    if (!hasAuxiliary || s.u(['sdi_aux_id', i], 8, { meaning: ['primary', 'alpha', 'depth'] }) === 0) continue;
    const lastPrimary = s.u(['sdi_num_associated_primary_layers_minus1', i], 6);
    for (let j = 0; j <= lastPrimary; j++) s.u(['sdi_associated_primary_layer_idx', i, j], 6);
  }
}

/** A mantissa can have 62 bits, more than a number holds; one of over 53 is kept as binary digits. */
function cameraParameter(s: Coder, name: string, precision: number, ...indices: number[]): void {
  s.flag([`sign_${name}`, ...indices]);
  const exponent = s.u([`exponent_${name}`, ...indices], 6, { max: 62 });
  const bitCount = Math.max(0, Math.max(1, exponent) + precision - 31);
  if (bitCount > 53) s.bits([`mantissa_${name}`, ...indices], bitCount);
  else s.u([`mantissa_${name}`, ...indices], bitCount);
}

/** H.274, 8.20.1 */
export function multiview_acquisition_info(s: Coder): void {
  const [hasIntrinsics, hasExtrinsics] = [s.flag('intrinsic_param_flag'), s.flag('extrinsic_param_flag')];
  const last = bounded(s, 'num_views_minus1', 1023);
  const precision = (name: string): number => bounded(s, `prec_${name}`, 31);
  if (hasIntrinsics) {
    const lastCoded = s.flag('intrinsic_params_equal_flag') ? 0 : last;
    const [focal, principal, skew] = [
      precision('focal_length'),
      precision('principal_point'),
      precision('skew_factor'),
    ];
    for (let i = 0; i <= lastCoded; i++) {
      for (const axis of 'xy') cameraParameter(s, `focal_length_${axis}`, focal, i);
      for (const axis of 'xy') cameraParameter(s, `principal_point_${axis}`, principal, i);
      cameraParameter(s, 'skew_factor', skew, i);
    }
  }
  if (!hasExtrinsics) return;
  const [rotation, translation] = [precision('rotation_param'), precision('translation_param')];
  for (let i = 0; i <= last; i++) {
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) cameraParameter(s, 'r', rotation, i, row, column);
      cameraParameter(s, 't', translation, i, row);
    }
  }
}

/** H.274, 8.21.1 */
export function multiview_view_position(s: Coder): void {
  const last = bounded(s, 'num_views_minus1', 1023);
  for (let i = 0; i <= last; i++) s.ue(['view_position', i]);
}

/** H.274, 8.22.1.1 */
function depth_rep_info_element(s: Coder): void {
  s.flag('da_sign_flag');
  s.u('da_exponent', 7, { max: 126 });
  s.u('da_mantissa', s.u('da_mantissa_len_minus1', 5) + 1);
}

export const DEPTH_TYPES = ['uniform in 1/Z', 'uniform in disparity', 'uniform in Z', 'disparity through a curve'];

/** H.274, 8.22.1. The elements are numbered 0 to 3: near, far, least and greatest disparity. */
export function depth_representation_info(s: Coder): void {
  const present = ['z_near', 'z_far', 'd_min', 'd_max'].map((name) => s.flag(`${name}_flag`));
  const type = s.ue('depth_representation_type', { max: 3, meaning: DEPTH_TYPES });
  if (present[2] || present[3]) s.ue('disparity_ref_view_id', { max: 1023 });
  for (let i = 0; i < 4; i++) if (present[i]) s.struct(['depth_rep_info_element', i], depth_rep_info_element);
  if (type !== 3) return;
  const count = bounded(s, 'depth_nonlinear_representation_num_minus1', 62) + 1;
  for (let i = 1; i <= count; i++) s.ue(['depth_nonlinear_representation_model', i], { max: 65535 });
}

/** H.274, 8.23.1 */
export function alpha_channel_info(s: Coder): void {
  if (s.flag('alpha_channel_cancel_flag')) return;
  s.u('alpha_channel_use_idc', 3, { meaning: ['multiply by alpha', 'already multiplied', 'unspecified'] });
  const bitCount = s.u('alpha_channel_bit_depth_minus8', 3) + 9;
  s.u('alpha_transparent_value', bitCount);
  s.u('alpha_opaque_value', bitCount);
  s.flag('alpha_channel_incr_flag');
  if (s.flag('alpha_channel_clip_flag')) s.flag('alpha_channel_clip_type_flag');
}
