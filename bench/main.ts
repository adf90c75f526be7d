import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import { messageOf } from '@shared/base/errors';
import { table } from '@shared/formats/table';
import { wholeNumber } from '../src-main/cli/options';
import { probeExecutable } from '../src-main/engine/video/executable';
import { commandTimes } from './commands';
import { stageTimes } from './stages';

interface Flags {
  ffmpeg: string;
  runs: number;
  against?: string;
  thorough?: boolean;
  window?: boolean;
}

/** npm runs scripts in the project's folder. */
const given = (name: string): string => path.resolve(process.env.INIT_CWD ?? '.', name);

function runScript(script: string, args: string[], env: Record<string, string> = {}): void {
  const { status } = spawnSync(process.execPath, [script, ...args], {
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(`${script} ended with status ${status}`);
}

function benchWindow(files: string[], { against }: Flags): void {
  runScript('node_modules/electron-vite/bin/electron-vite.js', ['build', '--logLevel', 'warn']);
  runScript('node_modules/@playwright/test/cli.js', ['test'], {
    V3C_BENCH: files.join(path.delimiter),
    V3C_BENCH_AGAINST: against ?? '',
  });
}

async function bench(files: string[], flags: Flags): Promise<void> {
  const { runs, against, thorough = false } = flags;
  const other = against && path.join(against, 'out', 'main', 'cli.cjs');
  if (other && !existsSync(other)) throw new Error(`${against} is no built copy of the project: it lacks ${other}.`);
  console.log(`${os.availableParallelism()} cores of ${os.cpus()[0]?.model}; Node ${process.versions.node}\n`);
  if (flags.window) return benchWindow(files, flags);

  const ffmpeg = await probeExecutable(flags.ffmpeg);
  if (!ffmpeg)
    throw new Error(`The floor needs an ffmpeg executable, and ${flags.ffmpeg} is none. Name one with --ffmpeg.`);
  for (const file of files) {
    console.log(await commandTimes(file, { ffmpeg, runs, other, isThorough: thorough }));
    if (!thorough) continue;
    const stages = [...(await stageTimes(file))].map(([stage, seconds]) => [stage, Math.round(seconds * 1000)]);
    console.log(table([['stage, one at a time', 'ms'], ...stages]));
  }
}

new Command('npm run bench --')
  .argument('<files...>')
  .option('--against <folder>', 'a built copy of the project, which is run in turn with this one', given)
  .option('--runs <count>', 'how often to measure the commands', (text) => Math.max(1, wholeNumber(text)), 3)
  .option('--ffmpeg <path>', 'the executable for the floor', 'ffmpeg')
  .option('--thorough', 'also the other decoders, and each stage')
  .option('--window', 'the window, instead of the commands')
  .action((files: string[], flags: Flags) => bench(files.map(given), flags))
  .parseAsync()
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 2;
  });
