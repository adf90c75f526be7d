import path from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import type { Chooser } from '@shared/protocol/desktop';

export async function choosePath(window: BrowserWindow, chooser: Chooser): Promise<string | undefined> {
  const { kind, title, defaultName, filters, folder } = chooser;
  // From Electron 43, a dialog that is given no folder opens in Downloads.
  const start = folder ?? (app.isPackaged ? app.getPath('documents') : process.cwd());
  if (kind === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      filters,
      defaultPath: path.join(start, defaultName ?? ''),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  }
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters,
    defaultPath: start,
    properties: kind === 'open' ? ['openFile'] : ['openDirectory', 'createDirectory'],
  });
  return filePaths[0];
}

export async function approvePrograms(window: BrowserWindow, commands: string[]): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Let V3C Studio run this to decode video?',
    detail: commands.join('\n'),
    buttons: ['Cancel', 'Allow'],
    cancelId: 0,
  });
  return response === 1;
}
