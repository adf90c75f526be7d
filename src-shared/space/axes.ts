import { quaternionOfMatrix, type Quaternion } from './rotation';
import { add, along, dot, scale, type Vec3 } from './vector';

/** Three directions of the world, as unit vectors along the axes of the coordinates. */
export interface Axes {
  forward: Vec3;
  left: Vec3;
  up: Vec3;
}

/** Those of MIV and of every camera: x forward, y left, z up. */
export const CAMERA_AXES: Axes = { forward: [1, 0, 0], left: [0, 1, 0], up: [0, 0, 1] };

type CoordinateSystem = Record<
  `csp_${'forward_axis' | 'delta_left_axis_minus1' | 'forward_sign' | 'left_sign' | 'up_sign'}`,
  number
>;

/** 23090-5, G.3.5. Nothing for a forward axis that does not exist. */
export function axesOf(csp: CoordinateSystem | undefined): Axes | undefined {
  if (!csp || csp.csp_forward_axis > 2) return undefined;
  const forward = csp.csp_forward_axis;
  const left = (forward + csp.csp_delta_left_axis_minus1 + 1) % 3;
  return {
    forward: along(forward, 2 * csp.csp_forward_sign - 1),
    left: along(left, 2 * csp.csp_left_sign - 1),
    up: along(3 - forward - left, 2 * csp.csp_up_sign - 1),
  };
}

const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const isLeftHanded = ({ forward, left, up }: Axes): boolean => dot(cross(forward, left), up) < 0;

/** The coordinates of the place that lies so far forward, left and up. */
export const alongAxes = ({ forward, left, up }: Axes, [x, y, z]: Vec3): Vec3 =>
  add(add(scale(forward, x), scale(left, y)), scale(up, z));

/** The rotation of a camera that looks forward with its top up. Left follows from those two. */
export function rotationAlong({ forward, up }: Pick<Axes, 'forward' | 'up'>): Quaternion {
  const left = cross(up, forward);
  return quaternionOfMatrix([forward[0], left[0], up[0], forward[1], left[1], up[1], forward[2], left[2], up[2]]);
}

/** Such as `+z forward, -x left, +y up`. */
export const describeAxes = (axes: Axes): string =>
  (['forward', 'left', 'up'] as const)
    .map((name) => {
      const axis = axes[name].findIndex(Boolean);
      return `${axes[name][axis]! > 0 ? '+' : '-'}${'xyz'[axis]} ${name}`;
    })
    .join(', ');
