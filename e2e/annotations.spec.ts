import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { seiNal } from '@shared/document/compose';
import {
  annotated,
  cameraSei,
  labelsSei,
  objectsSei,
  patchesSei,
  rectangleSei,
  timeCodeSei,
  VIDEO_MESSAGES,
  viewportSei,
} from '../test-support/annotated';
import { cli } from '../test-support/cli';
import { differingCount, inPopover, isLike, pixelsOf, placeOfSample, placesOf, rgbAt } from './support/pixels';
import { atlasOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(undefined, [1280, 720]);
const scene = () => studio.panel('scene');
const list = () => studio.panel('annotations');
const scenePixels = () => pixelsOf(scene().locator('canvas'));
const treeRow = () => studio.panel('stream').locator('[role=treeitem][aria-selected=true]');
const act = async (entry: string, action: string) => {
  await list().getByRole('row', { name: entry }).click();
  await list().getByRole('button', { name: action }).click();
  await studio.settled();
};

async function openAnnotated(name: string, ...parts: Parameters<typeof annotated>) {
  const file = path.join(studio.folder, name);
  writeFileSync(file, annotated(...parts));
  await studio.open(file);
  await studio.command('Show Annotations');
  return file;
}

function pointsOf(file: string, frame: number) {
  const ply = path.join(studio.folder, 'points.ply');
  cli(['export', file, '--frames', `${frame}`, '--ply', ply, '--ascii', '--patch-index']);
  return rowsOf(ply);
}
const rowsOf = (ply: string) =>
  readFileSync(ply, 'utf8')
    .split('end_header\n')[1]
    .trim()
    .split('\n')
    .map((row) => row.split(' ').map(Number));

/** Looks along -z with y up. */
const FROM_THE_FRONT = [-0.5, 0.5, 0.5];
const ORANGE = '#e69f00';
let file: string;

test.beforeAll(async () => {
  file = await openAnnotated('objects.bin', streams.vpcc, [
    [
      labelsSei({ 1: 'front', 2: 'corner' }),
      objectsSei([
        { index: 1, label: 1, box: [30, 30, 60, 200, 200, 80] },
        { index: 2, label: 2 },
      ]),
      patchesSei({ 0: [1] }),
      rectangleSei(0, [2], { x: 208, y: 16, width: 96, height: 96 }),
      cameraSei(),
      viewportSei([128, 128, 500], FROM_THE_FRONT),
      timeCodeSei(24, [3, 2, 1]),
    ],
    [viewportSei([228, 128, 500], FROM_THE_FRONT), timeCodeSei(0, [4])],
    [seiNal('recovery_point', { recovery_afoc_cnt: 2, broken_link_flag: 1 })],
  ]);
});

test('objects are drawn, linked to their syntax, isolated and exported', async () => {
  await expect(list().locator('.list-row')).toHaveText([
    'Object 1: front',
    'Object 2: corner',
    'Viewport 0',
    'Time code',
  ]);
  await expect(list()).toContainText('200 x 200 x 80 at 30, 30, 60');
  await studio.screenshot('annotations');
  const [picture] = atlasOf(file).atlases;
  const canvas = studio.panel('atlas').getByRole('region', { name: 'Occupancy', exact: true }).locator('canvas');
  const edge = await placeOfSample(canvas, picture, picture.patches[0].box.x, picture.patches[0].box.y + 100);
  expect(isLike(ORANGE)(rgbAt(await pixelsOf(canvas), edge.x + 1.5, edge.y))).toBe(true);
  expect(placesOf(await scenePixels(), isLike(ORANGE, 3)).length).toBeGreaterThan(100);
  await list()
    .getByRole('button', { name: /^oli_label/ })
    .click();
  await expect(treeRow()).toContainText('front');

  const own = pointsOf(file, 0).filter((row) => row.at(-2) === 0);
  await act('Object 1', 'Isolate');
  await expect(scene().getByLabel('Points shown')).toHaveText(`${own.length.toLocaleString('en-US')} points`);
  await studio.screenshot('annotations-isolated');
  const exported = path.join(studio.folder, 'front.ply');
  await studio.answerDialogs(exported);
  await act('Object 1', 'Export Its Points…');
  await expect(studio.page.getByText(/^Exported/)).toBeVisible();
  expect(readFileSync(exported, 'latin1')).toContain(`element vertex ${own.length}\n`);
  await scene().getByRole('button', { name: 'Only object 1: front' }).click();
});

test('the scene looks through a viewport, and follows it over the frames', async () => {
  await inPopover(studio, 'scene', 'Guides', async (popover) => {
    for (const guide of ['Axes and floor', 'Boxes of objects']) await popover.getByLabel(guide).uncheck();
  });
  await act('Viewport 0', 'Look Through');
  for (const [frame, eye] of [128, 228].entries()) {
    await studio.goToFrame(frame);
    await studio.settled();
    const pixels = await scenePixels();
    // With 90 degrees across a picture twice as wide as high, the focal length is half of its width.
    const focal = Math.min(pixels.width, 2 * pixels.height) / 2;
    const expected = pointsOf(file, frame).map(([x, , z]) => pixels.width / 2 + (focal * (x - eye)) / (500 - z));
    const ends = (values: number[]) => [
      values.reduce((a, b) => Math.min(a, b)),
      values.reduce((a, b) => Math.max(a, b)),
    ];
    const seen = ends(placesOf(pixels).map(({ x }) => x));
    ends(expected).forEach((end, i) => expect(Math.abs(seen[i] - end)).toBeLessThan(2.5));
  }
  await studio.screenshot('annotations-viewport');
  await scene().getByLabel('3D scene').press('ArrowLeft');
  await expect(scene().getByRole('button', { name: 'Viewport 0' })).toHaveCount(0);
});

test('the timeline has time codes, and frames behind a broken link say that they are not to be shown', async () => {
  const timeline = studio.page.getByRole('region', { name: 'Timeline' });
  await studio.goToFrame(1);
  await expect(timeline.getByLabel('Time code')).toHaveText('01:02:04:00');
  await timeline.getByLabel('Time code').click();
  await expect(treeRow()).toContainText('time_code');
  const bars = await pixelsOf(timeline.locator('canvas'));
  // The hatching reaches into the gaps between the bars, which are otherwise empty.
  const isHatched = (frame: number) =>
    placesOf(bars).some(
      ({ x, y }) => Math.abs(x - ((frame + 0.03) * bars.width) / 16) < 1 && y > 10 && y < bars.height - 14,
    );
  expect([1, 2, 3, 4].map(isHatched)).toEqual([false, true, true, false]);
  await studio.goToFrame(3);
  for (const panel of ['scene', 'atlas'])
    await expect(studio.panel(panel)).toContainText('Broken link: not to be shown until frame 4');
  await timeline.getByRole('img').hover({ position: { x: (2.5 * bars.width) / 16, y: 20 } });
  await expect(studio.page.getByRole('tooltip')).toContainText('is nearly right from frame 4');
  await studio.screenshot('annotations-timeline');
  await studio.goToFrame(4);
  await expect(scene()).not.toContainText('Broken link');
});

test("the scene stands as the VUI's axes say, with its display box", async () => {
  await openAnnotated('axes.bin', streams.vpcc, [], {
    vui_coordinate_system_parameters_present_flag: 1,
    coordinate_system_parameters: {
      csp_forward_axis: 2,
      csp_delta_left_axis_minus1: 0,
      csp_left_sign: 0,
      csp_up_sign: 0,
    },
    vui_display_box_info_present_flag: 1,
    vui_display_box_origin: [20, 20, 20],
    vui_display_box_size: [220, 220, 220],
    vui_anchor_point_present_flag: 1,
    vui_anchor_point: [128, 128, 128],
  });
  await expect(list()).toContainText('+z forward, -x left, -y up (right-handed)');
  await studio.screenshot('annotations-vui');
  await scene().getByLabel('3D scene').press('1');
  const end = (axis: string, name: string) =>
    scene().locator('.axis-triad g', { hasText: axis }).locator('line').getAttribute(name).then(Number);
  // Seen from the front, the scene's left is on the right of the screen.
  expect([await end('x', 'x2'), await end('y', 'y2')]).toEqual([expect.closeTo(-20), expect.closeTo(20)]);
  const boxed = await scenePixels();
  await inPopover(studio, 'scene', 'Guides', (popover) => popover.getByLabel('Display box').uncheck());
  expect(differingCount(boxed, await scenePixels())).toBeGreaterThan(300);
});

test("a video's annotated region is outlined on its picture, and its depth representation has values", async () => {
  const [picture] = atlasOf(await openAnnotated('regions.bin', streams.vpcc, [], undefined, VIDEO_MESSAGES)).atlases;
  await list().getByRole('row', { name: 'Depth representation' }).first().click();
  await expect(list()).toContainText('Nearest Z1.5Farthest Z8');
  await expect(studio.panel('atlas').getByLabel('Legend')).toHaveText('annotated region');
  const canvas = studio.panel('atlas').getByRole('region', { name: 'Geometry', exact: true }).locator('canvas');
  await studio.screenshot('annotations-regions');
  const line = placesOf(await pixelsOf(canvas), (rgb) => rgb.join() === '245,245,245');
  for (const [x, y] of [
    [64, 96],
    [160, 32],
    [160, 96],
  ]) {
    const corner = await placeOfSample(canvas, picture, x - 0.5, y - 0.5);
    expect(Math.min(...line.map((place) => Math.hypot(place.x - corner.x, place.y - corner.y)))).toBeLessThan(3);
  }
});

test('MIV: a signalled viewport is synthesised, and geometry assistance lies on its view', async () => {
  const delta = (gas_zmin_delta: number, gas_zmax_delta: number) => ({ gas_zmin_delta, gas_zmax_delta });
  const assistance = seiNal('geometry_assistance', {
    gas_qs: 10,
    gas_log2_bw_minus2: 7,
    assisted_view: [
      {
        gas_projection_plane_height_minus1: 359,
        gas_projection_plane_width_minus1: 639,
        block: [[delta(1, 3), delta(5, 7)]],
      },
    ],
  });
  await openAnnotated('viewport.bit', streams.miv, [[cameraSei(), viewportSei([0.25, 0.125, 1.25]), assistance]]);
  await act('Viewport 0', 'Look Through');
  await expect(studio.panel('viewport').getByLabel('Camera pose')).toHaveText(
    'at 0.250 0.125 1.250 turned 0.0 0.0 0.0',
  );
  expect(await pixelsOf(studio.panel('viewport').locator('canvas'))).toMatchObject({ width: 640, height: 320 });
  await act('Geometry assistance', 'Show on the Pruned Views');
  const canvas = studio.panel('pruned-views').locator('canvas').first();
  await canvas.hover({ position: await placeOfSample(canvas, { width: 640, height: 360 }, 580, 100) });
  await expect(studio.panel('pruned-views').getByLabel('Block values')).toContainText('range 60 to 100');
  await expect(studio.panel('pruned-views').getByLabel('Colour scale')).toHaveText('2080 mid-range');
  await studio.screenshot('annotations-assistance');
});
