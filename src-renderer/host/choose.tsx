import type { Chooser } from '@shared/protocol/desktop';
import { showDialog } from '../store/dialogs';
import { useStudio } from '../store/studio';
import { desktop } from './desktop';
import { FileBrowser } from './file-browser';

/** Lets the user choose a file to open, a file to save or a folder. Only such a path passes the engine's file guard. */
export function choosePath(asked: Chooser): Promise<string | undefined> {
  const folder = useStudio.getState().stream?.path?.replace(/[^\\/]*$/, '');
  const chooser = { folder, ...asked };
  return desktop
    ? desktop.choose(chooser)
    : showDialog<string>((close) => <FileBrowser chooser={chooser} onClose={close} />);
}

/** Asks where to write a stream, and suggests the open one's name with a suffix. */
export function chooseOutput(title: string, suffix: string): Promise<string | undefined> {
  const [, stem, extension = '.bin'] = /^(.*?)(\.(?:bin|bit|v3c|vpcc))?$/i.exec(
    useStudio.getState().stream?.name ?? 'stream',
  )!;
  return choosePath({ kind: 'save', title, defaultName: `${stem}-${suffix}${extension}` });
}
