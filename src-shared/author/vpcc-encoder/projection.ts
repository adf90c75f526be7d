import { DEPTH_LEVELS, SURFACE_THICKNESS } from './settings';

/** The coordinates along a patch's u, v and depth, for projections 0 to 2 and again for 3 to 5 (23090-5, Table H-2). */
const AXES = [
  [2, 1, 0],
  [2, 0, 1],
  [0, 1, 2],
] as const;

/** Some points, seen from one side. */
export interface ProjectedPatch {
  projectionId: number;
  offsetU: number;
  offsetV: number;
  offsetD: number;
  width: number;
  height: number;
  /** For each map and sample, in raster order: its point, or -1. Where the surface is thin both maps have the same. */
  maps: [near: Int32Array, far: Int32Array];
}

export function depthIn({ projectionId, offsetD }: ProjectedPatch, positions: Float32Array, point: number): number {
  const coordinate = positions[3 * point + (projectionId % 3)]!;
  return projectionId < 3 ? coordinate - offsetD : offsetD - coordinate;
}

/** Calls `visit` with each point that is within the depth that a patch can hold, and its sample and depth. */
export function forEachSample(
  patch: ProjectedPatch,
  positions: Float32Array,
  points: Int32Array,
  visit: (point: number, sample: number, depth: number) => void,
): void {
  const [u, v] = AXES[patch.projectionId % 3]!;
  for (const point of points) {
    const depth = depthIn(patch, positions, point);
    if (depth < DEPTH_LEVELS)
      visit(
        point,
        (positions[3 * point + v]! - patch.offsetV) * patch.width + positions[3 * point + u]! - patch.offsetU,
        depth,
      );
  }
}

export function project(positions: Float32Array, points: Int32Array, projectionId: number): ProjectedPatch {
  const [[offsetU, lastU], [offsetV, lastV], depths] = AXES[projectionId % 3]!.map((axis) => {
    let low = Infinity;
    let high = 0;
    for (const point of points) {
      low = Math.min(low, positions[3 * point + axis]!);
      high = Math.max(high, positions[3 * point + axis]!);
    }
    return [low, high];
  }) as [[number, number], [number, number], [number, number]];
  const [width, height] = [lastU - offsetU + 1, lastV - offsetV + 1];
  const near = new Int32Array(width * height).fill(-1);
  const patch: ProjectedPatch = {
    projectionId,
    offsetU,
    offsetV,
    offsetD: depths[projectionId < 3 ? 0 : 1],
    width,
    height,
    maps: [near, near],
  };
  forEachSample(patch, positions, points, (point, sample, depth) => {
    if (near[sample] === -1 || depth < depthIn(patch, positions, near[sample]!)) near[sample] = point;
  });
  const far = (patch.maps[1] = near.slice());
  forEachSample(patch, positions, points, (point, sample, depth) => {
    if (
      depth > depthIn(patch, positions, far[sample]!) &&
      depth - depthIn(patch, positions, near[sample]!) <= SURFACE_THICKNESS
    )
      far[sample] = point;
  });
  return patch;
}
