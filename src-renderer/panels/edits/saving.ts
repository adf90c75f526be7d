import { editService } from '@shared/protocol/edit';
import { choose, confirm } from '../../components/dialog';
import { call } from '../../engine/client';
import { chooseOutput } from '../../host/choose';
import { baseName } from '../../store/session';
import { tabOf } from '../../store/tabs';
import { runTask } from '../../store/tasks';
import { reportError, toast } from '../../store/toasts';
import { forgetEdits, isEditUnderWay, queued, setHistory, settleDraft, shownTab, useEdits } from './store';

async function saveTo(tab: number, path: string, replacesOriginal = false): Promise<boolean> {
  const result = await runTask('Saving', (options) =>
    call(editService.save, { path, replacesOriginal }, { ...options, tab }),
  );
  if (result === 'is-original') {
    const text = `${baseName(path)} is the stream that you opened. Once it is replaced, its edits cannot be undone.`;
    return (await confirm('Replace the original?', text, 'Replace')) && saveTo(tab, path, true);
  }
  if (!result) return false;
  setHistory(tab, result);
  toast('success', `Saved ${baseName(path)}.`);
  return true;
}

async function saveShown(asksForName: boolean): Promise<boolean> {
  const tab = shownTab();
  await queued(settleDraft);
  const known = asksForName ? undefined : useEdits.of(tab).history?.saved?.path;
  const path = known ?? (await chooseOutput('Save the edited stream', 'edited'));
  return path !== undefined && saveTo(tab, path);
}

/** Gives whether it was saved. */
export const saveAs = (): Promise<boolean> => saveShown(true);

/** The first time it asks for a name: the original is never the default. */
export const save = (): Promise<boolean> => saveShown(false);

export function isUnsaved(tab = shownTab()): boolean {
  const { history, draft } = useEdits.of(tab);
  return draft !== undefined || (history?.isUnsaved ?? false);
}

/** An edit that is still on its way counts too. */
export const canSave = (): boolean => isUnsaved() || isEditUnderWay();

export async function confirmLeaving(): Promise<boolean> {
  const tab = shownTab();
  const what = [
    useEdits.of(tab).history?.isUnsaved && 'edits that are not saved',
    useEdits.of(tab).draft && 'text in the Text panel that is not applied',
  ];
  const text = `${tabOf(tab)?.name} has ${what.filter(Boolean).join(', and ')}.`;
  const answer = await choose('Save the edits?', text, ['Discard', 'Save…']);
  if (answer !== 'Discard') return answer !== undefined && (await save().catch(reportError)) === true;
  useEdits.setOf(tab, { draft: undefined });
  await forgetEdits();
  return true;
}
