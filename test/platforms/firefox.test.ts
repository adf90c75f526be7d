import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { decode } from 'fast-png';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '@test/scratch';
import { serve } from '@test/serve';
import { atlasOf, streams } from '../../e2e/support/streams';
import { colouredShareOf } from '../../test-support/coloured-share';
import { provideDisplay } from '../install/support';
import { isOnPath, packageFolder } from './support';

const firefox = ['firefox-esr', 'firefox'].find(isOnPath);
provideDisplay();

test.skipIf(!firefox)('the served window draws a stream in Firefox, and a selection crosses its panels', async () => {
  const puppeteer = createRequire(import.meta.url)(packageFolder('puppeteer-core', '24'));
  const server = await serve(['serve', streams.vpcc], { V3C_STUDIO_HOME: scratchFolder() });
  onTestFinished(async () => void (await server.stop()));
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: execFileSync('which', [firefox], { encoding: 'utf8' }).trim(),
    headless: false,
    timeout: 120_000,
    defaultViewport: { width: 1280, height: 720 },
    extraPrefsFirefox: { 'webgl.force-enabled': true },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors: unknown[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(server.url);

  const poll = <T>(value: () => Promise<T>) => expect.poll(value, { timeout: 90_000, interval: 1000 });
  const textOf = (id: string) => page.$eval(`[data-panel=${id}]`, (panel) => panel.innerText);
  await poll(() => textOf('scene')).toMatch(/[1-9][\d,]{4,}\s+points/);
  await (await page.$$('[data-panel=patches] [role=row]'))[2].click();
  const { box } = atlasOf(streams.vpcc).atlases[0].patches[1];
  await poll(() => textOf('inspector')).toContain(`${box.width} × ${box.height} at ${box.x}, ${box.y}`);

  for (const id of ['atlas', 'scene']) {
    const colouredShare = async () => colouredShareOf(decode(await (await page.$(`[data-panel=${id}]`)).screenshot()));
    await poll(colouredShare).toBeGreaterThan(0.04);
  }
  expect(errors).toEqual([]);
});
