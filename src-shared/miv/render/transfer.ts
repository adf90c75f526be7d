import { fromScene, type Camera } from '../../space/camera';
import { compose, inverseOf, matrixOf, RADIANS } from '../../space/rotation';

const PERSPECTIVE = 0;
const EQUIRECTANGULAR = 1;
const ORTHOGRAPHIC = 2;

/** Within 2e-6 radians, a thousandth of a sample in a 4K panorama, and several times faster than Math.atan2. */
function angleOf(y: number, x: number): number {
  const absX = Math.abs(x);
  const absY = Math.abs(y);
  const t = absY > absX ? absX / absY : absY / (absX + 1e-300);
  const s = t * t;
  const inOctant =
    t * (0.99997726 + s * (-0.33262347 + s * (0.19354346 + s * (-0.11643287 + s * (0.05265332 - s * 0.0117212)))));
  const inQuadrant = absY > absX ? Math.PI / 2 - inOctant : inOctant;
  const inHalf = x < 0 ? Math.PI - inQuadrant : inQuadrant;
  return y < 0 ? -inHalf : inHalf;
}

/** Each projection gives two coordinates that are linear in u and v: the scale and offset of u, and then of v. */
function linearPart(camera: Camera): [kind: number, ...factors: number[]] {
  const { width, height } = camera;
  if (camera.projection === 'perspective')
    return [PERSPECTIVE, -camera.focal[0], camera.principalPoint[0], -camera.focal[1], camera.principalPoint[1]];
  if (camera.projection === 'orthographic')
    return [ORTHOGRAPHIC, width / camera.orthoWidth, width / 2, height / camera.orthoHeight, height / 2];
  const [perPhi, perTheta] = [width / (camera.phiMax - camera.phiMin), height / (camera.thetaMax - camera.thetaMin)];
  return [EQUIRECTANGULAR, -perPhi / RADIANS, perPhi * camera.phiMax, -perTheta / RADIANS, perTheta * camera.thetaMax];
}

/**
 * Takes points from one camera's axes into another's picture. It is `viewPoint` for inner loops: numbers pass in
 * arrays, because V8 allocates a fractional argument or result of any call that it does not inline.
 */
export class Transfer {
  /** The rotation matrix, the translation and the projection's linear part. */
  readonly factors: Float64Array;
  readonly kind: number;

  constructor(from: Camera, to: Camera) {
    const [kind, ...linear] = linearPart(to);
    const rotation = matrixOf(compose(inverseOf(to.rotation), from.rotation));
    this.factors = Float64Array.of(...rotation, ...fromScene(to, from.position), ...linear);
    this.kind = kind;
  }

  /** `point` is (x, y, z, 1) times its disparity. Writes u, v and the disparity there, which is 0 behind the camera. */
  map(point: Float64Array, result: Float64Array, at: number): void {
    const k = this.factors;
    const disparity = point[3]!;
    const x = k[0]! * point[0]! + k[1]! * point[1]! + k[2]! * point[2]! + k[9]! * disparity;
    const y = k[3]! * point[0]! + k[4]! * point[1]! + k[5]! * point[2]! + k[10]! * disparity;
    const z = k[6]! * point[0]! + k[7]! * point[1]! + k[8]! * point[2]! + k[11]! * disparity;
    if (this.kind === EQUIRECTANGULAR) {
      const level = x * x + y * y;
      result[at] = k[13]! + k[12]! * angleOf(y, x);
      result[at + 1] = k[15]! + k[14]! * angleOf(z, Math.sqrt(level));
      result[at + 2] = disparity / Math.sqrt(level + z * z);
    } else {
      const inverse = 1 / x;
      const spread = this.kind === PERSPECTIVE ? inverse : 1 / disparity;
      result[at] = k[13]! + k[12]! * y * spread;
      result[at + 1] = k[15]! + k[14]! * z * spread;
      result[at + 2] = x > 0 ? disparity * inverse : 0;
    }
  }
}
