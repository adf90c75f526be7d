import { copyFileSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { open as openFile } from 'node:fs/promises';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { cli } from '../test-support/cli';
import { allElements, atlasOf, infoOf, streams, traceOf } from './support/streams';
import { desktopStudio, hasElectron } from './support/studio';

const studio = desktopStudio(undefined, [1280, 720]);
const at = (name: string) => path.join(studio.folder, name);
const title = () => studio.page.getByRole('heading', { level: 1 });
const toast = (text: string | RegExp) => studio.page.locator('.toast', { hasText: text });
const dismiss = (text: string | RegExp) => toast(text).getByRole('button', { name: 'Dismiss' }).click();

function copyOfSample(name: string) {
  copyFileSync(streams.vpcc, at(name));
  return at(name);
}

test('a file that is no stream gets one sentence, and the welcome screen opens the sample', async () => {
  writeFileSync(at('notes.txt'), 'Nothing in here is a bitstream.');
  await studio.choose(at('notes.txt'));
  await expect(studio.page.getByRole('alert')).toHaveText('notes.txt is not a V3C stream.');
  await studio.screenshot('welcome');
  await studio.page.getByRole('button', { name: /V-PCC sample/ }).click();
  await expect(title()).toHaveText('sample-vpcc.bin');
  await studio.panel('scene').waitFor();
  await studio.closePanels('Scene');
});

test('a truncated stream opens as far as it can, and a finding leads to the place', async () => {
  const cut = allElements(streams.vpcc).find(({ name, frame }) => name === 'pdu_3d_offset_u' && frame === 2);
  truncateSync(copyOfSample('cut.bin'), (cut.bitOffset >> 3) + 1);
  await studio.open(at('cut.bin'));
  await expect(studio.page.getByRole('grid', { name: 'Patches' })).toHaveAttribute(
    'aria-rowcount',
    `${atlasOf(streams.vpcc).atlases[0].patches.length}`,
  );
  await expect(studio.page.getByRole('treeitem', { name: /V3C_AD/ })).toContainText('cut short');
  await studio.command('Show Findings');
  const cause = studio.panel('findings').locator('.list-row').first();
  await expect(cause).toContainText('stream.truncated');
  await cause.click();
  await studio.page.keyboard.press('ArrowRight');
  await studio
    .panel('findings')
    .getByRole('row', { name: /pdu_3d_offset_u/ })
    .first()
    .click();
  await expect(studio.panel('hex').locator('.selected[data-bit]').first()).toHaveAttribute(
    'data-bit',
    `${cut.bitOffset}`,
  );
  await studio.screenshot('truncated');
  await studio.command('Show Patches');
});

test('a stream without frames says so in each panel', async () => {
  truncateSync(copyOfSample('head.bin'), traceOf(streams.vpcc).units[1].byteOffset);
  await studio.open(at('head.bin'));
  await expect(studio.panel('patches')).toContainText('The stream has no frames');
  await expect(studio.page.getByRole('treeitem').first()).toContainText('V3C_VPS');
  await studio.screenshot('no-frames');
});

test('a dropped file opens, is reloaded when it changes, and stays open when it is removed', async () => {
  test.skip(!hasElectron, 'It needs Electron');
  const { page } = studio;
  const name = '-grows & ü.bin';
  const whole = readFileSync(streams.vpcc);
  writeFileSync(at(name), whole.subarray(0, whole.length >> 2));
  const protocol = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await protocol.send('Input.dispatchDragEvent', {
      type,
      x: 400,
      y: 15,
      data: { items: [], files: [at(name)], dragOperationsMask: 1 },
    });
  await expect(title()).toHaveText(name);
  await expect(page.locator('.header')).toContainText(`${infoOf(at(name)).frameCount} frames`);
  await studio.goToFrame(2);
  writeFileSync(at(name), whole);
  await expect(page.locator('.header')).toContainText(`${infoOf(streams.vpcc).frameCount} frames`);
  await expect(page.getByRole('textbox', { name: 'Frame', exact: true })).toHaveValue('2');
  rmSync(at(name));
  await dismiss('has been removed');
  await studio.panel('hex').getByRole('group').press('End');
  await expect(studio.panel('hex').locator(`[data-byte="${whole.length - 1}"]`)).toHaveText(
    whole.toString('hex', whole.length - 1).toUpperCase(),
  );
});

test('Hex reaches the last byte of a file of 5 GB', async () => {
  // Behind the sample come units of a reserved type, whose content is a hole in the file.
  const whole = readFileSync(streams.vpcc);
  const precision = (whole[0] >> 5) + 1;
  const size = Math.min(2 ** (8 * precision) - 1, 2 ** 30);
  const file = await openFile(copyOfSample('large.bin'), 'r+');
  let end = whole.length;
  for (; end < 5e9; end += precision + size) {
    const head = Buffer.alloc(precision + 4);
    head.writeUIntBE(size, 0, precision);
    head[precision] = 20 << 3;
    await file.write(head, 0, head.length, end);
  }
  await file.write(Buffer.of(0xa5), 0, 1, end - 1);
  await file.close();
  await studio.open(at('large.bin'));
  const hex = studio.panel('hex');
  await hex.getByRole('group').evaluate((scroller) => (scroller.scrollTop = scroller.scrollHeight));
  await hex.locator(`[data-byte="${end - 1}"]`, { hasText: 'A5' }).click();
  await expect(hex.locator('[data-bit]')).toHaveText([...'10100101']);
  await expect(studio.page.getByRole('treeitem', { selected: true }).locator('.tree-bit')).toHaveText(
    `${(end - size) * 8}`,
  );
  await studio.screenshot('large');
});

test('text from a stream stays text', async () => {
  const { page } = studio;
  const label = '<img src=x onerror=window.ran=1><b id=injected>';
  cli(['dump', streams.vpcc, '-o', at('document.json')]);
  const document = JSON.parse(readFileSync(at('document.json'), 'utf8'));
  const message = {
    object_label_information: {
      oli_cancel_flag: 0,
      oli_label_language_present_flag: 0,
      oli_num_label_updates: 1,
      oli_label_idx: [0],
      oli_label_cancel_flag: [0],
      oli_label: [label],
      oli_persistence_flag: 0,
    },
  };
  document.units[1].nal_units.splice(2, 0, {
    nal_unit_header: { nal_unit_type: 43, nal_layer_id: 0, nal_temporal_id_plus1: 1 },
    sei_rbsp: { sei_message: [{ payloadType: 13, ...message }] },
  });
  writeFileSync(at('document.json'), JSON.stringify(document));
  expect(cli(['build', at('document.json'), '-o', at('<i id=injected>.bin')]).status).toBe(0);
  await studio.open(at('<i id=injected>.bin'));
  await page.getByLabel('Find syntax elements').fill('oli_label == *img*');
  await studio.panel('stream').getByRole('option').dblclick();
  await studio.command('Show Text');
  for (const id of ['stream', 'inspector', 'text']) await expect(studio.panel(id)).toContainText(label);
  expect(
    await page.evaluate(() => [(window as any).ran, window.document.querySelectorAll('#injected, img[src=x]').length]),
  ).toEqual([undefined, 0]);
  await studio.command('Show Hex');
});

test('an engine that dies is started again, and the window goes on where it was', async () => {
  const { page } = studio;
  await studio.open(copyOfSample('a.bin'));
  await studio.goToFrame(3);
  await studio.panel('patches').getByRole('row').nth(2).click();
  const engine = await studio.inMain(
    ({ app }) =>
      app
        .getAppMetrics()
        .find(({ name, serviceName }) => /V3C Studio engine|NodeService/.test(`${name} ${serviceName}`))!.pid,
  );
  process.kill(engine, 'SIGKILL');
  await dismiss('The engine stopped and has been started again');
  await expect(page.getByRole('treeitem', { selected: true })).toContainText('patch_information_data[1]');
  await page.keyboard.press('.');
  const { box } = atlasOf(streams.vpcc, 4).atlases[0].patches[1];
  await expect(studio.panel('inspector')).toContainText(`${box.width} × ${box.height} at ${box.x}, ${box.y}`);
});

test('a program is used only once the user has allowed it, and a setting takes effect at once', async () => {
  test.skip(!hasElectron, 'It needs Electron');
  const { page } = studio;
  const apply = page.getByRole('button', { name: 'Apply' });
  const allow = (response: number) =>
    studio.inMain(
      ({ dialog }, answer) => void (dialog.showMessageBox = async () => ({ response: answer, checkboxChecked: false })),
      response,
    );
  await page.keyboard.press('ControlOrMeta+,');
  await page.getByLabel('FFmpeg', { exact: true }).fill(at('no-ffmpeg'));
  await allow(1);
  await apply.click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('is not an ffmpeg program');
  await studio.screenshot('settings');
  await page.getByLabel('FFmpeg', { exact: true }).fill('');
  await page.getByRole('combobox', { name: 'Patch size' }).selectOption('in-atlas');
  await page.getByLabel('Theme', { exact: true }).selectOption('light');
  await page.getByLabel('Own VVC decoder').fill('own-decoder {in} {out}');
  await allow(0);
  await apply.click();
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.getByLabel('Own VVC decoder').fill('');
  await apply.click();
  const { patches } = cli(['atlas', streams.vpcc, '--frames', '4', '--patch-size', 'in-atlas', '--json']).json()
    .frames[0].atlases[0];
  const index = patches.findIndex(({ orientation, w, h }: any) => orientation === 1 && w !== h);
  for (let i = 1; i !== index; i = (i + 1) % patches.length) {
    await expect(studio.panel('inspector').getByRole('region', { name: `Patch ${i}`, exact: true })).toBeVisible();
    await page.keyboard.press(']');
  }
  await expect(studio.panel('inspector')).toContainText(`${patches[index].w} × ${patches[index].h} at`);
});

test('the layout, the theme, the settings and the recent files are there in the next run', async () => {
  test.skip(!hasElectron, 'It needs Electron');
  await studio.closePanels('Inspector');
  await studio.command('Show Statistics');
  await expect.poll(() => readFileSync(at('.home/window.json'), 'utf8')).toMatch(/"activeView": "statistics"/);
  await studio.quit();
  await studio.launch(undefined, [1280, 720]);
  const { page } = studio;
  await studio.screenshot('welcome-light');
  await page.getByRole('region', { name: 'Recent files' }).getByRole('button').first().click();
  await expect(title()).toHaveText('a.bin');
  await expect(studio.panel('statistics')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await expect(page.locator('.dv-tab', { hasText: 'Inspector' })).toHaveCount(0);
  await studio.command('Show Inspector');
  await expect(studio.panel('inspector')).toContainText('Nothing is selected');
  await studio.command('Settings…');
  await expect(page.getByRole('combobox', { name: 'Patch size' })).toHaveValue('in-atlas');
  await page.keyboard.press('Escape');
});

// Last, since Playwright goes on waiting for the navigation that is refused.
test('the page is locked down', async () => {
  const { page } = studio;
  const preferences = await studio.inMain(({ BrowserWindow }) =>
    (BrowserWindow.getAllWindows()[0].webContents as any).getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const address = page.url();
  const outcome = await page.evaluate(async (file) => {
    const scope = window as any;
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = 1' }));
    const fetched = await fetch(`file://${file}`).then(
      () => 'fetched',
      () => 'refused',
    );
    const invalid = await scope.v3cDesktop.choose({ kind: 'run' }).then(
      () => 'accepted',
      () => 'refused',
    );
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(Object.defineProperty(new File([], 'a'), 'path', { value: file }));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
    const opened = open(`file://${file}`);
    location.href = `${location.href}index.html`;
    return {
      node: [typeof scope.require, typeof scope.process],
      ran: scope.ran,
      fetched,
      invalid,
      opened,
      api: Object.keys(scope.v3cDesktop).length,
    };
  }, copyOfSample('not-chosen.bin'));
  expect(outcome).toEqual({
    node: ['undefined', 'undefined'],
    ran: undefined,
    fetched: 'refused',
    invalid: 'refused',
    opened: null,
    api: 8,
  });
  expect(studio.errors.splice(0).join()).toMatch(
    /inline script.*Content Security Policy|Content Security Policy.*inline script/s,
  );

  await studio.inMain(
    ({ BrowserWindow }, file) =>
      BrowserWindow.getAllWindows()[0].webContents.send('message', { type: 'open', path: file }),
    at('not-chosen.bin'),
  );
  await expect
    .poll(() => page.evaluate(() => document.querySelector('.toast')?.textContent))
    .toMatch(/not-chosen.bin was not chosen in a dialog/);
  expect([
    await studio.inMain(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows().map(({ webContents }) => webContents.getURL()),
    ),
  ]).toEqual([[address]]);
});
