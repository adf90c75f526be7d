import { z } from 'zod';
import type { Finding } from '../base/findings';
import { index } from '../base/schemas';
import { filePath, nothing } from './schemas';
import { defineService, method } from './service';

/** What the open stream has to choose from. */
export interface CutChoices {
  atlases: number[];
  mivGroups: number[];
  /** The type of each. */
  attributes: string[];
  videos: { target: string; isPresent: boolean }[];
}

const selection = z.object({
  frames: z.object({ first: index, last: index }).optional(),
  atlases: z.array(index).optional(),
  mivGroup: index.optional(),
  attributes: z.array(index).optional(),
  temporalLayer: index.optional(),
});

export const cutService = defineService('cut', {
  choices: method(nothing).returns<CutChoices>(),
  /** Fails as `extract` would, and writes nothing. */
  preview: method(selection).returns<{ byteLength: number }>(),
  extract: method(z.object({ selection, path: filePath })).returns(),
  splitCount: method(z.object({ leastFrames: index.optional() })).returns<number>(),
  /** Gives the files, which are named after the stream. */
  split: method(z.object({ folder: filePath, leastFrames: index.optional() })).returns<string[]>(),
  /** Gives warnings. */
  join: method(z.object({ files: z.array(filePath), path: filePath })).returns<Finding[]>(),
  mux: method(
    z.object({ videos: z.array(z.object({ target: z.string().max(100), file: filePath })), path: filePath }),
  ).returns(),
});
