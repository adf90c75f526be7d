import type { Edit } from '@shared/author/edit/edits';
import { isAbort } from '@shared/base/errors';
import { editService, type EditHistory } from '@shared/protocol/edit';
import { choose } from '../../components/dialog';
import { plural } from '../../components/format';
import { call } from '../../engine/client';
import { bringBack } from '../../store/layout';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { showTab } from '../../store/tabs';
import { dismissToast, reportError, toast, type Toast } from '../../store/toasts';

/** Text that has been typed into the document of a unit or NAL unit, and not applied. */
export interface Draft {
  unit: number;
  nal?: number | undefined;
  text: string;
}

/** `history` is also the window's own copy of the edits, for an engine that has been started anew. */
export const useEdits = streamState<{ history?: EditHistory | undefined; draft?: Draft | undefined }>({});

let editsUnderWay = 0;
let offer: Toast | undefined;
let queue: Promise<unknown> = Promise.resolve();

export const shownTab = (): number => useStudio.getState().stream?.id ?? 0;

/** Edits run one after the other, so each is made on what the one before it left, in the tab that was shown then. */
export function queued<T>(work: (tab: number) => Promise<T>, tab = shownTab()): Promise<T> {
  const result = queue.then(() => work(tab));
  queue = result.catch(() => {});
  return result;
}

export function setHistory(tab: number, history: EditHistory): void {
  if (history.problem && history.problem !== useEdits.of(tab).history?.problem) toast('warning', history.problem);
  if (offer) dismissToast(offer);
  useEdits.setOf(tab, { history });
  // The menus, the tabs and the close guard are worked out anew when the studio's store changes.
  useStudio.setState({});
}

async function make(edit: Edit, tab: number): Promise<boolean> {
  const { history, isChange } = await call(editService.apply, { edit }, { tab });
  setHistory(tab, history);
  if (isChange) bringBack('edits');
  return isChange;
}

export const placeOfDraft = ({ unit, nal }: Pick<Draft, 'unit' | 'nal'>): string =>
  `${nal === undefined ? '' : `NAL unit ${nal} of `}unit ${unit}`;

async function makeDraft(tab: number): Promise<void> {
  const { draft } = useEdits.of(tab);
  if (!draft) return;
  if (!(await make({ kind: 'document', ...draft }, tab))) toast('info', 'The document gives the same bytes as before.');
  if (useEdits.of(tab).draft === draft) useEdits.setOf(tab, { draft: undefined });
}

export const applyDraft = (): Promise<void> => queued(makeDraft);

/** A draft rests on the stream as it is, so it is asked about before that changes or is saved. Cancelling aborts. */
export async function settleDraft(tab: number): Promise<void> {
  const { draft } = useEdits.of(tab);
  if (!draft) return;
  const text = `What you typed into ${placeOfDraft(draft)} in the Text panel has not been applied.`;
  const answer = await choose('Apply the typed text?', text, ['Discard', 'Apply']);
  if (!answer) throw new DOMException('Cancelled.', 'AbortError');
  if (answer === 'Apply') await makeDraft(tab);
  else useEdits.setOf(tab, { draft: undefined });
}

/** Gives whether it changed anything, and rejects with the reason if it is refused. A function makes the edit when its turn has come. */
export function applyEdit(edit: Edit | ((tab: number) => Promise<Edit>)): Promise<boolean> {
  editsUnderWay++;
  return queued(async (tab) => {
    await settleDraft(tab);
    return make(typeof edit === 'function' ? await edit(tab) : edit, tab);
  }).finally(() => editsUnderWay--);
}

export const isEditUnderWay = (): boolean => editsUnderWay > 0;

export const goTo = (positionAfter: (position: number) => number): Promise<void> =>
  queued(async (tab) => {
    await settleDraft(tab);
    const position = Math.max(0, positionAfter(useEdits.of(tab).history?.position ?? 0));
    setHistory(tab, await call(editService.goTo, { position }, { tab }));
  });

export const undo = (): Promise<void> => goTo((position) => position - 1);
export const redo = (): Promise<void> => goTo((position) => position + 1);

export const recover = (): Promise<void> =>
  queued(async (tab) => {
    await settleDraft(tab);
    setHistory(tab, await call(editService.restore, {}, { tab }));
  });

export const forgetEdits = (): Promise<void> =>
  queued(async (tab) => setHistory(tab, await call(editService.forget, {}, { tab })));

/** The window's copy stays until the engine has taken it: it guards against closing, and the engine may die again. */
export const restoreAfterRestart = (restarted: number): Promise<void> =>
  queued(async (tab) => {
    const journal = useEdits.of(tab).history;
    try {
      if (journal?.steps.length) return setHistory(tab, await call(editService.restore, { journal }, { tab }));
    } catch (error) {
      if (isAbort(error)) return;
      reportError(error);
    }
    setHistory(tab, await call(editService.history, {}, { tab }));
  }, restarted);

function offerRecovery(tab: number, name: string, { problem, recoverable }: EditHistory): void {
  if (problem) toast('warning', problem);
  if (recoverable === 0) return;
  offer = toast('info', `${name} was left with ${plural(recoverable, 'unsaved edit')}.`, {
    title: 'Recover',
    run() {
      showTab(tab);
      return shownTab() === tab && recover();
    },
  });
}

/** Follows the file that is shown: its edits go when it is read again, and an earlier run may have left some. */
export function followStream(): void {
  useEdits.subscribe(({ history, draft }, before) => {
    if (history !== before.history || !draft !== !before.draft) queueMicrotask(() => useStudio.setState({}));
  });
  useStudio.subscribe(({ stream }, before) => {
    if (!stream || stream === before.stream) return;
    queued(async (tab) => {
      const history = await call(editService.history, {}, { tab });
      const known = useEdits.of(tab).history;
      // A new engine has no edits until the window gives them back.
      if (known && history.engineId !== known.engineId) return;
      useEdits.setOf(tab, { history });
      if (!known) offerRecovery(tab, stream.name, history);
    }).catch((error: unknown) => shownTab() === stream.id && reportError(error));
  });
}
