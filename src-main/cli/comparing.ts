import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Transform } from '@shared/compare/metrics/cloud-metrics';
import type { DiffReport, MetricsReport } from '@shared/compare/report';
import { reportJson } from '@shared/compare/tables';
import { csvRows, type Cell } from '@shared/formats/csv';
import type { DiffFilesOptions, MeasureFilesOptions } from '../engine/compare/files';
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

export interface MeasureFlags extends CompareFlags {
  peak?: number;
  normals?: string;
  estimateNormals?: boolean;
  views?: string[];
}

function parseTransform(text: string): Transform {
  const numbers = text.split(',').map((word) => (word.trim() === '' ? NaN : Number(word)));
  const [scale = 0, x = 0, y = 0, z = 0] = numbers;
  if (![1, 4].includes(numbers.length) || !numbers.every(Number.isFinite) || scale === 0) {
    throw new InvalidArgumentError('Give a scale, or a scale and an offset, as in 512 or 512,0,100,0.');
  }
  return [scale, x, y, z];
}

function parsePeak(text: string): number {
  if (!(Number(text) > 0 && Number(text) < 1e30))
    throw new InvalidArgumentError('It must be a number above 0, such as 1023.');
  return Number(text);
}

/** The flags that `diff`, `metrics` and `rd` share. */
export const withReportFlags = (command: Command): Command =>
  withStreamFlags(withReconstructionFlags(command))
    .addOption(framesOption())
    .option('--start <number>', 'the number in the name of the PLY file of frame 0', wholeNumber)
    .option('--transform <scale,x,y,z>', 'scale the points of B, and then move them', parseTransform)
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print CSV').conflicts('json'));

/** The arguments and flags of `diff` and `metrics`. */
export const withCompareFlags = (command: Command): Command =>
  withReportFlags(command)
    .argument('<a>', 'a stream, a PLY file, a pattern such as f_%04d.ply, a YUV file, or a folder of PLY or YUV files')
    .argument('<b>', 'the same')
    .option('--video <name>', 'the video that a YUV file holds, such as atlas0_geometry, if its name does not say');

export const withMeasureFlags = (command: Command): Command =>
  command
    .option(
      '--peak <value>',
      'the peak of geometry PSNR, such as 1023; by default from the name or the coordinates',
      parsePeak,
    )
    .option('--normals <ply>', "a file or pattern with the source's normals, for D2")
    .option('--estimate-normals', 'estimate normals for D2 if neither cloud has any')
    .option('--views <names>', 'MIV: only these views, as in v0,v3', (names) =>
      names.split(',').map((name) => name.trim()),
    );

export function compareOptionsOf(flags: CompareFlags, { signal }: RunContext): DiffFilesOptions {
  const { frames, transform, start, video } = flags;
  const reconstruction = reconstructionOptionsOf(flags);
  return {
    ...streamOptionsOf(flags),
    frames,
    transform,
    start,
    video,
    reconstruction,
    signal,
    progress: progressLine('Frame'),
  };
}

export function measureOptionsOf(flags: MeasureFlags, run: RunContext): MeasureFilesOptions {
  const { peak, normals, estimateNormals, views } = flags;
  return { ...compareOptionsOf(flags, run), peak, normals, estimateNormals, views };
}

export const headingOf = ({ a, b }: DiffReport | MetricsReport): string => `A: ${a}\nB: ${b}\n`;

/** Prints a report in the form that the flags ask for. */
export async function printReport<R extends Pick<DiffReport, 'notes' | 'findings'>>(
  report: R,
  flags: CompareFlags,
  run: RunContext,
  { text, rows }: { text(report: R): string; rows(report: R): Cell[][] },
): Promise<void> {
  reportFindings(report.findings, run);
  if (flags.csv) for (const note of report.notes) console.error(note);
  const page = (): string =>
    [text(report), report.notes.map((note) => `${note}\n`).join('')].filter(Boolean).join('\n');
  // Names and values from a stream must not act on a terminal.
  await print(
    flags.json ? reportJson(report) : flags.csv ? csvRows(rows(report)) : page().replaceAll(/(?!\n)\p{Cc}/gu, '\ufffd'),
    run,
  );
}
