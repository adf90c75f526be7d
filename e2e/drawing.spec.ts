import { expect, test } from '@playwright/test';
import { corpusFile, expectedOf, hasCorpus } from '../test-support/corpus';
import { pixelsOf, placesOf, psnrOf } from './support/pixels';
import { streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(streams.vpcc, [1280, 720]);
const scenePixels = () => studio.settled().then(() => pixelsOf(studio.panel('scene').locator('canvas')));

test('playback shows previews, which give no values, and a pause brings the whole frame', async () => {
  test.skip(!hasCorpus);
  const { page } = studio;
  await studio.open(corpusFile('vpcc/bench-dancer-ra-r3.bin'));
  const [points, values] = [page.getByLabel('Points shown'), page.getByLabel('Sample values')];
  await page.getByRole('region', { name: 'Geometry', exact: true }).locator('canvas').hover();
  await expect(values).toContainText(/ D \d+/);

  await page.keyboard.press('Space');
  await expect(points).toHaveText(/^[\d,]+ of [\d,]+ points$/);
  await expect(values).not.toContainText(' D ');
  await expect(page.getByRole('region', { name: 'Texture' })).toContainText('1280×1792');
  await page.screenshot({ path: 'test-results/screenshots/playing.png' });

  await page.keyboard.press('Space');
  await studio.settled();
  const frame = Number(await page.getByRole('textbox', { name: 'Frame', exact: true }).inputValue());
  const { points: pointCount } = expectedOf('vpcc/bench-dancer-ra-r3.bin').frames[frame];
  await expect(points).toHaveText(`${pointCount.toLocaleString('en-US')} points`);
  await expect(values).toContainText(/ D \d+/);
});

/** Makes the emulated WebGL pass for a GPU, but without smoothed edges, and counts the points that it is given. */
function passForGpu() {
  const [gl, canvas] = [WebGL2RenderingContext.prototype, HTMLCanvasElement.prototype] as any[];
  const [{ getParameter, drawArrays }, { getContext }] = [gl, canvas];
  const UNMASKED_RENDERER = 0x9246;
  gl.getParameter = function (name) {
    return name === UNMASKED_RENDERER ? 'A GPU' : getParameter.call(this, name);
  };
  gl.drawArrays = function (mode, first, count) {
    if (mode === this.POINTS) globalThis.pointsDrawn = count;
    drawArrays.call(this, mode, first, count);
  };
  canvas.getContext = function (kind, options) {
    return getContext.call(this, kind, { ...options, antialias: false });
  };
}

test('the CPU draws clouds as a GPU does', async () => {
  const { page } = studio;
  const picturesOf = async (file: string) => {
    await studio.open(file);
    const pictures = [await scenePixels()];
    await studio.panel('scene').getByLabel('Colour by').selectOption('Patch');
    for (let i = 0; i < 4; i++) await page.getByLabel('3D scene').press('+');
    return [...pictures, await scenePixels()];
  };
  const onCpu = [...(await picturesOf(streams.vpcc)), ...(await picturesOf(streams.miv))];
  await page.addInitScript(passForGpu);
  await page.reload();
  const onGpu = [...(await picturesOf(streams.vpcc)), ...(await picturesOf(streams.miv))];
  expect(await page.evaluate('globalThis.pointsDrawn')).toBeGreaterThan(10_000);
  onCpu.forEach((picture, i) => {
    expect(placesOf(picture).length).toBeGreaterThan(3000);
    // A GPU rounds the edges of points to fractions of a pixel. A shift by one pixel gives 25 dB or less.
    expect(psnrOf(picture, onGpu[i])).toBeGreaterThan(30);
  });
});
