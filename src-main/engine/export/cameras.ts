import { InputError } from '@shared/base/errors';
import { formatSequence, sourceCameraOf } from '@shared/formats/camera-json';
import { fillPattern, hasNumber } from '@shared/formats/pattern';
import { frameRateOf } from '@shared/stream/summary';
import type { ExportRun } from './context';

/** A TMIV sequence file with the views of the first frame, or one for each frame if the name has a number. */
export async function exportCameras(run: ExportRun, pattern: string): Promise<void> {
  const { stream, frames } = run;
  const { frameRate } = frameRateOf(stream.bitstream);
  const isEach = hasNumber(pattern);
  function textOf(frame: number): string {
    const views = stream.metadata(frame).common?.views ?? [];
    if (views.length === 0)
      throw new InputError(`Frame ${frame} of ${stream.name} has no cameras: only MIV has views.`);
    return formatSequence(
      { frameRate, frameCount: isEach ? 1 : frames.length, sources: views.map(sourceCameraOf) },
      run.stem,
    );
  }
  const first = textOf(frames[0]!);
  for (const [i, frame] of frames.entries()) {
    const text = textOf(frame);
    if (isEach || i === 0) await run.write(fillPattern(pattern, frame), text);
    else if (text !== first) {
      run.notes.push(
        `The file has the cameras of frame ${frames[0]}; they change at frame ${frame}. A name such as cameras_%04d.json gives a file for each frame.`,
      );
      return;
    }
    await run.advance(i + 1, frames.length);
  }
}
