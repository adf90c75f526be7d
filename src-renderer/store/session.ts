import { create } from 'zustand';
import { InputError, isAbort } from '@shared/base/errors';
import { MOST_DROPPED_BYTES, sessionService, type Greeting, type Settings } from '@shared/protocol/session';
import { formatBytes } from '../components/format';
import { call } from '../engine/client';
import { contributions } from '../features/feature';
import { useStudio } from './studio';
import { newTabId, showTab, useTabs } from './tabs';
import { runTask } from './tasks';
import { sentenceOf } from './toasts';

interface SessionState extends Pick<Greeting, 'version' | 'recentFiles' | 'samples'> {
  /** Until the engine has answered and the first file has been tried. */
  isStarting: boolean;
  /** Why there is no stream to show. */
  problem?: string | undefined;
  /** Those that the user has given, which a new engine must be told. */
  settings?: Settings | undefined;
}

export const useSession = create<SessionState>(() => ({ version: '', recentFiles: [], samples: [], isStarting: true }));

export const isTabUnsaved = (tab: number): boolean => contributions('closeGuard').some((guard) => guard.isUnsaved(tab));
export const hasUnsavedWork = (): boolean => useTabs.getState().tabs.some(({ id }) => isTabUnsaved(id));

/** Shows a tab that has unsaved work and asks about it. Gives whether its stream may be left. */
async function mayLeave(tab: number): Promise<boolean> {
  for (const guard of contributions('closeGuard')) {
    if (!guard.isUnsaved(tab)) continue;
    showTab(tab);
    if (!(await guard.confirm())) return false;
  }
  return true;
}

/** A tab whose work was given up is closed at once, so that none is left with edits that nothing guards. */
export async function mayCloseWindow(): Promise<boolean> {
  for (const { id } of useTabs.getState().tabs) if (isTabUnsaved(id) && !(await closeTab(id))) return false;
  return true;
}

async function opening(name: string, open: (tab: number) => Promise<void>): Promise<void> {
  await runTask(`Opening ${name}`, async () => {
    const tab = newTabId();
    try {
      await open(tab);
      showTab(tab);
      useSession.setState({ problem: undefined });
    } catch (error) {
      if (useStudio.getState().stream || isAbort(error)) throw error;
      useSession.setState({ problem: sentenceOf(error) });
    }
  });
}

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1)!;

/** Goes to the file's tab if it has one. The path must be one that the user chose, or a recent file. */
export async function openFile(path: string): Promise<void> {
  const open = useTabs.getState().tabs.find((tab) => tab.path === path);
  if (open) showTab(open.id);
  else await opening(baseName(path), (tab) => call(sessionService.open, { path }, { tab }));
}

export const openDropped = (file: File): Promise<void> =>
  opening(file.name, async (tab) => {
    if (file.size > MOST_DROPPED_BYTES)
      throw new InputError(`A browser can take a dropped file of up to ${formatBytes(MOST_DROPPED_BYTES)}. Use Open.`);
    await call(sessionService.openBytes, { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }, { tab });
  });

const shownTab = (): number => useStudio.getState().stream?.id ?? 0;

export async function reloadFile(tab = shownTab()): Promise<void> {
  if (await mayLeave(tab)) await call(sessionService.reload, {}, { tab });
}

/** Gives whether it was closed. */
export async function closeTab(tab = shownTab()): Promise<boolean> {
  if (!(await mayLeave(tab))) return false;
  await call(sessionService.close, {}, { tab });
  return true;
}
