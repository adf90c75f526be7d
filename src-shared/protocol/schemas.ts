import { z } from 'zod';
import { MIV_STAGES, VPCC_STAGES } from '../cloud/options';

export const nothing = z.object({});
export const index = z.number().int().nonnegative();
/** Must pass the session's file guard before it is used. */
export const filePath = z.string().min(1).max(4096);

export const syntaxAddress = z.object({
  unit: index,
  nal: index.optional(),
  path: z
    .array(z.union([z.string(), index]))
    .readonly()
    .optional(),
});

export const samplePosition = z.object({ atlas: index, x: index, y: index, aux: z.boolean().optional() });

export const reconstructionOptions = z.object({
  rec: z.literal([0, 1, 2]).optional(),
  stages: z.partialRecord(z.enum([...VPCC_STAGES, ...MIV_STAGES]), z.boolean()).optional(),
  entities: z.array(index).optional(),
  origins: z.boolean().optional(),
});
