import { z } from 'zod';
import type { Finding } from '../base/findings';
import { REPORT_FORMATS, type CheckReport } from '../check/report';
import { filePath, nothing } from './schemas';
import { defineService, method } from './service';

const positive = z.number().positive().optional();

const assumptions = z.object({
  frameRate: positive,
  hrd: z.object({ bitRate: positive, cabSize: positive, initialDelay: positive, isCbr: z.boolean().optional() }),
});

/** What the user puts in place of the frame rate and the HRD parameters. */
export type CheckAssumptions = z.infer<typeof assumptions>;

export const checkService = defineService('check', {
  /** Never strict. Once the video of a revision has been decoded, later reports keep what that showed. */
  run: method(z.object({ assumptions, decode: z.boolean() })).returns<{ report: CheckReport; isDecoded: boolean }>(),
  /** The faults in the framing and the V3C parameter sets, which opening has found already. */
  framing: method(nothing).returns<Finding[]>(),
  export: method(
    z.object({ assumptions, strict: z.boolean(), format: z.enum(REPORT_FORMATS), path: filePath }),
  ).returns(),
});
