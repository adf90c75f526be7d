import { isAbort } from '@shared/base/errors';
import { asReported, bookmarksService, type Bookmark } from '@shared/protocol/bookmarks';
import type { ReportedBookmark } from '@shared/protocol/check';
import { confirm } from '../../components/dialog';
import { call } from '../../engine/client';
import { pictureOfPanel } from '../../graphics/snapshot';
import { showPanel } from '../../store/layout';
import { frameShown, nextPaint, setPlaying } from '../../store/playback';
import { select, usePicks } from '../../store/selection';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';

interface BookmarksState {
  bookmarks: Bookmark[];
  /** Why they cannot be read, or a note cannot be stored. */
  problem?: unknown;
  chosen?: string | undefined;
  /** The notes that have been typed and are not stored yet, by their bookmarks' IDs. */
  typed: Record<string, string>;
  wantsNote?: boolean;
}

export const useBookmarks = streamState<BookmarksState>({ bookmarks: [], typed: {} });

const PICTURE_PANELS = ['scene', 'viewport', 'compare', 'atlas', 'pruned-views'];

const shownTab = (): number => useStudio.getState().stream?.id ?? 0;

async function load(tab = shownTab()): Promise<void> {
  try {
    useBookmarks.setOf(tab, { bookmarks: await call(bookmarksService.list, {}, { tab }), problem: undefined });
  } catch (problem) {
    if (!isAbort(problem)) useBookmarks.setOf(tab, { problem });
  }
}

/** Of the picture panel that has the focus, or else of the first that is in view. */
async function takePicture(): Promise<Uint8Array | undefined> {
  const focused = document.activeElement?.closest<HTMLElement>('[data-panel]')?.dataset.panel;
  await nextPaint();
  await frameShown();
  for (const id of [...PICTURE_PANELS.filter((each) => each === focused), ...PICTURE_PANELS]) {
    const png = await pictureOfPanel(id);
    if (png) return new Uint8Array(await png.arrayBuffer());
  }
  return undefined;
}

export async function addBookmark(): Promise<void> {
  setPlaying(false);
  const tab = shownTab();
  const picture = await takePicture();
  const [{ frame, syntaxFrame }, { latest }] = [useStudio.getState(), usePicks.getState()];
  if (tab !== shownTab()) return;
  const pick = { picked: syntaxFrame === undefined ? latest.picked : {}, frame };
  const chosen = await call(bookmarksService.add, { ...pick, picture }, { tab });
  await load(tab);
  useBookmarks.setOf(tab, { chosen, wantsNote: true });
  showPanel('bookmarks');
}

export function goToBookmark({ id, picked, frame }: Bookmark): void {
  useBookmarks.setState({ chosen: id });
  setPlaying(false);
  select(picked, Math.max(0, Math.min(frame, (useStudio.getState().stream?.frameCount ?? 0) - 1)));
}

export function stepBookmark(step: number): void {
  const { bookmarks, chosen } = useBookmarks.getState();
  const at = bookmarks.findIndex(({ id }) => id === chosen);
  goToBookmark(bookmarks.at(at < 0 && step < 0 ? -1 : (at + step) % bookmarks.length)!);
}

let storing: Promise<unknown> = Promise.resolve();

async function store(tab: number): Promise<void> {
  for (const [id, note] of Object.entries(useBookmarks.of(tab).typed)) {
    await call(bookmarksService.annotate, { id, note }, { tab });
    const { bookmarks, typed } = useBookmarks.of(tab);
    useBookmarks.setOf(tab, {
      bookmarks: bookmarks.map((each) => (each.id === id ? { ...each, note } : each)),
      typed: Object.fromEntries(Object.entries(typed).filter(([key, text]) => key !== id || text !== note)),
      problem: undefined,
    });
  }
}

const storeTyped = (tab: number): Promise<unknown> =>
  (storing = storing
    .then(() => store(tab))
    .catch((problem: unknown) => isAbort(problem) || useBookmarks.setOf(tab, { problem }))
    // The close guard is worked out anew when the studio's store changes.
    .finally(() => useStudio.setState({})));

/** A note is stored as it is typed. */
export function annotate(id: string, note: string): void {
  useBookmarks.setState(({ typed }) => ({ typed: { ...typed, [id]: note } }));
  useStudio.setState({});
  void storeTyped(shownTab());
}

export const hasUnstoredNote = (tab: number): boolean => Object.keys(useBookmarks.of(tab).typed).length > 0;

export async function mayDropNotes(): Promise<boolean> {
  const tab = shownTab();
  await storeTyped(tab);
  return !hasUnstoredNote(tab) || confirm('Discard the note?', "A bookmark's note could not be stored.", 'Discard');
}

export async function removeBookmark({ id, note, frame }: Bookmark): Promise<void> {
  const text = `The bookmark in frame ${frame} has a note, which goes with it.`;
  if (note && !(await confirm('Remove the bookmark?', text, 'Remove'))) return;
  await call(bookmarksService.remove, { id });
  await load();
}

export async function bookmarksToReport(tab: number): Promise<ReportedBookmark[]> {
  await storeTyped(tab);
  const bookmarks = await call(bookmarksService.list, {}, { tab });
  const reported = async (bookmark: Bookmark): Promise<ReportedBookmark> =>
    asReported(bookmark, await call(bookmarksService.picture, { id: bookmark.id }, { tab }));
  return Promise.all(bookmarks.map(reported));
}

export function followBookmarks(): void {
  useStudio.subscribe(({ stream }, before) => stream && stream !== before.stream && void load());
}
