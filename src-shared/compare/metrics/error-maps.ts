import type { FrameMetadata } from '../../atlas/frame';
import { requireWithin } from '../../base/limits';
import { largestOf } from '../../base/math';
import type { PointOrigins } from '../../cloud/point-cloud';

/** For each sample of an atlas or of its auxiliary video, the largest error among its points; NaN where it has none. */
export interface ErrorMap {
  atlas: number;
  isAuxiliary: boolean;
  width: number;
  height: number;
  values: Float32Array;
}

export function errorMaps({ atlases }: FrameMetadata, origins: PointOrigins, errors: Float32Array): ErrorMap[] {
  return atlases.flatMap(({ atlasId: atlas, patches, ...size }) =>
    [false, true].flatMap((isAuxiliary) => {
      const boxes = patches.filter((patch) => patch.isAuxiliary).map(({ box }) => box);
      if (isAuxiliary && boxes.length === 0) return [];
      const width = isAuxiliary ? largestOf(boxes, (box) => box.x + box.width) : size.width;
      const height = isAuxiliary ? largestOf(boxes, (box) => box.y + box.height) : size.height;
      requireWithin('samples in an atlas or picture', width * height);
      const values = new Float32Array(width * height).fill(NaN);
      for (let i = 0; i < errors.length; i++) {
        if (origins.atlas[i] !== atlas || patches[origins.patch[i]!]?.isAuxiliary !== isAuxiliary) continue;
        const at = origins.y[i]! * width + origins.x[i]!;
        if (!(values[at]! >= errors[i]!)) values[at] = errors[i]!;
      }
      return { atlas, isAuxiliary, width, height, values };
    }),
  );
}
