// V3C_BENCH=FILE npx playwright test prints how fast the window answers. It asserts nothing about time.
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { desktopStudio } from './support/studio';

const studio = desktopStudio();
const median = (times: number[]) => [...times].sort((a, b) => a - b)[times.length >> 1];
const report = (what: string, times: number[]) =>
  console.log(
    `${what}: first ${times[0].toFixed(0)} ms, median ${median(times).toFixed(0)} ms, most ${Math.max(...times).toFixed(0)} ms (${times.length} runs)`,
  );

/** The times in the page from a key to each state, in which every selector's element holds its text. */
const timeKey = (key: KeyboardEventInit, ...states: Record<string, string>[]) =>
  studio.page.evaluate(
    ([init, awaited]) =>
      new Promise<number[]>((resolve) => {
        const [start, times] = [performance.now(), [] as number[]];
        const holds = ([selector, text]: string[]) => document.querySelector(selector)?.textContent?.includes(text);
        const observer = new MutationObserver(() => {
          if (Object.entries(awaited[times.length]).every(holds)) times.push(performance.now() - start);
          if (times.length < awaited.length) return;
          observer.disconnect();
          resolve(times);
        });
        observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
        document.activeElement!.dispatchEvent(
          new KeyboardEvent('keydown', { ...init, bubbles: true, cancelable: true }),
        );
      }),
    [key, states] as const,
  );

/** From a key until the next picture has been painted and no panel is loading. */
const timeStep = (key: string) =>
  studio.page.evaluate(async (code) => {
    const start = performance.now();
    document.body.dispatchEvent(new KeyboardEvent('keydown', { key: code, code, bubbles: true, cancelable: true }));
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (document.querySelector('[aria-busy=true]'));
    return performance.now() - start;
  }, key);

/** Plays until the frame number has fallen back so many times. */
async function play(what: string, rounds: number) {
  const { page } = studio;
  const played = page
    .getByRole('textbox', { name: 'Frame', exact: true })
    .evaluate(async (field: HTMLInputElement, left) => {
      const tasks: number[] = [];
      new PerformanceObserver((list) => tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
        type: 'longtask',
      });
      const changedAt = [];
      for (let last = Number(field.value); left > 0; last = Number(field.value)) {
        await new Promise(requestAnimationFrame);
        if (Number(field.value) !== last) changedAt.push(performance.now());
        if (Number(field.value) < last) left--;
      }
      return { tasks, rate: (1000 * (changedAt.length - 1)) / (changedAt.at(-1)! - changedAt[0]) };
    }, rounds);
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  const { tasks, rate } = await played;
  await page.getByRole('button', { name: 'Pause' }).click();
  await studio.settled();
  console.log(`Playing ${what}: ${rate.toFixed(1)} frames a second; tasks over 50 ms: ${tasks.join(', ') || 'none'}`);
}

const OPEN = { key: 'o', code: 'KeyO', ctrlKey: true };

test('the window', async () => {
  test.setTimeout(600_000);
  const { page } = studio;
  await studio.answerDialogs(path.resolve(process.env.V3C_BENCH!));
  const [toTree, toScene] = [[], []] as number[][];
  for (let i = 0; i < 5; i++) {
    if (i > 0) await studio.command('Close Stream');
    await page.locator('.welcome').waitFor();
    await page.waitForTimeout(2000);
    const times = await timeKey(OPEN, { '[role=treeitem]': 'V3C_VPS' }, { '[aria-label="Points shown"]': 'points' });
    toTree.push(times[0]);
    toScene.push(times[1]);
    await studio.settled();
  }
  report('Open to tree', toTree);
  report('Open to the first 3D frame', toScene);

  const stepping = [];
  for (let i = 0; i < 11; i++) {
    const key = i % 2 ? 'Comma' : 'Period';
    await page.waitForTimeout(i < 2 ? 3000 : 300);
    stepping.push(await timeStep(key));
    await expect(page.getByRole('textbox', { name: 'Frame', exact: true })).toHaveValue(i % 2 ? '0' : '1');
  }
  report('Stepping to a cached frame', stepping.slice(2));

  await studio.goToFrame(0);
  await studio.settled();
  await page.getByRole('grid', { name: 'Patches' }).focus();
  const selecting = [];
  for (let i = 0; i < 9; i++) {
    const shown = {
      '[data-panel=inspector]': `Patch ${i % 2} `,
      '[role=treeitem][aria-selected=true]': `patch_information_data[${i % 2}]`,
    };
    const key = i > 0 && i % 2 === 0 ? 'ArrowUp' : 'ArrowDown';
    selecting.push(...(await timeKey({ key, code: key }, shown)));
    await page.waitForTimeout(500);
  }
  report('A patch from the table to all panels', selecting);
  await page.keyboard.press('Escape');

  await play('as the frames are decoded', 1);
  await play('from the cache', 4);
});
