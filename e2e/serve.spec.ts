import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, type Browser } from '@playwright/test';
import { decode } from 'fast-png';
import { colouredShareOf } from '../test-support/coloured-share';
import { serve } from '../test-support/serve';
import { hasChromium, launchChromium } from './support/browser';
import { atlasOf, streams } from './support/streams';
import { manage, StudioPage } from './support/studio';

test.skip(!hasChromium, 'There is no Chromium or Chrome');

let server: Awaited<ReturnType<typeof serve>>;
let browser: Browser;
const studio = new StudioPage();
const at = (name: string) => path.join(studio.folder, name);
const title = () => studio.page.getByRole('heading', { level: 1 });

manage(
  studio,
  async () => {
    mkdirSync(at('more'));
    for (const name of ['first.bin', 'more/second.bin']) copyFileSync(streams.vpcc, at(name));
    server = await serve(['serve', at('first.bin')], studio.env);
    browser = await launchChromium();
    studio.watch(await browser.newPage({ viewport: { width: 1280, height: 720 } }));
    await studio.page.goto(server.url);
    await studio.page.getByRole('treeitem').first().waitFor({ timeout: 60_000 });
  },
  async () => {
    await browser?.close();
    await server?.stop();
  },
);

const colouredShare = async (id: string) =>
  colouredShareOf(decode(await studio.panel(id).locator('canvas').last().screenshot()));

test('the stream is drawn, and a selection crosses the panels', async () => {
  const { box } = atlasOf(streams.vpcc).atlases[0].patches[1];
  await studio.panel('patches').getByRole('row').nth(2).click();
  await expect(studio.page.getByRole('treeitem', { selected: true })).toContainText('patch_information_data[1]');
  await expect(studio.panel('inspector')).toContainText(`${box.width} × ${box.height} at ${box.x}, ${box.y}`);
  for (const id of ['atlas', 'scene']) await expect.poll(() => colouredShare(id)).toBeGreaterThan(0.08);
  await studio.command('Show Text');
  await expect(studio.panel('text')).toContainText('patch_information_data[1]( )');
  await studio.screenshot('serve');
});

test('Open browses the allowed folder, and the tab keeps its file when it is loaded again', async () => {
  const { page } = studio;
  await page.getByRole('button', { name: 'File', exact: true }).click();
  await studio.screenshot('serve-menu');
  await page.getByRole('menuitem', { name: /^Open…/ }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('row')).toHaveText([/Name/, /more/, /first.bin/]);
  await expect(dialog.getByRole('button', { name: 'Up one folder' })).toBeDisabled();
  await studio.screenshot('serve-open');
  await dialog.getByRole('row', { name: 'more' }).dblclick();
  await dialog.getByRole('row', { name: /second.bin/ }).dblclick();
  await expect(title()).toHaveText('second.bin');
  await page.reload();
  await expect(title()).toHaveText('second.bin');
});

test('an engine that dies is started again', async () => {
  test.skip(process.platform !== 'linux', 'The engine is found through /proc');
  const engines = () => readFileSync(`/proc/${server.pid}/task/${server.pid}/children`, 'utf8').trim().split(' ');
  await expect.poll(engines).toHaveLength(1);
  process.kill(Number(engines()[0]), 'SIGKILL');
  await expect(studio.page.locator('.toast')).toContainText('The engine stopped and has been started again');
  await studio.goToFrame(2);
  await expect(studio.page.getByRole('grid', { name: 'Patches' })).toHaveAttribute(
    'aria-rowcount',
    `${atlasOf(streams.vpcc, 2).atlases[0].patches.length}`,
  );
});

test('a dropped file opens from its bytes, and Settings offers no program', async () => {
  const { page } = studio;
  await page.evaluate(
    (base64) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], 'dropped.bin'),
      );
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    readFileSync(streams.vpcc, 'base64'),
  );
  await expect(title()).toHaveText('dropped.bin');
  await studio.command('Settings…');
  await expect(page.getByLabel('Own HEVC decoder')).toBeDisabled();
  await expect(page.getByLabel('FFmpeg', { exact: true }).locator('option')).toHaveText(['Automatic', 'node-av']);
});
