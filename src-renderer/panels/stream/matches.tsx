import { SearchX } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { addressKey } from '@shared/inspect/syntax-address';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { syntaxService } from '@shared/protocol/syntax';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import { useQuery } from '../../engine/use-query';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';
import { RowList } from './row-list';
import { RowView } from './row-view';
import { useSearch } from './tree-state';

const TYPING_MS = 150;
const FIRST_MATCHES = 2000;

function placeOf({ kind, frame, address: { unit, path = [] } }: TreeRow): string {
  const patch = path.indexOf('patch_information_data');
  const where = frame === undefined ? `unit ${unit}` : `frame ${frame}`;
  return kind === 'unit' ? '' : patch < 0 ? where : `${where}, patch ${path[patch + 1]}`;
}

const pick = ({ address }: TreeRow): void => select({ syntax: address });

function showInTree(row: TreeRow): void {
  pick(row);
  useSearch.setState({ query: '' });
}

/** The rows of the whole stream that match a query, in place of the tree. */
export function Matches({ query }: { query: string }): ReactNode {
  const [asked, setAsked] = useState<{ query: string; most: number }>();
  useEffect(() => {
    const timer = setTimeout(() => setAsked({ query, most: FIRST_MATCHES }), TYPING_MS);
    return () => clearTimeout(timer);
  }, [query]);
  const search = useQuery(syntaxService.search, asked, { isBackground: true });
  const selectedKey = useStudio(({ selection }) => selection.syntax && addressKey(selection.syntax));

  if (search.error)
    return (
      <EmptyState icon={SearchX} title="This search is incomplete">
        {sentenceOf(search.error)}
      </EmptyState>
    );
  if (!search.data) return <Pending query={search} />;
  const { rows, count } = search.data;
  const selected = rows.findIndex(({ address }) => addressKey(address) === selectedKey);
  const isStale = search.isLoading || asked?.query !== query;
  return (
    <>
      <BusyBar isBusy={isStale} />
      {count === 0 ? (
        <EmptyState icon={SearchX} title="Nothing matches">
          Type a part of a name, or a whole name with a comparison, as in <code>pdu_projection_id == 3</code> or{' '}
          <code>*_flag != 0</code>.
        </EmptyState>
      ) : (
        <RowList
          label="Matches"
          role="listbox"
          count={rows.length}
          selected={selected}
          selectedKey={selectedKey}
          onMove={(index) => pick(rows[index]!)}
          onKey={({ key }) => {
            if (key === 'Enter' && selected >= 0) showInTree(rows[selected]!);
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
            >
              <RowView row={rows[index]!} place={placeOf(rows[index]!)} />
            </div>
          )}
        />
      )}
      <div className="panel-footer" role="status">
        {search.progress
          ? `Searching unit ${formatCount(search.progress.done)} of ${formatCount(search.progress.total)}`
          : plural(count, 'match', 'matches')}
        {count > rows.length && (
          <button className="link" onClick={() => setAsked({ query, most: rows.length * 5 })}>
            {formatCount(rows.length)} are listed; list more
          </button>
        )}
      </div>
    </>
  );
}
