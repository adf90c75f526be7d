import type { SourceCamera } from '../../formats/camera-json';
import type { Picture } from '../../video/picture';
import { BLOCK_SIZE } from './settings';

/** One frame of one source view. */
export interface SourceView {
  source: SourceCamera;
  texture: Picture;
  /** 1 / depth; 0 where the view has no depth. */
  disparity: Float32Array;
}

/** A depth file is uniform in 1 / depth, from the far end of the camera's range to the near end. */
export function disparityOf({ depthRange: [near, far], hasInvalidDepth }: SourceCamera, depth: Picture): Float32Array {
  const samples = depth.planes[0]!;
  const step = (1 / near - 1 / far) / (2 ** depth.bitDepth - 1);
  // A far end at infinity has disparity 0, which here would mean that nothing is there.
  const least = step / 4;
  const disparity = new Float32Array(samples.length);
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] !== 0 || !hasInvalidDepth) disparity[at] = Math.max(least, 1 / far + step * samples[at]!);
  }
  return disparity;
}

export const blocksIn = (samples: number): number => Math.ceil(samples / BLOCK_SIZE);
