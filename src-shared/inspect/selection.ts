import { z } from 'zod';
import { index, syntaxAddress } from '../base/schemas';

export const samplePosition = z.object({ atlas: index, x: index, y: index, aux: z.boolean().optional() });

export const selectionSchema = z.object({
  syntax: syntaxAddress.optional(),
  /** From the start of the file. */
  bits: z.object({ bitOffset: index, bitCount: index }).optional(),
  /** The atlas's ID and `Patch.index`, in the current frame. */
  patch: z.object({ atlas: index, index }).optional(),
  /** The ID of a MIV view. */
  view: index.optional(),
  sample: samplePosition.optional(),
  /** One of the points of `sample`. */
  point: z.object({ position: z.tuple([z.number(), z.number(), z.number()]), map: index.optional() }).optional(),
});

/** One thing, seen from each panel's side. */
export type Selection = z.infer<typeof selectionSchema>;

/** The side of a selection that was picked, with the frame that it holds for. */
export const framePickSchema = z.object({ picked: selectionSchema, frame: index });
export type FramePick = z.infer<typeof framePickSchema>;
