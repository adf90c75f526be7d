// Map coordinates lie millions of units from the origin, where single precision holds only halves.
import { largestOf, toDigits } from '../base/math';
import type { PointCloud } from '../cloud/point-cloud';
import { boundsOf, longestSideOf } from '../space/bounds';

/** Nearer to the origin than so many times its own size, a cloud gains too little from being moved. */
const FAR = 4;

/** The most that single precision moves a coordinate of the cloud. */
export function roundingOf({ positions, exactPositions }: PointCloud): number {
  let most = 0;
  if (exactPositions)
    for (let at = 0; at < positions.length; at++) most = Math.max(most, Math.abs(exactPositions[at]! - positions[at]!));
  return most;
}

/** Moves all clouds alike, so that the first starts near the origin, where that keeps digits which would be lost. */
export function recentred<T extends (PointCloud | undefined)[]>(clouds: [PointCloud, ...T]): [PointCloud, ...T] {
  if (clouds.every((cloud) => !cloud || roundingOf(cloud) === 0)) return clouds;
  const bounds = boundsOf(clouds[0].positions);
  if (largestOf(bounds.min, Math.abs) <= FAR * longestSideOf(bounds)) return clouds;
  const origin = bounds.min.map(Math.floor);
  return clouds.map((cloud) => {
    if (!cloud) return cloud;
    const moved = Float64Array.from(cloud.exactPositions ?? cloud.positions, (value, at) => value - origin[at % 3]!);
    return { ...cloud, positions: new Float32Array(moved), exactPositions: moved };
  }) as [PointCloud, ...T];
}

/** Says so if rounding is large enough to show in a mean squared error. */
export function roundingNotes(clouds: readonly PointCloud[], meanSquare: number): string[] {
  const rounding = largestOf(clouds, roundingOf);
  return rounding > Math.sqrt(meanSquare) / 100
    ? [`Positions are compared in single precision, which moves them by up to ${toDigits(rounding, 1)}.`]
    : [];
}
