import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { expectedOf, fixtureFile } from '../test-support/corpus';
import { differingCount, isLike, pixelsOf, pixelsOfPng, placeOfSample, placesOf, rgbAt } from './support/pixels';
import { atlasOf } from './support/streams';
import { desktopStudio } from './support/studio';

const file = fixtureFile('corpus/vpcc/ra-inter-gpa.bin');
const studio = desktopStudio(file, [1280, 720]);
const scene = () => studio.panel('scene');
const pane = (title: string) =>
  studio.panel('atlas').getByRole('region', { name: title, exact: true }).locator('canvas');
const row = (index: number) => studio.panel('patches').locator('.list-row').nth(index);
const choose = (name: string | RegExp) => studio.page.getByRole('menuitem', { name }).click();
const copiedText = () => studio.page.evaluate(() => (window as any).copied);

// The window may write to the clipboard but not read it, so what it writes is noted on the way.
test.beforeAll(() =>
  studio.page.evaluate(() => {
    for (const name of ['write', 'writeText'] as const) {
      const write = navigator.clipboard[name].bind(navigator.clipboard);
      navigator.clipboard[name] = (content: any) => write(((window as any).copied = content));
    }
  }),
);

async function copiedPicture() {
  await expect(studio.page.getByText('Copied the picture.')).toBeVisible();
  const bytes = await studio.page.evaluate(async () => {
    const [item] = (window as any).copied;
    return [...new Uint8Array(await (await item.getType('image/png')).arrayBuffer())];
  });
  return pixelsOfPng(Uint8Array.from(bytes));
}

test('the menu of a point copies it and the picture, and a right drag opens none', async () => {
  await studio.settled();
  const canvas = scene().locator('canvas');
  const { width, height } = (await canvas.boundingBox())!;
  await canvas.click({ button: 'right', position: { x: width / 2, y: height / 2 } });
  await studio.screenshot('menu-of-a-point');
  await choose('Copy the Sample');
  const [{ points }] = cli(['probe', file, '--frame', '0', '--at', await copiedText(), '--json']).json().samples;
  await scene().getByLabel('3D scene').press('Shift+F10');
  await choose('Copy the Position');
  await expect
    .poll(async () => points.map(({ position }) => position.join(' ')).includes(await copiedText()))
    .toBe(true);

  await scene().getByLabel('3D scene').press('Shift+F10');
  await choose('Copy Picture');
  const [copied, shown] = [await copiedPicture(), await pixelsOf(canvas)];
  expect([copied.width, copied.height]).toEqual([shown.width, shown.height]);
  const drawn = placesOf(shown);
  const same = drawn.filter(({ x, y }) => rgbAt(copied, x, y).join() === rgbAt(shown, x, y).join());
  expect(same.length).toBeGreaterThan(0.8 * drawn.length);

  await canvas.hover();
  await studio.page.mouse.down({ button: 'right' });
  await studio.page.mouse.move(1100, 150, { steps: 2 });
  await studio.page.mouse.up({ button: 'right' });
  expect(differingCount(shown, await pixelsOf(canvas))).toBeGreaterThan(500);
  await expect(studio.page.getByRole('menu')).toHaveCount(0);
  await scene().getByLabel('3D scene').press('0');
});

test('the menu of a patch in the atlas isolates it', async () => {
  const [picture] = atlasOf(file).atlases;
  await pane('Geometry').click({ button: 'right', position: await placeOfSample(pane('Geometry'), picture, 40, 100) });
  await choose('Isolate Patch 0 in the Scene');
  await scene()
    .getByRole('button', { name: `${picture.patches.length - 1} patches hidden` })
    .click();
  await scene().getByLabel('3D scene').press('Escape');
});

test('the matches of a query are lit in the atlas and the scene', async () => {
  await studio.settled();
  const { patches } = expectedOf('vpcc/ra-inter-gpa.bin').frames[0].atlases[0];
  const count = patches.filter(({ projectionId }) => projectionId === 2).length;
  const isColoured = (rgb: number[]) => Math.max(...rgb) - Math.min(...rgb) > 30;
  const before = placesOf(await pixelsOf(scene().locator('canvas')), isColoured).length;
  const field = studio.panel('stream').getByLabel('Find syntax elements');
  await field.fill('pdu_projection_id == 2');
  await expect(scene()).toContainText(`${count} matching patches lit`);
  await studio.screenshot('matches-lit');
  expect(placesOf(await pixelsOf(scene().locator('canvas')), isColoured).length).toBeLessThan(0.6 * before);
  const edge = await placeOfSample(pane('Occupancy'), atlasOf(file).atlases[0], 0, 100);
  expect(isLike('#4df0ff')(rgbAt(await pixelsOf(pane('Occupancy')), edge.x + 1, edge.y))).toBe(true);
  await field.fill('');
  await expect(scene()).not.toContainText('matching');
});

test('a patch is followed through time, along its chain of prediction', async () => {
  await studio.goToFrame(2);
  await row(1).click({ button: 'right' });
  await choose('Follow Patch 1 Through Time');
  const track = studio.panel('patch-track');
  const links = track.getByRole('navigation').getByRole('button');
  await expect(links).toHaveText([/^patch \d+ of frame 1 /, /^patch \d+ of frame 0 intra$/]);
  await studio.screenshot('patch-track');
  const index = Number(/\d+/.exec((await links.last().textContent())!));
  await links.last().click();
  await expect(track).toContainText(`Patch ${index} of frame 0`);
  const { u, v, d } = expectedOf('vpcc/ra-inter-gpa.bin').frames[0].atlases[0].patches[index];
  await expect(track.locator('figcaption b')).toContainText([u, v, d].map(String));
  await expect(studio.panel('inspector').getByRole('region', { name: `Patch ${index}` })).toContainText('frame 0');
  const plot = track.getByRole('figure', { name: 'Width' }).locator('svg');
  await plot.click({ position: { x: (await plot.boundingBox())!.width * 0.3, y: 10 } });
  await expect(track).toContainText('Patch 1 of frame 2');
});
