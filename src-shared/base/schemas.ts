import { z } from 'zod';

export const index = z.number().int().nonnegative();

export const syntaxAddress = z.object({
  unit: index,
  nal: index.optional(),
  path: z
    .array(z.union([z.string(), index]))
    .readonly()
    .optional(),
});
