import { create } from 'zustand';
import type { Edit } from '@shared/author/edit/edits';
import { editService, type EditHistory } from '@shared/protocol/edit';
import { plural } from '../../components/format';
import { call } from '../../engine/client';
import { useStudio } from '../../store/studio';
import { dismissToast, reportError, toast, type Toast } from '../../store/toasts';

export const useEdits = create<{ history: EditHistory | undefined }>(() => ({ history: undefined }));

/** The window's own copy of the edits, for an engine that has been started anew. */
let lastChanged: EditHistory | undefined;
let offer: Toast | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Edits run one after the other, so each is made on what the one before it left. */
function queued<T>(work: () => Promise<T>): Promise<T> {
  const result = queue.then(work);
  queue = result.catch(() => {});
  return result;
}

export function setHistory(history: EditHistory): void {
  if (history.problem && history.problem !== lastChanged?.problem) toast('warning', history.problem);
  if (offer) dismissToast(offer);
  lastChanged = history;
  useEdits.setState({ history });
}

/** Gives whether it changed anything, and rejects with the reason if it is refused. A function makes the edit when its turn has come. */
export const applyEdit = (edit: Edit | (() => Promise<Edit>)): Promise<boolean> =>
  queued(async () => {
    const { history, isChange } = await call(editService.apply, {
      edit: typeof edit === 'function' ? await edit() : edit,
    });
    setHistory(history);
    return isChange;
  });

export const goTo = (positionAfter: (position: number) => number): Promise<void> =>
  queued(async () => {
    const position = Math.max(0, positionAfter(useEdits.getState().history?.position ?? 0));
    setHistory(await call(editService.goTo, { position }));
  });

export const undo = (): Promise<void> => goTo((position) => position - 1);
export const redo = (): Promise<void> => goTo((position) => position + 1);

export const recover = (): Promise<void> => queued(async () => setHistory(await call(editService.restore, {})));

export async function forgetEdits(): Promise<void> {
  setHistory(await call(editService.forget, {}));
}

export async function restoreAfterRestart(): Promise<void> {
  const journal = lastChanged;
  if (!journal || journal.steps.length === 0) return;
  await queued(async () => setHistory(await call(editService.restore, { journal })));
}

/** Follows the open file: its edits go when it is left or read again, and an earlier run may have left some. */
export function followStream(): void {
  useStudio.subscribe(({ stream }, before) => {
    if (stream === before.stream) return;
    if (!stream) return useEdits.setState({ history: undefined });
    const isAnother = stream.id !== before.stream?.id;
    queued(() => call(editService.history, {})).then((history) => {
      useEdits.setState({ history });
      const isRestart =
        lastChanged?.fingerprint === history.fingerprint && lastChanged.isUnsaved && history.recoverable > 0;
      if (!isRestart)
        lastChanged = history.steps.length > 0 || lastChanged?.path !== stream.path ? history : lastChanged;
      if (!isAnother || isRestart) return;
      if (offer) dismissToast(offer);
      if (history.problem) toast('warning', history.problem);
      if (history.recoverable === 0) return;
      const text = `${stream.name} was left with ${plural(history.recoverable, 'unsaved edit')}.`;
      offer = toast('info', text, { title: 'Recover', run: recover });
    }, reportError);
  });
}
