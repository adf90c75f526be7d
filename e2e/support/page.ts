import path from 'node:path';
import { expect, type Page } from '@playwright/test';

/** What the specs do with the window, in Electron or in a browser. */
export class StudioPage {
  page!: Page;
  /** Console errors and uncaught exceptions. A test fails if it leaves any here. */
  errors: string[] = [];
  /** A scratch folder, which also holds the user's settings. */
  folder = '';

  watch(page: Page) {
    this.page = page;
    page.setDefaultTimeout(20_000);
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message));
  }

  get env() {
    return { ...process.env, V3C_STUDIO_HOME: path.join(this.folder, '.home') } as Record<string, string>;
  }

  panel(id: string) {
    return this.page.locator(`[data-panel="${id}"]`);
  }

  /** Runs a command by its title, through the palette. */
  async command(title: string) {
    await this.page.getByRole('button', { name: /^Commands/ }).click();
    const palette = this.page.getByRole('dialog', { name: 'Command palette' });
    await palette.getByRole('combobox').fill(title);
    await palette
      .getByRole('option')
      .filter({ has: this.page.getByText(title, { exact: true }) })
      .first()
      .click();
  }

  /** Drawing the scene in software is slow, so a spec that does not look at it closes it. */
  async closePanels(...titles: string[]) {
    for (const title of titles) {
      const tab = this.page.locator('.dv-tab', { hasText: title });
      if (await tab.count()) await tab.locator('.dv-default-tab-action').dispatchEvent('click');
    }
  }

  async goToFrame(frame: number) {
    const field = this.page.getByRole('textbox', { name: 'Frame', exact: true });
    await field.fill(String(frame));
    await field.press('Enter');
    await field.blur();
  }

  /** Waits until no panel is loading. */
  async settled() {
    await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 100))));
    await expect(this.page.locator('[aria-busy=true]')).toHaveCount(0, { timeout: 60_000 });
  }

  /** Saves test-results/screenshots/NAME.png. */
  async screenshot(name: string) {
    await this.settled();
    await this.page.screenshot({ path: `test-results/screenshots/${name}.png` });
  }
}

/** A window that a spec starts and stops, and whose file dialogs it answers. */
export abstract class HostedStudio extends StudioPage {
  abstract launch(file?: string, size?: [number, number]): Promise<void>;
  abstract resize(width: number, height: number): Promise<void>;
  /** From now on the file dialogs give this path. */
  abstract answerDialogs(file: string): Promise<unknown>;
  /** Runs a function in Electron's main process. In a browser, the test is skipped from here on. */
  abstract inMain<A, R>(
    run: (electron: typeof import('electron'), argument: A) => R,
    argument?: A,
  ): Promise<Awaited<R>>;
  /** Whatever is unsaved. */
  abstract quit(): Promise<void>;

  protected async started(file?: string) {
    const first = file ? this.page.getByRole('treeitem').first() : this.page.locator('.welcome');
    await expect(first).toBeVisible({ timeout: 60_000 });
  }

  /** Through the Open command. Does not wait, since the file may be refused. */
  async choose(file: string) {
    await this.answerDialogs(file);
    await this.command('Open…');
  }

  async open(file: string) {
    await this.choose(file);
    await expect(this.page.getByRole('heading', { level: 1 })).toHaveText(path.basename(file));
    await this.settled();
  }
}
