import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { fixtureFile } from '../test-support/corpus';
import { paddedCopy } from '../test-support/rate-series';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(fixtureFile('files/tiny.bit'), [1280, 720]);
const at = (name: string) => path.join(studio.folder, name);

test('two series are measured against a source, drawn, and saved', async () => {
  const source = fixtureFile('files/plain.ply');
  await studio.command('Show Rate and Distortion');
  const panel = studio.panel('rd');
  const choose = async (button: string, file: string) => {
    await studio.answerDialogs(file);
    await panel.getByRole('button', { name: button }).click();
  };
  await choose('Choose a file as the source', source);
  await expect(panel).toContainText('plain.ply');
  for (const series of ['anchor', 'padded']) {
    await panel.getByLabel('Series', { exact: true }).fill(series);
    for (const rate of ['r1', 'r5']) {
      const file = at(`${series}-${rate}.bin`);
      if (series === 'anchor') cli(['encode', source, '--rate', rate, '-o', file]);
      else paddedCopy(at(`anchor-${rate}.bin`), file);
      await choose('Add a stream to this series', file);
      await expect(panel.getByRole('row', { name: path.basename(file) })).toBeVisible();
    }
  }
  await panel.getByRole('button', { name: 'Measure' }).click();
  await panel.getByRole('combobox', { name: 'Measure' }).selectOption('y');
  await expect(panel.getByRole('status')).toHaveText('BD-rate against anchor: padded +100.00%');
  const { mean } = cli(['metrics', source, at('anchor-r1.bin'), '--json']).json().clouds;
  await expect(panel.getByRole('row', { name: 'anchor-r1.bin' })).toContainText(mean.y.psnr.toFixed(2));

  const [plain, padded] = await Promise.all(
    ['anchor', 'padded'].map(
      async (name) => (await panel.locator(`[data-series=${name}] circle`).first().boundingBox())!,
    ),
  );
  expect([padded.y, padded.x > plain.x]).toEqual([plain.y, true]);
  await studio.screenshot('rd');
  await choose('Save as CSV, JSON or SVG', at('curves.svg'));
  await expect(studio.page.locator('.toast')).toContainText('Saved');
  expect(readFileSync(at('curves.svg'), 'utf8')).toContain('padded, BD-rate +100.00%');
});
