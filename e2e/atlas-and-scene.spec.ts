import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { corpusFile, expectedOf, hasCorpus } from '../test-support/corpus';
import {
  colourCount,
  differingCount,
  inPopover,
  isHighlight,
  isLike,
  pixelsOf,
  placeOfSample,
  placesOf,
  rgbAt,
} from './support/pixels';
import { atlasOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(streams.vpcc, [1440, 900]);
const atlas = () => studio.panel('atlas');
const scene = () => studio.panel('scene');
const pane = (title: string) => atlas().getByRole('region', { name: title, exact: true }).locator('canvas');
const scenePixels = () => pixelsOf(scene().locator('canvas'));
const values = () => atlas().getByLabel('Sample values');
const selectedRow = () => studio.panel('patches').locator('[role=row][aria-selected=true]');
const row = (index: number) => studio.panel('patches').locator('.list-row').nth(index);
const tinted = async () =>
  placesOf(
    await scenePixels(),
    ([red, green, blue]) => red > 175 && green > 148 && blue < 135 && red - green < 110 && green - blue > 36,
  ).length;
const [SKY, ORANGE] = ['#56b4e9', '#e69f00'];

const setOverlay = (title: string, isOn: boolean) =>
  inPopover(studio, 'atlas', 'Overlays', (popover) => popover.getByLabel(title, { exact: true }).setChecked(isOn));
const setGuide = (title: string, isOn: boolean) =>
  inPopover(studio, 'scene', 'Guides', (popover) => popover.getByLabel(title).setChecked(isOn));
const clearSelection = () => studio.panel('scene').getByLabel('3D scene').press('Escape');

/** A luma sample of a decoded video, as `export --yuv` writes it. */
function decodedSample(file: string, component: string, picture: number, x: number, y: number) {
  const folder = path.join(studio.folder, path.basename(file));
  cli(['export', file, '--frames', '0', '--yuv', folder]);
  const name = readdirSync(folder).find((each) => each.includes(component))!;
  const [width, height] = /(\d+)x(\d+)/.exec(name)!.slice(1).map(Number);
  const at = picture * width * height * 1.5 + y * width + x;
  const bytes = readFileSync(path.join(folder, name));
  return /1\d(le|bit)/.test(name) ? bytes.readUInt16LE(2 * at) : bytes[at];
}

/** A sample in the largest patch that gives a point. */
function occupiedSample(file: string) {
  const [first] = atlasOf(file).atlases;
  const { box } = first.patches.reduce((a, b) => (b.w * b.h > a.w * a.h ? b : a));
  const places = [0.5, 0.4, 0.6, 0.3].flatMap((u) =>
    [0.5, 0.4, 0.6].map((v) => `0:${Math.floor(box.x + u * box.width)},${Math.floor(box.y + v * box.height)}`),
  );
  const sample = cli(['probe', file, '--frame', '0', '--at', ...places, '--json'])
    .json()
    .samples.find(({ points }) => points.length > 0);
  return { ...sample, picture: first };
}

async function clickSample(title: string, { picture, x, y }) {
  await studio.settled();
  await pane(title).click({ position: await placeOfSample(pane(title), picture, x, y) });
  // A pixel may cover several samples: the arrow keys go the rest of the way.
  await studio.page.mouse.move(0, 0);
  const [atX, atY] = /x (\d+) y (\d+)/
    .exec((await values().textContent())!)!
    .slice(1)
    .map(Number);
  for (const [steps, less, more] of [
    [x - atX, 'ArrowLeft', 'ArrowRight'],
    [y - atY, 'ArrowUp', 'ArrowDown'],
  ] as const)
    for (let i = 0; i < Math.abs(steps); i++) await studio.page.keyboard.press(steps < 0 ? less : more);
}

test('the atlas and the scene draw the stream', async () => {
  await studio.settled();
  await setGuide('Axes and floor', false);
  expect(colourCount(await pixelsOf(pane('Texture')))).toBeGreaterThan(1000);
  expect(placesOf(await pixelsOf(pane('Occupancy')), (rgb) => rgb.join() === '255,255,255').length).toBeGreaterThan(
    2000,
  );
  expect(
    placesOf(await pixelsOf(pane('Geometry')), ([red, green, blue]) => red === green && green === blue && red > 20)
      .length,
  ).toBeGreaterThan(2000);
  const cloud = await scenePixels();
  expect(placesOf(cloud).length).toBeGreaterThan(0.05 * cloud.width * cloud.height);
  expect(colourCount(cloud)).toBeGreaterThan(500);
  await studio.goToFrame(3);
  await studio.settled();
  expect(differingCount(cloud, await scenePixels())).toBeGreaterThan(1000);
  await studio.goToFrame(0);
  await studio.settled();
  expect(differingCount(cloud, await scenePixels())).toBe(0);
});

test('an idle window draws nothing', async () => {
  const draws = await studio.page.evaluate(async () => {
    let count = 0;
    const spied = [
      [WebGL2RenderingContext.prototype, 'drawArrays'],
      [CanvasRenderingContext2D.prototype, 'drawImage'],
      [window, 'requestAnimationFrame'],
    ] as any[];
    const originals = spied.map(([owner, name]) => owner[name]);
    spied.forEach(
      ([owner, name], i) =>
        (owner[name] = function (...args) {
          return (count++, originals[i].apply(this, args));
        }),
    );
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const idle = count;
    document.querySelector('[aria-label="3D scene"]')!.dispatchEvent(new WheelEvent('wheel', { deltaY: 1 }));
    await new Promise((resolve) => setTimeout(resolve, 300));
    spied.forEach(([owner, name], i) => (owner[name] = originals[i]));
    return { idle, moved: count > idle };
  });
  expect(draws).toEqual({ idle: 0, moved: true });
});

test('a patch picked in the table, the atlas, the scene or the tree lights up in all of them', async () => {
  const sample = occupiedSample(streams.vpcc);
  const untinted = await tinted();
  const expectLit = async (index: number) => {
    await expect(selectedRow().getByRole('gridcell').first()).toHaveText(String(index));
    await expect(studio.panel('stream').locator('[role=treeitem][aria-selected=true]')).toContainText(
      /patch_information_data/,
    );
    await studio.settled();
    const { box } = sample.picture.patches[index];
    const corner = await placeOfSample(pane('Occupancy'), sample.picture, box.x - 0.5, box.y + box.height - 0.5);
    expect(isHighlight(rgbAt(await pixelsOf(pane('Occupancy')), corner.x + 1, corner.y - 1))).toBe(true);
    expect(await tinted()).toBeGreaterThan(untinted + 50);
  };
  await row(1).click();
  await expectLit(1);

  await clickSample('Texture', sample);
  await expectLit(sample.patch);
  const treeRow = await studio.panel('stream').locator('[role=treeitem][aria-selected=true]').textContent();
  await clearSelection();
  await expect(selectedRow()).toHaveCount(0);
  await studio.panel('stream').getByRole('treeitem').filter({ hasText: treeRow! }).click();
  await expectLit(sample.patch);

  await clearSelection();
  const drawn = placesOf(await scenePixels());
  await scene()
    .locator('canvas')
    .click({ position: drawn[drawn.length >> 1] });
  await expect(values()).toContainText('patch');
  const [x, y] = /x (\d+) y (\d+)/.exec((await values().textContent())!)!.slice(1);
  const [probed] = cli(['probe', streams.vpcc, '--frame', '0', '--at', `0:${x},${y}`, '--json']).json().samples;
  expect(probed.points.length).toBeGreaterThan(0);
  await expect(studio.panel('inspector')).toContainText(`Sample ${x}, ${y}`);
  await expectLit(probed.patch);
});

test('values are exact under the pointer, follow the arrow keys, and are printed when zoomed in', async () => {
  const sample = occupiedSample(streams.vpcc);
  const { x, y } = sample;
  await clickSample('Geometry', sample);
  await expect(values()).toContainText(`x ${x} y ${y}`);
  await expect(values()).toContainText(
    `D ${decodedSample(streams.vpcc, 'geometry', 0, x, y)} Y ${decodedSample(streams.vpcc, 'attribute', 0, x, y)} `,
  );
  await studio.page.keyboard.press('ArrowRight');
  const next = decodedSample(streams.vpcc, 'geometry', 0, x + 1, y);
  await expect(values()).toContainText(new RegExp(`x ${x + 1} y ${y} .*D ${next} `));

  await atlas().getByLabel('Map or video').selectOption('Map 1');
  await expect(values()).toContainText(
    `D ${decodedSample(streams.vpcc, 'geometry', 1, x + 1, y)} Y ${decodedSample(streams.vpcc, 'attribute', 1, x + 1, y)} `,
  );
  await atlas().getByLabel('Map or video').selectOption('Map 0');
  await studio.settled();

  await studio.page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    (window as any).printed = [];
    CanvasRenderingContext2D.prototype.fillText = function (...args) {
      if (Math.hypot(args[1] - this.canvas.clientWidth / 2, args[2] - this.canvas.clientHeight / 2) < 3)
        (window as any).printed.push(args[0]);
      fillText.apply(this, args);
    };
  });
  while ((await atlas().getByLabel('Actual size').textContent()) !== '32×') await atlas().getByLabel('Zoom in').click();
  expect(await studio.page.evaluate(() => (window as any).printed)).toContain(String(next));
  await studio.screenshot('atlas-values');
  await atlas().getByLabel('Fit').click();
});

test('the range and the colour map of depth, and blending', async () => {
  await clearSelection();
  await inPopover(studio, 'atlas', 'Display', async (popover) => {
    await popover.getByLabel('Colour map').selectOption('Viridis');
    await popover.getByLabel('Greatest value').fill('1');
    await popover.getByLabel('Least value').fill('0');
    await popover.getByLabel('Least value').press('Enter');
  });
  expect(placesOf(await pixelsOf(pane('Geometry')), (rgb) => rgb.join() === '253,231,37').length).toBeGreaterThan(5000);
  await inPopover(studio, 'atlas', 'Display', async (popover) => {
    await popover.getByLabel('Colour map').selectOption('Grey');
    await popover.getByLabel('Range').selectOption('Of each picture');
  });
  await atlas().getByLabel('Blend', { exact: true }).click();
  await expect(atlas().locator('canvas')).toHaveCount(1);
  const blended = await pixelsOf(pane('Occupancy + Geometry + Texture'));
  await atlas().getByRole('button', { name: 'Occupancy', exact: true }).click();
  expect(differingCount(blended, await pixelsOf(pane('Geometry + Texture')))).toBeGreaterThan(10_000);
  await atlas().getByRole('button', { name: 'Occupancy', exact: true }).click();
  await atlas().getByLabel('Blend', { exact: true }).click();
});

test('the scene colours by patch, map and projection, and hides and isolates patches', async () => {
  const colourBy = async (title: string) => {
    await scene().getByLabel('Colour by').selectOption(title);
    await studio.settled();
    return scenePixels();
  };
  const byType = await colourBy('Point type');
  expect(placesOf(byType, isLike(SKY)).length).toBeGreaterThan(0.9 * placesOf(byType).length);
  expect(placesOf(await colourBy('Map'), isLike(ORANGE)).length).toBeGreaterThan(20);
  await expect(scene().getByLabel('Legend')).toHaveText('map 0map 1');
  await colourBy('Projection');
  const { patches } = atlasOf(streams.vpcc).atlases[0];
  await expect(scene().getByLabel('Legend').getByRole('listitem')).toHaveCount(
    new Set(patches.map(({ projectionId }) => projectionId)).size,
  );

  const all = await colourBy('Patch');
  await row(1).click();
  await scene().getByLabel('Isolate').click();
  const alone = await scenePixels();
  expect(placesOf(alone, isLike(ORANGE)).length).toBeGreaterThan(100);
  expect(placesOf(alone, isLike(SKY)).length).toBe(0);
  await expect(scene()).toContainText(`${patches.length - 1} patches hidden`);
  await scene().getByLabel('Isolate').click();
  for (const index of [0, 1]) {
    await row(index).click();
    await scene().getByLabel('Hide', { exact: true }).click();
  }
  await clearSelection();
  expect(differingCount(all, await scenePixels())).toBeGreaterThan(500);
  await scene().getByRole('button', { name: '2 patches hidden' }).click();
  expect(differingCount(all, await scenePixels())).toBe(0);
  await colourBy('Texture');
});

test('guides, point size, and standard and saved cameras', async () => {
  const home = await scenePixels();
  for (const guide of ['Patch boxes', 'Projection planes', 'Axes and floor']) {
    await setGuide(guide, true);
    expect(differingCount(home, await scenePixels()), guide).toBeGreaterThan(300);
    await setGuide(guide, false);
  }
  await inPopover(studio, 'scene', 'Camera', async (popover) => {
    await popover.getByLabel('Name of the camera').fill('First');
    await popover.getByRole('button', { name: 'Save this camera' }).click();
  });
  const lookFrom = async (key: string) => {
    await scene().getByLabel('3D scene').press(key);
    return scenePixels();
  };
  expect(differingCount(await lookFrom('1'), await lookFrom('5'))).toBeGreaterThan(5000);
  await inPopover(studio, 'scene', 'Camera', (popover) =>
    popover.getByRole('button', { name: 'First', exact: true }).click(),
  );
  expect(differingCount(home, await scenePixels())).toBe(0);
  await expect
    .poll(() => JSON.stringify(JSON.parse(readFileSync(path.join(studio.folder, '.home/window.json'), 'utf8'))))
    .toMatch(/"version":1.*"name":"First"/);

  await inPopover(studio, 'scene', 'Guides', (popover) => popover.getByLabel('Point size').fill('2.5'));
  expect(placesOf(await scenePixels()).length).toBeGreaterThan(1.05 * placesOf(home).length);
  await inPopover(studio, 'scene', 'Guides', (popover) => popover.getByLabel('Point size').fill('0'));
});

test('a lost WebGL context is reported, and the scene comes back', async () => {
  const before = await scenePixels();
  const lost = await scene().locator('canvas').elementHandle();
  await lost!.evaluate((canvas: HTMLCanvasElement) =>
    canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!.loseContext(),
  );
  await expect(studio.page.getByText('The graphics context was lost')).toBeVisible();
  await expect.poll(() => lost!.evaluate((canvas) => canvas.isConnected)).toBe(false);
  await expect.poll(async () => differingCount(before, await scenePixels())).toBe(0);
});

test.describe('on the reference streams', () => {
  test.skip(!hasCorpus);
  const expectPoints = (count: number) =>
    expect(scene().getByLabel('Points shown')).toHaveText(`${count.toLocaleString('en-US')} points`);

  test('stages switch on and off, and smoothing shows how far points moved', async () => {
    await studio.open(corpusFile('vpcc/ra-inter-gpa.bin'));
    await expectPoints(expectedOf('vpcc/ra-inter-gpa.bin').frames[0].points);
    const smoothed = await scenePixels();
    await inPopover(studio, 'scene', 'Reconstruction stages', (popover) =>
      popover.getByLabel('Geometry smoothing').uncheck(),
    );
    expect(differingCount(smoothed, await scenePixels())).toBeGreaterThan(100);
    await inPopover(studio, 'scene', 'Reconstruction stages', (popover) =>
      popover.getByLabel('Reconstruction profile').selectOption('Rec0'),
    );
    const count = Number((await scene().getByLabel('Points shown').textContent())!.replace(/\D/g, ''));
    expect(count).toBeGreaterThan(expectedOf('vpcc/ra-inter-gpa.bin').frames[0].points);
    await scene().getByRole('button', { name: 'Not as signalled' }).click();
    await scene().getByLabel('Colour by').selectOption('Smoothing');
    await expect(scene().getByLabel('Colour scale')).toHaveText(/^0[1-9].* moved$/);
    const moved = await scenePixels();
    const still = placesOf(moved, (rgb) => rgb.join() === '68,1,84').length;
    expect(still / placesOf(moved).length).toBeGreaterThan(0.5);
    expect(placesOf(moved).length - still).toBeGreaterThan(100);
  });

  test('each overlay draws', async () => {
    await studio.open(corpusFile('vpcc/tiles-roi.bin'));
    await studio.goToFrame(1);
    for (const overlay of ['Patches', 'Patch labels', 'Tiles']) await setOverlay(overlay, false);
    const bare = await pixelsOf(pane('Occupancy'));
    for (const overlay of [
      'Tile partitions',
      'Block-to-patch map',
      'Patch axes u and v',
      'Arrows to reference patches',
      'Tiles',
      'Patch labels',
      'Patches',
    ]) {
      await setOverlay(overlay, true);
      expect(differingCount(bare, await pixelsOf(pane('Occupancy'))), overlay).toBeGreaterThan(30);
      await setOverlay(overlay, false);
    }
    await setOverlay('Patches', true);
    await inPopover(studio, 'atlas', 'Overlays', (popover) =>
      popover.getByLabel('Colour and label patches by').selectOption('Type'),
    );
    await expect(atlas().getByLabel('Legend')).toContainText('inter');
    expect(placesOf(await pixelsOf(pane('Occupancy')), isLike(ORANGE)).length).toBeGreaterThan(200);
  });

  test('a patch in auxiliary video brings that video up', async () => {
    const file = corpusFile('vpcc/lossless-aux.bin');
    await studio.open(file);
    await studio.panel('patches').getByRole('grid').press('End');
    await expect(atlas().getByLabel('Map or video')).toHaveValue('auxiliary');
    await expect(atlas().locator('canvas')).toHaveCount(2);
    expect(placesOf(await pixelsOf(pane('Texture')), isHighlight).length).toBeGreaterThan(20);
  });

  test('missing video is explained in place, with the patches still drawn', async () => {
    const [document, file] = ['silent.json', 'silent.bin'].map((name) => path.join(studio.folder, name));
    cli(['dump', corpusFile('vpcc/ai-rec0-plain.bin'), '-o', document]);
    const whole = JSON.parse(readFileSync(document, 'utf8'));
    writeFileSync(document, JSON.stringify({ ...whole, units: whole.units.slice(0, 2) }));
    cli(['build', document, '-o', file]);
    await studio.open(file);
    await expect(atlas().getByRole('status').first()).toContainText(/No pictures.*video/);
    await expect(scene()).toContainText(/No points in this frame.*video/);
    expect(placesOf(await pixelsOf(atlas().locator('canvas')), isLike(SKY)).length).toBeGreaterThan(200);
    expect(placesOf(await scenePixels()).length).toBeGreaterThan(500);
  });
});
