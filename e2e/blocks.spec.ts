import { expect, test } from '@playwright/test';
import Papa from 'papaparse';
import { cli } from '../test-support/cli';
import { fixtureFile } from '../test-support/corpus';
import { differingCount, inPopover, isLike, pixelsOf, placeOfSample, placesOf, rgbAt } from './support/pixels';
import { atlasOf } from './support/streams';
import { desktopStudio } from './support/studio';
import { cellsOf } from './support/table';

const file = fixtureFile('corpus/vpcc/ra-inter-gpa.bin');
const studio = desktopStudio(file, [1920, 1080]);
const FRAME = 1;
const atlas = () => studio.panel('atlas');
const scene = () => studio.panel('scene');
const pane = (title: string) => atlas().getByRole('region', { name: title, exact: true }).locator('canvas');
const options = (work: Parameters<typeof inPopover>[3]) => inPopover(studio, 'atlas', 'Video blocks', work);
const setLines = (title: string, isOn: boolean) =>
  options((popover) => popover.getByLabel(title, { exact: true }).setChecked(isOn));
const colourBlocks = (title: string) =>
  options((popover) => popover.getByLabel('Colour blocks by').selectOption(title));

/** The coding blocks of the first map of the texture. */
const textureBlocks = (): any[] =>
  Papa.parse<any>(cli(['blocks', file, '--frames', `${FRAME}`, '--video', 'attribute']).stdout.trim(), {
    header: true,
    dynamicTyping: true,
  }).data.filter(({ map }) => map === 0);

const MODE_COLOURS = { intra: '#d55e00', inter: '#56b4e9', skip: '#009e73' };

test.beforeAll(async () => {
  await studio.goToFrame(FRAME);
  await inPopover(studio, 'atlas', 'Overlays', async (popover) => {
    for (const title of ['Patches', 'Patch labels', 'Tiles'])
      await popover.getByLabel(title, { exact: true }).uncheck();
  });
});

test('each coding block has its outline and the colour of its mode, and is read out', async () => {
  const [blocks, [picture]] = [textureBlocks(), atlasOf(file, FRAME).atlases];
  await setLines('Coding blocks', true);
  await colourBlocks('Prediction mode');
  await options((popover) => popover.getByLabel('Strength of the colours').fill('1'));
  const pixels = await pixelsOf(pane('Texture'));
  const corner = await placeOfSample(pane('Texture'), picture, -0.5, -0.5);
  const zoom = (await placeOfSample(pane('Texture'), picture, 0.5, 0.5)).x - corner.x;
  const isAt = (hex: string, x: number, y: number) =>
    [-0.5, 0.5].some((slack) => isLike(hex, 2)(rgbAt(pixels, corner.x + x * zoom + slack + 0.5, corner.y + y * zoom)));
  // The smallest blocks have faint lines at this zoom.
  const wrong = blocks.filter(
    ({ x, y, size, mode }) =>
      !isAt(MODE_COLOURS[mode], x + 4, y + 4) || (size > 8 && !isAt('#909090', x, y + size / 2)),
  );
  expect([new Set(blocks.map(({ mode }) => mode)).size, wrong.slice(0, 3)]).toEqual([3, []]);
  await expect(atlas().getByLabel('Legend')).toHaveText('intrainterskipcoding block');

  const { x, y, size, mode, qp, bits } = blocks.reduce((a, b) => (b.bits > a.bits ? b : a));
  await pane('Texture').hover({ position: await placeOfSample(pane('Texture'), picture, x + 4, y + 4) });
  await expect(atlas().getByLabel('Block values')).toContainText(`${mode} ${size}×${size} QP ${qp} bits ${bits}`);
  await studio.screenshot('blocks-modes');
  await colourBlocks('QP');
  await expect(atlas().getByLabel('Colour scale').last()).toHaveText(`${qp}${qp} QP`);
  await colourBlocks('Bits per sample');
  const byBits = await pixelsOf(pane('Texture'));
  const lightness = (block: any) => rgbAt(byBits, corner.x + (block.x + 4) * zoom, corner.y + (block.y + 4) * zoom)[0];
  const byCost = blocks.toSorted((a, b) => a.bits / a.size ** 2 - b.bits / b.size ** 2);
  expect(lightness(byCost.at(-1))).toBeGreaterThan(lightness(byCost[0]) + 150);
  await studio.screenshot('blocks-bits');
  await colourBlocks('Nothing');
  await setLines('Coding blocks', false);
});

test('a point is followed into each video, down to the bits of its block', async () => {
  const canvas = scene().locator('canvas');
  await canvas.click();
  const inspector = studio.panel('inspector');
  const [x, y] = /Sample (\d+), (\d+)/
    .exec((await inspector.textContent())!)!
    .slice(1)
    .map(Number);
  const block = textureBlocks().find(
    (each) => x >= each.x && x < each.x + each.size && y >= each.y && y < each.y + each.size,
  );
  const step = inspector.locator('[data-video="attribute 0, map 0"]');
  await expect(inspector.locator('[data-video]')).toHaveCount(5);
  await expect(step).toContainText(`block ${block.size}×${block.size} at ${block.x}, ${block.y}mode ${block.mode}`);
  await expect(step).toContainText(`QP ${block.qp}`);
  await step.getByRole('button', { name: 'Show the blocks in the Atlas' }).click();
  await expect(atlas().getByLabel('Block values')).toContainText(`bits ${block.bits}`);
  await step
    .getByRole('button', { name: `${block.bits} bit` })
    .last()
    .click();
  await expect(studio.panel('stream').locator('[role=treeitem][aria-selected=true]')).toContainText('frame 1');
  await expect(step).toContainText(`at bit ${block.bitOffset.toLocaleString('en-US')}`);
  await studio.screenshot('blocks-history');
  await setLines('Coding blocks', false);
  await scene().getByLabel('3D scene').press('Escape');
});

test('Patches, Statistics and the Scene say where the bits go, and the timeline gives the QP', async () => {
  const [costs] = cli(['blocks', file, '--frames', `${FRAME}`, '--costs', '--json']).json().frames;
  const table = studio.panel('patches').getByRole('grid');
  await studio.panel('patches').getByLabel('Video bits').check();
  await expect(table).toContainText('Geo bits');
  const { points, bits, qp } = costs.patches[2];
  expect(await cellsOf(table, table.locator('.list-row').nth(2))).toMatchObject({
    Points: `${points}`,
    'Geo bits': `${Math.round(bits.geometry)}`,
    'Attr QP': `${qp.attribute}`,
  });
  await scene().getByLabel('Colour by').selectOption('QP of geometry');
  await expect(scene().getByLabel('Colour scale')).toHaveText(`${qp.geometry}${qp.geometry} QP`);
  const even = await pixelsOf(scene().locator('canvas'));
  await scene().getByLabel('Colour by').selectOption('Bits per point');
  await expect(scene().getByLabel('Colour scale')).toContainText('bits');
  expect(differingCount(even, await pixelsOf(scene().locator('canvas')))).toBeGreaterThan(5000);
  await studio.screenshot('blocks-patches');

  await studio.command('Show Statistics');
  const statistics = studio.panel('statistics');
  const { patches, padding, headers } = costs.components.geometry;
  const share = `${((100 * padding) / (patches + padding + headers)).toFixed(1)}%`;
  await expect(
    statistics.getByRole('table', { name: 'Video bits of frame 1' }).getByRole('row', { name: 'geometry' }),
  ).toContainText(share);
  await statistics.getByRole('button', { name: 'Read the blocks of every frame' }).click();
  await expect(statistics.getByRole('table', { name: 'Video bits of all frames' })).toContainText('total');
  const texture = textureBlocks()[0].qp;
  await expect(statistics.getByRole('region', { name: 'QP by picture' })).toContainText(`B ${texture} B`);
  const timeline = studio.page.getByRole('region', { name: 'Timeline' });
  await timeline.getByLabel('The timeline shows').selectOption('QP');
  const lines = await pixelsOf(timeline.locator('canvas'));
  const heightOf = (hex: string) =>
    placesOf(lines, isLike(hex)).find(({ x }) => x > lines.width / 6 && x < lines.width / 5)!.y;
  // Texture has the highest QP and occupancy the lowest.
  const heights = ['#56b4e9', '#009e73', '#cc79a7'].map(heightOf);
  expect(heights).toEqual(heights.toSorted((a, b) => a - b));
  await studio.screenshot('blocks-statistics');
  await studio.resize(1280, 720);
  await studio.screenshot('blocks-statistics-small');
  await studio.resize(1920, 1080);
  await statistics.getByLabel('In this frame').uncheck();
});

test('the other overlays draw, and VVC says that its blocks are not read', async () => {
  await studio.closePanels('Scene');
  for (const [title, colour] of [
    ['CTUs', '#4d9fec'],
    ['Prediction blocks', '#ff6fb5'],
    ['Transform blocks', '#3ddc97'],
    ['Motion vectors', '#ff7a29'],
  ]) {
    await setLines(title, true);
    expect(placesOf(await pixelsOf(pane('Geometry')), isLike(colour, 2)).length, title).toBeGreaterThan(20);
    if (title === 'Motion vectors') await studio.screenshot('blocks-vectors');
    await setLines(title, false);
  }
  const tiled = fixtureFile('hevc/vpcc/hm-tiles-wpp-pcm.bin');
  await studio.open(tiled);
  const [picture] = atlasOf(tiled).atlases;
  const columnsOf = async (hex: string, y: number) => {
    const places = placesOf(await pixelsOf(pane('Geometry')), isLike(hex, 2));
    const edges = [];
    for (let x = 0; x <= picture.width; x += 32) {
      const at = await placeOfSample(pane('Geometry'), picture, x - 0.5, y);
      if (places.some((place) => Math.abs(place.x - at.x) < 2 && Math.abs(place.y - at.y) < 6)) edges.push(x);
    }
    return edges;
  };
  await setLines('Tiles of the video', true);
  expect(await columnsOf('#a6e22e', 48)).toEqual([0, 64, 224, 320]);
  await setLines('Slices', true);
  // The second tile's second slice starts at CTU 14, in rows of ten.
  expect(await columnsOf('#ff5a4d', 48)).toEqual([0, 64, 128, 224, 320]);
  await studio.screenshot('blocks-slices');
  await studio.open(fixtureFile('corpus/vpcc/vvc.bin'));
  await expect(atlas()).toContainText('The blocks of VVC video are not read.');
});
