import type { Intrinsics } from '../../space/camera';
import { RADIANS } from '../../space/rotation';
import { planeSize, type Picture, type PictureFormat } from '../../video/picture';
import { figureOf, type Figure } from './psnr';

export interface PlaneComparison extends Figure {
  /** With each row weighted by its area on the sphere; for other than equirectangular views, all alike. */
  weighted?: Figure;
  differing: number;
  largest: number;
  /** In raster order, in the samples of the plane. */
  first?: { x: number; y: number; a: number; b: number };
}

export const describeFormat = ({ width, height, bitDepth, chroma }: PictureFormat): string =>
  `${width}x${height} ${[...chroma].join(':')} ${bitDepth}-bit`;

export const haveSameFormat = (a: PictureFormat, b: PictureFormat): boolean => describeFormat(a) === describeFormat(b);

function rowWeight(camera: Intrinsics | undefined, row: number, rows: number): number {
  if (camera?.projection !== 'equirectangular') return 1;
  return Math.cos((camera.thetaMax - ((row + 0.5) / rows) * (camera.thetaMax - camera.thetaMin)) * RADIANS);
}

/** Looks at every sample of two pictures of one format. The peak is the largest sample value. */
export function comparePictures(a: Picture, b: Picture, camera?: Intrinsics): PlaneComparison[] {
  const peakSquared = (2 ** a.bitDepth - 1) ** 2;
  return a.planes.map((ours, plane) => {
    const theirs = b.planes[plane]!;
    const { width, height } = planeSize(a, plane);
    let [sum, weightedSum, weights, differing, largest, first] = [0, 0, 0, 0, 0, -1];
    for (let y = 0; y < height; y++) {
      let rowSum = 0;
      for (let at = y * width, end = at + width; at < end; at++) {
        const difference = Math.abs(ours[at]! - theirs[at]!);
        if (difference === 0) continue;
        rowSum += difference * difference;
        if (differing++ === 0) first = at;
        if (difference > largest) largest = difference;
      }
      const weight = rowWeight(camera, y, height);
      sum += rowSum;
      weightedSum += weight * rowSum;
      weights += weight * width;
    }
    return {
      ...figureOf(sum / (width * height), peakSquared),
      ...(camera && { weighted: figureOf(weightedSum / weights, peakSquared) }),
      differing,
      largest,
      ...(first >= 0 && {
        first: { x: first % width, y: Math.floor(first / width), a: ours[first]!, b: theirs[first]! },
      }),
    };
  });
}
