import { z } from 'zod';
import type { Finding } from '../findings';
import { reconstructionOptions } from './schemas';

export const EXPORT_KINDS = ['ply', 'gltf', 'yuv', 'video', 'patches', 'trace'] as const;

export type ExportKind = (typeof EXPORT_KINDS)[number];

const exportOptions = z.object({
  reconstruction: reconstructionOptions.optional(),
  ascii: z.boolean().optional(),
  patchIndex: z.boolean().optional(),
  normals: z.boolean().optional(),
});

export type ExportOptions = z.infer<typeof exportOptions>;

export interface ExportResult {
  files: string[];
  /** Frames that gave no file; `findings` says why. */
  skipped: number[];
  findings: Finding[];
  /** Where the files are not quite what was asked for. */
  notes: string[];
}
