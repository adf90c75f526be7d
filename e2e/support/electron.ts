import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { _electron, type ElectronApplication } from '@playwright/test';
import { SOFTWARE_GL } from '../../test-support/software-gl';
import { HostedStudio } from './page';

function findElectron() {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const record = 'node_modules/electron/path.txt';
  if (override) return path.join(override, 'electron');
  return existsSync(record) ? path.resolve('node_modules/electron/dist', readFileSync(record, 'utf8')) : undefined;
}

const electron = findElectron();
export const hasElectron =
  electron !== undefined && existsSync(electron) && (process.platform !== 'linux' || !!process.env.DISPLAY);

/** Tries again after one known failure of the test driver. Any other error stands. */
async function despite<T>(failure: RegExp, work: () => Promise<T>, tries = 3): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (tries === 1 || !failure.test(String(error))) throw error;
    return despite(failure, work, tries - 1);
  }
}

export class DesktopStudio extends HostedStudio {
  app!: ElectronApplication;
  private callCount = 0;

  async launch(file?: string, size: [number, number] = [1600, 1000]) {
    const args = ['.', ...SOFTWARE_GL, ...(file ? [file] : [])];
    // On a busy machine, Playwright now and then never finishes attaching to a window that is just being made.
    await despite(/electron\.launch: Timeout/, async () => {
      this.app = await _electron.launch({ executablePath: electron, args, env: this.env, timeout: 25_000 });
    });
    this.watch(await this.app.firstWindow({ timeout: 60_000 }));
    await this.resize(...size);
    await this.started(file);
  }

  /** As `app.evaluate`, which finds Electron's module only with a Node that has `process.getBuiltinModule`. */
  inMain<A, R>(run: (electron: typeof import('electron'), argument: A) => R, argument?: A): Promise<Awaited<R>> {
    const call = `(${run})(process.mainModule.require('electron'), ${JSON.stringify(argument)})`;
    // The debugger can lose a result. Asked again, the main process gives the one that it has, and runs nothing twice.
    const once = `((globalThis.results ??= {})[${++this.callCount}] ??= [${call}])[0]`;
    return despite(/promise was garbage collected/, () => this.app.evaluate(once));
  }

  async resize(width: number, height: number) {
    await this.inMain(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size[0], size[1]),
      [width, height],
    );
    await this.page.waitForFunction((wanted) => innerWidth === wanted, width);
  }

  answerDialogs(file: string) {
    return this.inMain(({ dialog }, answer) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [answer] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: answer });
    }, file);
  }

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
