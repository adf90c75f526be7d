import path from 'node:path';
import type { ExportOptions } from '@shared/protocol/export';
import { writeWhole } from '../files/atomic';
import pictureFiles from '../jobs/picture-files';
import type { ExportRun } from './context';

export const exportPictures = (run: ExportRun, folder: string, { overlays = false }: ExportOptions): Promise<void> =>
  run.eachFrame(async (frame) => {
    const { pictures, findings } = await run.stream.runOnFrame(pictureFiles, frame, { overlays }, run);
    const files = pictures.map(({ name }) =>
      run.claim(path.join(folder, `${run.stem}_${name}_${String(frame).padStart(4, '0')}.png`)),
    );
    for (const [i, file] of files.entries()) await writeWhole(file, pictures[i]!.bytes);
    return { files, findings };
  });
