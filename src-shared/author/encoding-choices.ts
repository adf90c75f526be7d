import { z } from 'zod';
import { HASH_TYPES } from '../syntax/sei/hash';
import { MOST_FRAMES_IN_GROUP, RATES } from './vpcc-encoder/settings';

export const RATE_NAMES = Object.keys(RATES) as (keyof typeof RATES)[];

/** What the command line and the dialog let the user choose. */
export const encodingChoices = z.object({
  rate: z.enum(RATE_NAMES).default('r3'),
  codec: z.enum(['hevc', 'avc']).default('hevc'),
  /** Of the input, from 0 and inclusive. */
  frames: z.object({ first: z.int().min(0), last: z.int().min(0).optional() }).optional(),
  /** Frames from one random access point to the next. */
  groupSize: z.int().min(1).max(MOST_FRAMES_IN_GROUP).default(32),
  /** V-PCC: by default the coarsest that the clouds allow at the rate. */
  occupancyPrecision: z.literal([1, 2, 4]).optional(),
  /** V-PCC: for clouds that are not voxels yet. */
  bitDepth: z.int().min(4).max(12).optional(),
  hash: z.enum(HASH_TYPES).optional(),
  /** MIV: the names of the source views to code; by default all. */
  views: z.array(z.string()).optional(),
});

export type EncodingChoices = z.output<typeof encodingChoices>;

export interface EncodingResult {
  toolset: 'vpcc' | 'miv';
  frameCount: number;
  byteLength: number;
  /** Where the stream is not quite what the input was. */
  notes: string[];
}

export interface EncodingSource {
  toolset: EncodingResult['toolset'];
  frameCount: number;
  /** MIV: the names of the source views. */
  views: string[];
}
