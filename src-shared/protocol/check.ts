import { z } from 'zod';
import type { Finding } from '../base/findings';
import { index } from '../base/schemas';
import { REPORT_FORMATS, type CheckReport } from '../check/report';
import { filePath, nothing } from './schemas';
import { defineService, method } from './service';

const positive = z.number().positive().optional();

const assumptions = z.object({
  frameRate: positive,
  /** The folder of the conformance logs. */
  logs: filePath.optional(),
  hrd: z.object({ bitRate: positive, cabSize: positive, initialDelay: positive, isCbr: z.boolean().optional() }),
});

/** What the user puts in place of the frame rate, the HRD parameters and the stream's own logs. */
export type CheckAssumptions = z.infer<typeof assumptions>;

const bookmark = z.object({
  frame: index,
  title: z.string().max(1024).optional(),
  /** What is marked, such as "patch 2, pdu_3d_offset_u". */
  place: z.string().max(1024).optional(),
  note: z.string().max(65_536).optional(),
  /** A PNG file. Without one, the engine draws the frame's points. */
  picture: z.instanceof<new (length: number) => Uint8Array>(Uint8Array).optional(),
});

/** A bookmark as the report shows it. */
export type ReportedBookmark = z.infer<typeof bookmark>;

export const checkService = defineService('check', {
  /** Never strict. Once the video of a revision has been decoded, later reports keep what that showed. */
  run: method(z.object({ assumptions, decode: z.boolean() })).returns<{ report: CheckReport; isDecoded: boolean }>(),
  /** The faults in the framing and the V3C parameter sets, which opening has found already. */
  framing: method(nothing).returns<Finding[]>(),
  export: method(
    z.object({ assumptions, strict: z.boolean(), format: z.enum(REPORT_FORMATS), path: filePath }),
  ).returns(),
  /** Writes the reference decoder's conformance logs. */
  writeLogs: method(z.object({ folder: filePath })).returns<{ files: string[]; findings: Finding[] }>(),
  /** Writes the report to attach to a bug: one HTML file that needs no other. */
  html: method(
    z.object({ assumptions, strict: z.boolean(), bookmarks: z.array(bookmark).max(1000), path: filePath }),
  ).returns(),
});
