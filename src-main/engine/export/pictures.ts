import path from 'node:path';
import type { ExportOptions } from '@shared/protocol/export';
import { videoName } from '@shared/syntax/v3c/video-id';
import { writeWhole } from '../files/atomic';
import pictureFiles from '../jobs/picture-files';
import type { ExportRun } from './context';

export function exportPictures(run: ExportRun, folder: string, { overlays = false }: ExportOptions): Promise<void> {
  const { stream } = run;
  const claim = (name: string, frame: number): string =>
    run.claim(path.join(folder, `${run.stem}_${name}_${String(frame).padStart(4, '0')}.png`));
  // A name that is refused should stop the export before it has begun.
  for (const frame of run.frames)
    for (const { id } of stream.tracksOf(stream.bitstream.groupOfFrame(frame))) claim(videoName(id), frame);
  return run.eachFrame(async (frame) => {
    const { pictures, findings } = await stream.runOnFrame(pictureFiles, frame, { overlays }, run);
    const files = pictures.map(({ name }) => claim(name, frame));
    for (const [i, file] of files.entries()) await writeWhole(file, pictures[i]!.bytes);
    return { files, findings };
  });
}
