import type { MenuEntry } from '@shared/protocol/desktop';
import { allCommands, isEnabled, runCommand } from '../features/commands';
import { acceleratorOf, fieldOf, TYPING_COMMAND } from '../features/shortcuts';
import { desktop } from '../host/desktop';
import { useDialogs } from '../store/dialogs';
import { hasUnsavedWork, mayCloseWindow, openDropped, openFile } from '../store/session';
import { useStudio } from '../store/studio';

/** Commands depend on their features' own stores too, which change in answer to the user or the engine. */
const SETTLE_MS = 100;

function keepMenusInformed(): void {
  let [timer, sent] = [0, ''];
  const inform = (): void => {
    timer = 0;
    const entries = allCommands().flatMap((command): MenuEntry[] => {
      const { id, title, menu, section = '5', shortcut } = command;
      const accelerator = shortcut && acceleratorOf(shortcut);
      const isOfTyping = /^edit\.(un|re)do$/.test(id) && fieldOf(document.activeElement) !== undefined;
      return menu ? [{ id, title, menu, section, accelerator, isEnabled: isOfTyping || isEnabled(command) }] : [];
    });
    const state = JSON.stringify(entries);
    if (state === sent) return;
    sent = state;
    desktop?.setMenu(entries);
  };
  const soon = (): void => void (timer ||= window.setTimeout(inform, SETTLE_MS));
  useStudio.subscribe(soon);
  useDialogs.subscribe(soon);
  for (const type of ['pointerup', 'keyup', 'focus']) addEventListener(type, soon, true);
  inform();
}

/** Without delay, since the window may be closed right after an edit. */
function keepCloseGuardInformed(): void {
  let sent = false;
  useStudio.subscribe(() => {
    if (hasUnsavedWork() !== sent) desktop?.setUnsaved((sent = !sent));
  });
}

let isAskingToClose = false;

async function askToClose(): Promise<void> {
  if (isAskingToClose) return;
  isAskingToClose = true;
  if (await mayCloseWindow().finally(() => (isAskingToClose = false))) desktop?.close();
}

/** macOS takes the keys of Undo and Redo for its menu, also while the user types. There they are about the typing. */
async function runFromMenu(id: string): Promise<void> {
  const typing = { 'edit.undo': 'undo', 'edit.redo': 'redo' }[id];
  const field = typing && fieldOf(document.activeElement);
  if (!field) return useDialogs.getState().dialogs.length === 0 ? runCommand(id) : undefined;
  if (field.matches('input, textarea')) document.execCommand(typing);
  else field.dispatchEvent(new CustomEvent(TYPING_COMMAND, { detail: typing, bubbles: true }));
}

/** Links the page to its host: menus, dropped files and closing. */
export function listenToHost(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
  addEventListener('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    // On the desktop the preload script takes it, with its path.
    if (!desktop) void openDropped(file);
  });
  if (!desktop) return addEventListener('beforeunload', (event) => hasUnsavedWork() && event.preventDefault());
  keepMenusInformed();
  keepCloseGuardInformed();
  desktop.onMessage(async (message) => {
    if (message.type === 'command') await runFromMenu(message.id);
    else if (message.type === 'open') await openFile(message.path);
    else if (message.type === 'closing') await askToClose();
  });
}
