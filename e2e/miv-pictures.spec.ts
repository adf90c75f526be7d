import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { viewPoint } from '../src-shared/space/camera';
import { cli } from '../test-support/cli';
import { corpusFile, expectedOf, hasCorpus } from '../test-support/corpus';
import {
  colourCount,
  differingCount,
  inPopover,
  isHighlight,
  isLike,
  pixelsOf,
  pixelsOfPng,
  placeOfSample,
  placesOf,
  psnrOf,
} from './support/pixels';
import { atlasOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(streams.miv, [1440, 900]);
const [atlas, scene, viewport, pruned] = ['atlas', 'scene', 'viewport', 'pruned-views'].map(
  (id) => () => studio.panel(id),
);
const scenePixels = () => pixelsOf(scene().locator('canvas'));
const viewportPixels = () => pixelsOf(viewport().locator('canvas'));
const flight = () => viewport().getByLabel('Synthesised viewport');
const setGuide = (title: string, isOn: boolean) =>
  inPopover(studio, 'scene', 'Guides', (popover) => popover.getByLabel(title, { exact: true }).setChecked(isOn));
const inFolder = (name: string) => path.join(studio.folder, name);

async function show(title: string) {
  await studio.command(`Show ${title}`);
  await studio.settled();
}

async function lookThroughSecondView() {
  await show('Viewport');
  await viewport().getByLabel('Look through').selectOption({ index: 1 });
  await flight().press('0');
}

async function chooseFile(item: string, file: string) {
  await studio.answerDialogs(file);
  await viewport().getByLabel('Camera and pose trace files').click();
  await studio.page.getByRole('menuitem', { name: item }).click();
  await studio.settled();
}

async function loadCamera(camera: object) {
  writeFileSync(inFolder('loaded.json'), JSON.stringify(camera));
  await chooseFile('Load a Camera…', inFolder('loaded.json'));
  await expect(viewport().getByLabel('Look through')).toHaveValue('-1');
}

/** What `render` gives on the CPU for the camera that the panel is showing. */
async function rendered(file: string) {
  await chooseFile('Save This Camera…', inFolder('camera.json'));
  const { status, stderr } = cli([
    'render',
    file,
    '--frame',
    '0',
    '--camera',
    inFolder('camera.json'),
    '-o',
    inFolder('cpu.png'),
  ]);
  expect(status, stderr).toBe(0);
  return pixelsOfPng(readFileSync(inFolder('cpu.png')));
}

test('the atlases and the scene draw the stream, and a view can be picked', async () => {
  await studio.settled();
  const { atlases, views } = atlasOf(streams.miv);
  await expect(atlas().locator('canvas')).toHaveCount(3 * atlases.length);
  expect(
    colourCount(
      await pixelsOf(
        atlas()
          .getByRole('region', { name: /Texture/ })
          .first()
          .locator('canvas'),
      ),
    ),
  ).toBeGreaterThan(1000);
  const cloud = await scenePixels();
  expect(colourCount(cloud)).toBeGreaterThan(2000);
  await scene().getByLabel('Colour by').selectOption('View');
  await expect(scene().getByLabel('Legend')).toContainText(`view ${atlases[0].patches[0].projectionId}`);
  await scene().getByLabel('Colour by').selectOption('Texture');
  for (const [guide, isOn] of [
    ['Cameras', false],
    ['Pruning graph', true],
  ] as const) {
    await setGuide(guide, isOn);
    expect(differingCount(cloud, await scenePixels()), guide).toBeGreaterThan(100);
    await setGuide(guide, !isOn);
  }
  await show('Views');
  await studio.panel('views').locator('.list-row').nth(1).click();
  await studio.settled();
  const lit = placesOf(await scenePixels(), isHighlight).length - placesOf(cloud, isHighlight).length;
  expect(lit).toBeGreaterThan(20);
  await studio.command('Look Through the Selected View');
  await expect(viewport().getByLabel('Look through')).toHaveValue(String(views[1].id));
  await expect(viewport().getByLabel('Camera pose')).toContainText(
    views[1].position.map((value) => value.toFixed(3)).join(' '),
  );
});

test('free flight synthesises what render does', async () => {
  await lookThroughSecondView();
  const start = await viewportPixels();
  for (const key of ['a', 'a', 'w', 'e', 'ArrowLeft']) await flight().press(key);
  const cpu = await rendered(streams.miv);
  expect(psnrOf(await viewportPixels(), cpu)).toBeGreaterThan(28);
  expect(psnrOf(start, cpu)).toBeLessThan(25);
});

test('a viewport pixel selects the sample that it shows', async () => {
  await lookThroughSecondView();
  const view = atlasOf(streams.miv).views[1];
  await flight().press('Enter');
  const heading = studio.panel('inspector').getByText(/^Sample \d+, \d+/);
  await expect(heading).toBeVisible();
  const readPick = async () => {
    await studio.settled();
    const [, x, y, id] = /Sample (\d+), (\d+).*?atlas (\d+)/.exec((await studio.panel('inspector').textContent())!)!;
    const [{ position }] = cli(['probe', streams.miv, '--frame', '0', '--at', `${id}:${x},${y}`, '--json']).json()
      .samples[0].points;
    return viewPoint(view, position);
  };
  const [u, v] = await readPick();
  expect(Math.hypot(u - view.width / 2, v - view.height / 2)).toBeLessThan(2);
  for (let i = 0; i < 8; i++) await flight().press('ArrowRight');
  await expect.poll(async () => Math.abs((await readPick())[0] - u - 8)).toBeLessThan(2);
  await studio.page.keyboard.press('Escape');
});

test('pose traces are recorded, saved, loaded and replayed', async () => {
  await lookThroughSecondView();
  const record = viewport().getByLabel('Record a pose trace');
  await record.click();
  await expect(viewport()).toContainText(/of 0–[1-9]/);
  await flight().press('e');
  await studio.page.waitForTimeout(500);
  await record.click();
  await chooseFile('Save the Pose Trace…', inFolder('poses.csv'));
  const lines = readFileSync(inFolder('poses.csv'), 'utf8').trim().split(/\r?\n/);
  expect(lines[0]).toBe('X,Y,Z,Yaw,Pitch,Roll');
  expect(lines[1]).toMatch(/^0,0,0,/);
  expect(Number(lines.at(-1)!.split(',')[2])).toBeGreaterThan(0);

  writeFileSync(inFolder('given.csv'), 'X,Y,Z,Yaw,Pitch,Roll\n0,0,0,1,2,3\n0,0,0.25,4,5,6\n');
  await chooseFile('Load a Pose Trace…', inFolder('given.csv'));
  await expect(viewport().getByLabel('Camera pose')).toContainText('turned 1.0 2.0 3.0');
  await viewport().getByLabel('Replay the pose trace').click();
  const height = atlasOf(streams.miv, 1).views[1].position[2] + 0.25;
  await expect(viewport().getByLabel('Camera pose')).toContainText(`${height.toFixed(3)} turned 4.0 5.0 6.0`);
  await expect(studio.page.getByRole('textbox', { name: 'Frame', exact: true })).toHaveValue('1');
});

test('a lost WebGL context does not end the viewport', async () => {
  await lookThroughSecondView();
  const before = await viewportPixels();
  const lost = await viewport().locator('canvas').elementHandle();
  await lost!.evaluate((canvas: HTMLCanvasElement) =>
    canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!.loseContext(),
  );
  await expect.poll(() => lost!.evaluate((canvas) => canvas.isConnected)).toBe(false);
  await expect.poll(async () => differingCount(before, await viewportPixels())).toBe(0);
});

test.describe('on the reference streams', () => {
  test.skip(!hasCorpus);

  for (const name of ['main-hevc', 'erp', 'ortho', 'mpi', 'inpaint-offsets']) {
    test(`${name}: the GPU's viewport is near render's and TMIV's`, async () => {
      const file = corpusFile(`miv/${name}.bit`);
      const [{ camera, truth, psnrYAgainstTruth }] = expectedOf(`miv/${name}.bit`).viewports;
      await studio.open(file);
      await show('Viewport');
      await loadCamera(camera);
      const gpu = await viewportPixels();
      const figures = [
        psnrOf(gpu, await rendered(file)),
        psnrOf(gpu, pixelsOfPng(readFileSync(corpusFile(`miv/${truth}`)))),
      ];
      test.info().annotations.push({
        type: 'PSNR against render and the truth',
        description: figures.map((each) => each.toFixed(1)).join(', '),
      });
      expect(figures[0]).toBeGreaterThan(30);
      // The corpus measures against a peak of 1023 in limited range, which reads 1.35 dB higher.
      expect(figures[1] + 1.35).toBeGreaterThan(psnrYAgainstTruth - 1);
    });
  }

  test('pruned views show where their patches lie, and pick atlas samples', async () => {
    await studio.open(corpusFile('miv/orientations.bit'));
    await show('Pruned views');
    const { views, atlases } = expectedOf('miv/orientations.bit').frames[0];
    await expect(pruned().locator('canvas')).toHaveCount(views.length);
    const patch = atlases[1].patches.find(({ orientation, w, h }) => orientation === 3 && w * h > 1000);
    await pruned().getByLabel('Views shown').selectOption(`View ${patch.projectionId}`);
    const canvas = pruned().locator('canvas');
    await pruned().getByLabel('Patches').click();
    const view = views.find(({ id }) => id === patch.projectionId);
    const [from, to] = await Promise.all(
      [0, 1].map((end) => placeOfSample(canvas, view, patch.u + end * (patch.w - 1), patch.v + end * (patch.h - 1))),
    );
    const kept = placesOf(await pixelsOf(canvas), (rgb) => Math.max(...rgb) > 60).filter(
      ({ x, y }) => x > from.x && x < to.x && y > from.y && y < to.y,
    );
    await canvas.click({ position: kept[kept.length >> 1] });
    const [u, v] = /x (\d+) y (\d+)/
      .exec((await pruned().getByLabel('Sample values').textContent())!)!
      .slice(1)
      .map(Number);
    // Orientation 3 turns a patch by 180 degrees.
    await expect(studio.panel('inspector')).toContainText(
      `Sample ${patch.x + patch.w - 1 - (u - patch.u)}, ${patch.y + patch.h - 1 - (v - patch.v)}`,
    );
  });

  test('packed video shows unpacked, and whole with its regions', async () => {
    await studio.open(corpusFile('miv/packed.bit'));
    await show('Atlas');
    await atlas().getByLabel('Atlas', { exact: true }).selectOption('Atlas 1');
    await expect(atlas().getByRole('region', { name: 'Atlas 1 · Geometry' })).toContainText('192×256');
    await atlas().getByLabel('Map or video').selectOption('Packed');
    const canvas = atlas().getByRole('region', { name: 'Atlas 1 · Packed' }).locator('canvas');
    expect(placesOf(await pixelsOf(canvas), isLike('#009e73')).length).toBeGreaterThan(300);
    await canvas.hover({ position: await placeOfSample(canvas, { width: 384, height: 640 }, 100, 576) });
    const [x, y, inX, inY] = /x (\d+) y (\d+).*in the atlas (\d+), (\d+)/
      .exec((await atlas().getByLabel('Sample values').textContent())!)!
      .slice(1)
      .map(Number);
    expect([inX, inY]).toEqual([2 * x, 2 * (y - 512)]);
  });

  test('entities are coloured and filtered, and the viewing space is drawn', async () => {
    await studio.open(corpusFile('miv/entities.bit'));
    await show('Scene');
    await scene().getByLabel('Colour by').selectOption('Entity');
    const all = await scene().getByLabel('Points shown').textContent();
    expect(placesOf(await scenePixels(), isLike('#e69f00')).length).toBeGreaterThan(300);
    await inPopover(studio, 'scene', 'Reconstruction stages', (popover) => popover.getByLabel('Entity 1').uncheck());
    await expect(scene().getByLabel('Points shown')).not.toHaveText(all!);
    expect(placesOf(await scenePixels(), isLike('#e69f00')).length).toBe(0);

    await studio.open(corpusFile('miv/sei.bit'));
    await expect(scene().getByLabel('Legend')).toHaveText('viewing space');
    const withSpace = await scenePixels();
    await setGuide('Viewing space', false);
    expect(differingCount(withSpace, await scenePixels())).toBeGreaterThan(500);
  });

  test('Geometry Absent shows its views and cameras, and says that there is no depth', async () => {
    await studio.open(corpusFile('miv/geometry-absent.bit'));
    await expect(scene()).toContainText('no depth');
    await expect(atlas()).toContainText('no depth');
    expect(placesOf(await scenePixels()).length).toBeGreaterThan(300);
    await show('Pruned views');
    expect(colourCount(await pixelsOf(pruned().locator('canvas').first()))).toBeGreaterThan(1000);
    await show('Viewport');
    await expect(viewport()).toContainText('no depth');
  });
});
