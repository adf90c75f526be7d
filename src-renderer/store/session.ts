import { create } from 'zustand';
import { InputError, isAbort } from '@shared/base/errors';
import { MOST_DROPPED_BYTES, sessionService, type Greeting, type Settings } from '@shared/protocol/session';
import { formatBytes } from '../components/format';
import { call } from '../engine/client';
import { contributions } from '../features/feature';
import { useStudio } from './studio';
import { runTask } from './tasks';
import { sentenceOf, useToasts } from './toasts';

interface SessionState extends Pick<Greeting, 'version' | 'recentFiles' | 'samples'> {
  /** Until the engine has answered and the first file has been tried. */
  isStarting: boolean;
  /** Why there is no stream to show. */
  problem?: string | undefined;
  /** Those that the user gave for this file, which a new engine must be told. */
  settings?: Settings | undefined;
}

export const useSession = create<SessionState>(() => ({ version: '', recentFiles: [], samples: [], isStarting: true }));

export const hasUnsavedWork = (): boolean => contributions('closeGuard').some((guard) => guard.isUnsaved());

/** Asks about unsaved work, and gives whether the stream may be left. */
export async function mayLeaveStream(): Promise<boolean> {
  for (const guard of contributions('closeGuard')) if (guard.isUnsaved() && !(await guard.confirm())) return false;
  return true;
}

async function opening(name: string, open: () => Promise<void>): Promise<void> {
  if (!(await mayLeaveStream())) return;
  await runTask(`Opening ${name}`, async () => {
    const { toasts: earlier } = useToasts.getState();
    const isReplacing = useStudio.getState().stream !== undefined;
    try {
      await open();
      useSession.setState({ problem: undefined, settings: undefined });
      if (isReplacing)
        useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => !earlier.includes(each)) }));
    } catch (error) {
      if (useStudio.getState().stream || isAbort(error)) throw error;
      useSession.setState({ problem: sentenceOf(error) });
    }
  });
}

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1)!;

/** The path must be one that the user chose, or a recent file. */
export const openFile = (path: string): Promise<void> =>
  opening(baseName(path), () => call(sessionService.open, { path }));

export const openDropped = (file: File): Promise<void> =>
  opening(file.name, async () => {
    if (file.size > MOST_DROPPED_BYTES)
      throw new InputError(`A browser can take a dropped file of up to ${formatBytes(MOST_DROPPED_BYTES)}. Use Open.`);
    await call(sessionService.openBytes, { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  });

export async function reloadFile(): Promise<void> {
  if (await mayLeaveStream()) await call(sessionService.reload, {});
}

export async function closeFile(): Promise<void> {
  if (await mayLeaveStream()) await call(sessionService.close, {});
}
