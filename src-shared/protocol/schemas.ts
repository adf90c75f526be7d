import { z } from 'zod';
import { index } from '../base/schemas';
import { MIV_STAGES, VPCC_STAGES } from '../cloud/options';

export const nothing = z.object({});
/** Must pass the session's file guard before it is used. */
export const filePath = z.string().min(1).max(4096);

export const reconstructionOptions = z.object({
  rec: z.literal([0, 1, 2]).optional(),
  stages: z.partialRecord(z.enum([...VPCC_STAGES, ...MIV_STAGES]), z.boolean()).optional(),
  entities: z.array(index).optional(),
  origins: z.boolean().optional(),
  exactColours: z.boolean().optional(),
});
