import './stream.css';
import { ChevronsDownUp, Search, X } from 'lucide-react';
import { useEffect, useRef, type CSSProperties, type ReactNode } from 'react';
import { IconButton, Toolbar } from '../../components/controls';
import { useStudio } from '../../store/studio';
import { Matches } from './matches';
import { Tree } from './tree';
import { collapseAll, useSearch } from './tree-state';

const setQuery = (query: string): void => useSearch.setState({ query });

export function StreamPanel(): ReactNode {
  const { query, wantsFocus } = useSearch();
  const digits = useStudio(({ stream }) => String((stream?.byteLength ?? 0) * 8).length);
  const input = useRef<HTMLInputElement>(null);
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!wantsFocus) return;
    input.current?.focus();
    input.current?.select();
    useSearch.setState({ wantsFocus: false });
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
            onKeyDown={({ key }) => {
              if (key === 'Escape') setQuery('');
              if (key === 'ArrowDown' || key === 'Enter') body.current?.querySelector<HTMLElement>('.tree')?.focus();
            }}
          />
        </label>
        {query ? (
          <IconButton icon={X} title="Back to the tree" onClick={() => setQuery('')} />
        ) : (
          <IconButton icon={ChevronsDownUp} title="Collapse all" onClick={collapseAll} />
        )}
      </Toolbar>
      <div ref={body} className="fill tree-body" style={{ '--digits': digits } as CSSProperties}>
        <div className="tree-header">
          <span className="tree-label">Name, value and meaning</span>
          <span className="tree-coding" title="An element's descriptor, or a unit's size">
            Coding
          </span>
          <span className="tree-bit" title="The position in bits from the start of the file">
            Bit
          </span>
        </div>
        {query.trim() ? <Matches query={query} /> : <Tree />}
      </div>
    </>
  );
}
