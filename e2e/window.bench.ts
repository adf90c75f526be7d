// V3C_BENCH=FILE npx playwright test prints how fast the window answers. It asserts nothing about time.
import path from 'node:path';
import { test } from '@playwright/test';
import { desktopStudio } from './support/studio';

const studio = desktopStudio();
const median = (times: number[]) => [...times].sort((a, b) => a - b)[times.length >> 1];
const report = (what: string, times: number[]) =>
  console.log(
    `${what}: first ${times[0].toFixed(0)} ms, median ${median(times).toFixed(0)} ms, most ${Math.max(...times).toFixed(0)} ms (${times.length} runs)`,
  );

/** The time in the page from a key to the moment at which each selector's element holds its text. */
const timeKey = (key: KeyboardEventInit, expected: Record<string, string>) =>
  studio.page.evaluate(
    ([init, texts]) =>
      new Promise<number>((resolve) => {
        const start = performance.now();
        const observer = new MutationObserver(() => {
          if (
            !Object.entries(texts).every(([selector, text]) =>
              document.querySelector(selector)?.textContent?.includes(text),
            )
          )
            return;
          observer.disconnect();
          resolve(performance.now() - start);
        });
        observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
        (init.key === 'ArrowDown' ? document.activeElement! : document.body).dispatchEvent(
          new KeyboardEvent('keydown', { ...init, bubbles: true, cancelable: true }),
        );
      }),
    [key, expected] as const,
  );

async function play(what: string) {
  const { page } = studio;
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  const tasks = await page.evaluate(async () => {
    const durations: number[] = [];
    new PerformanceObserver((list) => durations.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
    await new Promise((resolve) => setTimeout(resolve, 10_000));
    return durations;
  });
  const rate = await page.getByLabel('Frame rate reached').textContent();
  await page.getByRole('button', { name: 'Pause' }).click();
  console.log(
    `Playing for 10 s ${what}: ${rate}, ${tasks.length} tasks over 50 ms, the longest ${Math.max(0, ...tasks)} ms`,
  );
}

test('the window', async () => {
  test.setTimeout(600_000);
  const { page } = studio;
  await studio.answerDialogs(path.resolve(process.env.V3C_BENCH!));
  const opening = [];
  for (let i = 0; i < 5; i++) {
    if (i > 0) await studio.command('Close Stream');
    await page.locator('.welcome').waitFor();
    await page.waitForTimeout(1000);
    opening.push(await timeKey({ key: 'o', code: 'KeyO', ctrlKey: true }, { '[role=treeitem]': 'V3C_VPS' }));
  }
  report('Open to tree', opening);
  await studio.settled();
  await play('with the first layout');

  // Without a GPU, drawing the scene takes the cores from everything else.
  await studio.closePanels('Viewport', 'Scene');
  await studio.goToFrame(0);
  await studio.settled();
  await page.getByRole('grid', { name: 'Patches' }).focus();
  const selecting = [];
  for (let i = 0; i < 9; i++) {
    const shown = {
      '[role=treeitem][aria-selected=true]': `patch_information_data[${i}]`,
      '[data-panel=inspector]': `Patch ${i} `,
      '.tree-row.within': 'patch_data_unit',
    };
    selecting.push(await timeKey({ key: 'ArrowDown', code: 'ArrowDown' }, shown));
    await page.waitForTimeout(500);
  }
  report('A patch from the table to the tree, Hex and the Inspector', selecting);
  await play('without the scene, with a patch selected');
});
