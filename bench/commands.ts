import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatCamera } from '@shared/formats/camera-json';
import { table } from '@shared/formats/table';
import { traitsOf } from '@shared/toolsets';
import { temporaryFolder } from '../src-main/engine/files/temporary';
import { builtProgram } from '../src-main/engine/programs';
import { openStream } from '../src-main/engine/stream';
import { prepareFloor } from './floor';
import { measure, median, type Measurement } from './measure';
import { viewportOf } from './stages';

export interface Plan {
  /** The ffmpeg executable, and its version. */
  ffmpeg: { path: string; version: string };
  runs: number;
  /** The command line of another build. */
  other: string | undefined;
  /** Also with the other decoders, and without smoothing. */
  isThorough: boolean;
}

interface Work {
  name: string;
  /** `out` is an empty folder. */
  argsOf(out: string): string[];
}

const withArgs = ({ name, argsOf }: Work, note: string, ...more: string[]): Work => ({
  name: `${name}, ${note}`,
  argsOf: (out) => [...argsOf(out), ...more],
});

/** The first is what users do most, and the one that is held against another build. */
function worksOf(file: string, camera: string | undefined, { ffmpeg, isThorough }: Plan): Work[] {
  const usual: Work = camera
    ? { name: 'render', argsOf: (out) => ['render', file, '--camera', camera, '-o', path.join(out, '%d.png')] }
    : { name: 'export --ply', argsOf: (out) => ['export', file, '--ply', path.join(out, '%d.ply')] };
  const always = [usual, withArgs(usual, 'no picture hashes', '--no-picture-hashes')];
  if (!isThorough) return always;
  return [
    ...always,
    withArgs(usual, 'built-in decoder', '--decoder', 'hevc=builtin'),
    withArgs(usual, 'ffmpeg executable', '--ffmpeg', ffmpeg.path),
    ...(camera ? [] : [withArgs(usual, 'Rec0', '--rec', '0')]),
  ];
}

function timeWork(program: string, { argsOf }: Work): Promise<Measurement> {
  const out = temporaryFolder();
  return measure(process.execPath, [program, ...argsOf(out.path)]).finally(out.remove);
}

const rounded = (value: number): number | string => (Number.isNaN(value) ? '' : Number(value.toFixed(2)));

/** Each run measures its own floor and the other build, so that a busy machine changes the seconds more than the ratios. */
export async function commandTimes(file: string, plan: Plan): Promise<string> {
  const scratch = temporaryFolder();
  const stream = await openStream(file);
  const floor = await prepareFloor(stream.bitstream, plan.ffmpeg.path, scratch.path);
  const camera = traitsOf(stream.bitstream.toolset).hasViews ? path.join(scratch.path, 'camera.json') : undefined;
  if (camera) writeFileSync(camera, formatCamera(viewportOf(stream)));
  const title = `${stream.name}, ${stream.frameCount} frames`;
  await stream.close();

  const works = worksOf(file, camera, plan);
  const cases = [
    { name: `floor, FFmpeg ${plan.ffmpeg.version}`, time: floor },
    ...(plan.other ? [{ name: `${works[0]!.name}, other build`, time: () => timeWork(plan.other!, works[0]!) }] : []),
    ...works.map((work) => ({ name: work.name, time: () => timeWork(builtProgram('cli')!, work) })),
  ].map((each) => ({ ...each, results: [] as Measurement[] }));
  for (let run = 0; run < plan.runs; run++) for (const { time, results } of cases) results.push(await time());
  scratch.remove();

  type Time = 'seconds' | 'cpuSeconds';
  const ratio = (above: number, below: number, key: Time): number | string =>
    rounded(median(cases[above]!.results.map((result, run) => result[key] / cases[below]!.results[run]![key])));
  const rows = cases.map(({ name, results }, i) => [
    name,
    ...(['seconds', 'cpuSeconds'] as const).flatMap((key) => [
      rounded(median(results.map((result) => result[key]))),
      ratio(i, 0, key),
      plan.other && i === 2 ? ratio(1, i, key) : '',
    ]),
    Math.round(Math.max(...results.map(({ peakBytes }) => peakBytes)) / 1e6),
  ]);
  return table([[title, 'seconds', 'x floor', 'x as fast', 'CPU seconds', 'x floor', 'x as fast', 'peak MB'], ...rows]);
}
