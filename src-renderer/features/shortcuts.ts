import { matchKeyBindingPress, parseKeybinding } from 'tinykeys';
import { useDialogs } from '../store/dialogs';
import { allCommands, isEnabled, runCommand } from './commands';

const isMac = /Mac/.test(navigator.platform);

const KEYS: Record<string, string> = {
  Comma: ',',
  Period: '.',
  BracketLeft: '[',
  BracketRight: ']',
  Slash: '/',
  Equal: '=',
  Minus: '-',
};
const SHOWN: Record<string, string> = {
  $mod: isMac ? '⌘' : 'Ctrl',
  Left: '←',
  Right: '→',
  Up: '↑',
  Down: '↓',
  Escape: 'Esc',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
  ...(isMac && { Shift: '⇧', Alt: '⌥' }),
};

const partsOf = (shortcut: string): string[] =>
  shortcut.split('+').map((part) => KEYS[part] ?? part.replace(/^(Key|Digit|Arrow)/, ''));

export const shortcutLabel = (shortcut: string): string =>
  partsOf(shortcut.replace('Shift+?', '?'))
    .map((part) => SHOWN[part] ?? part)
    .join(isMac ? '' : '+');

export const acceleratorOf = (shortcut: string): string => partsOf(shortcut).join('+').replace('$mod', 'CmdOrCtrl');

/** A button that has the focus only because it was clicked leaves the space bar to playback. */
let cameByTab = false;

/** The text field or the editor that an element is part of. */
export const fieldOf = (element: Element | null): Element | undefined =>
  element?.closest('.monaco-editor') ?? element?.closest('input:not([type=checkbox]), textarea') ?? undefined;

/** The event that tells an editor to `undo` or `redo`, which is its `detail`. */
export const TYPING_COMMAND = 'typing-command';

/** Whether the focused control needs this key itself. */
function isForControl({ target, key, code, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (!(target instanceof Element) || /^F\d+$/.test(key)) return false;
  const isField = fieldOf(target) !== undefined;
  if (ctrlKey || metaKey) return isField && /^(Key[ACVXYZ]|Arrow.*|Home|End|Backspace|Delete)$/.test(code);
  // On macOS, Alt types characters and moves by words.
  if (altKey && !isMac) return false;
  if (target.matches('select') && /^(Arrow.*|Home|End)$/.test(key)) return true;
  return isField || (cameByTab && code === 'Space' && target.matches('button, input, select'));
}

/** Runs commands by their shortcuts. A panel that handles a key itself prevents its default. */
export function listenForShortcuts(): void {
  const bindings = allCommands().flatMap((command) =>
    command.shortcut ? [{ command, press: parseKeybinding(command.shortcut)[0]! }] : [],
  );
  addEventListener('pointerdown', () => (cameByTab = false), true);
  addEventListener('keydown', (event) => {
    cameByTab ||= event.key === 'Tab';
    if (event.defaultPrevented || useDialogs.getState().dialogs.length > 0 || isForControl(event)) return;
    const binding = bindings.find(({ command, press }) => matchKeyBindingPress(event, press) && isEnabled(command));
    if (!binding) return;
    event.preventDefault();
    void runCommand(binding.command.id);
  });
}
