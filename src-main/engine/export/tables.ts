import { csvRows } from '@shared/formats/csv';
import { patchTableHeader, patchTableRows } from '@shared/formats/patch-table';
import { traceAsJson, traceAsText } from '@shared/inspect/trace-report';
import type { ExportRun } from './context';

export function exportPatches(run: ExportRun, file: string): Promise<void> {
  const { stream, frames } = run;
  const { toolset } = stream.bitstream;
  async function* rows(): AsyncGenerator<string> {
    yield csvRows([patchTableHeader(toolset)]);
    for (const [i, frame] of frames.entries()) {
      yield csvRows(patchTableRows(stream.metadata(frame), toolset));
      await run.advance(i + 1, frames.length);
    }
  }
  return run.write(file, rows());
}

const PIECES_PER_STEP = 32;

/** The units of the groups that hold the frames: JSON if the name ends in `.json`, else text. */
export function exportTrace(run: ExportRun, file: string): Promise<void> {
  const { bitstream } = run.stream;
  const groups = new Set(run.frames.map((frame) => bitstream.groupOfFrame(frame)));
  const isWhole = run.frames.length === bitstream.frameCount;
  const units = isWhole ? bitstream.units : [...groups].flatMap((group) => group.units);
  async function* pieces(): AsyncGenerator<string> {
    let count = 0;
    let unit = 0;
    for (const piece of (/\.json$/i.test(file) ? traceAsJson : traceAsText)(bitstream, units)) {
      yield piece;
      if (piece.startsWith('\nunit ') || piece === ']}') unit++;
      if (++count % PIECES_PER_STEP === 0) await run.advance(unit, units.length);
    }
  }
  return run.write(file, pieces());
}
