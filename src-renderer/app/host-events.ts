import type { MenuEntry } from '@shared/protocol/desktop';
import { allCommands, isEnabled, runCommand } from '../features/commands';
import { acceleratorOf } from '../features/shortcuts';
import { desktop } from '../host/desktop';
import { useDialogs } from '../store/dialogs';
import { hasUnsavedWork, mayLeaveStream, openDropped, openFile } from '../store/session';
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
      return menu ? [{ id, title, menu, section, accelerator, isEnabled: isEnabled(command) }] : [];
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
  if (await mayLeaveStream().finally(() => (isAskingToClose = false))) desktop?.close();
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
    if (message.type === 'command' && useDialogs.getState().dialogs.length === 0) await runCommand(message.id);
    else if (message.type === 'open') await openFile(message.path);
    else if (message.type === 'closing') await askToClose();
  });
}
