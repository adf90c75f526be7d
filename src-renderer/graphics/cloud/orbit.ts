import { z } from 'zod';
import { clamp } from '@shared/base/math';
import { cornersOf, middleOfBounds, type Bounds } from '@shared/space/bounds';
import type { Camera } from '@shared/space/camera';
import { anglesOf, compose, inverseOf, quaternionOf, RADIANS, rotate, type Quaternion } from '@shared/space/rotation';
import { add, subtract, type Vec3 } from '@shared/space/vector';

/** A camera that circles `target`. Angles are in degrees: yaw turns left and pitch looks down, as in MIV. */
export const orbitSchema = z.object({
  target: z.tuple([z.number(), z.number(), z.number()]),
  distance: z.number().positive(),
  yaw: z.number(),
  pitch: z.number(),
  roll: z.number().optional(),
  up: z.enum(['x', 'y', 'z']),
  /** The rotation at a yaw and pitch of 0, where the stream's own axes give another than the one for `up`. */
  rest: z.tuple([z.number(), z.number(), z.number(), z.number()]).optional(),
  /** From the top of the picture to its bottom. */
  fieldOfView: z.number().min(1).max(170),
});

export type Orbit = z.infer<typeof orbitSchema>;
export type UpAxis = Orbit['up'];

/** The rotation at a yaw and pitch of 0. Figures in V-PCC test content stand along y and face +z. */
const AT_REST: Record<UpAxis, Quaternion> = {
  x: quaternionOf([0, 90, 0]),
  y: quaternionOf([90, 90, 0]),
  z: quaternionOf([0, 0, 0]),
};

export const STANDARD_ANGLES = {
  Front: { yaw: 0, pitch: 0 },
  Back: { yaw: 180, pitch: 0 },
  Left: { yaw: -90, pitch: 0 },
  Right: { yaw: 90, pitch: 0 },
  Top: { yaw: 0, pitch: 90 },
  Bottom: { yaw: 0, pitch: -90 },
};

/** Turns a camera's axes (x forward, y left, z up) into the scene's. */
export const rotationOf = ({ yaw, pitch, roll = 0, up, rest = AT_REST[up] }: Orbit): Quaternion =>
  compose(rest, quaternionOf([yaw, pitch, roll]));

const offsetTarget = (orbit: Orbit, inCamera: Vec3): Vec3 => add(orbit.target, rotate(rotationOf(orbit), inCamera));

export const eyeOf = (orbit: Orbit): Vec3 => offsetTarget(orbit, [-orbit.distance, 0, 0]);

/** Puts the camera at a place with a rotation; the target then lies ahead of it. */
export function orbitAt(orbit: Orbit, eye: Vec3, rotation: Quaternion): Orbit {
  const [yaw, pitch, roll] = anglesOf(compose(inverseOf(orbit.rest ?? AT_REST[orbit.up]), rotation));
  return { ...orbit, yaw, pitch, roll, target: add(eye, rotate(rotation, [orbit.distance, 0, 0])) };
}

/** In pixels, for a picture of this height. */
const focalOf = (orbit: Orbit, height: number): number => height / 2 / Math.tan((RADIANS * orbit.fieldOfView) / 2);

export const turn = (orbit: Orbit, yaw: number, pitch: number): Orbit => ({
  ...orbit,
  roll: 0,
  yaw: (orbit.yaw + yaw) % 360,
  pitch: clamp(orbit.pitch + pitch, -90, 90),
});

/** Moves what lies at the target's depth by some pixels of a picture of this height. */
export function slide(orbit: Orbit, right: number, down: number, height: number): Orbit {
  const perPixel = orbit.distance / focalOf(orbit, height);
  return { ...orbit, target: offsetTarget(orbit, [0, right * perPixel, down * perPixel]) };
}

export const approach = (orbit: Orbit, factor: number): Orbit => ({
  ...orbit,
  distance: clamp(orbit.distance / factor, 1e-4, 1e9),
});

/** Keeps the direction, and comes as near as shows all of `bounds` in a picture of this shape. */
export function enclose(orbit: Orbit, { min, max }: Bounds, aspect: number): Orbit {
  const middle = middleOfBounds({ min, max });
  const toCamera = inverseOf(rotationOf(orbit));
  const slope = 0.9 * Math.tan((RADIANS * orbit.fieldOfView) / 2);
  const needs = cornersOf({ min, max }).map((corner) => {
    const [x, y, height] = rotate(toCamera, subtract(corner, middle));
    return Math.max(Math.abs(y) / aspect, Math.abs(height)) / slope - x;
  });
  return { ...orbit, target: middle, distance: Math.max(...needs) || 1 };
}

/** The same camera as the renderers and camera files take it. */
export function cameraOf(orbit: Orbit, width: number, height: number): Camera {
  const focal = focalOf(orbit, height);
  return {
    projection: 'perspective',
    width,
    height,
    focal: [focal, focal],
    principalPoint: [width / 2, height / 2],
    position: eyeOf(orbit),
    rotation: rotationOf(orbit),
  };
}
