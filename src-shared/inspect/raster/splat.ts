import type { PointCloud } from '../../cloud/point-cloud';
import type { Bounds } from '../../space/bounds';
import { project, type Camera } from '../../space/camera';
import { compose, matrixOf, quaternionOf, RADIANS, rotate, type Quaternion } from '../../space/rotation';
import { add, scale, subtract } from '../../space/vector';

const BACKGROUND = 96;
const WIDEST_SPLAT = 32;
const FOCAL_IN_HEIGHTS = 2;

/** Turns the forward and up of a camera into -z and y. */
const FROM_THE_FRONT: Quaternion = [-0.5, 0.5, 0.5, 0.5];

/** Looks at the middle of a cloud whose y is up, from +z and then turned by `degrees`, with all of it in view. */
export function cameraAround({ min, max }: Bounds, width: number, height: number, degrees: number): Camera {
  const [sizeX, sizeY, sizeZ] = subtract(max, min);
  const radius = Math.hypot(sizeX, sizeZ) / 2;
  const focal = FOCAL_IN_HEIGHTS * height;
  const away = radius + 1.04 * focal * Math.max(sizeY / height, (2 * radius) / width, 1 / height);
  const rotation = compose(quaternionOf([0, degrees, 0]), FROM_THE_FRONT);
  const position = add(scale(add(min, max), 0.5), rotate(rotation, [-away, 0, 0]));
  return {
    projection: 'perspective',
    width,
    height,
    focal: [focal, focal],
    principalPoint: [width / 2, height / 2],
    position,
    rotation,
  };
}

/** How many pixels wide a unit of length is, at a depth of 1 unless the camera is orthographic. */
function pixelsPerUnit(camera: Camera): number {
  if (camera.projection === 'perspective') return Math.abs(camera.focal[0]);
  if (camera.projection === 'orthographic') return camera.width / camera.orthoWidth;
  return camera.width / ((camera.phiMax - camera.phiMin) * RADIANS);
}

/** Draws each point as a square `spacing` wide, the nearest in front. Gives interleaved RGB. */
export function splatCloud({ count, positions, colours }: PointCloud, camera: Camera, spacing: number): Uint8Array {
  const { width, height, position } = camera;
  const m = matrixOf(camera.rotation);
  const depths = new Float32Array(width * height).fill(Infinity);
  const nearest = new Int32Array(width * height).fill(-1);
  const unit = spacing * pixelsPerUnit(camera);
  let [near, far] = [Infinity, 0];
  for (let i = 0; i < count; i++) {
    const x = positions[3 * i]! - position[0];
    const y = positions[3 * i + 1]! - position[1];
    const z = positions[3 * i + 2]! - position[2];
    const seen = project(camera, [
      m[0] * x + m[3] * y + m[6] * z,
      m[1] * x + m[4] * y + m[7] * z,
      m[2] * x + m[5] * y + m[8] * z,
    ]);
    const depth = seen[2];
    if (!(depth > 0)) continue;
    near = Math.min(near, depth);
    far = Math.max(far, depth);
    // Wide enough for the diagonal of a voxel, so that a turned surface has no holes.
    const half =
      Math.min(WIDEST_SPLAT, Math.max(1, Math.SQRT2 * (camera.projection === 'orthographic' ? unit : unit / depth))) /
      2;
    const right = Math.min(width, Math.round(seen[0] + half));
    const bottom = Math.min(height, Math.round(seen[1] + half));
    for (let row = Math.max(0, Math.round(seen[1] - half)); row < bottom; row++) {
      for (let at = row * width + Math.max(0, Math.round(seen[0] - half)); at < row * width + right; at++) {
        if (depth >= depths[at]!) continue;
        depths[at] = depth;
        nearest[at] = i;
      }
    }
  }
  const rgb = new Uint8Array(3 * width * height).fill(BACKGROUND);
  for (let at = 0; at < nearest.length; at++) {
    const i = nearest[at]!;
    // Without colours, nearer is brighter.
    for (let c = 0; c < 3 && i >= 0; c++)
      rgb[3 * at + c] = colours ? colours[3 * i + c]! : 240 - (160 * (depths[at]! - near)) / (far - near || 1);
  }
  return rgb;
}
