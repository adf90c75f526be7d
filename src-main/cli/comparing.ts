import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Transform } from '@shared/compare/metrics/cloud-metrics';
import type { DiffReport, MetricsReport } from '@shared/compare/report';
import { reportJson } from '@shared/compare/tables';
import { csvRows, type Cell } from '@shared/formats/csv';
import type { CompareOptions } from '../engine/compare/comparison';
import { withSides, type SideOptions } from '../engine/compare/open';
import type { Side } from '../engine/compare/side';
import type { RunContext } from './command';
import {
  framesOption,
  reconstructionOptionsOf,
  streamOptionsOf,
  wholeNumber,
  withReconstructionFlags,
  withStreamFlags,
  type FrameRange,
  type ReconstructionFlags,
  type StreamFlags,
} from './options';
import { print, progressLine, reportFindings } from './output';

export interface CompareFlags extends StreamFlags, ReconstructionFlags {
  frames?: FrameRange;
  start?: number;
  video?: string;
  transform?: Transform;
  json?: boolean;
  csv?: boolean;
}

function parseTransform(text: string): Transform {
  const numbers = text.split(',').map((word) => (word.trim() === '' ? NaN : Number(word)));
  const [scale = 0, x = 0, y = 0, z = 0] = numbers;
  if (![1, 4].includes(numbers.length) || !numbers.every(Number.isFinite) || scale === 0) {
    throw new InvalidArgumentError('Give a scale, or a scale and an offset, as in 512 or 512,0,100,0.');
  }
  return [scale, x, y, z];
}

/** The arguments and flags that `diff` and `metrics` share. */
export const withCompareFlags = (command: Command): Command =>
  withStreamFlags(withReconstructionFlags(command))
    .argument(
      '<a>',
      "a stream, a PLY file, a pattern such as 'f_%04d.ply', a YUV file, or a folder of PLY or YUV files",
    )
    .argument('<b>', 'the same')
    .addOption(framesOption())
    .option('--start <number>', 'the number in the name of the PLY file of frame 0', wholeNumber)
    .option('--video <name>', 'the video that a YUV file holds, such as atlas0_geometry, if its name does not say')
    .option('--transform <scale,x,y,z>', 'scale the points of B, and then move them', parseTransform)
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print CSV').conflicts('json'));

export const sideOptionsOf = ({ frames, start, video }: CompareFlags): SideOptions => ({
  firstFrame: frames?.first,
  start,
  video,
});

interface Comparer<R> {
  compare(a: Side, b: Side, options: CompareOptions): Promise<R>;
  text(report: R): string;
  rows(report: R): Cell[][];
}

const CACHE_BYTES = 32 * 2 ** 20;

/** Compares two inputs and prints the report in the form that the flags ask for. */
export async function printComparison<R extends DiffReport | MetricsReport>(
  inputs: [string, string],
  flags: CompareFlags,
  run: RunContext,
  { compare, text, rows }: Comparer<R>,
): Promise<R> {
  const { frames, transform } = flags;
  const options = {
    frames,
    transform,
    reconstruction: reconstructionOptionsOf(flags),
    signal: run.signal,
    progress: progressLine('Frame'),
  };
  const opening = { ...streamOptionsOf(flags), ...sideOptionsOf(flags), cacheBytes: CACHE_BYTES };
  const report = await withSides(inputs, opening, (a, b) => compare(a, b, options));
  reportFindings(report.findings, run);
  if (flags.csv) for (const note of report.notes) console.error(note);
  const page = (): string =>
    [`A: ${report.a}\nB: ${report.b}\n`, text(report), report.notes.map((note) => `${note}\n`).join('')]
      .filter(Boolean)
      .join('\n');
  // Names and values from a stream must not act on a terminal.
  await print(
    flags.json ? reportJson(report) : flags.csv ? csvRows(rows(report)) : page().replaceAll(/(?!\n)\p{Cc}/gu, '\ufffd'),
    run,
  );
  return report;
}
