import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { allElements, atlasOf, infoOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';
import { cellsOf } from './support/table';

const studio = desktopStudio(streams.vpcc, [1280, 720]);
const bytes = readFileSync(streams.vpcc);
let info: any, elements: any[];
test.beforeAll(async () => {
  await studio.closePanels('Scene');
  [info, elements] = [infoOf(streams.vpcc), allElements(streams.vpcc)];
});

const selectedIn = (id: string) => studio.panel(id).locator('[aria-selected=true]');
const frameField = () => studio.page.getByRole('textbox', { name: 'Frame', exact: true });
const fact = (name: string) => studio.panel('inspector').locator(`dt:text-is("${name}") + dd`).first();
const bitsOfFile = ({ bitOffset, bitCount }: any) =>
  Array.from({ length: bitCount }, (_, i) => (bytes[(bitOffset + i) >> 3] >> (7 - ((bitOffset + i) & 7))) & 1).join('');

test('the file named as an argument opens, with its profile, its units and its decoder', async () => {
  const { page } = studio;
  await expect(page.locator('.header')).toContainText(`${info.profile.name}  ·  level ${info.profile.level}`);
  await expect(page.locator('.status-bar')).toContainText(/HEVC: .*FFmpeg \d/);
  await page.getByRole('button', { name: 'Collapse all' }).click();
  await expect(studio.panel('stream').locator('.tree-name')).toHaveText(info.units.map(({ type }: any) => type));
});

test('a patch picked in the table is selected in the tree, Hex, Text and the Inspector', async () => {
  const { box } = atlasOf(streams.vpcc).atlases[0].patches[2];
  const first = elements.filter(({ name }) => name === 'pdu_2d_pos_x')[2];
  await studio.panel('patches').getByRole('row').nth(3).click();
  expect(await cellsOf(studio.panel('patches'), selectedIn('patches'))).toMatchObject({
    '#': '2',
    X: `${box.x}`,
    Y: `${box.y}`,
    W: `${box.width}`,
    H: `${box.height}`,
  });
  await expect(selectedIn('stream')).toHaveText(`patch_information_data[2]${first.bitOffset}`);
  await expect(studio.panel('hex').locator('.selected[data-bit]').first()).toHaveAttribute(
    'data-bit',
    `${first.bitOffset}`,
  );
  await expect(fact('In the atlas')).toHaveText(`${box.width} × ${box.height} at ${box.x}, ${box.y}`);
  await studio.screenshot('window-patch');

  await studio.page.keyboard.press('ControlOrMeta+8');
  await expect(studio.panel('text').locator('.active-line-number')).toHaveText(`${first.bitOffset}`);
  await studio
    .panel('text')
    .locator('.view-line', { hasText: new RegExp(`pdu_2d_pos_x\\s=\\s${first.value}\\s`) })
    .first()
    .click();
  await expect(selectedIn('stream').locator('.tree-bit')).toHaveText(`${first.bitOffset}`);
  await studio.screenshot('window-text');
  await studio.command('Show Hex');
});

test('Hex and the tree follow each other to the bit, and an element is explained', async () => {
  const element = elements.find(
    ({ name, frame, bitOffset }) => name === 'pdu_3d_offset_u' && frame === 1 && bitOffset % 8 > 0,
  );
  const hex = studio.panel('hex');
  const byte = element.bitOffset >> 3;
  await hex.getByLabel('Go to byte').fill(`0x${byte.toString(16)}`);
  await hex.getByLabel('Go to byte').press('Enter');
  await expect(hex.locator(`[data-byte="${byte}"]`)).toHaveText(bytes.toString('hex', byte, byte + 1).toUpperCase());
  await hex.locator(`[data-bit="${element.bitOffset}"]`).click();
  await expect(selectedIn('stream')).toHaveText(
    `pdu_3d_offset_u${element.value}${element.descriptor}${element.bitOffset}`,
  );
  await expect(hex.locator('.selected[data-bit]')).toHaveText([...bitsOfFile(element)]);
  await expect(frameField()).toHaveValue('1');
  await expect(fact('Bits')).toHaveText(bitsOfFile(element));
  await expect(studio.panel('inspector').getByRole('heading').first()).toHaveText(/^pdu_3d_offset_u V3C 8\.4\.7/);
  await expect(studio.panel('inspector').locator('.explanation')).toHaveText(/\w+ \w+ \w+.*\.$/);

  await studio.page.getByRole('tree').press('ArrowDown');
  const next = elements[elements.indexOf(element) + 1];
  await expect(hex.locator('.selected[data-bit]')).toHaveText([...bitsOfFile(next)]);
  await expect(hex.locator('.selected[data-bit]').first()).toHaveAttribute('data-bit', `${next.bitOffset}`);
});

test('a search lists each match in the stream, and leads to its frame and patch', async () => {
  const { page } = studio;
  const matches = elements.filter(({ name, value }) => name === 'pdu_projection_id' && value === 3);
  await page.keyboard.press('ControlOrMeta+f');
  await expect(page.getByLabel('Find syntax elements')).toBeFocused();
  await page.keyboard.type('pdu_projection_id == 3');
  await expect(studio.panel('stream').getByRole('status')).toContainText(`${matches.length} matches`);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('End');
  await expect(frameField()).toHaveValue(`${matches.at(-1).frame}`);
  await expect.poll(async () => (await cellsOf(studio.panel('patches'), selectedIn('patches'))).Plane).toBe('3');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('treeitem', { selected: true }).locator('.tree-bit')).toHaveText(
    `${matches.at(-1).bitOffset}`,
  );
});

test('the Inspector tells the history of a sample as probe does, or why it gave no point', async () => {
  await studio.goToFrame(0);
  const inspector = studio.panel('inspector');
  const picture = studio.panel('atlas').getByLabel('Occupancy picture');
  const { width, height } = (await picture.boundingBox())!;
  const seen = new Set<boolean>();
  for (let i = 0; seen.size < 2 && i < 12; i++) {
    await studio.page.keyboard.press('Escape');
    await picture.click({ position: { x: width * (0.15 + 0.06 * i), y: height / 2 } });
    const heading = inspector.getByRole('heading', { name: /^Sample .* points?$/ });
    const [, x, y] = /(\d+), (\d+)/.exec((await heading.textContent())!)!;
    const [sample] = cli(['probe', streams.vpcc, '--frame', '0', '--at', `0:${x},${y}`, '--json']).json().samples;
    await expect(inspector.locator('.points .mono')).toHaveText(
      sample.points.map(({ position }: any) => position.join(', ')),
    );
    const steps = [...sample.steps, ...(sample.points[0]?.steps ?? [])].map(({ step }: any) => step);
    expect(
      await inspector.locator('[data-step]').evaluateAll((items) => items.map((item) => item.dataset.step)),
    ).toEqual(steps);
    if (sample.points.length === 0)
      await expect(inspector.locator('.reason')).toContainText(sample.reason.slice(1, -1));
    else if (!seen.has(true)) {
      await expect(selectedIn('patches').getByRole('gridcell').first()).toHaveText(`${sample.patch}`);
      const link = inspector.locator('.syntax-link', { hasText: /= \d+ bit \d+$/ }).first();
      await link.click();
      await expect(selectedIn('stream').locator('.tree-bit')).toHaveText(/\d+$/.exec((await link.textContent())!)![0]);
      await expect(heading).toContainText(`Sample ${x}, ${y}`);
      await studio.screenshot('window-history');
    }
    seen.add(sample.points.length > 0);
  }
  expect(seen.size).toBe(2);
});

test('keys and the timeline step through the frames, and playback reports its rate', async () => {
  const { page } = studio;
  await page.keyboard.press('Escape');
  const chart = page.getByRole('img', { name: 'Bits per frame' });
  const { width } = (await chart.boundingBox())!;
  await chart.click({ position: { x: (width * 3.5) / info.frameCount, y: 20 } });
  await expect(frameField()).toHaveValue('3');
  await expect(page.getByRole('tooltip')).toContainText('Frame 3');
  for (const [key, frame] of [
    ['.', 4],
    [',', 3],
    ['End', info.frameCount - 1],
    ['Home', 0],
  ]) {
    await page.keyboard.press(key);
    await expect(frameField()).toHaveValue(`${frame}`);
  }
  await expect(page.getByRole('grid', { name: 'Patches' })).toHaveAttribute(
    'aria-rowcount',
    `${atlasOf(streams.vpcc).atlases[0].patches.length}`,
  );
  await page.keyboard.press('Space');
  await expect(page.getByLabel('Frame rate reached')).toHaveText(/^\d+\.\d fps$/);
  await page.getByRole('button', { name: 'Pause' }).click();
  await expect(frameField()).not.toHaveValue('0');
});

test('the statistics add up to the file, and count patches and points', async () => {
  await studio.goToFrame(1);
  await studio.command('Show Statistics');
  const statistics = studio.panel('statistics');
  const bytesOf = (name: string) =>
    statistics.getByRole('table', { name: 'Bits by component' }).locator('tr', { hasText: name }).locator('td').first();
  await expect(bytesOf('total')).toHaveText(bytes.length.toLocaleString('en-US'));
  await expect(bytesOf('geometry')).toHaveText(
    Math.round((info.bitRates.geometry * info.frameCount) / info.frameRate / 8).toLocaleString('en-US'),
  );
  await expect(statistics.getByRole('region', { name: 'Patches' }).locator('output')).toHaveText(
    `${atlasOf(streams.vpcc, 1).atlases[0].patches.length}`,
  );
  await statistics.getByRole('button', { name: /Reconstruct every frame/ }).click();
  cli(['export', streams.vpcc, '--frames', '1', '--ply', `${studio.folder}/f_%d.ply`]);
  const count = Number(/element vertex (\d+)/.exec(readFileSync(`${studio.folder}/f_1.ply`, 'latin1'))![1]);
  await expect(statistics.getByRole('region', { name: 'Points' }).locator('output')).toHaveText(
    count.toLocaleString('en-US'),
  );
  await studio.command('Maximise or Restore Panel');
  await studio.screenshot('window-statistics');
  await studio.command('Reset Layout');
});

test('an idle window asks for no frames and changes nothing', async () => {
  await studio.page.mouse.move(300, 15);
  await studio.settled();
  const activity = () =>
    studio.page.evaluate(async () => {
      let count = 0;
      const original = requestAnimationFrame;
      window.requestAnimationFrame = (callback) => (count++, original(callback));
      const observer = new MutationObserver(() => count++);
      observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
      await new Promise((resolve) => setTimeout(resolve, 1500));
      observer.disconnect();
      window.requestAnimationFrame = original;
      return count + document.getAnimations().length;
    });
  await expect.poll(activity).toBe(0);
});

test('the native menus and the help sheet hold the commands', async () => {
  await studio.goToFrame(0);
  await studio.inMain(({ Menu }) => Menu.getApplicationMenu()!.getMenuItemById('frame.next')!.click());
  await expect(frameField()).toHaveValue('1');
  await studio.page.keyboard.press('F1');
  await expect(
    studio.page.getByRole('dialog').locator('p', { hasText: 'Find Syntax Element' }).locator('kbd'),
  ).toHaveText('Ctrl+F');
  await studio.screenshot('window-help');
  await studio.page.keyboard.press('Escape');
  await expect(studio.page.getByRole('dialog')).toHaveCount(0);
});

test('a MIV stream lists its views, and a patch selects its view', async () => {
  test.skip(!existsSync(streams.miv), 'There is no MIV stream');
  const { atlases, views } = atlasOf(streams.miv);
  await studio.open(streams.miv);
  await studio.command('Switch Between Dark and Light');
  await expect(studio.panel('stream')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await studio.panel('patches').getByRole('grid').press('End');
  const view = views.find(({ id }: any) => id === atlases.at(-1).patches.at(-1).projectionId);
  await studio.command('Show Views');
  await expect(studio.page.getByRole('grid', { name: 'Views' })).toHaveAttribute('aria-rowcount', `${views.length}`);
  await expect(selectedIn('views').getByRole('gridcell').first()).toHaveText(`${view.id}`);
  const cells = await cellsOf(studio.panel('views'), selectedIn('views'));
  const [x, y, z, w] = view.rotation;
  const yaw = (Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)) * 180) / Math.PI;
  const expected = {
    X: view.position[0],
    Z: view.position[2],
    Qz: z,
    Yaw: yaw,
    Width: view.width,
    'Focal x': view.focal[0],
    Near: 1 / view.normDispHigh,
  };
  for (const [title, value] of Object.entries(expected)) expect(Number(cells[title]), title).toBeCloseTo(value, 2);
  await studio.screenshot('window-miv');
});
