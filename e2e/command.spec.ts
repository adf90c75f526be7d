import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { CLI } from '../test-support/cli';
import { streams, traceOf } from './support/streams';
import { hasElectron, manage, StudioPage } from './support/studio';

test.skip(!hasElectron, 'Electron or a display is missing');
const studio = manage(
  new StudioPage(),
  async () => {},
  async () => {},
);

test('the default command opens its file in Electron, and ends with Ctrl+C', async () => {
  // Without its video the stream leaves nothing to draw, so the window needs no GPU.
  const file = path.join(studio.folder, '-a stream.bin');
  writeFileSync(file, readFileSync(streams.vpcc).subarray(0, traceOf(streams.vpcc).units[1].byteOffset));
  const child = spawn(process.execPath, [CLI, '--patch-origin', 'atlas', './-a stream.bin'], {
    cwd: studio.folder,
    env: studio.env,
  });
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  const closed = once(child, 'close');
  const recent = path.join(studio.env.V3C_STUDIO_HOME, 'recent.json');
  try {
    // Only a window that has opened the file puts it there.
    await expect
      .poll(() => existsSync(recent) && JSON.parse(readFileSync(recent, 'utf8')).value, { timeout: 60_000 })
      .toEqual([file]);
  } finally {
    child.kill('SIGINT');
  }
  // Windows has no signal for Ctrl+C that one process can send to another.
  expect([(await closed)[0], printed]).toEqual([process.platform === 'win32' ? null : 0, '']);
});
