import { cameraAround, splatCloud } from '@shared/inspect/raster/splat';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { reconstruct } from '@shared/reconstruction';
import { boundsOf, longestSideOf } from '@shared/space/bounds';
import { encodePng } from '../export/png';
import { defineJob } from '../pool/job';

/** Points that are not voxels are taken to lie this many to the longest side. */
const POINTS_ACROSS = 1024;

/** A PNG file of the points of a frame, seen from the front. A frame without points has none. */
export default defineJob('snapshot', ({ frame, side }: { frame: DecodedFrame; side: number }) => {
  const { cloud } = reconstruct(frame, { borrow: true });
  if (cloud.count === 0) return undefined;
  const bounds = boundsOf(cloud.positions);
  const spacing = bounds.isVoxels ? 1 : longestSideOf(bounds) / POINTS_ACROSS;
  const data = splatCloud(cloud, cameraAround(bounds, side, side, 0), spacing);
  return encodePng({ width: side, height: side, channels: 3, data });
});
