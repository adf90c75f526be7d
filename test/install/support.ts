import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { chromium, expect as expectOfPage } from '@playwright/test';
import { afterAll, beforeAll, expect } from 'vitest';
import { scratchFolder } from '@test/scratch';
import startDisplay from '../../e2e/support/display';

/** An unpacked Electron for Linux. Without one the tests of the window skip. */
export const runtime = process.platform === 'linux' ? process.env.ELECTRON_OVERRIDE_DIST_PATH : undefined;

/** Without what the `npm run` around these tests has put in. */
export const cleanEnv = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE_ENV|VITEST)/i.test(name)));

export const run = (program: string, args: string[], cwd: string) =>
  execFileSync(program, args, {
    cwd,
    env: cleanEnv(),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 2 ** 28,
  });

export function useDisplay() {
  let stop;
  beforeAll(async () => void (stop = await startDisplay()));
  afterAll(() => stop?.());
}

const SWITCHES = [
  '--no-sandbox',
  '--use-gl=angle',
  '--use-angle=swiftshader',
  '--ignore-gpu-blocklist',
  '--remote-debugging-port=0',
];

/** Starts a program that opens the window on the V-PCC sample, and looks into that window. */
export async function expectWindow(program: string, args: string[], isElectron: boolean) {
  const home = scratchFolder();
  const userData = path.join(home, 'user');
  // The command line takes no switches for Chromium, so the Electron that it is shown is a script that adds them.
  writeFileSync(path.join(home, 'electron'), `#!/bin/sh\nexec '${runtime}/electron' "$@" ${SWITCHES.join(' ')}\n`);
  chmodSync(path.join(home, 'electron'), 0o755);
  const env = { ...cleanEnv(), V3C_STUDIO_HOME: userData, ELECTRON_OVERRIDE_DIST_PATH: home };
  const child = spawn(program, isElectron ? [...SWITCHES, ...args] : args, { cwd: home, env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  try {
    const portFile = path.join(userData, 'electron', 'DevToolsActivePort');
    await expect
      .poll(() => existsSync(portFile) && readFileSync(portFile, 'utf8'), { timeout: 60_000 })
      .toMatch(/^\d+\n/);
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${parseInt(readFileSync(portFile, 'utf8'))}`);
    await expect.poll(() => browser.contexts()[0]?.pages().length, { timeout: 60_000 }).toBe(1);
    const [page] = browser.contexts()[0].pages();
    await expectOfPage(page.getByRole('treeitem').first()).toContainText('VPS', { timeout: 60_000 });
    // Points need the engine's process, its worker threads and a video decoder.
    await expectOfPage(page.locator('[data-panel="scene"]')).toContainText(/[1-9][\d,]{4,} points/, {
      timeout: 60_000,
    });
    await browser.close();
  } finally {
    child.kill();
    await ended;
  }
}
