import { z } from 'zod';
import type { RdReport } from '../compare/rd/report';
import { filePath } from './schemas';
import { defineService, method } from './service';

export const rdService = defineService('rd', {
  measure: method(
    z.object({
      source: filePath,
      inputs: z.array(z.object({ series: z.string().max(200), file: filePath })).min(1),
      estimateNormals: z.boolean(),
    }),
  ).returns<RdReport>(),
});
