import path from 'node:path';
import { BrowserWindow, nativeTheme, screen } from 'electron';
import { z } from 'zod';
import { chooserSchema, menuSchema, type DesktopMessage, type MenuEntry } from '@shared/protocol/desktop';
import { ENGINE_PORT } from '@shared/protocol/engine-port';
import { filePath } from '@shared/protocol/schemas';
import { dataFolder, Stored } from '../engine/files/stored';
import type { Start } from './arguments';
import { approvePrograms, choosePath } from './dialogs';
import { EngineProcess } from './engine-process';
import { PAGE_URL, webPreferences } from './lock-down';
import { setMenu } from './menu';

const frameSchema = z.object({ width: z.number(), height: z.number(), isMaximised: z.boolean() });

/** The window, its engine, and what the page may ask of the main process. */
export class StudioWindow {
  /** Ends when the window is closed and its engine has ended. */
  readonly closed: Promise<unknown>;
  readonly loaded: Promise<void>;
  private readonly window: BrowserWindow;
  private readonly engine: EngineProcess;
  private menu: MenuEntry[] = [];
  private recentFiles: string[] = [];
  private isUnsaved = false;

  constructor(start: Start) {
    this.engine = new EngineProcess(start, {
      onLost: () => this.send({ type: 'engine-lost' }),
      onRecentFiles: (files) => this.showMenu(this.menu, files),
    });
    const frame = new Stored(path.join(dataFolder(), 'frame.json'), frameSchema, {
      width: 1600,
      height: 1000,
      isMaximised: false,
    });
    const room = screen.getPrimaryDisplay().workAreaSize;
    const window = (this.window = new BrowserWindow({
      title: 'V3C Studio',
      icon: path.join(__dirname, '..', '..', 'resources', 'icon.png'),
      width: Math.round(Math.min(frame.value.width, room.width)),
      height: Math.round(Math.min(frame.value.height, room.height)),
      minWidth: 900,
      minHeight: 560,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#15171c' : '#eef0f4',
      webPreferences,
    }));
    if (frame.value.isMaximised) window.maximize();
    this.showMenu([], []);
    this.answerPage();

    window.on('close', (event) => {
      const { width, height } = window.getNormalBounds();
      frame.value = { width, height, isMaximised: window.isMaximized() };
      if (!this.isUnsaved) return;
      event.preventDefault();
      this.send({ type: 'closing' });
    });
    window.webContents.on('render-process-gone', (_, { reason }) => {
      this.isUnsaved = false;
      if (reason === 'crashed' || reason === 'oom' || reason === 'killed') window.reload();
    });
    this.closed = new Promise((resolve) => window.on('closed', () => resolve(undefined))).then(() =>
      Promise.allSettled([frame.save(frame.value), this.engine.quit()]),
    );
    this.loaded = window.loadURL(PAGE_URL).catch(console.error);
  }

  /** A file that the user gave outside the page. */
  async open(file: string): Promise<void> {
    await this.engine.grant({ path: file, canWrite: false });
    this.send({ type: 'open', path: file });
  }

  private send(message: DesktopMessage): void {
    if (!this.window.isDestroyed()) this.window.webContents.send('message', message);
  }

  private showMenu(menu: MenuEntry[], recentFiles: string[]): void {
    [this.menu, this.recentFiles] = [menu, recentFiles];
    setMenu(menu, recentFiles, (message) => this.send(message));
  }

  private answerPage(): void {
    const { window, engine } = this;
    const answer = <T>(name: string, schema: z.ZodType<T>, run: (value: T) => unknown): void =>
      window.webContents.ipc.handle(name, (event, value: unknown) => {
        if (event.senderFrame?.url !== PAGE_URL) throw new Error('Only the window may ask this.');
        return run(schema.parse(value));
      });

    answer('connect', z.undefined(), () => window.webContents.postMessage(ENGINE_PORT, null, [engine.connect()]));
    answer('dropped', filePath, (file) => this.open(file));
    answer('choose', chooserSchema, async (chooser) => {
      const chosen = await choosePath(window, chooser);
      if (chosen) await engine.grant({ path: chosen, canWrite: chooser.kind !== 'open' });
      return chosen;
    });
    answer('approvePrograms', z.array(z.string().max(4096)).max(4), async (commands) => {
      const isApproved = await approvePrograms(window, commands);
      if (isApproved) for (const program of commands) await engine.grant({ program });
      return isApproved;
    });
    answer('setMenu', menuSchema, (menu) => this.showMenu(menu, this.recentFiles));
    answer('setTheme', z.enum(['system', 'dark', 'light']), (theme) => void (nativeTheme.themeSource = theme));
    answer('setUnsaved', z.boolean(), (isUnsaved) => void (this.isUnsaved = isUnsaved));
    answer('close', z.undefined(), () => {
      this.isUnsaved = false;
      window.close();
    });
  }
}
