import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { ROW_HEIGHT, rowAfterKey } from '../../components/list-keys';
import { useSize } from '../../components/use-size';

interface RowListProps {
  label: string;
  role: 'tree' | 'listbox';
  count: number;
  /** Kept in view whenever it, or `selectedKey`, changes. */
  selected: number;
  selectedKey: string | undefined;
  /** How many rows below the selected one are to be in view with it. */
  followers?: number;
  onMove(index: number): void;
  /** Gives whether it has handled the key. */
  onKey(event: KeyboardEvent<HTMLElement>): boolean;
  renderRow(index: number, top: number): ReactNode;
  /** In place of the first column's title. It is given the first row in view. */
  renderHeading?(first: number): ReactNode;
}

/** Draws only the rows in view. */
export function RowList(props: RowListProps): ReactNode {
  const { label, role, count, selected, selectedKey, followers = 0, onMove, onKey, renderRow, renderHeading } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const isUsers = useRef(false);
  const { height } = useSize(scroller);
  // oxlint-disable-next-line react/incompatible-library -- nothing here is memoised by a compiler
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
    useFlushSync: false,
  });

  useEffect(() => void (isUsers.current = false), [selectedKey]);
  useEffect(() => {
    const element = scroller.current!;
    if (selected < 0 || isUsers.current) return;
    const top = selected * ROW_HEIGHT;
    const hasFocus = element === document.activeElement;
    const bottom = top + (1 + (hasFocus ? 0 : followers)) * ROW_HEIGHT;
    const { scrollTop, clientHeight } = element;
    if (top >= scrollTop && bottom <= scrollTop + clientHeight) return;
    element.scrollTop = !hasFocus ? top - 2 * ROW_HEIGHT : top < scrollTop ? top : bottom - clientHeight;
  }, [selected, selectedKey, followers, height]);

  return (
    <>
      <div className="tree-header">
        <span className="tree-label">
          {renderHeading?.(virtualizer.range?.startIndex ?? 0) ?? 'Name, value and place'}
        </span>
        <span className="tree-coding" title="An element's descriptor, or a unit's size">
          Coding
        </span>
        <span className="tree-bit" title="The position in bits from the start of the file">
          Bit
        </span>
      </div>
      <div
        ref={scroller}
        className="tree"
        role={role}
        aria-label={label}
        tabIndex={0}
        // Opening a row above the selected one must not scroll back to that.
        onPointerDown={() => (isUsers.current = true)}
        onKeyDown={(event) => {
          if (event.altKey) return;
          const next = rowAfterKey(event.key, selected, count, event.currentTarget.clientHeight);
          if (next !== undefined) onMove(next);
          if (next !== undefined || onKey(event)) event.preventDefault();
        }}
      >
        <div style={{ height: virtualizer.getTotalSize() }}>
          {virtualizer.getVirtualItems().map(({ index, start }) => renderRow(index, start))}
        </div>
      </div>
    </>
  );
}
