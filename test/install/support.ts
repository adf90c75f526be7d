import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { WebSocket } from 'ws';
import { scratchFolder } from '@test/scratch';
import { SOFTWARE_GL } from '@test/software-gl';
import startDisplay from '../../e2e/support/display';

/** An unpacked Electron for Linux. Without one the tests of the window skip. */
export const runtime = process.platform === 'linux' ? process.env.ELECTRON_OVERRIDE_DIST_PATH : undefined;

/** Without what the `npm run` around these tests has put in. */
const cleanEnv = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE_ENV|VITEST)/i.test(name)));

export const run = (program: string, args: string[], cwd: string) =>
  execFileSync(program, args, {
    cwd,
    env: cleanEnv(),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 2 ** 28,
  });

export function provideDisplay() {
  let stop;
  beforeAll(async () => void (stop = await startDisplay()));
  afterAll(() => stop?.());
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

/** Through the DevTools protocol, since Playwright cannot attach to an Electron that it has not started. */
async function windowText(port: number): Promise<string> {
  const targets = await (await fetch(`http://127.0.0.1:${port}/json/list`)).json();
  const socket = new WebSocket(targets.find(({ type }) => type === 'page').webSocketDebuggerUrl);
  await once(socket, 'open');
  socket.send(JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression: 'document.body.innerText' } }));
  const [reply] = await once(socket, 'message');
  socket.close();
  return JSON.parse(reply).result.result.value;
}

/** Starts a program that opens the window on the V-PCC sample, and looks into that window. */
export async function expectWindow(program: string, args: string[], isElectron: boolean) {
  const [home, port] = [scratchFolder(), await freePort()];
  const switches = [...SOFTWARE_GL, `--remote-debugging-port=${port}`];
  // The command line takes no switches for Chromium, so the Electron that it is shown is a script that adds them.
  writeFileSync(path.join(home, 'electron'), `#!/bin/sh\nexec '${runtime}/electron' "$@" ${switches.join(' ')}\n`);
  chmodSync(path.join(home, 'electron'), 0o755);
  const env = { ...cleanEnv(), V3C_STUDIO_HOME: path.join(home, 'user'), ELECTRON_OVERRIDE_DIST_PATH: home };
  const child = spawn(program, isElectron ? [...switches, ...args] : args, { cwd: home, env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  try {
    // Points need the engine's process, its worker threads and a video decoder.
    await expect
      .poll(() => windowText(port), { timeout: 90_000, interval: 500 })
      .toMatch(/V3C_VPS[^]*[1-9][\d,]{4,}\s+points/);
  } finally {
    child.kill();
    await ended;
  }
}
