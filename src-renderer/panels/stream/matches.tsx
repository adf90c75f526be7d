import { ChartLine, ChevronDown, ChevronUp, Download, ListTree, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { addressKey } from '@shared/inspect/syntax-address';
import { MATCH_COLUMNS, matchCells, matchOf, type MatchedRow } from '@shared/inspect/syntax-search';
import { copyText, tabbed } from '../../components/clipboard';
import { showContextMenu } from '../../components/context-menu';
import { IconButton, Spacer, Toggle } from '../../components/controls';
import { EmptyState, Pending } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import { runCommand } from '../../features/commands';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { RowList } from './row-list';
import { RowView } from './row-view';
import { exportMatches, listMore, useSearch } from './search';

function placeOf({ kind, frame, patch, view, address: { unit, nal } }: MatchedRow): string {
  const where = frame === undefined || nal === undefined ? `unit ${unit}` : `frame ${frame}`;
  const owner = patch === undefined ? (view === undefined ? '' : `, view ${view}`) : `, patch ${patch}`;
  return kind === 'unit' ? '' : where + owner;
}

const pick = ({ address }: MatchedRow): void => select({ syntax: address });

/** The query stays, for the next match. */
function showInTree(row: MatchedRow): void {
  pick(row);
  useSearch.setState({ isListed: false, wantsFocus: 'rows' });
}

const copyAll = (rows: MatchedRow[]): Promise<void> =>
  copyText(
    tabbed([MATCH_COLUMNS, ...rows.map((row) => matchCells(matchOf(row)).map((cell) => cell?.toString()))]),
    plural(rows.length, 'match', 'matches'),
  );

function useSelectedMatch(): { selected: number; selectedKey: string | undefined } {
  const selectedKey = useStudio(({ selection }) => selection.syntax && addressKey(selection.syntax));
  const rows = useSearch(({ outcome }) => outcome?.result?.rows);
  return { selectedKey, selected: rows?.findIndex(({ address }) => addressKey(address) === selectedKey) ?? -1 };
}

/** The rows of the whole stream that match the query, in place of the tree. */
export function Matches(): ReactNode {
  const { result, error } = useSearch((state) => state.outcome) ?? {};
  const { selected, selectedKey } = useSelectedMatch();
  if (error)
    return (
      <EmptyState icon={SearchX} title="This search is incomplete">
        {sentenceOf(error)}
      </EmptyState>
    );
  if (!result) return <Pending query={{ error: undefined }} />;
  const { rows } = result;
  if (rows.length === 0)
    return (
      <EmptyState icon={SearchX} title="Nothing matches">
        Type a part of a name, or a whole name with a comparison, as in <code>*_flag != 0</code>. Join them with{' '}
        <code>&&</code>, <code>||</code> and brackets. Both sides of <code>&&</code> must hold in one patch, view or NAL
        unit.
      </EmptyState>
    );
  return (
    <RowList
      label="Matches"
      role="listbox"
      count={rows.length}
      selected={selected}
      selectedKey={selectedKey}
      onMove={(index) => pick(rows[index]!)}
      onKey={({ key }) => {
        if (key === 'Enter') showInTree(rows[Math.max(0, selected)]!);
        return key === 'Enter';
      }}
      renderRow={(index, top) => (
        <div
          key={index}
          role="option"
          className="list-row tree-row match"
          aria-selected={index === selected}
          style={{ top }}
          onClick={() => pick(rows[index]!)}
          onDoubleClick={() => showInTree(rows[index]!)}
          onContextMenu={(event) =>
            showContextMenu(event, [
              { title: 'Show in the Tree', hint: 'Enter', run: () => showInTree(rows[index]!) },
              { title: 'Copy the Listed Matches', run: () => copyAll(rows) },
              { title: 'Save All as CSV…', run: exportMatches },
            ])
          }
        >
          <RowView row={rows[index]!} place={placeOf(rows[index]!)} />
        </div>
      )}
    />
  );
}

/** How many match, and what can be done with them. */
export function MatchBar(): ReactNode {
  const { outcome, progress, isListed, isPlotted } = useSearch();
  const { selected } = useSelectedMatch();
  const { rows = [], count = 0 } = outcome?.result ?? {};
  const disabled = count === 0;
  return (
    <div className="panel-footer match-bar">
      <span role="status" className="ellipsis">
        {progress
          ? `Searching unit ${formatCount(progress.done)} of ${formatCount(progress.total)}`
          : outcome?.result &&
            `${selected < 0 ? '' : `${formatCount(selected + 1)} of `}${plural(count, 'match', 'matches')}`}
      </span>
      {isListed && count > rows.length && (
        <button className="link" title={`${formatCount(rows.length)} are listed`} onClick={listMore}>
          List more
        </button>
      )}
      <Spacer />
      <IconButton
        icon={ChevronUp}
        title="Previous match (Shift+F3)"
        disabled={disabled}
        onClick={() => runCommand('match.previous')}
      />
      <IconButton
        icon={ChevronDown}
        title="Next match (F3)"
        disabled={disabled}
        onClick={() => runCommand('match.next')}
      />
      <Toggle
        icon={ListTree}
        label="Show the matches in the tree"
        value={!isListed}
        onChange={(value) => useSearch.setState({ isListed: !value })}
      />
      <Toggle
        icon={ChartLine}
        label="Plot over frames"
        value={isPlotted}
        onChange={(value) => useSearch.setState({ isPlotted: value })}
      />
      <IconButton
        icon={Download}
        title="Save the matches as CSV"
        disabled={disabled}
        onClick={() => runCommand('match.export')}
      />
    </div>
  );
}
