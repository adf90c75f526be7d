import { InputError } from '@shared/base/errors';
import type { ExportKind, ExportOptions, ExportResult } from '@shared/protocol/export';
import type { Stream } from '../stream';
import { ExportRun, type ExportControls } from './context';

type Exporter = (run: ExportRun, target: string, options: ExportOptions) => Promise<void>;

const EXPORTERS: Record<ExportKind, () => Promise<Exporter>> = {
  ply: async () => (await import('./clouds')).exportPly,
  gltf: async () => (await import('./clouds')).exportGltf,
  yuv: async () => (await import('./yuv')).exportYuv,
  png: async () => (await import('./pictures')).exportPictures,
  mp4: async () => (await import('./movie')).exportMovie,
  cameras: async () => (await import('./cameras')).exportCameras,
  video: async () => (await import('./coded-video')).exportCodedVideo,
  patches: async () => (await import('./tables')).exportPatches,
  trace: async () => (await import('./tables')).exportTrace,
};

export interface ExportRequest extends ExportOptions {
  kind: ExportKind;
  /** A file, a pattern such as `f_%04d.ply`, or a folder, as the kind calls for. */
  target: string;
  /** Consecutive. */
  frames: readonly number[];
}

/** Each file is written whole or not at all. Those finished before a fault or a cancellation stay. */
export async function exportFrames(
  stream: Stream,
  { kind, target, frames, ...options }: ExportRequest,
  controls: ExportControls = {},
): Promise<ExportResult> {
  if (target.trim() === '') throw new InputError('The output has no name.');
  if (frames.length === 0 && kind !== 'trace') throw new InputError(`${stream.name} has no frames to export.`);
  const run = new ExportRun(stream, frames, controls);
  await (
    await EXPORTERS[kind]()
  )(run, target, options);
  controls.progress?.(frames.length, frames.length);
  return { files: run.files, findings: run.findings, notes: run.notes, skipped: run.skipped };
}
