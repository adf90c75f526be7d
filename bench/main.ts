import { writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import { messageOf } from '@shared/base/errors';
import { formatCamera } from '@shared/formats/camera-json';
import { table } from '@shared/formats/table';
import { wholeNumber } from '../src-main/cli/options';
import { temporaryFolder } from '../src-main/engine/files/temporary';
import { builtProgram } from '../src-main/engine/programs';
import { openStream } from '../src-main/engine/stream';
import { probeExecutable } from '../src-main/engine/video/executable';
import { prepareFloor } from './floor';
import { measure, median, type Measurement } from './measure';
import { stageTimes, viewportOf } from './stages';

interface Flags {
  ffmpeg: string;
  runs: number;
}

const seconds = (value: number): string => `${value.toFixed(2)} s`;

async function bench(file: string, { ffmpeg, runs }: Flags): Promise<void> {
  const executable = await probeExecutable(ffmpeg);
  if (!executable)
    throw new Error(`The floor needs an ffmpeg executable, and ${ffmpeg} is none. Name one with --ffmpeg.`);
  const scratch = temporaryFolder();
  const stream = await openStream(file);
  const floor = await prepareFloor(stream.bitstream, executable.path, scratch.path);
  const camera = path.join(scratch.path, 'camera.json');
  const isMiv = stream.bitstream.toolset === 'miv';
  if (isMiv) writeFileSync(camera, formatCamera(viewportOf(stream)));
  console.log(
    `${stream.name}: ${stream.frameCount} frames; ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}; Node ${process.versions.node}\n`,
  );
  await stream.close();

  const works: [string, (out: string) => string[]][] = isMiv
    ? [
        [
          'render, 1080p',
          (out) => ['render', file, '--frames', '0-', '--camera', camera, '-o', path.join(out, '%d.png')],
        ],
      ]
    : [
        ['export --ply', (out) => ['export', file, '--ply', path.join(out, '%d.ply')]],
        ['export --ply --rec 0', (out) => ['export', file, '--rec', '0', '--ply', path.join(out, '%d.ply')]],
      ];
  const backEnds = ['node-av', executable.path];
  const cases = works.flatMap(([name, argsOf]) =>
    backEnds.map((backEnd) => ({ name, argsOf, backEnd, results: [] as (Measurement & { ratio: number })[] })),
  );
  const floors: number[] = [];
  // Each run measures its own floor, so that a busy machine changes the seconds more than the ratios.
  for (let run = 0; run < runs; run++) {
    floors.push(await floor());
    for (const { argsOf, backEnd, results } of cases) {
      const out = temporaryFolder();
      const result = await measure(process.execPath, [
        builtProgram('cli')!,
        ...argsOf(out.path),
        '--ffmpeg',
        backEnd,
      ]).finally(out.remove);
      results.push({ ...result, ratio: result.seconds / floors.at(-1)! });
    }
  }
  const rows = cases.map(({ name, backEnd, results }) => [
    name,
    path.basename(backEnd),
    seconds(median(results.map((result) => result.seconds))),
    Number(median(results.map(({ ratio }) => ratio)).toFixed(2)),
    `${Math.round(Math.max(...results.map(({ peakBytes }) => peakBytes)) / 1e6)} MB`,
  ]);
  const floorRow = ['floor', `FFmpeg ${executable.version}`, seconds(median(floors)), 1, ''];
  console.log(table([[`median of ${runs}`, 'decoder', 'time', 'x floor', 'peak memory'], floorRow, ...rows]));

  const stages: Map<string, number>[] = [];
  for (const backEnd of backEnds) stages.push(await stageTimes(file, backEnd));
  const stageRows = [...stages[0]!.keys()].map((stage) => [
    stage,
    ...stages.map((times) => Number((times.get(stage)! * 1000).toFixed(1))),
  ]);
  console.log(
    table([['stage, in ms, one at a time', ...backEnds.map((backEnd) => path.basename(backEnd))], ...stageRows]),
  );
}

new Command('npm run bench --')
  .argument('<file>')
  .option('--ffmpeg <path>', 'the executable for the floor and for the second back end', 'ffmpeg')
  .option('--runs <count>', 'how often to measure', (text) => Math.max(1, wholeNumber(text)), 3)
  .action((file: string, flags: Flags) => bench(path.resolve(process.env.INIT_CWD ?? '.', file), flags))
  .parseAsync()
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 2;
  });
