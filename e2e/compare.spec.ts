import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, type Locator } from '@playwright/test';
import { decode } from 'fast-png';
import { cli } from '../test-support/cli';
import { atlasOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(streams.vpcc);
const panel = () => studio.panel('compare');
const tab = (name: string) => panel().getByRole('button', { name, exact: true }).click();
const scratch = (name: string) => path.join(studio.folder, name);

async function compareWith(target: string, kind: 'File' | 'Folder') {
  await studio.answerDialogs(target);
  await studio.command(`Compare with a ${kind}…`);
  await expect(panel()).toContainText(`B: ${path.basename(target)}`);
}

async function countPixels(where: Locator, isWanted: (red: number, green: number, blue: number) => boolean) {
  const { data, channels } = decode(await where.screenshot());
  let count = 0;
  for (let at = 0; at < data.length; at += channels) count += Number(isWanted(data[at], data[at + 1], data[at + 2]));
  return count;
}

/** The ends of the colour scale: no error, and some. */
const isPurple = (red: number, green: number, blue: number) => red > 45 && red < 90 && green < 20 && blue > 60;
const isGreenish = (red: number, green: number, blue: number) => green > 120 && green > red + 30 && green > blue;

test('a patch that was moved is found in the syntax, the atlas, the clouds and the metrics', async () => {
  cli(['dump', streams.vpcc, '-o', scratch('a.json')]);
  let before = 0;
  const text = readFileSync(scratch('a.json'), 'utf8').replace(
    /("pdu_3d_offset_u": *)(\d+)/,
    (_, name, value) => name + ((before = Number(value)) + 6),
  );
  writeFileSync(scratch('b.json'), text);
  cli(['build', scratch('b.json'), '-o', scratch('moved.bin')]);
  await compareWith(scratch('moved.bin'), 'File');

  await expect(panel().getByRole('status')).toHaveText('They part at frame 0, at the syntax stage.', {
    timeout: 90_000,
  });
  await expect(panel().getByRole('row', { name: /Frame 0, atlas/ })).toContainText(`patch 0: offsetU`);
  await expect(panel()).toContainText('video same');
  await studio.screenshot('compare-summary');

  await panel().getByRole('button', { name: 'Frame 0, syntax' }).click();
  await expect(panel().getByRole('row', { selected: true })).toHaveText(
    new RegExp(`pdu_3d_offset_u *${before}${before + 6}$`),
  );
  await studio.screenshot('compare-syntax');

  await tab('Clouds');
  for (const side of 'AB') {
    await expect
      .poll(() => countPixels(panel().getByRole('application', { name: `Cloud ${side} in 3D` }), isPurple), {
        timeout: 60_000,
      })
      .toBeGreaterThan(500);
  }
  await studio.screenshot('compare-clouds');

  await tab('Patches');
  await expect
    .poll(() => countPixels(panel().getByRole('application'), isGreenish), { timeout: 60_000 })
    .toBeGreaterThan(20);
  const [frame] = cli(['metrics', streams.vpcc, scratch('moved.bin'), '--frames', '0', '--patches', '--json']).json()
    .clouds.frames;
  const row = panel().getByRole('row').nth(1);
  await expect(row).toContainText(frame.patches[0].figures.d1.psnr.toFixed(2));
  await row.click();
  const [{ box }] = atlasOf(streams.vpcc).atlases[0].patches;
  await expect(studio.panel('patches').getByRole('row', { selected: true })).toContainText(`${box.width}`);
  await studio.screenshot('compare-patches');

  await tab('Metrics');
  await expect(panel().getByRole('row', { selected: true })).toContainText(frame.symmetric.d1.psnr.toFixed(2), {
    timeout: 90_000,
  });
  await expect(panel().getByRole('list', { name: 'Notes' })).toContainText('10 log10(3 p^2 / MSE)');
  await studio.screenshot('compare-metrics');
  await studio.answerDialogs(scratch('report.json'));
  await panel().getByRole('button', { name: 'Save as CSV or JSON' }).click();
  await expect(studio.page.getByText(/^Saved/)).toBeVisible();
  expect(JSON.parse(readFileSync(scratch('report.json'), 'utf8')).clouds.frames[0].symmetric).toEqual(frame.symmetric);
});

test('one sample off by 1 in decoded video is shown where it lies', async () => {
  const folder = scratch('decoded');
  mkdirSync(folder);
  cli(['export', streams.vpcc, '--yuv', folder]);
  await compareWith(folder, 'Folder');
  await expect(panel().getByRole('status')).toContainText('Identical: every video sample', { timeout: 90_000 });

  const file = path.join(
    folder,
    readdirSync(folder)
      .sort()
      .find((name) => name.includes('attribute'))!,
  );
  const bytes = readFileSync(file);
  bytes[40] ^= 1;
  writeFileSync(file, bytes);
  await panel().getByRole('button', { name: 'Read B again' }).click();
  await panel().getByRole('button', { name: 'Frame 0, video' }).click({ timeout: 90_000 });
  await expect(panel().getByRole('status').first()).toContainText('1 sample differs');
  await expect(panel().getByLabel('Sample values')).toHaveText(
    new RegExp(`^x ${file.endsWith('le.yuv') ? 20 : 40} y 0 .*B−A -?1 $`),
  );
  await studio.screenshot('compare-pictures');
});

test('a cloud in metres is explained, and can be fitted onto the voxels', async () => {
  cli(['export', streams.vpcc, '--frames', '0', '--ply', scratch('voxels.ply'), '--ascii']);
  const inMetres = (_: string, ...xyz: string[]) =>
    xyz
      .slice(0, 3)
      .map((value) => Number(value) / 128)
      .join(' ');
  writeFileSync(
    scratch('metres.ply'),
    readFileSync(scratch('voxels.ply'), 'utf8').replaceAll(/^(\d+) (\d+) (\d+)/gm, inMetres),
  );
  await compareWith(scratch('metres.ply'), 'File');
  await tab('Clouds');
  await expect(panel()).toContainText('the units differ');
  await panel().getByRole('button', { name: 'Fit B onto A' }).click();
  await expect(panel()).toContainText('A→B ∞ dB');
});

test('a MIV view is measured against a picture of it, in the other theme', async () => {
  test.skip(!existsSync(streams.miv), 'there is no MIV stream');
  await studio.command('Switch Between Dark and Light');
  await studio.screenshot('compare-clouds-other-theme');
  await studio.open(streams.miv);
  const [{ id, width, height }] = atlasOf(streams.miv).views;
  const source = scratch(`v${id}_texture_${width}x${height}_yuv420p.yuv`);
  writeFileSync(source, Buffer.alloc(1.5 * width * height, 128));
  await compareWith(source, 'File');
  const [luma] = cli(['metrics', streams.miv, source, '--json']).json().views[0].mean;
  await expect(panel().getByRole('status').first()).toContainText(`PSNR ${luma.psnr.toFixed(2)} dB · WS-PSNR`, {
    timeout: 60_000,
  });
  await studio.screenshot('compare-view');
});
