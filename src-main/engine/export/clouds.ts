import { frameFiles } from '@shared/formats/pattern';
import type { ExportOptions } from '@shared/protocol/export';
import writeCloud, { type CloudFile } from '../jobs/write-cloud';
import type { ExportRun } from './context';

function exportClouds(
  run: ExportRun,
  pattern: string,
  format: CloudFile['format'],
  options: ExportOptions,
): Promise<void> {
  const { reconstruction = {}, patchIndex, normals } = options;
  const fileOf = frameFiles(pattern, run.frames.length);
  for (const frame of run.frames) run.claim(fileOf(frame));
  return run.eachFrame(async (frame) => {
    const input = { file: fileOf(frame), format, reconstruction, patchIndex, normals };
    return run.stream.runOnFrame(writeCloud, frame, input, run);
  });
}

export const exportPly = (run: ExportRun, pattern: string, options: ExportOptions): Promise<void> =>
  exportClouds(run, pattern, options.ascii ? 'ascii-ply' : 'ply', options);

export const exportGltf = (run: ExportRun, pattern: string, options: ExportOptions): Promise<void> =>
  exportClouds(run, pattern, /\.gltf$/i.test(pattern) ? 'gltf' : 'glb', options);
