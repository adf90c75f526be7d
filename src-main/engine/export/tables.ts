import { csvRows } from '@shared/formats/csv';
import { patchTableHeader, patchTableRows } from '@shared/formats/patch-table';
import { PATCH_COST_HEADER, patchCostCells } from '@shared/inspect/blocks/report';
import { traceAsJson, traceAsText } from '@shared/inspect/trace-report';
import { frameCosts } from '../blocks';
import type { ExportRun } from './context';

/** The columns for video stay empty where its blocks cannot be read, and a note says why. */
export function exportPatches(run: ExportRun, file: string): Promise<void> {
  const { stream, frames, signal } = run;
  const { toolset } = stream.bitstream;
  async function* rows(): AsyncGenerator<string> {
    yield csvRows([[...patchTableHeader(toolset), ...PATCH_COST_HEADER]]);
    const problems = new Set<string>();
    let done = 0;
    for await (const costs of stream.mapFrames(frames, (frame) => frameCosts(stream, frame, { signal }), { signal })) {
      const patches = patchTableRows(stream.metadata(costs.frame), toolset);
      yield csvRows(patches.map((row, i) => [...row, ...patchCostCells(costs.patches[i])]));
      for (const problem of costs.problems) problems.add(problem);
      run.findings.push(...costs.findings);
      await run.advance(++done, frames.length);
    }
    const [first] = problems;
    if (first) run.notes.push(`Video bits are left out of the patch table where they are not known: ${first}.`);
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
