import type { ElementOptions } from '../../../bits/channel';
import type { Coder } from '../../../bits/coder';

const DEGREE = 2 ** 16;
const meaning = (value: number): string => `${value / DEGREE}°`;
const FULL_TURN: ElementOptions = { min: -180 * DEGREE, max: 180 * DEGREE - 1, meaning };
const HALF_TURN: ElementOptions = { min: -90 * DEGREE, max: 90 * DEGREE, meaning };

/** H.274, 8.15.2.1 */
export function equirectangular_projection(s: Coder): void {
  if (s.flag('erp_cancel_flag')) return;
  s.flag('erp_persistence_flag');
  const hasGuardBand = s.flag('erp_guard_band_flag');
  s.fixed('erp_reserved_zero_2bits', 2, 0);
  if (!hasGuardBand) return;
  s.u('erp_guard_band_type', 3);
  s.u('erp_left_guard_band_width', 8);
  s.u('erp_right_guard_band_width', 8);
}

/** H.274, 8.15.3.1 */
export function generalized_cubemap_projection(s: Coder): void {
  if (s.flag('gcmp_cancel_flag')) return;
  s.flag('gcmp_persistence_flag');
  const packing = s.u('gcmp_packing_type', 3, { max: 5 });
  const mapping = s.u('gcmp_mapping_function_type', 2, { max: 2 });
  for (let i = 0; i < (packing === 4 || packing === 5 ? 5 : 6); i++) {
    s.u(['gcmp_face_index', i], 3);
    s.u(['gcmp_face_rotation', i], 2, { meaning: (turns) => `${turns * 90}°` });
    if (mapping !== 2) continue;
    s.u(['gcmp_function_coeff_u', i], 7);
    s.flag(['gcmp_function_u_affected_by_v_flag', i]);
    s.u(['gcmp_function_coeff_v', i], 7);
    s.flag(['gcmp_function_v_affected_by_u_flag', i]);
  }
  if (!s.flag('gcmp_guard_band_flag')) return;
  s.u('gcmp_guard_band_type', 3);
  s.flag('gcmp_guard_band_boundary_exterior_flag');
  s.u('gcmp_guard_band_samples_minus1', 4);
}

/** H.274, 8.15.4.1 */
export function sphere_rotation(s: Coder): void {
  if (s.flag('sphere_rotation_cancel_flag')) return;
  s.flag('sphere_rotation_persistence_flag');
  s.fixed('sphere_rotation_reserved_zero_6bits', 6, 0);
  s.i('yaw_rotation', 32, FULL_TURN);
  s.i('pitch_rotation', 32, HALF_TURN);
  s.i('roll_rotation', 32, FULL_TURN);
}

function packedRegion(s: Coder, i: number): void {
  s.fixed(['rwp_reserved_zero_4bits', i], 4, 0);
  s.u(['rwp_transform_type', i], 3);
  const hasGuardBand = s.flag(['rwp_guard_band_flag', i]);
  const box = ['width', 'height', 'top', 'left'];
  for (const part of box) s.u([`rwp_proj_region_${part}`, i], 32);
  for (const part of box) s.u([`rwp_packed_region_${part}`, i], 16);
  if (!hasGuardBand) return;
  for (const side of ['left', 'right']) s.u([`rwp_${side}_guard_band_width`, i], 8);
  for (const side of ['top', 'bottom']) s.u([`rwp_${side}_guard_band_height`, i], 8);
  s.flag(['rwp_guard_band_not_used_for_pred_flag', i]);
  for (let j = 0; j < 4; j++) s.u(['rwp_guard_band_type', i, j], 3);
  s.fixed(['rwp_guard_band_reserved_zero_3bits', i], 3, 0);
}

/** H.274, 8.15.5.1 */
export function regionwise_packing(s: Coder): void {
  if (s.flag('rwp_cancel_flag')) return;
  s.flag('rwp_persistence_flag');
  s.flag('rwp_constituent_picture_matching_flag');
  s.fixed('rwp_reserved_zero_5bits', 5, 0);
  const count = s.u('rwp_num_packed_regions', 8, { min: 1 });
  for (const side of ['width', 'height']) s.u(`rwp_proj_picture_${side}`, 32, { min: 1 });
  for (const side of ['width', 'height']) s.u(`rwp_packed_picture_${side}`, 16, { min: 1 });
  for (let i = 0; i < count; i++) packedRegion(s, i);
}

/** H.274, 8.15.6.1 */
export function omni_viewport(s: Coder): void {
  s.u('omni_viewport_id', 10);
  if (s.flag('omni_viewport_cancel_flag')) return;
  s.flag('omni_viewport_persistence_flag');
  const last = s.u('omni_viewport_cnt_minus1', 4);
  for (let i = 0; i <= last; i++) {
    s.i(['omni_viewport_azimuth_centre', i], 32, FULL_TURN);
    s.i(['omni_viewport_elevation_centre', i], 32, HALF_TURN);
    s.i(['omni_viewport_tilt_centre', i], 32, FULL_TURN);
    s.u(['omni_viewport_hor_range', i], 32, { min: 1, max: 360 * DEGREE, meaning });
    s.u(['omni_viewport_ver_range', i], 32, { min: 1, max: 180 * DEGREE, meaning });
  }
}
