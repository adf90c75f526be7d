import { inverseOf, RADIANS, rotate, type Quaternion } from './rotation';
import { add, subtract, type Vec3 } from './vector';

/** Angles are in degrees, focal lengths and the principal point in samples, orthographic sizes in scene units. */
export type Intrinsics = { width: number; height: number } & (
  | { projection: 'equirectangular'; phiMin: number; phiMax: number; thetaMin: number; thetaMax: number }
  | { projection: 'perspective'; focal: [number, number]; principalPoint: [number, number] }
  | { projection: 'orthographic'; orthoWidth: number; orthoHeight: number }
);

/** The axes are x forward, y left and z up; `rotation` turns camera axes into scene axes. */
export type Camera = Intrinsics & { position: Vec3; rotation: Quaternion };

/**
 * u runs right and v down, and the centre of a picture's first sample is (0.5, 0.5). Depth is along the camera's x axis,
 * except in an equirectangular view, where it is the radius.
 */
export type ViewPoint = [u: number, v: number, depth: number];

type Pose = Pick<Camera, 'position' | 'rotation'>;

/** 23090-12, H.2.5: into the camera's axes. In an orthographic view u grows to the left and v upwards, as in TMIV. */
export function unproject(camera: Intrinsics, [u, v, depth]: ViewPoint): Vec3 {
  switch (camera.projection) {
    case 'perspective': {
      const { focal, principalPoint } = camera;
      return [depth, (depth * (principalPoint[0] - u)) / focal[0], (depth * (principalPoint[1] - v)) / focal[1]];
    }
    case 'equirectangular': {
      const phi = RADIANS * (camera.phiMax - ((camera.phiMax - camera.phiMin) * u) / camera.width);
      const theta = RADIANS * (camera.thetaMax - ((camera.thetaMax - camera.thetaMin) * v) / camera.height);
      const level = depth * Math.cos(theta);
      return [level * Math.cos(phi), level * Math.sin(phi), depth * Math.sin(theta)];
    }
    case 'orthographic':
      return [depth, camera.orthoWidth * (u / camera.width - 0.5), camera.orthoHeight * (v / camera.height - 0.5)];
  }
}

/** The inverse of `unproject`. A point behind the camera has a depth of 0 or less. */
export function project(camera: Intrinsics, [x, y, z]: Vec3): ViewPoint {
  switch (camera.projection) {
    case 'perspective': {
      const { focal, principalPoint } = camera;
      return [principalPoint[0] - (focal[0] * y) / x, principalPoint[1] - (focal[1] * z) / x, x];
    }
    case 'equirectangular': {
      const [phi, theta] = [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
      return [
        (camera.width * (camera.phiMax - phi)) / (camera.phiMax - camera.phiMin),
        (camera.height * (camera.thetaMax - theta)) / (camera.thetaMax - camera.thetaMin),
        Math.hypot(x, y, z),
      ];
    }
    case 'orthographic':
      return [camera.width * (y / camera.orthoWidth + 0.5), camera.height * (z / camera.orthoHeight + 0.5), x];
  }
}

/** 23090-12, H.2.6 */
export const toScene = (pose: Pose, point: Vec3): Vec3 => add(rotate(pose.rotation, point), pose.position);

export const fromScene = (pose: Pose, point: Vec3): Vec3 =>
  rotate(inverseOf(pose.rotation), subtract(point, pose.position));

export const scenePoint = (camera: Camera, point: ViewPoint): Vec3 => toScene(camera, unproject(camera, point));

export const viewPoint = (camera: Camera, point: Vec3): ViewPoint => project(camera, fromScene(camera, point));
