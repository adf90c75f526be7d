import { z } from 'zod';
import type { Patch } from '../atlas/frame';
import type { View } from '../atlas/view';
import { index } from '../base/schemas';
import type { SampleHistory } from '../cloud/history';
import type { PatchAt } from '../inspect/follow-patch';
import { samplePosition } from '../inspect/selection';
import type { Statistics } from '../inspect/statistics';
import { nothing, reconstructionOptions } from './schemas';
import { defineService, method } from './service';

export type AtlasPatch = Patch & { atlas: number };

const ofFrame = z.object({ frame: index });

export const streamService = defineService('stream', {
  overview: method(nothing).returns<{ profile?: string | undefined; level?: string | undefined; codecs: string[] }>(),
  /** For each codec, the decoder in use or why there is none. */
  decoders: method(nothing).returns<{ text: string; isAvailable: boolean }[]>(),
  patches: method(ofFrame).returns<AtlasPatch[]>(),
  patch: method(ofFrame.extend({ atlas: index, index })).returns<
    (AtlasPatch & { predictedFrom?: PatchAt | undefined }) | undefined
  >(),
  views: method(ofFrame).returns<View[]>(),
  probe: method(ofFrame.extend({ at: samplePosition, options: reconstructionOptions })).returns<SampleHistory>(),
  statistics: method(nothing).returns<Statistics>(),
  /** Reconstructs every frame. */
  pointCounts: method(z.object({ options: reconstructionOptions })).returns<Float64Array>(),
});
