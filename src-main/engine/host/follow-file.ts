import { unwatchFile, watchFile, type Stats } from 'node:fs';
import { fileChanged, recentFilesChanged, streamChanged } from '@shared/protocol/session';
import { sessionState, type Session } from '../session';

const MOST_RECENT_FILES = 10;
/** Polling sees files that are replaced by renaming, and files on network drives. */
const POLL_MS = 700;

const watch = sessionState(
  'file',
  (session) => {
    const { paths } = session.stream;
    const listener = (now: Stats, before: Stats): void => {
      if (now.mtimeMs !== before.mtimeMs || now.size !== before.size || now.ino !== before.ino)
        session.emit(fileChanged, now.nlink === 0 ? 'removed' : 'changed');
    };
    for (const file of paths) watchFile(file, { interval: POLL_MS, persistent: false }, listener);
    return { isListed: false, stop: () => paths.forEach((file) => unwatchFile(file, listener)) };
  },
  ({ stop }) => stop(),
);

export async function setRecentFiles(session: Session, files: string[]): Promise<void> {
  const saved = session.userData.recentFiles.save(files.slice(0, MOST_RECENT_FILES));
  session.emit(recentFilesChanged, recentFilesOf(session));
  await saved;
}

export const recentFilesOf = ({ userData, guard }: Session): string[] =>
  userData.recentFiles.value.filter((file) => guard.canRead(file));

/** Puts each file that is opened among the recent ones, and tells the window when it changes on disk. */
export function followOpenFile(first: Session): void {
  first.listen((name, _, session) => {
    const file = name === streamChanged.name ? session.summary?.path : undefined;
    if (!file) return;
    const watching = watch(session);
    if (watching.isListed) return;
    watching.isListed = true;
    const recent = session.userData.recentFiles.value;
    if (recent[0] !== file)
      setRecentFiles(session, [file, ...recent.filter((each) => each !== file)]).catch(console.error);
  });
}
