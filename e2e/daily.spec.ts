import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { decode } from 'fast-png';
import { cli } from '../test-support/cli';
import { fixtureFile } from '../test-support/corpus';
import { atlasOf } from './support/streams';
import { desktopStudio } from './support/studio';
import { cellsOf } from './support/table';

const GPA = fixtureFile('corpus/vpcc/ra-inter-gpa.bin');
const PLAIN = fixtureFile('corpus/vpcc/ai-rec0-plain.bin');
const studio = desktopStudio(GPA, [1280, 720]);

const at = (name: string) => path.join(studio.folder, name);
const button = (name: string | RegExp) => studio.page.getByRole('button', { name, exact: true });
const frameField = () => studio.page.getByRole('textbox', { name: 'Frame', exact: true });
const treeRow = () => studio.page.getByRole('treeitem', { selected: true });
const patchRow = () => studio.panel('patches').locator('[aria-selected=true]').getByRole('gridcell').first();
const title = () => studio.page.getByRole('heading', { level: 1 });
const matchesOf = (query: string, file = GPA) => cli(['query', file, query, '--json']).json().matches;

async function press(...keys: string[]) {
  for (const key of keys) await studio.page.keyboard.press(key);
}

/** Selects the first match of a query in the tree, by keys alone. */
async function find(query: string) {
  await press('ControlOrMeta+f');
  await expect(studio.page.getByLabel('Find syntax elements')).toBeFocused();
  await studio.page.keyboard.insertText(query);
  await studio.settled();
  await press('ArrowDown', 'Home', 'Enter');
  await expect(studio.page.getByRole('tree')).toBeFocused();
  await expect(treeRow()).toBeVisible();
}

async function pasted() {
  const text = studio.page.evaluate(
    () =>
      new Promise<string>((resolve) =>
        addEventListener('paste', (event) => resolve(event.clipboardData!.getData('text')), { once: true }),
      ),
  );
  await studio.page.evaluate(() => {});
  await press('ControlOrMeta+v');
  return text;
}

test('the tree, Hex and the Inspector step with the frame, and an edit goes to the frame that is shown', async () => {
  await studio.closePanels('Scene');
  await find('pdu_3d_offset_u == 103');
  await expect(patchRow()).toHaveText('2');
  await press('.', '.', '.');
  const [there] = matchesOf('frame == 3 && *pdu_3d_offset_u == *').filter(({ patch }: any) => patch === 2);
  await expect(treeRow()).toHaveText(new RegExp(`^${there.name}${there.value}.*${there.bitOffset}$`));
  await expect(studio.panel('hex').locator('.selected[data-bit]').first()).toHaveAttribute(
    'data-bit',
    `${there.bitOffset}`,
  );
  await expect(studio.panel('inspector').getByRole('heading').first()).toContainText(there.name);
  await expect(studio.page.getByLabel('Unit and frame in view')).toContainText('Frame 3');
  await studio.screenshot('daily-in-step');

  await press('F2', '5', 'Enter');
  await studio.command('Show Edits');
  await expect(studio.panel('edits').locator('.list-row')).toHaveCount(2);
  const edit = await cellsOf(studio.panel('edits'), studio.panel('edits').locator('.list-row').last());
  expect(edit).toMatchObject({ Frame: '3', Patch: '2', Was: `${there.value}` });
  await press('ControlOrMeta+z');
  await studio.goToFrame(0);
  await expect(treeRow()).toContainText('pdu_3d_offset_u103');
});

test('a patch goes on as what is predicted from it, what has no counterpart says so, and Back returns', async () => {
  await find('pdu_3d_offset_u == 62');
  await expect(patchRow()).toHaveText('23');
  await expect(studio.panel('inspector')).toBeVisible();
  await press('.');
  await expect(patchRow()).toHaveText('22');
  await find('pdu_3d_offset_u == 161');
  await expect(frameField()).toHaveValue('0');
  await press('.');
  await expect(studio.panel('hex').getByRole('note')).toContainText('Still frame 0: no counterpart in frame 1');
  await studio.screenshot('daily-other-frame');
  await press('Alt+ArrowLeft');
  await expect(patchRow()).toHaveText('22');
  await expect(frameField()).toHaveValue('1');
  await press('Alt+ArrowRight');
  await expect(patchRow()).toHaveText('26');
  await expect(frameField()).toHaveValue('0');
});

test('a query steps through its matches, plots them, and saves what the command gives', async () => {
  const query = '(pdu_projection_id == 3 || pdu_projection_id == 5) && pdu_3d_offset_v > 100';
  const matches = matchesOf(query);
  await find(query);
  await expect(studio.page.getByLabel('Find syntax elements')).toHaveValue(query);
  await press('F3', 'F3');
  await expect(studio.panel('stream').getByRole('status')).toHaveText(`3 of ${matches.length} matches`);
  await expect(treeRow().locator('.tree-bit')).toHaveText(`${matches[2].bitOffset}`);
  await press('Shift+F3', 'Shift+F3', 'Shift+F3');
  await expect(frameField()).toHaveValue(`${matches.at(-1).frame}`);
  await studio.answerDialogs(at('matches.csv'));
  await button('Save the matches as CSV').click();
  await expect.poll(() => existsSync(at('matches.csv'))).toBe(true);
  expect(readFileSync(at('matches.csv'), 'utf8')).toBe(cli(['query', GPA, query, '--csv']).stdout);

  await find('pdu_3d_offset_v == *');
  await press('Shift+F10');
  await studio.page.getByRole('menuitem', { name: 'Plot over Frames' }).press('Enter');
  const offsets = atlasOf(GPA).atlases[0].patches.map(({ v }: any) => v);
  const plot = studio.page.getByRole('region', { name: 'Plot' });
  await expect(plot.locator('output')).toContainText(`Frame 0: ${Math.min(...offsets)} to ${Math.max(...offsets)}`);
  await studio.screenshot('daily-plot');
  const { data, channels } = decode(await plot.getByRole('img').screenshot());
  expect(data.filter((red, i) => i % channels === 0 && data[i + 2] > red + 120).length).toBeGreaterThan(20);
  await button('Plot over frames').click();
});

test('a table copies as text', async () => {
  await studio.panel('patches').getByRole('grid').press('ControlOrMeta+c');
  await expect(studio.page.getByText('Copied the table.')).toBeVisible();
  const [titles, ...rows] = (await pasted())
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  expect(rows.map((row) => Number(row[titles.indexOf('X')]))).toEqual(
    atlasOf(GPA).atlases[0].patches.map(({ box }: any) => box.x),
  );
});

test('typed text opens at the element, outlives other work, and is asked about before it could be lost', async () => {
  const { page } = studio;
  await find('ptl_level_idc');
  await press('Shift+F2');
  await expect(studio.panel('text').locator('.monaco-editor.focused')).toBeVisible();
  await page.keyboard.type('105');
  await press('ControlOrMeta+1');
  await expect(page.getByRole('tree')).toBeFocused();
  await find('ptl_tier_flag');
  await press('F2', '1', 'Enter');
  await expect(page.getByRole('dialog', { name: 'Apply the typed text?' })).toBeVisible();
  await button('Cancel').click();
  await press('ControlOrMeta+r');
  await expect(page.getByRole('dialog')).toContainText('text in the Text panel that is not applied');
  await button('Cancel').click();
  await studio.open(PLAIN);
  await press('Alt+PageUp');
  await expect(studio.panel('text')).toContainText('Ready to apply');
  await studio.screenshot('daily-typed');

  await studio.answerDialogs(at('typed.bin'));
  await press('ControlOrMeta+s');
  await page.getByRole('dialog').getByRole('button', { name: 'Apply' }).click();
  await expect(page.getByText('Saved typed.bin.')).toBeVisible();
  expect(cli(['info', at('typed.bin'), '--json']).json().profile).toMatchObject({ level: '3.5', tier: 'main' });
  await studio.command('Show Hex');
});

test('each tab keeps its frame, selection, edits and tools', async () => {
  await studio.goToFrame(4);
  await studio.panel('patches').locator('.list-row').nth(1).click();
  await button('Edit patches').click();
  await button('ai-rec0-plain.bin').click();
  await expect(frameField()).toHaveValue('0');
  await expect(button('Edit patches')).toHaveAttribute('aria-pressed', 'false');
  await expect(studio.panel('inspector')).toContainText('Nothing is selected');
  await expect(studio.page.locator('.header')).toContainText('level 1.0');
  await press('Alt+PageDown');
  await expect(frameField()).toHaveValue('4');
  await expect(patchRow()).toHaveText('1');
  await expect(studio.page.locator('.header')).toContainText('level 3.5');
  await button('Edit patches').click();
});

test('two tabs compare, flicker in one place, and swap', async () => {
  const compare = studio.panel('compare');
  await studio.goToFrame(0);
  await press('Alt+5');
  await compare.getByRole('button', { name: 'ai-rec0-plain.bin' }).click();
  await expect(compare).toContainText('B: ai-rec0-plain.bin');
  await press('x');
  const pictureOf = async (side: string) => {
    await studio.settled();
    // Its middle, which no toast and no focus ring covers.
    const { x, y, width, height } = (await compare
      .getByRole('application', { name: `${side} picture` })
      .boundingBox())!;
    return studio.page.screenshot({
      clip: { x: x + width / 2 - 100, y: y + height / 2 - 100, width: 200, height: 200 },
    });
  };
  const plain = await pictureOf('B');
  await studio.screenshot('daily-flicker');
  await press('x');
  expect((await pictureOf('A')).equals(plain)).toBe(false);
  await press('Shift+x');
  await expect(title()).toHaveText('ai-rec0-plain.bin');
  await expect(compare).toContainText('B: ra-inter-gpa.bin');
  await expect.poll(async () => (await pictureOf('A')).equals(plain)).toBe(true);
  await press('ControlOrMeta+w');
  await expect(title()).toHaveText('ra-inter-gpa.bin');
});

test('the Atlas layout enlarges the atlas, and picking brings the Inspector forward', async () => {
  const zoom = async () => parseFloat((await studio.panel('atlas').getByLabel('Actual size').textContent())!);
  await press('Alt+0');
  await studio.settled();
  const before = await zoom();
  await press('Alt+2');
  await expect.poll(zoom).toBeGreaterThan(1.5 * before);
  await studio.command('Show Patches');
  await studio.panel('atlas').getByRole('application').first().click();
  await expect(studio.panel('inspector').getByRole('heading').first()).toContainText('Sample');
});

test('a bookmark keeps its note and picture, and goes into the report as text', async () => {
  const { page } = studio;
  const note = 'A <b>hole</b> here';
  await studio.goToFrame(2);
  await press('Escape', ']');
  await expect(studio.panel('inspector')).toContainText('Patch 0');
  await press('b');
  await expect(page.getByRole('textbox', { name: 'Note' })).toBeFocused();
  await page.keyboard.type(note);
  await press('Escape');
  await expect(studio.panel('bookmarks').locator('.list-row')).toHaveText(`2patch 0${note}`);
  await studio.screenshot('daily-bookmark');
  const stored = JSON.parse(readFileSync(at('.home/bookmarks.json'), 'utf8'));
  expect(stored).toMatchObject({ version: 1, value: [{ frame: 2, note }] });

  await studio.answerDialogs(at('report.html'));
  await button('Report…').click();
  await expect.poll(() => existsSync(at('report.html')), { timeout: 60_000 }).toBe(true);
  const report = readFileSync(at('report.html'), 'utf8');
  expect([report.includes('hole'), report.includes('<b>hole')]).toEqual([true, false]);
  expect(report).toContain(readFileSync(at(`.home/bookmarks/${stored.value[0].id}.png`), 'base64'));
});

test('the layout that the first release stored opens, and the bookmarks are still there', async () => {
  await studio.quit();
  mkdirSync(at('.home'), { recursive: true });
  copyFileSync(fixtureFile('released/window.json'), at('.home/window.json'));
  await studio.launch(GPA, [1280, 720]);
  await expect(studio.panel('findings')).toBeVisible();
  await expect(studio.panel('patches')).toHaveCount(0);
  await studio.closePanels('Scene');
  await expect.poll(() => press('F4').then(() => frameField().inputValue())).toBe('2');
  await expect(studio.panel('inspector')).toContainText('Patch 0');
});

test("an encoder's habits are one line of the findings", async () => {
  const { findings, counts } = cli(['check', GPA, '--no-decode', '--json']).json().files[0];
  const habits = findings.filter(({ knownIn }: any) => knownIn);
  const rows = studio.panel('findings').locator('.list-row');
  await expect(studio.panel('findings').getByRole('button', { name: `${counts.note} notes` })).toBeVisible();
  await rows.filter({ hasText: 'Known habits of TMC2' }).click();
  const closed = Number(await studio.page.getByRole('grid', { name: 'Findings' }).getAttribute('aria-rowcount'));
  expect(closed).toBeLessThanOrEqual(findings.length - habits.length + 1);
  await press('ArrowRight');
  await expect(studio.page.getByRole('grid', { name: 'Findings' })).toHaveAttribute(
    'aria-rowcount',
    `${closed + habits.length}`,
  );
});

test('a damaged picture is an error as soon as it is shown, and the tree marks its unit', async () => {
  const file = fixtureFile('files/flipped-video-bit.bin');
  const { findings } = cli(['check', file, '--json']).json().files[0];
  const fault = findings.find(({ rule }: any) => rule === 'hash.picture');
  await studio.open(file);
  await studio.goToFrame(fault.frame);
  await studio.command('Show Findings');
  await expect(studio.panel('findings').getByRole('img', { name: 'error' }).nth(1)).toBeVisible();
  await expect(studio.panel('findings').locator('.list-row').first()).toContainText('hash.picture');
  await expect(studio.page.locator('.status-bar')).toContainText(/Pictures checked in (all|\d+ of \d+) frames/);
  await button('Collapse all').click();
  await expect(studio.page.getByRole('treeitem').nth(fault.unit).getByRole('img', { name: 'error' })).toBeVisible();
  await studio.screenshot('daily-damaged');
});

test('the readings show their evidence, and Settings overrides one and takes node-av', async () => {
  const { page } = studio;
  await studio.open(GPA);
  await button('Readings').click();
  const { evidence } = cli(['info', GPA, '--json'])
    .json()
    .readings.find(({ name }: any) => name === 'patchSize');
  const row = studio.panel('readings').getByRole('row', { name: /^Patch size/ });
  await expect(row).toContainText(evidence);
  await expect(row).toContainText("Along the patch's own axes");
  await studio.screenshot('daily-readings');
  await button('Override…').click();
  await page.getByRole('combobox', { name: 'Patch size' }).selectOption('in-atlas');
  const ffmpeg = page.getByLabel('FFmpeg', { exact: true });
  if (await ffmpeg.evaluate((field) => field instanceof HTMLInputElement)) {
    await ffmpeg.fill('node-av');
    await press('Escape');
    await page.getByRole('dialog', { name: 'Discard what you typed?' }).getByRole('button', { name: 'Cancel' }).click();
  } else await ffmpeg.selectOption('node-av');
  await studio.screenshot('daily-settings');
  await button('Apply').click();
  await expect(row).toContainText("Along the atlas's axes");
  await expect(button('Readings: 1 given')).toBeVisible();
  await expect(page.locator('.status-bar')).toContainText('node-av');
});

test('Metrics takes its normals from a file', async () => {
  const { page } = studio;
  await studio.open(PLAIN);
  cli(['export', PLAIN, '--frames', '0', '--ply', at('plain.ply'), '--ascii', '--patch-size', 'in-atlas']);
  const [head, body] = readFileSync(at('plain.ply'), 'utf8').split('end_header\n');
  const points = body.trimEnd().split('\n');
  const shifted = points.map((line) => line.replace(/^\d+/, (x) => `${Number(x) + 1}`));
  const normals = ['nx', 'ny', 'nz'].map((name) => `property float ${name}\n`).join('');
  writeFileSync(at('source.ply'), `${head}end_header\n${shifted.join('\n')}\n`);
  writeFileSync(at('normals.ply'), `${head}${normals}end_header\n${shifted.join(' 0 1 0\n')} 0 1 0\n`);
  await studio.answerDialogs(at('source.ply'));
  await press('ControlOrMeta+d');
  await button('Metrics').click();
  await expect(studio.panel('compare')).toContainText('D2 is not measured');
  await studio.answerDialogs(at('normals.ply'));
  await page.getByRole('combobox', { name: 'Normals' }).selectOption('From a file…');
  await expect(studio.panel('compare')).toContainText('D2 uses the given normals for B');
  const flags = ['--normals', at('normals.ply'), '--patch-size', 'in-atlas', '--json'];
  const { psnr } = cli(['metrics', PLAIN, at('source.ply'), ...flags]).json().clouds.mean.d2;
  const table = page.getByRole('grid', { name: 'PSNR by frame' });
  expect(await cellsOf(table, table.locator('.list-row').first())).toMatchObject({ D2: psnr.toFixed(2) });
});

test("the menu's Undo undoes typing while a field has the focus, and dialogs open at the stream's folder", async () => {
  await find('ptl_tier_flag');
  await press('F2', '1', 'Enter');
  await expect(treeRow()).toContainText('high tier');
  const field = studio.page.getByLabel('Go to byte');
  await field.pressSequentially('12');
  await studio.inMain(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.send('message', { type: 'command', id: 'edit.undo' }),
  );
  await expect(field).not.toHaveValue('12');
  await expect(treeRow()).toContainText('high tier');

  await studio.inMain(({ dialog }) => {
    dialog.showSaveDialog = async (_: any, options: any) =>
      ((globalThis.asked = options.defaultPath), { canceled: true }) as any;
  });
  await studio.command('Save As…');
  await expect.poll(() => studio.inMain(() => globalThis.asked)).toBe(PLAIN.replace('.bin', '-edited.bin'));
});
