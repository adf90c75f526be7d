import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { argumentsOf, READY, type Start } from './arguments';
import { findElectron } from './find-electron';

const APP_FOLDER = path.join(__dirname, '..', '..');

/** Chromium starts its log lines with a process ID and a source position in brackets. */
const CHROMIUM_LOG = /^\[\d+:[^\]]*\] ?/;

/** Runs the desktop window until it is closed. If it cannot start, gives the reason. */
export async function runElectron(start: Start, signal: AbortSignal): Promise<string | undefined> {
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  if (process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return 'there is no display';
  const found = await findElectron(signal);
  if ('obstacle' in found) return found.obstacle;
  const electron = found.program;
  // Chromium refuses to run as root with its sandbox.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const child = spawn(electron, [APP_FOLDER, ...switches, ...argumentsOf(start)], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  signal.addEventListener('abort', () => child.kill());
  let isReady = false;
  const said: string[] = [];
  createInterface(child.stdout).on('line', (line) => (isReady ||= line === READY));
  createInterface(child.stderr).on('line', (line) => {
    if (!isReady && line.trim()) said.push(line);
    else if (isReady && !CHROMIUM_LOG.test(line)) console.error(line);
  });
  return new Promise((resolve) => {
    child.on('error', (error: NodeJS.ErrnoException) =>
      resolve(error.code === 'ENOENT' ? `there is no ${electron}` : error.message),
    );
    child.on('close', (status, killer) => {
      const line = said.find((each) => /FATAL|X server|shared librar/.test(each)) ?? said.at(-1);
      const cause = line?.replace(CHROMIUM_LOG, '').replace(/\.$/, '');
      resolve(isReady ? undefined : (cause ?? `it ended with ${killer ?? `status ${status}`}`));
    });
  });
}
