import './bookmarks.css';
import { Bookmark as BookmarkIcon, BookmarkPlus, FileText, Trash2 } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { bookmarksService, MOST_NOTE_LENGTH, type Bookmark } from '@shared/protocol/bookmarks';
import { Button, IconButton, Spacer, Toolbar } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { Table, type Column } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import { runCommand } from '../../features/commands';
import { reportError, sentenceOf } from '../../store/toasts';
import { addBookmark, annotate, goToBookmark, removeBookmark, useBookmarks } from './store';

const OUTDATED = 'The file has changed since this was marked, so its place may hold something else now.';

const COLUMNS: Column<Bookmark>[] = [
  { title: 'Frame', width: 48, isNumeric: true, value: ({ frame }) => frame },
  {
    title: 'Place',
    width: 110,
    grows: true,
    value: ({ place }) => place,
    render: ({ place, isOutdated }) =>
      isOutdated ? (
        <span className="warning" title={OUTDATED}>
          {place} (earlier file)
        </span>
      ) : (
        place
      ),
  },
  { title: 'Note', width: 110, grows: true, value: ({ note }) => note },
];

function Picture({ id }: { id: string }): ReactNode {
  const { data } = useQuery(bookmarksService.picture, { id }, { isBackground: true });
  const image = useRef<HTMLImageElement>(null);
  useEffect(() => {
    if (!data) return;
    const address = URL.createObjectURL(new Blob([new Uint8Array(data)], { type: 'image/png' }));
    image.current!.src = address;
    return () => URL.revokeObjectURL(address);
  }, [data]);
  return data && <img ref={image} alt="What was shown when it was marked" />;
}

const editNote = (): void => useBookmarks.setState({ wantsNote: true });

function Note({ bookmark: { id, note, hasPicture } }: { bookmark: Bookmark }): ReactNode {
  const { typed, wantsNote } = useBookmarks();
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    if (!wantsNote) return;
    field.current!.focus();
    useBookmarks.setState({ wantsNote: false });
  }, [wantsNote]);
  return (
    <div className="bookmark-note">
      <textarea
        ref={field}
        aria-label="Note"
        placeholder="A note. It is kept as you type; Esc leaves it."
        maxLength={MOST_NOTE_LENGTH}
        value={typed[id] ?? note}
        onChange={({ target }) => annotate(id, target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Escape') return;
          event.preventDefault();
          event.currentTarget.closest('.panel')!.querySelector<HTMLElement>('.table')?.focus();
        }}
      />
      {hasPicture && <Picture key={id} id={id} />}
    </div>
  );
}

export default function BookmarksPanel(): ReactNode {
  const { bookmarks, chosen, problem } = useBookmarks();
  const selected = bookmarks.find(({ id }) => id === chosen);
  const remove = (): unknown => selected && removeBookmark(selected).catch(reportError);
  return (
    <>
      <Toolbar>
        <IconButton
          icon={BookmarkPlus}
          title="Mark this frame and the selection (B)"
          onClick={() => addBookmark().catch(reportError)}
        />
        <IconButton icon={Trash2} title="Remove the bookmark (Delete)" disabled={!selected} onClick={remove} />
        <Spacer />
        <Button
          title="One HTML file with the summary, the findings, the levels and these bookmarks"
          onClick={() => runCommand('check.report')}
        >
          <FileText /> Report…
        </Button>
      </Toolbar>
      {problem !== undefined && (
        <p className="panel-notice" role="alert">
          {sentenceOf(problem)}
        </p>
      )}
      {bookmarks.length === 0 ? (
        <EmptyState icon={BookmarkIcon} title="No bookmarks yet">
          B marks the frame and the selection, with a picture and your note. They stay with the stream, and go into its
          report.
        </EmptyState>
      ) : (
        <div className="bookmark-list" onKeyDown={({ key }) => key === 'Delete' && remove()}>
          <Table
            label="Bookmarks"
            columns={COLUMNS}
            rows={bookmarks}
            isSelected={(row) => row === selected}
            onSelect={goToBookmark}
            onActivate={editNote}
            menuOf={(row) => [
              { title: 'Edit the Note', hint: 'Enter', run: editNote },
              { title: 'Remove', hint: 'Delete', run: () => removeBookmark(row) },
            ]}
          />
        </div>
      )}
      {selected && <Note bookmark={selected} />}
    </>
  );
}
