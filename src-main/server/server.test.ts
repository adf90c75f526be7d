import { once } from 'node:events';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { sessionService } from '@shared/protocol/session';
import { cli } from '@test/cli';
import { canLink } from '@test/links';
import { serve } from '@test/serve';
import { attachEngine, call } from '../../src-renderer/engine/client';

const root = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'v3c-test-')));
const at = (name: string) => path.join(root, name);
const env = { V3C_STUDIO_HOME: at('home') };
let server: Awaited<ReturnType<typeof serve>>;
let url: URL;

beforeAll(async () => {
  for (const folder of ['given', 'given/chunks']) mkdirSync(at(folder));
  for (const name of ['given/a.bin', 'private.bin']) copyFileSync('resources/sample-vpcc.bin', at(name));
  for (const name of canLink ? ['given/link.bin', 'given/chunks/part_0.bin'] : [])
    symlinkSync(at('private.bin'), at(name));
  server = await serve(['serve', at('given/a.bin')], env);
  url = new URL(server.url);
});

afterAll(async () => {
  // Windows has no signal for Ctrl+C that one process can send to another.
  expect(await server.stop()).toBe(process.platform === 'win32' ? null : 0);
  rmSync(root, { recursive: true });
});

async function get(address: string, headers = {}, method = 'GET') {
  const [response] = await once(
    request({ host: '127.0.0.1', port: url.port, path: address, headers, method }).end(),
    'response',
  );
  return response.resume();
}

async function connect(address: string, headers: Record<string, string>) {
  const socket = new WebSocket(`ws://${url.host}${address}`, { headers });
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

test('the address is on the loopback interface, and its page comes with a content security policy', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{48}\/$/);
  const { statusCode, headers } = await get(url.pathname);
  expect([statusCode, headers['referrer-policy']]).toEqual([200, 'no-referrer']);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect((await get(url.pathname, { host: 'localhost:9' })).statusCode).toBe(200);
});

test('a request with another token, Host or Origin is refused', async () => {
  const refused = await Promise.all([
    get('/'),
    get('/index.html'),
    get(`/${'0'.repeat(48)}/`),
    get(url.pathname.slice(0, -2)),
    get(url.pathname, { host: `other.test:${url.port}` }),
    get(url.pathname, { host: `127.0.0.1.other.test:${url.port}` }),
    get(url.pathname, { origin: 'http://other.test' }),
    get(url.pathname, { origin: 'null' }),
  ]);
  expect(refused.map(({ statusCode }) => statusCode)).toEqual(Array(8).fill(403));
});

test('nothing but the files of the page is served', async () => {
  const names = [
    '../../resources/icon.svg',
    '..%2f..%2fresources%2ficon.svg',
    'assets/../../../resources/icon.svg',
    'engine',
  ];
  const missing = await Promise.all([...names.map((name) => get(url.pathname + name)), get(url.pathname, {}, 'POST')]);
  expect(missing.map(({ statusCode }) => statusCode)).toEqual(Array(5).fill(404));
});

test('the engine is reached only with the token, from the page', async () => {
  const engine = `${url.pathname}engine`;
  await expect(connect('/engine', { origin: url.origin })).rejects.toThrow(/403/);
  await expect(connect(engine, {})).rejects.toThrow(/403/);
  await expect(connect(engine, { origin: 'http://127.0.0.1:9' })).rejects.toThrow(/403/);
  await expect(connect(engine, { origin: 'http://other.test', host: 'other.test' })).rejects.toThrow(/403/);
});

test('the page may use the given folder alone, and may name no program', async () => {
  const socket = await connect(`${url.pathname}engine`, { origin: url.origin });
  attachEngine({ post: (bytes) => socket.send(bytes), on: (listener) => void socket.on('message', listener) });
  socket.send('what is no message is dropped');
  await call(sessionService.open, { path: at('given/a.bin') });
  for (const name of ['private.bin', 'given/../private.bin', ...(canLink ? ['given/link.bin', 'given/chunks'] : [])])
    await expect(call(sessionService.open, { path: `${root}/${name}` })).rejects.toThrow(/outside the folders/);
  await expect(call(sessionService.listFolder, { path: root })).rejects.toThrow(/outside the folders/);
  await expect(call(sessionService.configure, { decoded: root })).rejects.toThrow(/outside the folders/);
  for (const settings of [{ ffmpeg: at('given/a.bin') }, { decoder: { hevc: 'own-decoder {in} {out}' } }])
    await expect(call(sessionService.configure, settings)).rejects.toThrow(/may not name a program/);
  expect((await call(sessionService.greet, {})).streams.map(({ name }) => name)).toEqual(['a.bin']);
});

test('a port in use, and a file that is not there, are wrong usage', () => {
  expect(cli(['serve', '--port', url.port], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/it is in use/),
  });
  expect(cli([at('missing.bin')], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^There is no file or command/),
  });
});

describe.skipIf(process.platform !== 'linux')(
  'where Electron cannot start, the default command says why in one line and serves',
  () => {
    beforeAll(() => {
      writeFileSync(
        at('electron'),
        '#!/bin/sh\necho "[1:0101/000000.0:FATAL:zygote.cc(1)] No usable sandbox." >&2\nexit 1\n',
      );
      chmodSync(at('electron'), 0o755);
    });

    test.each([
      [{ DISPLAY: undefined, WAYLAND_DISPLAY: undefined }, 'there is no display'],
      [{ DISPLAY: 'unused', ELECTRON_OVERRIDE_DIST_PATH: at('nowhere') }, `there is no ${at('nowhere/electron')}`],
      [{ DISPLAY: 'unused', ELECTRON_OVERRIDE_DIST_PATH: root }, 'No usable sandbox'],
    ])('%#', async (more, reason) => {
      const fallback = await serve([at('given/a.bin')], { ...env, ...more });
      await fallback.stop();
      expect(fallback.messages[0]).toBe(
        `Electron cannot start: ${reason}. Serving the same window to a browser instead.`,
      );
      expect(new URL(fallback.url).pathname).not.toBe(url.pathname);
    });
  },
);
