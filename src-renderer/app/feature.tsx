import { sessionService } from '@shared/protocol/session';
import { listenForContextMenus } from '../components/context-menu';
import { call } from '../engine/client';
import type { Feature } from '../features/feature';
import { listenForShortcuts } from '../features/shortcuts';
import { choosePath } from '../host/choose';
import { showDialog } from '../store/dialogs';
import { select } from '../store/selection';
import { closeFile, openFile, reloadFile, useSession } from '../store/session';
import { useStudio } from '../store/studio';
import { resetLayout, toggleMaximised } from './dock-layout';
import { followFindings } from './findings';
import { HelpSheet } from './help-sheet';
import { listenToHost } from './host-events';
import { Palette } from './palette';
import { SettingsDialog } from './settings-dialog';
import { followTheme, useAppearance } from './theme';

const always = (): boolean => true;

async function open(kind: 'open' | 'folder', title: string): Promise<void> {
  const path = await choosePath({ kind, title });
  if (path) await openFile(path);
}

async function showSettings(): Promise<void> {
  const settings = await call(sessionService.settings, {});
  await showDialog((close) => <SettingsDialog settings={settings} onClose={close} />);
}

/** The commands of the window itself. */
export default {
  commands: [
    {
      id: 'file.open',
      title: 'Open…',
      menu: 'File',
      section: '1 open',
      shortcut: '$mod+KeyO',
      isEnabled: always,
      run: () => open('open', 'Open a V3C stream'),
    },
    {
      id: 'file.openFolder',
      title: 'Open Folder of Chunks…',
      menu: 'File',
      section: '1 open',
      isEnabled: always,
      run: () => open('folder', 'Open a folder of chunks as one stream'),
    },
    { id: 'file.reload', title: 'Reload', menu: 'File', section: '1 open', shortcut: '$mod+KeyR', run: reloadFile },
    {
      id: 'file.forgetRecent',
      title: 'Clear Recent Files',
      menu: 'File',
      section: '8 settings',
      isEnabled: () => useSession.getState().recentFiles.length > 0,
      run: () => call(sessionService.forgetRecentFiles, {}),
    },
    {
      id: 'file.settings',
      title: 'Settings…',
      menu: 'File',
      section: '8 settings',
      shortcut: '$mod+Comma',
      isEnabled: always,
      run: showSettings,
    },
    { id: 'file.close', title: 'Close Stream', menu: 'File', section: '9 close', run: closeFile },
    {
      id: 'selection.clear',
      title: 'Clear Selection',
      menu: 'Edit',
      section: '8 selection',
      shortcut: 'Escape',
      run: () => select({}),
    },
    {
      id: 'view.palette',
      title: 'Command Palette…',
      menu: 'View',
      section: '1 palette',
      shortcut: '$mod+KeyK',
      isEnabled: always,
      run: () => showDialog((close) => <Palette onClose={close} />),
    },
    {
      id: 'view.maximise',
      title: 'Maximise or Restore Panel',
      menu: 'View',
      section: '8 layout',
      shortcut: 'Shift+KeyM',
      run: toggleMaximised,
    },
    { id: 'view.resetLayout', title: 'Reset Layout', menu: 'View', section: '8 layout', run: resetLayout },
    {
      id: 'view.theme',
      title: 'Switch Between Dark and Light',
      menu: 'View',
      section: '8 layout',
      shortcut: '$mod+Shift+KeyL',
      isEnabled: always,
      run: () => useAppearance.setState({ theme: useStudio.getState().theme === 'dark' ? 'light' : 'dark' }),
    },
    {
      id: 'help.shortcuts',
      title: 'Keyboard Shortcuts',
      menu: 'Help',
      shortcut: 'F1',
      isEnabled: always,
      run: () => showDialog((close) => <HelpSheet onClose={close} />),
    },
  ],
  setUp() {
    followTheme();
    followFindings();
    listenForShortcuts();
    listenForContextMenus();
    listenToHost();
  },
} satisfies Feature;
