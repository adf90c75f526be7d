import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '@test/cli';
import { fixtureFile } from '@test/corpus';
import { scratchFolder } from '@test/scratch';

const file = (name: string) => fixtureFile(`files/${name}`);

test('one float colour above 1 is clamped, and the rest keep their scale', () => {
  const report = cli(['diff', file('plain.ply'), file('float-colour-above-one.ply'), '--json']).json();
  expect(report.differences).toMatchObject([{ a: '(0, 0, 200)', b: '(255, 0, 200)' }]);
  expect(report.differences[0].detail).toContain('colour differs at 1 of 256');
  expect(report.notes.join()).toContain('1 colour value(s) lie outside 0 to 1');
});

test('map coordinates that are 0.2 apart differ, by 0.04 squared', () => {
  const pair = [file('map-coordinates-a.ply'), file('map-coordinates-b.ply'), '--json'];
  const { status, json } = cli(['diff', ...pair]);
  expect([status, json().differences[0].detail]).toEqual([1, expect.stringContaining("256 of A's 256 points")]);
  expect(cli(['metrics', ...pair]).json().clouds.mean.d1.mse).toBeCloseTo(0.04, 6);
});

test('a YUV file takes from the video what its name does not state, and one of the wrong depth is refused', () => {
  const folder = scratchFolder();
  const compare = (command: string, name: string, samples: ArrayBufferView, video = 'atlas0_attribute0') => {
    writeFileSync(path.join(folder, name), samples as Uint8Array);
    return cli([command, file('tiny.bit'), path.join(folder, name), '--video', video]);
  };
  // The stream's texture is 64x64, 10-bit and grey.
  expect(compare('diff', 'Name_64x64_30.yuv', new Uint16Array(6144).fill(512)).status).toBe(0);
  for (const pictures of [1, 2]) {
    const { status, stderr } = compare('metrics', 'grey.yuv', new Uint8Array(6144 * pictures).fill(128));
    expect([status, stderr]).toEqual([2, expect.stringContaining('probably 8-bit')]);
  }
  const { stdout } = compare('diff', 'g_64x64_gray10le.yuv', new Uint16Array(4096).fill(1023), 'atlas0_geometry');
  expect(stdout).toContain('only its luma is compared');
  expect(stdout).toContain('atlas0_geometry: plane 0, x 0, y 0');
});
