import type { AtlasFrame } from '../atlas/frame';
import { matrixOf, type Matrix3 } from '../space/rotation';
import type { Vec3 } from '../space/vector';

/** 23090-5, H.13: a position p goes to offset + rotation × scale × (p - anchor). */
export interface Adaptation {
  anchor: Vec3;
  scale: Vec3;
  rotation: Matrix3;
  offset: Vec3;
}

const triple = (values: number[] | undefined, unit: number, absent: number): Vec3 =>
  values ? [values[0]! / unit, values[1]! / unit, values[2]! / unit] : [absent, absent, absent];

/** Nothing if the stream has neither an anchor point nor camera parameters. */
export function adaptationOf({ asps, aaps }: AtlasFrame): Adaptation | undefined {
  const anchor = asps.vui_parameters?.vui_anchor_point;
  const camera = aaps?.aaps_vpcc_extension?.atlas_camera_parameters;
  if (!anchor && camera?.acp_camera_model !== 1) return undefined;
  const coded = [camera?.acp_rotation_qx ?? 0, camera?.acp_rotation_qy ?? 0, camera?.acp_rotation_qz ?? 0];
  const [x, y, z] = triple(coded, 2 ** 14, 0);
  return {
    anchor: triple(anchor, 1, 0),
    scale: triple(camera?.acp_scale_on_axis, 2 ** 16, 1),
    rotation: matrixOf([x, y, z, Math.sqrt(Math.max(0, 1 - x * x - y * y - z * z))]),
    offset: triple(camera?.acp_offset_on_axis, 2 ** 16, 0),
  };
}

export function adapt(positions: Float32Array, count: number, { anchor, scale, rotation, offset }: Adaptation): void {
  for (let at = 0; at < 3 * count; at += 3) {
    const x = (positions[at]! - anchor[0]) * scale[0];
    const y = (positions[at + 1]! - anchor[1]) * scale[1];
    const z = (positions[at + 2]! - anchor[2]) * scale[2];
    positions[at] = offset[0] + rotation[0] * x + rotation[1] * y + rotation[2] * z;
    positions[at + 1] = offset[1] + rotation[3] * x + rotation[4] * y + rotation[5] * z;
    positions[at + 2] = offset[2] + rotation[6] * x + rotation[7] * y + rotation[8] * z;
  }
}
