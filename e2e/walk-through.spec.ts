// The steps of docs/walk-through.md. Its pictures are the screenshots that this takes.
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { pixelsOf, placesOf, rgbAt } from './support/pixels';
import { streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(streams.vpcc, [1360, 860]);
const selectedRow = () => studio.panel('stream').locator('[role=treeitem][aria-selected=true]');

async function setSelectedValue(value: number) {
  await selectedRow().click();
  await studio.page.keyboard.press('F2');
  await studio.page.keyboard.type(`${value}`);
  await studio.page.keyboard.press('Enter');
  await expect(selectedRow()).toContainText(new RegExp(`pdu_3d_offset_u\\s*${value}`));
}

async function saveAs(name: string) {
  await studio.answerDialogs(path.join(studio.folder, name));
  await studio.command('Save As…');
  await expect(studio.page.getByText(`Saved ${name}.`)).toBeVisible();
  return path.join(studio.folder, name);
}

test('a stray point leads to the element that misplaces it, and mending that gives the sample back', async () => {
  const { page } = studio;
  const search = page.getByLabel('Find syntax elements');
  await search.fill('pdu_3d_offset_u == 32 && frame == 0');
  await studio.panel('stream').getByRole('option').first().dblclick();
  await setSelectedValue(160);
  const wrong = await saveAs('wrong.bin');
  expect(cli(['diff', streams.vpcc, wrong, '--frames', '0']).stdout).toMatch(
    /pdu_3d_offset_u of patch 1\n {2}A: 32\n {2}B: 160/,
  );
  await studio.open(wrong);

  const canvas = studio.panel('scene').locator('canvas');
  const pixels = await pixelsOf(canvas);
  const isColoured = (rgb: number[]) => Math.max(...rgb) - Math.min(...rgb) > 60;
  // Not the axes, which are thin, nor their gizmo in the top corner.
  const solid = placesOf(pixels, isColoured).filter(
    ({ x, y }) =>
      y > 90 &&
      [-4, 4].every((step) => isColoured(rgbAt(pixels, x + step, y)) && isColoured(rgbAt(pixels, x, y + step))),
  );
  await canvas.click({ position: solid.reduce((a, b) => (b.x > a.x ? b : a)) });
  await studio.screenshot('walk-through-point');
  const inspector = studio.panel('inspector');
  await expect(studio.panel('patches').locator('[role=row][aria-selected=true]')).toContainText(/^1intra/);

  await inspector
    .getByRole('button', { name: /pdu_3d_offset_u/ })
    .first()
    .click();
  await expect(selectedRow()).toContainText(/pdu_3d_offset_u\s*160/);
  await expect(studio.panel('hex').locator('.selected[data-bit]')).toHaveText([...'010100000']);
  await studio.screenshot('walk-through-bits');

  await setSelectedValue(32);
  await studio.command('Show Edits');
  await studio.screenshot('walk-through-mended');
  expect(cli(['diff', streams.vpcc, await saveAs('mended.bin'), '--frames', '0']).stdout).toContain('Identical');
});
