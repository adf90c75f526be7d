import type { Chooser } from '@shared/protocol/desktop';
import { showDialog } from '../store/dialogs';
import { desktop } from './desktop';
import { FileBrowser } from './file-browser';

/** Lets the user choose a file to open, a file to save or a folder. Only such a path passes the engine's file guard. */
export const choosePath = (chooser: Chooser): Promise<string | undefined> =>
  desktop ? desktop.choose(chooser) : showDialog<string>((close) => <FileBrowser chooser={chooser} onClose={close} />);
