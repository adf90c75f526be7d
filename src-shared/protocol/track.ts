import { z } from 'zod';
import { index } from '../base/schemas';
import type { PatchTrack } from '../inspect/patch-track';
import { defineService, method } from './service';

export const trackService = defineService('track', {
  patch: method(z.object({ frame: index, atlas: index, index })).returns<PatchTrack>(),
});
