import type { PointCloud } from '@shared/cloud/point-cloud';
import type { Vec3 } from '@shared/space/vector';

const SIDE = 256;
const TURN = 2 * Math.PI;

const add = (a: Vec3, b: Vec3, times = 1): Vec3 => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];
const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const unit = (a: Vec3): Vec3 => add([0, 0, 0], a, 1 / Math.hypot(...a));
const LIGHT = unit([-0.4, 0.75, 0.55]);

const trefoil = (t: number): Vec3 => [
  (Math.sin(t) + 2 * Math.sin(2 * t)) * 31,
  (Math.cos(t) - 2 * Math.cos(2 * t)) * 31 + 8,
  -Math.sin(3 * t) * 30,
];

function lit(colour: number[], normal: Vec3): number[] {
  const facing = Math.max(0, normal[0] * LIGHT[0] + normal[1] * LIGHT[1] + normal[2] * LIGHT[2]);
  return colour.map((value) => Math.min(255, 255 * (value * (0.5 + 0.5 * facing) + 0.25 * facing ** 16)));
}

/** A trefoil knot in 8-bit voxels, y up. As `phase` goes from 0 to 1 it sways once, and a band winds along it. */
export function knot(phase: number): PointCloud {
  const angle = 0.45 * Math.sin(TURN * phase);
  const turned = ([x, y, z]: Vec3): Vec3 => [
    x * Math.cos(angle) + z * Math.sin(angle),
    y,
    z * Math.cos(angle) - x * Math.sin(angle),
  ];
  const voxels = new Map<number, number[]>();
  for (let t = 0; t < TURN; t += TURN / 2400) {
    const centre = trefoil(t);
    const along = unit(add(trefoil(t + 1e-3), centre, -1));
    const across = unit(cross(along, [0, 0, 1]));
    const hue = [0, 1 / 3, 2 / 3].map((shift) => 0.58 + 0.4 * Math.cos(t + TURN * shift));
    for (let s = 0; s < TURN; s += TURN / 240) {
      const normal = add(add([0, 0, 0], across, Math.cos(s)), cross(along, across), Math.sin(s));
      const position = turned(add(centre, normal, 17)).map((value) => Math.round(value + SIDE / 2));
      const isBand = Math.sin(s + 12 * t - TURN * phase) > 0.8;
      voxels.set(
        position.reduce((key, value) => key * SIDE + value),
        [...position, ...lit(isBand ? [1, 0.98, 0.92] : hue, turned(normal))],
      );
    }
  }
  const points = [...voxels.values()];
  return {
    count: points.length,
    positions: Float32Array.from(points.flatMap((point) => point.slice(0, 3))),
    colours: Uint8Array.from(points.flatMap((point) => point.slice(3))),
    attributes: [],
  };
}
