import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { infoOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio();

async function startEncoding(output: string) {
  const clouds = path.join(studio.folder, 'clouds');
  cli(['export', streams.vpcc, '--frames', '0-2', '--ply', path.join(clouds, 'f_%04d.ply')]);
  await studio.answerDialogs(clouds);
  await studio.command('Encode…');
  const dialog = studio.page.getByRole('dialog', { name: 'Encode clouds as V-PCC' });
  await expect(dialog.getByRole('textbox', { name: 'Last frame' })).toHaveValue('2');
  await studio.answerDialogs(output);
  return dialog;
}

test('cancelling leaves no file', async () => {
  const dialog = await startEncoding(path.join(studio.folder, 'out', 'cancelled.bin'));
  await dialog.getByRole('button', { name: 'Encode…' }).click();
  await studio.page.getByRole('button', { name: /^Cancel/ }).click();
  await expect(studio.page.getByText('Encoding')).toHaveCount(0);
  expect(readdirSync(studio.folder)).not.toContain('out');
});

test('a folder of PLY files becomes a stream with the chosen settings, which opens', async () => {
  const output = path.join(studio.folder, 'encoded.bin');
  const dialog = await startEncoding(output);
  await dialog.getByRole('textbox', { name: 'Last frame' }).fill('1');
  await dialog.getByRole('combobox', { name: 'Video' }).selectOption({ label: 'AVC (x264)' });
  const rate = dialog.getByRole('combobox', { name: 'Rate' });
  await expect(rate.getByRole('option', { selected: true })).toHaveText(/^r3: geometry QP \d+, attribute QP \d+$/);
  await studio.screenshot('encode-dialog');
  await dialog.getByRole('button', { name: 'Encode…' }).click();
  await expect(studio.page.getByText(/Encoded encoded.bin: 2 frames/)).toBeVisible({ timeout: 90_000 });
  expect(infoOf(output)).toMatchObject({
    frameCount: 2,
    profile: { name: 'AVC Progressive High V-PCC Extended Rec1' },
  });
  await studio.page.getByRole('button', { name: 'Open', exact: true }).click();
  await expect(studio.page.getByRole('heading', { level: 1 })).toHaveText('encoded.bin');
});
