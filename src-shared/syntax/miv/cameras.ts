import { unsupported } from '../../base/errors';
import type { Coder } from '../../bits/coder';

export const QUATERNION_UNIT = 2 ** 30;

export type CameraExtrinsics = Record<`ce_view_${'pos' | 'quat'}_${'x' | 'y' | 'z'}`, number>;

const AXES = ['x', 'y', 'z'] as const;

/** 23090-12, 8.3.9.6.6 */
export function camera_extrinsics(s: Coder<CameraExtrinsics>): void {
  for (const axis of AXES) s.fl(`ce_view_pos_${axis}`, 32);
  const meaning = (value: number): string => (value / QUATERNION_UNIT).toFixed(6);
  for (const axis of AXES) s.i(`ce_view_quat_${axis}`, 32, { min: -QUATERNION_UNIT, max: QUATERNION_UNIT, meaning });
}

export const CAMERA_TYPES = ['equirectangular', 'perspective', 'orthographic'] as const;

/** Only the elements of its type are there. */
export interface CameraIntrinsics {
  ci_cam_type: number;
  ci_projection_plane_width_minus1: number;
  ci_projection_plane_height_minus1: number;
  ci_erp_phi_min: number;
  ci_erp_phi_max: number;
  ci_erp_theta_min: number;
  ci_erp_theta_max: number;
  ci_perspective_focal_hor: number;
  ci_perspective_focal_ver: number;
  ci_perspective_principal_point_hor: number;
  ci_perspective_principal_point_ver: number;
  ci_ortho_width: number;
  ci_ortho_height: number;
}

/** 23090-12, 8.3.9.6.7 */
export function camera_intrinsics(s: Coder<CameraIntrinsics>): void {
  const type = s.u('ci_cam_type', 8, { max: 2, meaning: CAMERA_TYPES });
  if (type > 2) throw unsupported('syntax.reserved', `camera type ${type} is reserved, and its syntax is unknown`);
  s.u('ci_projection_plane_width_minus1', 16);
  s.u('ci_projection_plane_height_minus1', 16);
  if (type === 0) {
    s.fl('ci_erp_phi_min', 32, { min: -180, max: 180, preset: -180 });
    s.fl('ci_erp_phi_max', 32, { min: -180, max: 180, preset: 180 });
    s.fl('ci_erp_theta_min', 32, { min: -90, max: 90, preset: -90 });
    s.fl('ci_erp_theta_max', 32, { min: -90, max: 90, preset: 90 });
  } else if (type === 1) {
    s.fl('ci_perspective_focal_hor', 32, { preset: 1 });
    s.fl('ci_perspective_focal_ver', 32, { preset: 1 });
    s.fl('ci_perspective_principal_point_hor', 32);
    s.fl('ci_perspective_principal_point_ver', 32);
  } else {
    s.fl('ci_ortho_width', 32, { preset: 1 });
    s.fl('ci_ortho_height', 32, { preset: 1 });
  }
}

export interface DepthQuantizationSyntax {
  dq_quantization_law: number;
  dq_norm_disp_low: number;
  dq_norm_disp_high: number;
  dq_pivot_count_minus1?: number;
  dq_pivot_norm_disp: number[];
  dq_linear_near: number;
  dq_linear_far: number;
  dq_depth_occ_threshold_default: number;
}

const LAWS = { 0: 'uniform in 1 / depth', 2: 'piecewise linear in 1 / depth', 4: 'uniform in depth' };

/** 23090-12, 8.3.9.6.8, with laws 2 and 4 of the second edition */
export function depth_quantization(s: Coder<DepthQuantizationSyntax>): void {
  const law = s.ue('dq_quantization_law', { meaning: LAWS });
  if (law === 0 || law === 2) {
    s.fl('dq_norm_disp_low', 32);
    s.fl('dq_norm_disp_high', 32, { preset: 1 });
  }
  const lastPivot = law === 2 ? s.u('dq_pivot_count_minus1', 8) : -1;
  for (let i = 0; i <= lastPivot; i++) s.fl(['dq_pivot_norm_disp', i], 32);
  if (law === 4) {
    s.fl('dq_linear_near', 32);
    s.fl('dq_linear_far', 32, { preset: 1 });
  }
  s.ue('dq_depth_occ_threshold_default');
}

export type ChromaScaling = Record<`cs_${'u' | 'v'}_${'min' | 'max'}`, number>;

/** The second edition of 23090-12 */
export function chroma_scaling(s: Coder<ChromaScaling>, bitDepth: number): void {
  for (const plane of ['u', 'v'] as const) {
    s.u(`cs_${plane}_min`, bitDepth);
    s.u(`cs_${plane}_max`, bitDepth, { preset: 2 ** bitDepth - 1 });
  }
}
