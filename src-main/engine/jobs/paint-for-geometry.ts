import { paintColours } from '@shared/author/vpcc-encoder/colour-pictures';
import { paintOccupancy } from '@shared/author/vpcc-encoder/geometry-pictures';
import type { PackedFrame } from '@shared/author/vpcc-encoder/layout';
import type { Canvas } from '@shared/author/vpcc-encoder/samples';
import { withoutStrays } from '@shared/author/vpcc-encoder/strays';
import type { VoxelCloud } from '@shared/author/vpcc-encoder/voxels';
import type { Samples } from '@shared/video/picture';
import { defineJob } from '../pool/job';

interface Input {
  frame: PackedFrame;
  canvas: Canvas;
  /** Absent if the stream has no colours. */
  source: VoxelCloud | undefined;
  /** The geometry pictures as they decode. */
  maps: Samples[];
}

/** The pictures of a frame that depend on how its geometry decodes. */
export default defineJob('paint-for-geometry', ({ frame: whole, canvas, source, maps }: Input) => {
  const frame = { ...whole, patches: withoutStrays(whole.patches, maps, canvas) };
  return {
    occupancy: [paintOccupancy(frame, canvas)],
    ...(source ? paintColours(frame, canvas, source, maps) : { attribute: [], auxiliaryAttribute: [] }),
  };
});
