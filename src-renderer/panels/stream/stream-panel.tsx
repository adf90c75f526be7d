import './stream.css';
import { ChevronsDownUp, Search, X } from 'lucide-react';
import { lazy, Suspense, useEffect, useRef, type CSSProperties, type ReactNode } from 'react';
import { IconButton, Toolbar } from '../../components/controls';
import { BusyBar } from '../../components/empty-state';
import { useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { MatchBar, Matches } from './matches';
import { setQuery, stepMatch, useSearch } from './search';
import { Tree } from './tree';
import { collapseAll } from './tree-state';

const MatchPlot = lazy(() => import('./plot'));

export function StreamPanel(): ReactNode {
  const { query, wantsFocus, isListed, isPlotted, isSearching } = useSearch();
  const digits = useStudio(({ stream }) => String((stream?.byteLength ?? 0) * 8).length);
  const input = useRef<HTMLInputElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const hasQuery = query.trim() !== '';
  const focusRows = (): void => body.current?.querySelector<HTMLElement>('.tree')?.focus();
  useEffect(() => {
    if (!wantsFocus) return;
    if (wantsFocus === 'rows') focusRows();
    else {
      input.current?.focus();
      input.current?.select();
    }
    useSearch.setState({ wantsFocus: undefined });
  }, [wantsFocus]);

  return (
    <>
      <Toolbar>
        <label className="search">
          <Search />
          <input
            ref={input}
            aria-label="Find syntax elements"
            placeholder="Find, as in pdu_projection_id == 3"
            spellCheck={false}
            value={query}
            onChange={(event) => setQuery(event.target.value)}
            onKeyDown={({ key, shiftKey }) => {
              if (key === 'Escape' && query) setQuery('');
              else if (key === 'Enter') stepMatch(shiftKey ? -1 : 1).catch(reportError);
              else if (key === 'ArrowDown' || key === 'Escape') focusRows();
            }}
          />
        </label>
        {query ? (
          <IconButton icon={X} title="Clear the query" onClick={() => setQuery('')} />
        ) : (
          <IconButton icon={ChevronsDownUp} title="Collapse all" onClick={collapseAll} />
        )}
      </Toolbar>
      <BusyBar isBusy={isSearching} />
      <div ref={body} className="fill tree-body" style={{ '--digits': digits } as CSSProperties}>
        {hasQuery && isListed ? <Matches /> : <Tree />}
      </div>
      <Suspense>{hasQuery && isPlotted && <MatchPlot />}</Suspense>
      {hasQuery && <MatchBar />}
    </>
  );
}
