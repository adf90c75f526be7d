import { ArrowUp, File, Folder } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Chooser } from '@shared/protocol/desktop';
import { sessionService, type FolderListing } from '@shared/protocol/session';
import { Button, IconButton } from '../components/controls';
import { confirm, Dialog } from '../components/dialog';
import { formatBytes } from '../components/format';
import { Table, type Column } from '../components/table';
import { call } from '../engine/client';
import { sentenceOf } from '../store/toasts';

type Entry = FolderListing['entries'][number];

const COLUMNS: Column<Entry>[] = [
  {
    title: 'Name',
    width: 300,
    grows: true,
    value: ({ name }) => name,
    render: ({ name, isFolder }) => (
      <>
        {isFolder ? <Folder className="accent" /> : <File className="muted" />} {name}
      </>
    ),
  },
  {
    title: 'Size',
    width: 90,
    isNumeric: true,
    value: ({ byteLength }) => byteLength,
    render: ({ isFolder, byteLength }) => (isFolder ? '' : formatBytes(byteLength)),
  },
];

const ACTIONS = { open: 'Open', save: 'Save', folder: 'Choose' };

let lastFolder: string | undefined;

/** The browser host's file dialog: it shows the folders that the server was given. */
export function FileBrowser({ chooser, onClose }: { chooser: Chooser; onClose(path?: string): void }): ReactNode {
  const [folder, setFolder] = useState(chooser.folder ?? lastFolder);
  const [listing, setListing] = useState<FolderListing>();
  const [problem, setProblem] = useState<string>();
  const [name, setName] = useState(chooser.defaultName ?? '');

  useEffect(() => {
    const controller = new AbortController();
    call(sessionService.listFolder, { path: folder }, controller).then(
      (result) => {
        lastFolder = result.path;
        setListing(result);
        setProblem(undefined);
      },
      (error: unknown) => {
        lastFolder = undefined;
        if (!controller.signal.aborted) setProblem(sentenceOf(error));
      },
    );
    return () => controller.abort();
  }, [folder]);

  const entries = listing?.entries.filter(({ isFolder }) => isFolder || chooser.kind !== 'folder') ?? [];
  const named = entries.find((entry) => entry.name === name);
  const enter = (path: string | undefined): void => {
    setFolder(path);
    setName(chooser.defaultName ?? '');
  };

  async function accept(entry: Entry | undefined): Promise<void> {
    if (entry?.isFolder && chooser.kind !== 'folder') return enter(entry.path);
    if (entry && chooser.kind === 'save' && !(await confirm(`Replace ${entry.name}?`, 'The file exists.', 'Replace')))
      return;
    onClose(entry?.path ?? [listing?.path, name].filter(Boolean).join(listing?.separator));
  }

  /** A whole path in the Name field is taken as it is, whatever folder is shown. */
  async function acceptPath(): Promise<void> {
    const [, parent, last] = /^(.*[\\/])([^\\/]*)$/.exec(name)!;
    const beside = await call(sessionService.listFolder, { path: parent }).catch(() => undefined);
    const entry = beside?.entries.find((each) => each.name === last);
    if (!last && chooser.kind !== 'folder') return enter(parent);
    return entry ? accept({ ...entry, path: name }) : onClose(name);
  }

  const isPath = /^([\\/]|[a-z]:[\\/])/i.test(name);
  const canAccept =
    isPath || named !== undefined || (listing?.path !== undefined && (name !== '' || chooser.kind === 'folder'));
  return (
    <Dialog
      title={chooser.title}
      width={620}
      onClose={onClose}
      onSubmit={() => (isPath ? acceptPath() : canAccept && accept(named))}
      actions={
        <Button isPrimary type="submit" disabled={!canAccept}>
          {ACTIONS[chooser.kind]}
        </Button>
      }
    >
      <div className="row">
        <IconButton
          icon={ArrowUp}
          title="Up one folder"
          disabled={!listing?.canGoUp}
          onClick={() => enter(listing?.parent)}
        />
        <span className="mono ellipsis">{listing?.path ?? 'The folders that this window may use'}</span>
      </div>
      <div className="framed" style={{ height: 300 }}>
        <Table
          label="Files"
          columns={COLUMNS}
          rows={entries}
          isSelected={(entry) => entry === named}
          onSelect={(entry) => setName(entry.name)}
          onActivate={(entry) => (entry.isFolder ? enter(entry.path) : void accept(entry))}
        />
      </div>
      {problem && <p className="error">{problem}</p>}
      <input
        aria-label="Name"
        placeholder="Name"
        data-autofocus
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
    </Dialog>
  );
}
