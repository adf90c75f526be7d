import { sumOf } from '../../base/math';
import type { SamplePosition } from '../../cloud/history';
import { alongAxes, type Axes } from '../../space/axes';
import { scenePoint, type Camera } from '../../space/camera';
import type { Vec3 } from '../../space/vector';
import { atlasPosition, type Sheet } from '../sheets';
import type { Canvas } from './canvas';

export interface PixelSource extends SamplePosition {
  patch: number;
  /** The view's ID. */
  view: number;
  /** Its share in the pixel. The shares add up to 1. */
  share: number;
}

export interface PixelHistory {
  /** What the pixel shows, in the axes of the frame's points. Absent if it is black for want of anything to show. */
  position?: Vec3;
  /** The atlas samples that gave its colour, the greatest share first. None if it was inpainted from its neighbours. */
  sources: PixelSource[];
}

export function describePixel(canvas: Canvas, sheets: Sheet[], camera: Camera, axes: Axes): PixelHistory {
  const { watched, width, disparity } = canvas;
  if (disparity[watched] === 0) return { sources: [] };
  const contributions = canvas.contributions();
  const total = sumOf(contributions, ({ share }) => share);
  const sources = new Map<number, PixelSource>();
  for (const { at, share } of contributions) {
    const sheet = sheets.find(({ start, stride, height }) => at >= start && at < start + height * stride)!;
    const [x, y] = atlasPosition(
      sheet,
      (at - sheet.start) % sheet.stride,
      Math.floor((at - sheet.start) / sheet.stride),
    );
    const earlier = sources.get(at)?.share ?? 0;
    sources.set(at, {
      atlas: sheet.atlas.frame.atlasId,
      x,
      y,
      patch: sheet.patch.index,
      view: sheet.view.id,
      share: earlier + share / total,
    });
  }
  return {
    position: alongAxes(
      axes,
      scenePoint(camera, [(watched % width) + 0.5, Math.floor(watched / width) + 0.5, 1 / disparity[watched]!]),
    ),
    sources: [...sources.values()].sort((a, b) => b.share - a.share),
  };
}
