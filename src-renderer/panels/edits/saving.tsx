import { editService } from '@shared/protocol/edit';
import { Button } from '../../components/controls';
import { confirm, Dialog } from '../../components/dialog';
import { call } from '../../engine/client';
import { chooseOutput } from '../../host/choose';
import { showDialog } from '../../store/dialogs';
import { baseName } from '../../store/session';
import { useStudio } from '../../store/studio';
import { runTask } from '../../store/tasks';
import { toast } from '../../store/toasts';
import { forgetEdits, setHistory, useEdits } from './store';

async function saveTo(path: string, replacesOriginal = false): Promise<boolean> {
  const result = await runTask('Saving', (options) => call(editService.save, { path, replacesOriginal }, options));
  if (result === 'is-original') {
    const text = `${baseName(path)} is the stream that you opened. Once it is replaced, its edits cannot be undone.`;
    return (await confirm('Replace the original?', text, 'Replace')) && saveTo(path, true);
  }
  if (!result) return false;
  setHistory(result);
  toast('success', `Saved ${baseName(path)}.`);
  return true;
}

/** Gives whether it was saved. */
export async function saveAs(): Promise<boolean> {
  const path = await chooseOutput('Save the edited stream', 'edited');
  return path !== undefined && saveTo(path);
}

/** The first time it asks for a name: the original is never the default. */
export function save(): Promise<boolean> {
  const path = useEdits.getState().history?.saved?.path;
  return path === undefined ? saveAs() : saveTo(path);
}

export const isUnsaved = (): boolean => useEdits.getState().history?.isUnsaved ?? false;

export async function confirmLeaving(): Promise<boolean> {
  const answer = await showDialog<'save' | 'discard'>((close) => (
    <Dialog
      title="Save the edits?"
      width={420}
      onClose={close}
      onSubmit={() => close('save')}
      actions={
        <>
          <Button onClick={() => close('discard')}>Discard</Button>
          <Button isPrimary type="submit" data-autofocus>
            Save…
          </Button>
        </>
      }
    >
      <p>{useStudio.getState().stream?.name} has edits that are not saved.</p>
    </Dialog>
  ));
  if (answer === 'discard') await forgetEdits();
  return answer === 'discard' || (answer === 'save' && (await save()));
}
