import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium, test, type Browser } from '@playwright/test';
import { corpusFile } from '../../test-support/corpus';
import { serve } from '../../test-support/serve';
import { SOFTWARE_GL } from '../../test-support/software-gl';
import { HostedStudio } from './page';

const { PATH = '', PROGRAMFILES = '', LOCALAPPDATA = '', 'PROGRAMFILES(X86)': programFiles32 = '' } = process.env;

const executablePath = [
  ...['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'].flatMap((name) =>
    PATH.split(path.delimiter).map((folder) => path.join(folder, name)),
  ),
  ...['Google Chrome', 'Chromium'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  ...[PROGRAMFILES, programFiles32, LOCALAPPDATA].map((folder) =>
    path.join(folder, 'Google/Chrome/Application/chrome.exe'),
  ),
  chromium.executablePath(),
].find(existsSync);

export const hasChromium = executablePath !== undefined;

export const launchChromium = () =>
  chromium.launch({ executablePath, args: [...SOFTWARE_GL, '--enable-unsafe-swiftshader'] });

/** In the page: types the answer into the browser host's file dialog whenever that opens, and agrees to replace. */
function answerFileDialogs(file: string) {
  const scope = window as any;
  scope.dialogAnswer = file;
  scope.answering ??= setInterval(() => {
    const form = [...document.querySelectorAll('dialog form')].at(-1) as HTMLFormElement | undefined;
    if (form?.textContent?.includes('The file exists.')) return form.requestSubmit();
    const name = form?.querySelector('[aria-label=Files]') && form.querySelector<HTMLInputElement>('[aria-label=Name]');
    if (!name || form.dataset.isAnswered) return;
    if (name.value === scope.dialogAnswer) {
      form.dataset.isAnswered = 'yes';
      return form.requestSubmit();
    }
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value')!.set!.call(name, scope.dialogAnswer);
    name.dispatchEvent(new Event('input', { bubbles: true }));
  }, 30);
}

/** The window through `serve`, where there is no Electron. */
export class BrowserStudio extends HostedStudio {
  private server?: Awaited<ReturnType<typeof serve>>;
  private browser?: Browser;

  async launch(file?: string, [width, height]: [number, number] = [1600, 1000]) {
    const folders = [os.tmpdir(), '.', corpusFile('..')].flatMap((folder) => ['--allow', folder]);
    this.server = await serve(['serve', ...(file ? [file] : []), ...folders], this.env);
    this.browser = await launchChromium();
    const permissions = ['clipboard-read', 'clipboard-write'];
    this.watch(await this.browser.newPage({ viewport: { width, height }, permissions }));
    await this.page.goto(this.server.url);
    await this.started(file);
  }

  resize(width: number, height: number) {
    return this.page.setViewportSize({ width, height });
  }

  answerDialogs(file: string) {
    return this.page.evaluate(answerFileDialogs, file);
  }

  inMain(): never {
    throw test.skip(true, 'It needs Electron');
  }

  async quit() {
    await this.browser?.close();
    await this.server?.stop();
    this.browser = this.server = undefined;
  }
}
