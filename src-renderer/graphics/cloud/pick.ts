import type { DisplayCloud } from '@shared/inspect/display/cloud';
import type { Point } from '@shared/space/box';
import type { Camera } from '@shared/space/camera';
import { matrixOf } from '@shared/space/rotation';

const POINTS_PER_TASK = 2 ** 20;
/** A point is looked for right under the pointer first, and then as far as a hand may miss. */
const RADII = [1.5, 4, 12];

/** The index of the point that is seen at a pixel of a perspective camera. Points in patches that `isHidden` are passed over. */
export async function pickPoint(
  cloud: DisplayCloud,
  camera: Camera,
  at: Point,
  isHidden: (slot: number) => boolean = () => false,
): Promise<number | undefined> {
  if (camera.projection !== 'perspective') return undefined;
  const { positions, count, origins } = cloud;
  const [m, [eyeX, eyeY, eyeZ], [focal]] = [matrixOf(camera.rotation), camera.position, camera.focal];
  const [left, up] = [camera.principalPoint[0] - at.x, camera.principalPoint[1] - at.y];
  // A voxel hides what is behind it over its whole width.
  const halfWidth = positions instanceof Uint16Array ? 0.7 * focal : 0;
  const nearest = RADII.map((radius) => ({ radius, depth: Infinity, point: -1 }));
  const scan = (first: number, end: number): void => {
    for (let i = first; i < end; i++) {
      const x = positions[3 * i]! - eyeX;
      const y = positions[3 * i + 1]! - eyeY;
      const z = positions[3 * i + 2]! - eyeZ;
      const depth = m[0] * x + m[3] * y + m[6] * z;
      const across = Math.abs(focal * (m[1] * x + m[4] * y + m[7] * z) - left * depth);
      const down = Math.abs(focal * (m[2] * x + m[5] * y + m[8] * z) - up * depth);
      const miss = (Math.max(across, down) - halfWidth) / depth;
      if (!(depth > 0 && miss <= RADII.at(-1)!) || (origins && isHidden(origins.slots[i]!))) continue;
      for (const best of nearest)
        if (miss <= best.radius && depth < best.depth) Object.assign(best, { depth, point: i });
    }
  };
  for (let first = 0; first < count; first += POINTS_PER_TASK) {
    if (first > 0) await new Promise((resolve) => setTimeout(resolve));
    scan(first, Math.min(count, first + POINTS_PER_TASK));
  }
  return nearest.find(({ point }) => point >= 0)?.point;
}
