import { execFile, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { argumentsOf, READY, type Start } from './arguments';

const APP_FOLDER = path.join(__dirname, '..', '..');
const PATIENCE_MS = 3000;
const DOWNLOAD_MS = 300_000;

/** The `electron` package downloads its binary on first use, and prints much if it cannot: so a child asks it. */
async function findElectron(signal: AbortSignal): Promise<string | undefined> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const names: Partial<Record<string, string>> = {
    darwin: 'Electron.app/Contents/MacOS/Electron',
    win32: 'electron.exe',
  };
  if (override) return path.resolve(override, names[process.platform] ?? 'electron');
  const notice = setTimeout(() => console.error('Downloading Electron ...'), PATIENCE_MS);
  try {
    const args = ['-p', 'require(process.argv[1])', createRequire(__filename).resolve('electron')];
    const { stdout } = await promisify(execFile)(process.execPath, args, { signal, timeout: DOWNLOAD_MS });
    return stdout.trim().split(/\r?\n/).at(-1);
  } catch {
    return undefined;
  } finally {
    clearTimeout(notice);
  }
}

/** Chromium starts its log lines with a process ID and a source position in brackets. */
const CHROMIUM_LOG = /^\[\d+:[^\]]*\] ?/;

/** Runs the desktop window until it is closed. If it cannot start, gives the reason. */
export async function runElectron(start: Start, signal: AbortSignal): Promise<string | undefined> {
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  if (process.platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return 'there is no display';
  const electron = await findElectron(signal);
  if (!electron) return 'its binary is not installed and could not be downloaded';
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
