import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '@shared/base/errors';
import type { Settings } from '@shared/protocol/session';
import { isFolder } from '../engine/files/read';
import { startServer } from '../server/server';
import type { RunContext } from './command';
import { streamOptionsOf, wholeNumber, withStreamFlags, type StreamFlags } from './options';

export interface WindowFlags extends StreamFlags {
  port?: number;
  allow?: string[];
}

function parsePort(text: string): number {
  if (wholeNumber(text) > 65535) throw new InvalidArgumentError('The highest port is 65535.');
  return Number(text);
}

function parseFolder(text: string, earlier: string[] = []): string[] {
  if (!isFolder(text)) throw new InvalidArgumentError('There is no such folder.');
  return [...earlier, path.resolve(text)];
}

/** What `open` and `serve` both take. */
export const withWindowFlags = (command: Command): Command =>
  withStreamFlags(command)
    .argument('[file]', 'the stream to open')
    .option('--port <n>', 'in a browser: the port; by default any that is free', parsePort)
    .option('--allow <dir>', "in a browser: a folder that the window may use, besides the stream's", parseFolder);

/** With paths that hold in any working folder. */
export function startOf(file: string | undefined, flags: WindowFlags): { initialFile?: string; settings: Settings } {
  // A pattern, such as `chunk_%04d.bin`, names no file itself.
  if (file !== undefined && !file.includes('%') && !existsSync(file))
    throw new InputError(`There is no file or command named ${file}. See v3c-studio --help.`);
  const { ffmpeg, decoder, decoded, readings } = streamOptionsOf(flags);
  return {
    initialFile: file && path.resolve(file),
    settings: {
      ffmpeg: ffmpeg && path.basename(ffmpeg) !== ffmpeg ? path.resolve(ffmpeg) : ffmpeg,
      decoder,
      decoded: decoded && path.resolve(decoded),
      conventions: readings,
    },
  };
}

/** Serves the window until Ctrl+C. */
export async function serveWindow(file: string | undefined, flags: WindowFlags, { signal }: RunContext): Promise<void> {
  const start = startOf(file, flags);
  const { initialFile } = start;
  const own = initialFile ? [isFolder(initialFile) ? initialFile : path.dirname(initialFile)] : [];
  const given = [...new Set([...own, ...(flags.allow ?? [])])];
  const folders = given.length > 0 ? given : [process.cwd()];
  const server = await startServer(flags.port ?? 0, { ...start, folders, grants: [] });
  console.error(`Open this address in a browser. The window may use ${folders.join(', ')}. Ctrl+C ends it.`);
  console.log(server.url);
  if (!signal.aborted) await once(signal, 'abort');
  await server.close();
}
