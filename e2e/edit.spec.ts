import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { pixelsOfPng } from './support/pixels';
import { atlasOf, streams } from './support/streams';
import { desktopStudio } from './support/studio';

const studio = desktopStudio(undefined, [1280, 720]);

const button = (name: string | RegExp) => studio.page.getByRole('button', { name, exact: true });
const treeRow = (text: string) => studio.page.getByRole('treeitem').filter({ hasText: text }).first();
const editRows = () => studio.panel('edits').locator('.list-row');
const pointCount = () => studio.page.getByLabel('Points shown').innerText();

async function openCopy(file: string, name: string) {
  const copy = path.join(studio.folder, name);
  copyFileSync(file, copy);
  await studio.open(copy);
  await studio.command('Show Edits');
  return copy;
}

/** Where only syntax matters, a stream without its video spares the drawing. */
function withoutVideo() {
  const [document, stream] = ['bare.json', 'bare.bin'].map((name) => path.join(studio.folder, name));
  if (existsSync(stream)) return stream;
  const { units, ...rest } = cli(['dump', streams.vpcc]).json();
  writeFileSync(document, JSON.stringify({ ...rest, units: units.filter((unit: any) => !unit.payload) }));
  cli(['build', document, '-o', stream]);
  return stream;
}

async function saveAs(name: string) {
  const file = path.join(studio.folder, name);
  await studio.answerDialogs(file);
  await studio.command('Save As…');
  await expect(studio.page.getByText(`Saved ${name}.`)).toBeVisible();
  return file;
}

async function setInTree(rows: string[], value: string) {
  for (const text of rows)
    if ((await treeRow(text).getAttribute('aria-expanded')) !== 'true') await treeRow(text).dblclick();
  await studio.page.keyboard.type(value);
  await studio.page.keyboard.press('Enter');
}

const setLevel = (idc: string) =>
  setInTree(['V3C_VPS', 'v3c_parameter_set', 'profile_tier_level', 'ptl_level_idc'], idc);

test('a patch is dragged, the cloud changes, and the saved stream has the change', async () => {
  const { page } = studio;
  const original = await openCopy(streams.vpcc, 'drag.bin');
  const { width, height, patches } = atlasOf(original).atlases[0];
  const { box } = patches[0];
  const before = await pointCount();
  await button('Edit patches').click();
  await studio.panel('patches').locator('.list-row').first().click();

  const pane = (await studio.panel('atlas').getByRole('application').first().boundingBox())!;
  const zoom = Math.min((pane.width - 12) / width, (pane.height - 12) / height);
  const x = pane.x + pane.width / 2 + (box.x + box.width / 2 - width / 2) * zoom;
  const y = pane.y + pane.height / 2 + (box.y + box.height / 2 - height / 2) * zoom;
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 32 * zoom, y + 16 * zoom, { steps: 3 });
  await studio.screenshot('edit-dragging');
  await page.mouse.up();
  await expect(editRows().last()).toContainText('Move patch 0');
  await expect.poll(pointCount).not.toBe(before);

  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(pointCount).toBe(before);
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect.poll(pointCount).not.toBe(before);
  const after = await pointCount();

  await button('Patch values').click();
  await expect(page.getByLabel('Patch x')).toHaveValue(String(box.x + 32));
  await studio.screenshot('edit-patch-values');
  await page.keyboard.press('Escape');

  const saved = await saveAs('dragged.bin');
  expect(atlasOf(saved).atlases[0].patches[0].box).toEqual({ ...box, x: box.x + 32, y: box.y + 16 });
  expect(atlasOf(saved, 1).atlases[0].patches.map((patch: any) => patch.box)).toEqual(
    atlasOf(original, 1).atlases[0].patches.map((patch: any) => patch.box),
  );
  expect(readFileSync(original).equals(readFileSync(streams.vpcc))).toBe(true);
  await studio.open(saved);
  await expect.poll(pointCount).toBe(after);
});

test('keys move, turn and delete a patch, and undoing all gives the original bytes', async () => {
  const original = await openCopy(withoutVideo(), 'keys.bin');
  if ((await button('Edit patches').getAttribute('aria-pressed')) !== 'true') await button('Edit patches').click();
  await studio.panel('patches').locator('.list-row').nth(1).click();
  const pane = studio.panel('atlas').getByRole('application').first();
  for (const key of ['ArrowDown', 'r', 'Delete']) await pane.press(key);
  await expect(editRows()).toHaveText([/as it was opened/, /Move patch 1/, /Turn patch 1/, /Delete patch 1/]);
  await editRows().first().click();
  await expect(editRows().last()).toContainText('undone');
  expect(readFileSync(await saveAs('undone.bin')).equals(readFileSync(original))).toBe(true);
});

test('the tree edits a value and adds an SEI message, and refuses what does not fit', async () => {
  const { page } = studio;
  await openCopy(withoutVideo(), 'tree.bin');
  await treeRow('V3C_AD').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Add NAL Unit…' }).click();
  await page.getByRole('combobox', { name: 'Template' }).selectOption({ label: 'SEI: Time code' });
  await page.getByRole('combobox', { name: 'Place' }).selectOption({ label: 'At the start' });
  await studio.screenshot('edit-template');
  await button('Add').click();
  await expect(treeRow('NAL_PREFIX_NSEI')).toContainText('time code');
  await page.getByRole('tree').press('Home');
  await setLevel('300');
  await expect(page.getByText(/ptl_level_idc: 300 does not fit u\(8\)/)).toBeVisible();
  await setInTree(['ptl_level_idc'], '0x69');
  await expect(treeRow('ptl_level_idc')).toContainText('level 3.5');
  expect(cli(['dump', await saveAs('tree-edited.bin')]).stdout).toMatch(/"ptl_level_idc": 105[^]*"time_code"/);
});

test('a document shows errors as it is typed, completes, and is applied', async () => {
  const { page } = studio;
  await openCopy(withoutVideo(), 'text.bin');
  await studio.command('Switch Between Dark and Light');
  await studio.command('Show Text');
  await treeRow('V3C_VPS').click();
  await button('Edit as a document').click();
  const text = studio.panel('text');
  const line = text.locator('.view-line', { hasText: 'ptl_tier_flag' });
  await line.getByText('ptl_tier_flag').hover();
  await expect(page.locator('.monaco-hover', { hasText: 'V3C 8.4.4.2' })).toBeInViewport();
  await studio.screenshot('edit-document-help');
  await line.click({ position: { x: 2, y: 5 } });
  for (const key of ['End', 'ArrowLeft', 'Backspace', '7']) await page.keyboard.press(key);
  await expect(text.getByRole('status')).toContainText('7 does not fit u(1)');
  await expect(button('Apply')).toBeDisabled();
  await expect(text.locator('.squiggly-error')).toHaveCount(1);
  await page.keyboard.press('Control+Space');
  const offer = page.locator('.suggest-widget .monaco-list-row', { hasText: 'high tier' });
  await expect(offer).toBeVisible();
  await studio.screenshot('edit-document-completion');
  await offer.click();
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(editRows().last()).toContainText('Edit unit 0 as text');
  await button('Edit as a document').click();
  expect(cli(['info', await saveAs('text-edited.bin'), '--json']).json().profile.tier).toBe('high');
});

test('edits outlive the engine and the program, and leaving or replacing the original is asked about', async () => {
  const file = await openCopy(withoutVideo(), 'crash.bin');
  await setLevel('105');
  await expect(editRows()).toHaveCount(2);
  // Closing is tried all through the restart: the edits are guarded at every moment, and asked about once.
  await studio.inMain(({ app, BrowserWindow }) => {
    process.kill(app.getAppMetrics().find(({ name }) => name === 'V3C Studio engine')!.pid, 'SIGKILL');
    globalThis.closing = setInterval(() => BrowserWindow.getAllWindows()[0].close(), 5);
  });
  await expect(studio.page.getByText(/engine stopped/)).toBeVisible();
  await studio.settled();
  await expect(studio.page.locator('.header')).toContainText(/edited.*3\.5/);
  await studio.inMain(() => clearInterval(globalThis.closing));
  await expect(studio.page.getByText('crash.bin has edits that are not saved.')).toHaveCount(1);
  await studio.screenshot('edit-closing');
  await button('Cancel').click();

  await studio.quit();
  await studio.launch(file, [1280, 720]);
  await expect(studio.page.getByText('crash.bin was left with 1 unsaved edit.')).toBeVisible();
  await button('Recover').last().click();
  await expect(studio.page.locator('.header')).toContainText(/edited.*3\.5/);

  await studio.answerDialogs(file);
  await studio.command('Save');
  await expect(studio.page.getByRole('dialog', { name: 'Replace the original?' })).toBeVisible();
  expect(readFileSync(file).equals(readFileSync(withoutVideo()))).toBe(true);
  await button('Replace').click();
  await expect(studio.page.locator('.header')).not.toContainText('edited');
  expect(cli(['info', file, '--json']).json().profile.level).toBe('3.5');
});

test('a MIV camera is changed in the table and with the gizmo', async () => {
  const { page } = studio;
  const original = await openCopy(streams.miv, 'views.bit');
  await studio.command('Show Views');
  await studio.panel('views').locator('.list-row').first().getByRole('gridcell').nth(1).dblclick();
  await page.keyboard.type('0.25');
  await page.keyboard.press('Enter');
  await expect(editRows()).toHaveCount(2);

  // The middle of the gizmo is the middle of what switching it on changes in the picture.
  const scene = page.getByLabel('3D scene');
  const picture = async () => pixelsOfPng(await studio.settled().then(() => scene.screenshot()));
  const plain = await picture();
  await button('Turn the selected camera').click();
  const { data, width, height } = await picture();
  const channels = data.length / (width * height);
  const changed = [...data.keys()]
    .filter((i) => Math.abs(data[i] - plain.data[i]) > 40)
    .map((i) => Math.floor(i / channels));
  const middle = (values: number[]) =>
    (values.reduce((a, b) => Math.min(a, b)) + values.reduce((a, b) => Math.max(a, b))) / 2;
  const corner = (await scene.boundingBox())!;
  const [x, y] = [
    corner.x + middle(changed.map((i) => i % width)),
    corner.y + middle(changed.map((i) => Math.floor(i / width))),
  ];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 14, y + 9, { steps: 2 });
  await page.mouse.up();
  await expect(editRows()).toHaveCount(3);
  await studio.screenshot('edit-gizmo');

  const [before, after] = [atlasOf(original).views, atlasOf(await saveAs('views-edited.bit')).views];
  expect(after[0].rotation).not.toEqual(before[0].rotation);
  expect(after).toEqual([
    { ...before[0], position: [0.25, ...before[0].position.slice(1)], rotation: after[0].rotation },
    ...before.slice(1),
  ]);
});
