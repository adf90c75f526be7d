import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect, test } from 'vitest';
import { scratchFolder } from '@test/scratch';
import { expectWindow, run, runtime, provideDisplay } from './support';

provideDisplay();

test.skipIf(!runtime)('the Linux folder target opens a stream', async () => {
  const output = scratchFolder();
  const version = readFileSync(path.join(runtime, 'version'), 'utf8').trim();
  const settings = [`-c.electronDist=${runtime}`, `-c.electronVersion=${version}`, `-c.directories.output=${output}`];
  run(path.resolve('node_modules/.bin/electron-builder'), ['--linux', '--dir', ...settings], '.');
  const app = path.join(output, 'linux-unpacked');

  expect(readdirSync(app)).toEqual(expect.arrayContaining(['LICENSE', 'NOTICE.md']));
  expect(readdirSync(path.join(app, 'resources/app.asar.unpacked/node_modules/@seydx/node-av-linux-x64'))).toContain(
    'node-av.node',
  );
  const fuses = await getCurrentFuseWire(path.join(app, 'v3c-studio'));
  const isOn = (fuse: number) => String.fromCharCode(fuses[fuse]) === '1';
  expect([FuseV1Options.OnlyLoadAppFromAsar, FuseV1Options.EnableNodeCliInspectArguments].map(isOn)).toEqual([
    true,
    false,
  ]);
  await expectWindow(path.join(app, 'v3c-studio'), [path.resolve('resources/sample-vpcc.bin')], true);
});
