import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { BrowserStudio, hasChromium } from './browser';
import { DesktopStudio, hasElectron } from './electron';
import { StudioPage, type HostedStudio } from './page';

export { hasElectron, StudioPage };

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

/** One window for all the tests of a spec file: Electron's, or else the same in Chromium. Call it at the top of the file. */
export function desktopStudio(file?: string, size?: [number, number]): HostedStudio {
  test.skip(!hasElectron && !hasChromium, 'There is neither Electron with a display, nor Chromium or Chrome');
  test.skip(file !== undefined && !existsSync(file), `${file} is missing`);
  const studio = hasElectron ? new DesktopStudio() : new BrowserStudio();
  return manage(
    studio,
    () => studio.launch(file, size),
    () => studio.quit(),
  );
}
