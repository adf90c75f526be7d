import { sumOf } from '../../base/math';
import type { Camera } from '../../space/camera';
import { rotate } from '../../space/rotation';
import { distance } from '../../space/vector';

/** A turn counts as the way that a point at unit distance goes with it. A full panorama sees the same however it turns. */
function separation(a: Camera, b: Camera): number {
  const isFull = (camera: Camera): boolean =>
    camera.projection === 'equirectangular' && camera.phiMax - camera.phiMin >= 360;
  const turn = isFull(a) && isFull(b) ? 0 : distance(rotate(a.rotation, [1, 0, 0]), rotate(b.rotation, [1, 0, 0]));
  return distance(a.position, b.position) + turn;
}

/**
 * Indices of the cameras in the order of coding, and how many of them are basic views: a third. Each is as far as can
 * be from those before it, so that the basic views see most of the scene. A lone basic view is the most central.
 */
export function orderViews(cameras: readonly Camera[]): { order: number[]; basicCount: number } {
  const basicCount = Math.max(1, Math.round(cameras.length / 3));
  const remoteness = cameras.map((camera) => sumOf(cameras, (other) => separation(camera, other)));
  const order = [remoteness.indexOf((basicCount === 1 ? Math.min : Math.max)(...remoteness))];
  const gaps = cameras.map(() => Infinity);
  while (order.length < cameras.length) {
    const last = order.at(-1)!;
    cameras.forEach(
      (camera, i) => (gaps[i] = i === last ? -1 : Math.min(gaps[i]!, separation(camera, cameras[last]!))),
    );
    order.push(gaps.indexOf(Math.max(...gaps)));
  }
  return { order, basicCount };
}
