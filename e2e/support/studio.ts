import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { _electron, expect, test, type ElectronApplication, type Page } from '@playwright/test';
import { SOFTWARE_GL } from '../../test-support/software-gl';

function findElectron() {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return path.join(override, 'electron');
  try {
    const printed = execFileSync(process.execPath, ['-p', "require('electron')"], { encoding: 'utf8', stdio: 'pipe' });
    return printed.trim().split(/\r?\n/).at(-1);
  } catch {
    return undefined;
  }
}

const electron = findElectron();
export const hasElectron =
  electron !== undefined && existsSync(electron) && (process.platform !== 'linux' || !!process.env.DISPLAY);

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

export class DesktopStudio extends StudioPage {
  app!: ElectronApplication;

  async launch(file?: string, size: [number, number] = [1600, 1000]) {
    const args = ['.', ...SOFTWARE_GL, ...(file ? [file] : [])];
    this.app = await _electron.launch({ executablePath: electron, args, env: this.env, timeout: 60_000 });
    this.watch(await this.app.firstWindow({ timeout: 60_000 }));
    await this.resize(...size);
    await expect(file ? this.page.getByRole('treeitem').first() : this.page.locator('.welcome')).toBeVisible({
      timeout: 60_000,
    });
  }

  /** As `app.evaluate`, which finds Electron's module only with a Node that has `process.getBuiltinModule`. */
  inMain<A, R>(run: (electron: typeof import('electron'), argument: A) => R, argument?: A): Promise<Awaited<R>> {
    const call = `(${run})(process.mainModule.require('electron'), ${JSON.stringify(argument)})`;
    return this.app.evaluate(call);
  }

  async resize(width: number, height: number) {
    await this.inMain(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size[0], size[1]),
      [width, height],
    );
    await this.page.waitForFunction((wanted) => innerWidth === wanted, width);
  }

  /** From now on the native file dialogs give this path. */
  answerDialogs(file: string) {
    return this.inMain(({ dialog }, answer) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [answer] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: answer });
    }, file);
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

  /** Whatever is unsaved. */
  async quit() {
    const child = this.app?.process();
    if (!child || child.exitCode !== null) return;
    const closed = this.app.waitForEvent('close');
    await this.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows().forEach((window) => window.destroy())).catch(
      () => {},
    );
    await closed;
  }
}

/** Gives a spec file its scratch folder, and fails each test that leaves a console error. */
export function manage<S extends StudioPage>(studio: S, start: () => Promise<void>, stop: () => Promise<void>) {
  test.beforeAll(async () => {
    studio.folder = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'v3c-e2e-')));
    await start();
  });
  test.afterEach(() => expect(studio.errors.splice(0)).toEqual([]));
  test.afterAll(async () => {
    await stop();
    rmSync(studio.folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return studio;
}

/** One Electron window for all the tests of a spec file. Call it at the top of the file. */
export function desktopStudio(file?: string, size?: [number, number]) {
  test.skip(!hasElectron, 'Electron or a display is missing');
  test.skip(file !== undefined && !existsSync(file), `${file} is missing`);
  const studio = new DesktopStudio();
  return manage(
    studio,
    () => studio.launch(file, size),
    () => studio.quit(),
  );
}
