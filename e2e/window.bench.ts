// `npm run bench -- FILE --window` prints how fast the window answers. It asserts nothing about time.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test, type Page } from '@playwright/test';
import { median } from '../bench/measure';
import { table } from '../src-shared/formats/table';
import { DesktopStudio, hasElectron } from './support/electron';

const OPEN = { key: 'o', code: 'KeyO', [process.platform === 'darwin' ? 'metaKey' : 'ctrlKey']: true };
const OPENINGS = 3;
const SELECTIONS = 9;

/** The times in the page from a key to each state, in which every selector's element holds its text. */
const timeKey = (page: Page, key: KeyboardEventInit, ...states: Record<string, string>[]) =>
  page.evaluate(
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
const timeStep = (page: Page, key: string) =>
  page.evaluate(async (code) => {
    const start = performance.now();
    document.body.dispatchEvent(new KeyboardEvent('keydown', { key: code, code, bubbles: true, cancelable: true }));
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (document.querySelector('[aria-busy=true]'));
    return performance.now() - start;
  }, key);

/** The processor time so far, in ms, of the engine, of the page, and of the rest, which is mostly drawing. */
const cpuTimes = (studio: DesktopStudio) =>
  studio.inMain(({ app }) => {
    const times = { engine: 0, page: 0, rest: 0 };
    for (const { type, cpu } of app.getAppMetrics())
      times[type === 'Utility' ? 'engine' : type === 'Tab' ? 'page' : 'rest'] += 1000 * (cpu.cumulativeCPUUsage ?? NaN);
    return times;
  });

/** Waits until the frames that are fetched ahead have come. */
async function rest(studio: DesktopStudio) {
  await studio.settled();
  for (let before = 0, now = Infinity, left = 40; now - before > 20 && left > 0; left--) {
    before = (await cpuTimes(studio)).engine;
    await studio.page.waitForTimeout(300);
    now = (await cpuTimes(studio)).engine;
  }
}

/** Plays until the frame number has fallen back so many times. */
async function play(studio: DesktopStudio, what: string, rounds: number) {
  const { page } = studio;
  const before = await cpuTimes(studio);
  const played = page
    .getByRole('textbox', { name: 'Frame', exact: true })
    .evaluate(async (field: HTMLInputElement, left) => {
      const tasks: number[] = [];
      const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)));
      observer.observe({ type: 'longtask' });
      const changedAt: number[] = [];
      await new Promise<void>((resolve) => {
        let last = Number(field.value);
        // A timer, since asking for animation frames would have the window draw more than it does by itself.
        const timer = setInterval(() => {
          const now = Number(field.value);
          if (now !== last) changedAt.push(performance.now());
          if (now < last && --left === 0) resolve(clearInterval(timer));
          last = now;
        }, 5);
      });
      observer.disconnect();
      return { tasks, count: changedAt.length - 1, time: changedAt.at(-1)! - changedAt[0] };
    }, rounds);
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  const { tasks, count, time } = await played;
  const after = await cpuTimes(studio);
  await page.getByRole('button', { name: 'Pause' }).click();
  await rest(studio);
  return {
    [`playing ${what}, frames a second`]: (1000 * count) / time,
    ...Object.fromEntries(
      Object.keys(after).map((part) => [`  ${what}: CPU ms a frame, ${part}`, (after[part] - before[part]) / count]),
    ),
    [`  ${what}: tasks over 50 ms`]: tasks.length,
    [`  ${what}: the longest of them, ms`]: Math.max(0, ...tasks),
  };
}

async function figuresOf(studio: DesktopStudio, file: string): Promise<Record<string, number>> {
  const { page } = studio;
  await studio.answerDialogs(file);
  const openings = [];
  for (let i = 0; i < OPENINGS; i++) {
    if (i > 0) await studio.command('Close Stream');
    await page.locator('.welcome').waitFor();
    await page.waitForTimeout(i > 0 ? 500 : 2000);
    openings.push(
      await timeKey(page, OPEN, { '[role=treeitem]': 'V3C_VPS' }, { '[aria-label="Points shown"]': 'points' }),
    );
    await rest(studio);
  }

  const steps = [];
  for (let i = 0; i < 6; i++) {
    steps.push(await timeStep(page, i % 2 ? 'Comma' : 'Period'));
    await expect(page.getByRole('textbox', { name: 'Frame', exact: true })).toHaveValue(i % 2 ? '0' : '1');
    await (i === 0 ? rest(studio) : page.waitForTimeout(200));
  }

  await page.getByRole('grid', { name: 'Patches' }).focus();
  const selections = [];
  for (let i = 0; i < SELECTIONS; i++) {
    const shown = {
      '[data-panel=inspector]': `Patch ${i % 2} `,
      '[role=treeitem][aria-selected=true]': `patch_information_data[${i % 2}]`,
    };
    const key = i > 0 && i % 2 === 0 ? 'ArrowUp' : 'ArrowDown';
    selections.push(...(await timeKey(page, { key, code: key }, shown)));
    await page.waitForTimeout(400);
  }
  await page.keyboard.press('Escape');

  return {
    'opening to the tree, ms': median(openings.map(([toTree]) => toTree)),
    'opening to the first 3D frame, ms': median(openings.map(([, toScene]) => toScene)),
    '  the first time, ms': openings[0][1],
    'a step to a cached frame, ms': median(steps.slice(1)),
    'a selection reaching all panels, ms': median(selections),
    ...(await play(studio, 'while decoding', 1)),
    ...(await play(studio, 'from the cache', 2)),
  };
}

/** In a new window of the build in a folder. */
async function measure(build: string, file: string) {
  const [studio, home] = [new DesktopStudio(), process.cwd()];
  studio.folder = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'v3c-bench-')));
  try {
    process.chdir(build);
    await studio.launch().finally(() => process.chdir(home));
    return await figuresOf(studio, file);
  } finally {
    await studio.quit();
    rmSync(studio.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

const short = (value: number) => (Number.isFinite(value) ? Number(value.toPrecision(3)) : '');

for (const file of process.env.V3C_BENCH!.split(path.delimiter)) {
  test(path.basename(file), async () => {
    test.skip(!hasElectron, 'There is no Electron with a display');
    test.setTimeout(600_000);
    const other = process.env.V3C_BENCH_AGAINST ? await measure(process.env.V3C_BENCH_AGAINST, file) : undefined;
    const rows = Object.entries(await measure('.', file)).map(([name, own]) => {
      if (!other) return [name, short(own)];
      const gain = name.endsWith('a second') ? own / other[name] : other[name] / own;
      return [name, short(own), short(other[name]), /tasks|longest/.test(name) ? '' : short(gain)];
    });
    console.log(table([[path.basename(file), 'this build', ...(other ? ['other build', 'x as fast'] : [])], ...rows]));
  });
}
