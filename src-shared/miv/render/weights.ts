import { sumOf } from '../../base/math';
import type { Camera, Intrinsics } from '../../space/camera';
import { RADIANS, rotate } from '../../space/rotation';
import { distance, dot, subtract } from '../../space/vector';

/** The samples that a camera spends on a unit of width at a unit of distance. */
function resolutionOf(camera: Intrinsics): number {
  if (camera.projection === 'perspective') return Math.abs(camera.focal[0]);
  if (camera.projection === 'orthographic') return camera.width / Math.abs(camera.orthoWidth);
  return camera.width / Math.abs((camera.phiMax - camera.phiMin) * RADIANS);
}

/** A step along the line of sight changes what is seen less than a step across it. */
function offsetOf(view: Camera, camera: Camera): number {
  const forward = rotate(camera.rotation, [1, 0, 0]);
  if (view.projection === 'orthographic' || camera.projection === 'orthographic')
    return distance(forward, rotate(view.rotation, [1, 0, 0]));
  const step = subtract(view.position, camera.position);
  const along = camera.projection === 'perspective' ? dot(step, forward) : 0;
  return Math.sqrt(dot(step, step) - along ** 2 / 2);
}

const LEAST_WEIGHT = 1e-4;

/** How much each view counts in a viewport, the best one 1: more if it is near, and less if it is coarse. */
export function viewWeights(views: readonly Camera[], camera: Camera): number[] {
  const offsets = views.map((view) => offsetOf(view, camera));
  const softening = 0.01 * sumOf(offsets, (offset) => (offset || 0) / views.length) || 1;
  const weights = views.map(
    (view, i) => Math.min(1, resolutionOf(view) / resolutionOf(camera)) ** 2 / (offsets[i]! + softening) ** 1.5 || 0,
  );
  const best = Math.max(...weights);
  return weights.map((weight) => Math.max(LEAST_WEIGHT, weight / best || 0));
}
