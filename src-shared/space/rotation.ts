import type { Vec3 } from './vector';

export type Quaternion = [x: number, y: number, z: number, w: number];

/** In degrees, for Rz(yaw) Ry(pitch) Rx(roll): positive yaw turns left, pitch looks down, roll raises the left side. */
export type Angles = [yaw: number, pitch: number, roll: number];

/** Row by row. */
export type Matrix3 = [number, number, number, number, number, number, number, number, number];

export const RADIANS = Math.PI / 180;

/** The quaternion has w of 0 or more, as in the bitstream. */
export function quaternionOf([yaw, pitch, roll]: Angles): Quaternion {
  const half = RADIANS / 2;
  const [cy, cp, cr] = [Math.cos(yaw * half), Math.cos(pitch * half), Math.cos(roll * half)];
  const [sy, sp, sr] = [Math.sin(yaw * half), Math.sin(pitch * half), Math.sin(roll * half)];
  const w = cy * cp * cr + sy * sp * sr;
  const sign = w < 0 ? -1 : 1;
  return [
    sign * (cy * cp * sr - sy * sp * cr),
    sign * (cy * sp * cr + sy * cp * sr),
    sign * (sy * cp * cr - cy * sp * sr),
    sign * w,
  ];
}

/** A quaternion need not be of unit length. */
export function matrixOf([x, y, z, w]: Quaternion): Matrix3 {
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  const [xx, yy, zz] = [s * x * x, s * y * y, s * z * z];
  const [xy, xz, yz, xw, yw, zw] = [s * x * y, s * x * z, s * y * z, s * x * w, s * y * w, s * z * w];
  return [1 - yy - zz, xy - zw, xz + yw, xy + zw, 1 - xx - zz, yz - xw, xz - yw, yz + xw, 1 - xx - yy];
}

/** Straight up or down, yaw and roll turn about one axis: the roll is then given as 0. */
export function anglesOf(rotation: Quaternion): Angles {
  const m = matrixOf(rotation);
  const level = Math.hypot(m[0], m[3]);
  const pitch = Math.atan2(-m[6], level) / RADIANS;
  if (level < 1e-7) return [Math.atan2(-m[1], m[4]) / RADIANS, pitch, 0];
  return [Math.atan2(m[3], m[0]) / RADIANS, pitch, Math.atan2(m[7], m[8]) / RADIANS];
}

export const inverseOf = ([x, y, z, w]: Quaternion): Quaternion => [-x, -y, -z, w];

/** The rotation that does `b` and then `a`. */
export const compose = ([ax, ay, az, aw]: Quaternion, [bx, by, bz, bw]: Quaternion): Quaternion => [
  aw * bx + ax * bw + ay * bz - az * by,
  aw * by + ay * bw + az * bx - ax * bz,
  aw * bz + az * bw + ax * by - ay * bx,
  aw * bw - ax * bx - ay * by - az * bz,
];

export function rotate(rotation: Quaternion, [x, y, z]: Vec3): Vec3 {
  const m = matrixOf(rotation);
  return [m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z];
}

/** Of a matrix that is a rotation. The quaternion has w of 0 or more. */
export function quaternionOfMatrix(m: Matrix3): Quaternion {
  // Each row is the quaternion times four times one of its parts; the largest part gives the most exact row.
  const rows: Quaternion[] = [
    [1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6], m[7] - m[5]],
    [m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7], m[2] - m[6]],
    [m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8], m[3] - m[1]],
    [m[7] - m[5], m[2] - m[6], m[3] - m[1], 1 + m[0] + m[4] + m[8]],
  ];
  const squares = rows.map((row, i) => row[i]!);
  const best = rows[squares.indexOf(Math.max(...squares))]!;
  const length = Math.hypot(...best) * (best[3] < 0 ? -1 : 1);
  return best.map((part) => part / length + 0) as Quaternion;
}
