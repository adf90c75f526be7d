import { z } from 'zod';
import type { Finding } from '../base/findings';
import { index } from '../base/schemas';
import type { Camera } from '../space/camera';
import { filePath, reconstructionOptions } from './schemas';
import { defineService, method } from './service';

export const EXPORT_KINDS = ['ply', 'gltf', 'yuv', 'png', 'video', 'mp4', 'patches', 'trace', 'cameras'] as const;

export type ExportKind = (typeof EXPORT_KINDS)[number];

export const LONGEST_MOVIE_SIDE = 8192;

const triple = z.tuple([z.number(), z.number(), z.number()]);
const side = z.number().int().min(16).max(LONGEST_MOVIE_SIDE);

const exportOptions = z.object({
  reconstruction: reconstructionOptions.optional(),
  ascii: z.boolean().optional(),
  patchIndex: z.boolean().optional(),
  normals: z.boolean().optional(),
  /** Keeps only the points of these scene objects, each named by its index or its label. */
  objects: z
    .array(z.union([index, z.string()]))
    .min(1)
    .optional(),
  overlays: z.boolean().optional(),
  /** Of a movie of V-PCC, with the degrees that its camera goes round. */
  size: z.tuple([side, side]).optional(),
  turn: z.number().min(-3600).max(3600).optional(),
  /** The ID of the view that a movie of MIV shows. */
  view: index.optional(),
  /** The ID of a viewport that the stream signals, for a movie to follow. */
  viewport: index.optional(),
  poses: z
    .array(z.object({ offset: triple, angles: triple }))
    .min(1)
    .optional(),
});

export type ExportOptions = z.infer<typeof exportOptions> & { camera?: Camera | undefined };

export interface ExportResult {
  files: string[];
  /** Frames that gave no file; `findings` says why. */
  skipped: number[];
  findings: Finding[];
  /** Where the files are not quite what was asked for. */
  notes: string[];
}

export const exportService = defineService('export', {
  /** Stops at a file that is there already, unless `mayReplace`. */
  run: method(
    exportOptions.extend({
      kind: z.enum(EXPORT_KINDS),
      target: filePath,
      first: index,
      last: index,
      /** A camera in TMIV's form. */
      cameraJson: z.string().optional(),
      mayReplace: z.boolean(),
    }),
  ).returns<ExportResult | { existing: string }>(),
});
