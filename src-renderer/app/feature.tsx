import { sessionService } from '@shared/protocol/session';
import { listenForContextMenus } from '../components/context-menu';
import { call } from '../engine/client';
import type { Command, Feature } from '../features/feature';
import { listenForShortcuts } from '../features/shortcuts';
import { choosePath } from '../host/choose';
import { showDialog, useDialogs } from '../store/dialogs';
import { retrace, select, usePicks } from '../store/selection';
import { closeTab, openFile, reloadFile, useSession } from '../store/session';
import { useStudio } from '../store/studio';
import { showNeighbour, useTabs } from '../store/tabs';
import { focusActivePanel, focusNextPanel, resetLayout, switchLayout, toggleMaximised } from './dock-layout';
import { HelpSheet } from './help-sheet';
import { listenToHost } from './host-events';
import { LAYOUTS, layoutShortcut, suits } from './layouts';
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

const retracing = (way: 'earlier' | 'later', title: string, shortcut: string): Command => ({
  id: `selection.${way}`,
  title,
  menu: 'Go',
  section: '0 selections',
  shortcut,
  isEnabled: () => usePicks.getState()[way].length > 0,
  run: () => retrace(way),
});

const stepping = (step: number, title: string, shortcut: string): Command => ({
  id: `tab.${step < 0 ? 'previous' : 'next'}`,
  title,
  menu: 'Go',
  section: '7 streams',
  shortcut,
  isEnabled: () => useTabs.getState().tabs.length > 1,
  run() {
    showNeighbour(step);
    focusActivePanel();
  },
});

/** A mouse's side buttons go back and forward through selections, and not through the browser's pages. */
function retraceByMouse(event: MouseEvent): void {
  if (event.button !== 3 && event.button !== 4) return;
  event.preventDefault();
  if (useDialogs.getState().dialogs.length === 0) retrace(event.button === 3 ? 'earlier' : 'later');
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
    {
      id: 'file.reload',
      title: 'Reload',
      menu: 'File',
      section: '1 open',
      shortcut: '$mod+KeyR',
      run: () => reloadFile(),
    },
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
    {
      id: 'file.close',
      title: 'Close Stream',
      menu: 'File',
      section: '9 close',
      shortcut: '$mod+KeyW',
      run: () => closeTab(),
    },
    retracing('earlier', 'Back', 'Alt+ArrowLeft'),
    retracing('later', 'Forward', 'Alt+ArrowRight'),
    stepping(-1, 'Previous Stream', 'Alt+PageUp'),
    stepping(1, 'Next Stream', 'Alt+PageDown'),
    ...LAYOUTS.map((layout): Command => ({
      id: `layout.${layout.id}`,
      title: `${layout.title} Layout`,
      menu: 'View',
      section: '1 tasks',
      shortcut: layoutShortcut(layout),
      isEnabled: ({ stream }) => stream !== undefined && suits(layout, stream.toolset),
      run: () => switchLayout(layout.id),
    })),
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
    {
      id: 'view.nextPanel',
      title: 'Focus the Next Panel',
      menu: 'View',
      section: '8 layout',
      shortcut: 'F6',
      run: () => focusNextPanel(1),
    },
    {
      id: 'view.previousPanel',
      title: 'Focus the Previous Panel',
      menu: 'View',
      section: '8 layout',
      shortcut: 'Shift+F6',
      run: () => focusNextPanel(-1),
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
    listenForShortcuts();
    listenForContextMenus();
    listenToHost();
    addEventListener('mouseup', retraceByMouse);
  },
} satisfies Feature;
