import { z } from 'zod';
import { index } from '../base/schemas';
import type { FrameBlocks, FrameCosts, VideoSample } from '../inspect/blocks/types';
import { samplePosition } from '../inspect/selection';
import type { Parcel } from './display';
import { reconstructionOptions } from './schemas';
import { defineService, method } from './service';

const videoId = z.object({
  atlas: index,
  component: z.enum(['occupancy', 'geometry', 'attribute', 'packed']),
  attribute: index,
  partition: index,
  map: index,
  aux: z.boolean(),
});

const ofFrame = z.object({ frame: index });

export const blocksService = defineService('blocks', {
  /** The coded pictures that `ids` name, as `ChosenPicture.id` does. For a packed component, the packed picture. */
  pictures: method(ofFrame.extend({ ticket: index, ids: z.array(videoId).max(256) })).returns<Parcel<FrameBlocks>>(),
  /** An atlas sample in each picture of the frame that holds it. */
  sample: method(ofFrame.extend({ at: samplePosition })).returns<VideoSample[]>(),
  costs: method(
    ofFrame.extend({ options: reconstructionOptions, grids: z.boolean().optional() }),
  ).returns<FrameCosts>(),
  /** Reads and reconstructs every frame. The results have no `patches`. */
  totals: method(z.object({ options: reconstructionOptions })).returns<Omit<FrameCosts, 'patches'>[]>(),
});
