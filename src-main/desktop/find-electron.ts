import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { builtProgram } from '../engine/programs';
import type { DownloadNews } from './download';

const NAMES: Partial<Record<string, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};
/** A slow line may take long, but not without a word. */
const SILENCE_MS = 120_000;
const NOTICE_MS = 3000;

function showProgress(percent: number): void {
  const line = `Downloading Electron: ${percent}%`;
  if (process.stderr.isTTY) process.stderr.write(`\r${line}${percent === 100 ? '\n' : ''}`);
  else if (percent % 25 === 0) console.error(line);
}

/** Gives why it failed, if it says. */
async function download(entry: string, signal: AbortSignal): Promise<string | undefined> {
  const child = spawn(process.execPath, [builtProgram('download')!, entry], { signal });
  let cause: string | undefined;
  const notice = setTimeout(() => console.error('Downloading Electron ...'), NOTICE_MS);
  const silence = setTimeout(() => {
    cause = `nothing came for ${SILENCE_MS / 1000} seconds`;
    child.kill();
  }, SILENCE_MS);
  createInterface(child.stdout).on('line', (line) => {
    if (!line.startsWith('{')) return;
    const news = JSON.parse(line) as DownloadNews;
    clearTimeout(notice);
    silence.refresh();
    if ('cause' in news) cause = news.cause;
    else showProgress(news.percent);
  });
  createInterface(child.stderr).on('line', (line) => (cause ??= /Error.*/.exec(line)?.[0]));
  await once(child, 'close').catch(() => {});
  [notice, silence].forEach(clearTimeout);
  return cause;
}

/** The `electron` package comes without its binary, which is downloaded on first use. */
export async function findElectron(signal: AbortSignal): Promise<{ program: string } | { obstacle: string }> {
  const name = NAMES[process.platform] ?? 'electron';
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return { program: path.resolve(override, name) };
  let entry: string;
  try {
    entry = createRequire(__filename).resolve('electron');
  } catch {
    return { obstacle: 'the package "electron" is not installed' };
  }
  const program = path.join(path.dirname(entry), 'dist', name);
  // The installer writes this last.
  const isInstalled = (): boolean => existsSync(path.join(path.dirname(entry), 'path.txt')) && existsSync(program);
  const cause = isInstalled() ? undefined : await download(entry, signal);
  if (isInstalled()) return { program };
  const advice = 'HTTPS_PROXY names a proxy, and ELECTRON_MIRROR a mirror';
  return {
    obstacle: `its binary could not be downloaded (${cause?.replace(/\.$/, '') ?? 'no cause was given'}; ${advice})`,
  };
}
