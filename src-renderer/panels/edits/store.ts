import { create } from 'zustand';
import type { Edit } from '@shared/author/edit/edits';
import { isAbort } from '@shared/base/errors';
import { editService, type EditHistory } from '@shared/protocol/edit';
import { plural } from '../../components/format';
import { call } from '../../engine/client';
import { useStudio } from '../../store/studio';
import { dismissToast, reportError, toast, type Toast } from '../../store/toasts';

/** It is also the window's own copy of the edits, for an engine that has been started anew. */
export const useEdits = create<{ history: EditHistory | undefined }>(() => ({ history: undefined }));

let offer: Toast | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Edits run one after the other, so each is made on what the one before it left. */
function queued<T>(work: () => Promise<T>): Promise<T> {
  const result = queue.then(work);
  queue = result.catch(() => {});
  return result;
}

export function setHistory(history: EditHistory | undefined): void {
  if (history?.problem && history.problem !== useEdits.getState().history?.problem) toast('warning', history.problem);
  if (offer) dismissToast(offer);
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

/** The window's copy stays until the engine has taken it: it guards against closing, and the engine may die again. */
export const restoreAfterRestart = (): Promise<void> =>
  queued(async () => {
    const journal = useEdits.getState().history;
    try {
      if (journal?.steps.length) return setHistory(await call(editService.restore, { journal }));
    } catch (error) {
      if (isAbort(error)) return;
      reportError(error);
    }
    setHistory(await call(editService.history, {}));
  });

function offerRecovery(name: string, { problem, recoverable }: EditHistory): void {
  if (problem) toast('warning', problem);
  if (recoverable === 0) return;
  offer = toast('info', `${name} was left with ${plural(recoverable, 'unsaved edit')}.`, {
    title: 'Recover',
    run: recover,
  });
}

/** Follows the open file: its edits go when it is left or read again, and an earlier run may have left some. */
export function followStream(): void {
  // The menus and the close guard are worked out anew when the studio's store changes.
  useEdits.subscribe(() => useStudio.setState({}));
  useStudio.subscribe(({ stream }, before) => {
    if (stream === before.stream) return;
    const isAnother = stream?.id !== before.stream?.id;
    if (isAnother) setHistory(undefined);
    if (!stream) return;
    queued(async () => {
      const history = await call(editService.history, {});
      // A new engine has no edits until the window gives them back.
      if (history.engineId !== (useEdits.getState().history ?? history).engineId) return;
      useEdits.setState({ history });
      if (isAnother) offerRecovery(stream.name, history);
    }).catch(reportError);
  });
}
