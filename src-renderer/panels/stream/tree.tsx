import { ChevronDown, ChevronRight } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { addressKey } from '@shared/inspect/syntax-address';
import { valueText } from '@shared/inspect/syntax-text';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { copyText } from '../../components/clipboard';
import { showContextMenu } from '../../components/context-menu';
import { InlineEditor } from '../../components/controls';
import { Pending } from '../../components/empty-state';
import type { MenuItem } from '../../components/popover';
import { runCommand } from '../../features/commands';
import { contributions } from '../../features/feature';
import { setPlaying } from '../../store/playback';
import { useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { useFaults } from './faults';
import { RowList } from './row-list';
import { rowText, RowView } from './row-view';
import { plotOverFrames, setQuery, useSearch } from './search';
import { pickRow, setOpen, useShownRows, type ShownRow } from './tree-state';

const INDENT = 9;
const NO_ROWS: ShownRow[] = [];

const editorOf = (row: TreeRow) => contributions('valueEditor').find((editor) => editor.canEdit(row));

function actionsFor(row: TreeRow, edit: () => void): MenuItem[] {
  const find = (query: string) => () => setQuery(query);
  const added = contributions('treeActions')
    .flat()
    .filter((action) => action.appliesTo(row));
  return [
    ...(editorOf(row) ? [{ title: 'Edit Value', hint: 'F2', section: 'edit', run: edit }] : []),
    ...added.map(({ title, run }) => ({ title, section: 'edit', run: () => run(row) })),
    { title: 'Find All of This Name', run: find(row.name) },
    ...(typeof row.value === 'number'
      ? [
          { title: 'Find All with This Value', run: find(`${row.name} == ${row.value}`) },
          { title: 'Plot over Frames', run: () => plotOverFrames(`${row.name} == *`) },
        ]
      : []),
    { title: 'Add Bookmark', hint: 'B', run: () => runCommand('bookmark.add') },
    { title: 'Copy', run: () => copyText(rowText(row), 'the row') },
  ];
}

/** The unit and NAL unit that the first row in view lies in, which have themselves been scrolled away. */
function Whereabouts({ rows, first }: { rows: ShownRow[]; first: number }): ReactNode {
  const { unit, nal } = rows[first]?.row.address ?? {};
  const parents: ShownRow[] = [];
  for (let at = first; rows[at] && rows[at]!.row.address.unit === unit; at--) {
    const { kind, address } = rows[at]!.row;
    if (kind === 'unit' || (kind === 'nal' && address.nal === nal)) parents.unshift(rows[at]!);
  }
  if (rows[first]?.row.kind === 'unit' || parents.length === 0) return 'Name, value and meaning';
  const frame = parents.at(-1)!.row.frame;
  return (
    <nav className="tree-place" aria-label="Unit and frame in view">
      {frame !== undefined && <b>Frame {frame}</b>}
      {parents.map((parent) => (
        <button
          key={parent.key}
          type="button"
          tabIndex={-1}
          className="link ellipsis"
          title={rowText(parent.row)}
          onClick={() => pickRow(parent)}
        >
          {parent.row.address.nal ?? parent.row.address.unit} {parent.row.name}
        </button>
      ))}
    </nav>
  );
}

export function Tree(): ReactNode {
  const loaded = useShownRows();
  const rows = loaded ?? NO_ROWS;
  const selectedKey = useStudio(({ selection }) => selection.syntax && addressKey(selection.syntax));
  const selected = useMemo(() => rows.findIndex(({ key }) => key === selectedKey), [rows, selectedKey]);
  const [editing, setEditing] = useState<string>();
  const faults = useFaults();
  const found = useSearch(({ outcome }) => outcome?.result?.rows);
  const matched = useMemo(() => new Set(found?.map(({ address }) => addressKey(address))), [found]);
  const current = rows[selected];
  let end = selected + 1;
  while (current && (rows[end]?.depth ?? 0) > current.depth) end++;

  function edit(key: string): void {
    setPlaying(false);
    setEditing(key);
  }

  function activate({ row, key, isOpen }: ShownRow): void {
    if (row.hasChildren) setOpen(key, !isOpen);
    else if (editorOf(row)) edit(key);
  }

  function onKey({ key, shiftKey }: KeyboardEvent<HTMLElement>): boolean {
    if (!current || shiftKey) return false;
    if (key === 'ArrowRight' && current.isOpen && end > selected + 1) pickRow(rows[selected + 1]!);
    else if (key === 'ArrowRight') setOpen(current.key, true);
    else if (key === 'ArrowLeft' && current.isOpen) setOpen(current.key, false);
    else if (key === 'ArrowLeft')
      pickRow(rows.slice(0, selected).findLast(({ depth }) => depth < current.depth) ?? current);
    else if (key === 'Enter' || key === 'F2') activate(current);
    else return false;
    return true;
  }

  function renderRow(index: number, top: number): ReactNode {
    const shown = rows[index]!;
    const { row, key, depth, isOpen } = shown;
    const finish = (text?: string): void => {
      setEditing(undefined);
      if (text !== undefined) editorOf(row)?.commit(row, text).catch(reportError);
    };
    return (
      <div
        key={key}
        role="treeitem"
        className={`list-row tree-row${index > selected && index < end ? ' within' : ''}${row.bitCount === 0 ? ' absent' : ''}${matched.has(key) ? ' matched' : ''}`}
        aria-level={depth + 1}
        aria-selected={index === selected}
        aria-expanded={row.hasChildren ? isOpen : undefined}
        style={{ top, paddingLeft: 2 + depth * INDENT }}
        onClick={() => pickRow(shown)}
        onDoubleClick={() => activate(shown)}
        onContextMenu={(event) => {
          pickRow(shown);
          showContextMenu(
            event,
            actionsFor(row, () => edit(key)),
          );
        }}
      >
        <span
          className="twisty"
          onDoubleClick={(event) => event.stopPropagation()}
          onClick={(event) => {
            if (!row.hasChildren) return;
            event.stopPropagation();
            setOpen(key, !isOpen);
          }}
        >
          {row.hasChildren && (isOpen ? <ChevronDown /> : <ChevronRight />)}
        </span>
        <RowView
          row={row}
          fault={faults.get(key)}
          editor={
            editing === key ? (
              <InlineEditor
                label={row.name}
                text={typeof row.value === 'number' ? valueText(row) : String(row.value)}
                onDone={finish}
              />
            ) : undefined
          }
        />
      </div>
    );
  }

  if (!loaded) return <Pending query={{ error: undefined }} />;
  return (
    <RowList
      label="Syntax"
      role="tree"
      count={rows.length}
      selected={selected}
      selectedKey={selectedKey}
      followers={end - selected - 1}
      onMove={(index) => pickRow(rows[index]!)}
      onKey={onKey}
      renderRow={renderRow}
      renderHeading={(first) => <Whereabouts rows={rows} first={first} />}
    />
  );
}
