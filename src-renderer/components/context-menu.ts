import type { MouseEvent as ReactMouseEvent } from 'react';
import { copyText, tabbed } from './clipboard';
import { showMenu, type MenuItem } from './popover';

type MenuEvent = Pick<ReactMouseEvent, 'clientX' | 'clientY' | 'preventDefault' | 'stopPropagation'>;

/** For `onContextMenu`, which Shift+F10 and the menu key raise too: on the selected row, or amid what has the focus. */
export function showContextMenu(event: MenuEvent, items: MenuItem[] | Promise<MenuItem[]>): void {
  event.preventDefault();
  event.stopPropagation();
  const at = { x: event.clientX, y: event.clientY };
  void showMenu(at, items);
}

/** Such a menu is about what is selected, and not about what lies at the event's place. */
export const isByKeyboard = ({ isTrusted }: Pick<Event, 'isTrusted'>): boolean => !isTrusted;

function raiseAtFocus(event: KeyboardEvent): void {
  const focused = event.target;
  const isAsked = event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey);
  if (!isAsked || !(focused instanceof HTMLElement) || focused.closest('input, .monaco-editor, .floating')) return;
  event.preventDefault();
  const row = focused.querySelector('[aria-selected=true]');
  const target = row ?? focused.querySelector('canvas, table') ?? focused;
  const { left, top, width, height } = target.getBoundingClientRect();
  const [clientX, clientY] = row ? [left + 24, top + height] : [left + width / 2, top + height / 2];
  target.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true, clientX, clientY }));
}

function offerPlainTable(event: MouseEvent): void {
  const table = event.target instanceof Element && event.target.closest('table');
  if (!table || event.defaultPrevented) return;
  const rows = [...table.rows].map(({ cells }) => [...cells].map(({ innerText }) => innerText));
  showContextMenu(event, [{ title: 'Copy Table', run: () => copyText(tabbed(rows), 'the table') }]);
}

/** Gives the keyboard every context menu on every system, and each plain table one that copies it. */
export function listenForContextMenus(): void {
  addEventListener('keydown', raiseAtFocus, true);
  addEventListener('contextmenu', offerPlainTable);
}
