import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { MENUS, type DesktopMessage, type MenuEntry, type MenuName } from '@shared/protocol/desktop';

const isMac = process.platform === 'darwin';
const separator: Item = { type: 'separator' };

/** Electron reads `&` as the mark of an access key. */
const labelOf = (text: string): string => text.replaceAll('&', '&&');

const NATIVE_ITEMS: Partial<Record<MenuName, Item[]>> = {
  File: isMac ? [] : [{ role: 'quit' }],
  Edit: [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
  View: [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
};

/** Builds the native menus from the page's commands. */
export function setMenu(entries: MenuEntry[], recentFiles: string[], send: (message: DesktopMessage) => void): void {
  const recent: Item = {
    label: 'Open Recent',
    enabled: recentFiles.length > 0,
    submenu: recentFiles.map((path) => ({ label: labelOf(path), click: () => send({ type: 'open', path }) })),
  };
  const itemsOf = ({ id, title, accelerator, isEnabled, section }: MenuEntry, i: number, all: MenuEntry[]): Item[] => [
    ...(i > 0 && all[i - 1]!.section !== section ? [separator] : []),
    {
      id,
      label: labelOf(title),
      enabled: isEnabled,
      // macOS acts on every accelerator that it shows, also on a plain key that is meant for a field.
      accelerator: isMac && !accelerator?.includes('CmdOrCtrl') ? undefined : accelerator,
      registerAccelerator: false,
      click: () => send({ type: 'command', id }),
    },
    ...(id === 'file.open' ? [recent] : []),
  ];
  const menus = MENUS.map((name) => {
    const own = entries.filter(({ menu }) => menu === name).flatMap(itemsOf);
    const native = NATIVE_ITEMS[name] ?? [];
    return { label: `&${name}`, submenu: [...own, ...(own.length && native.length ? [separator] : []), ...native] };
  }).filter(({ submenu }) => submenu.length > 0);
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus),
  );
}
