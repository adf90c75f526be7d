import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useMemo, useRef, useState, type CSSProperties, type KeyboardEvent, type ReactNode } from 'react';
import { sumOf } from '@shared/base/math';
import { reportError } from '../store/toasts';
import { copyText, tabbed } from './clipboard';
import { showContextMenu } from './context-menu';
import { InlineEditor } from './controls';
import { formatNumber } from './format';
import { ROW_HEIGHT, rowAfterKey } from './list-keys';
import type { MenuItem } from './popover';

export interface Column<R> {
  title: string;
  /** The header's tooltip. */
  hint?: string;
  /** In pixels. */
  width: number;
  /** Takes the room that is left. */
  grows?: boolean;
  isNumeric?: boolean;
  /** What is sorted by, and shown unless there is `render`. */
  value(row: R): string | number | undefined;
  render?(row: R): ReactNode;
  /** What is copied, where that is not `value`. */
  text?(row: R): string | number | undefined;
  /** Makes cells editable by a double click. */
  edit?: ((row: R, text: string) => unknown) | undefined;
}

interface TableProps<R> {
  label: string;
  columns: readonly Column<R>[];
  rows: readonly R[];
  isSelected?(row: R): boolean;
  onSelect?(row: R): void;
  /** On Enter or a double click. */
  onActivate?(row: R): void;
  /** The first items of a row's context menu. */
  menuOf?(row: R): MenuItem[];
  /** A right click does not select its row. */
  keepsSelection?: boolean;
  /** On the left and right arrow keys, for rows that fold. */
  onFold?(row: R, isOpen: boolean): void;
}

/** The width of a column of numbers that holds its title and these texts. */
export const fittedWidth = (title: string, texts: readonly string[]): number =>
  13 + Math.ceil(texts.reduce((widest, text) => Math.max(widest, text.length * 6.7), Math.max(20, title.length * 5.8)));

const collator = new Intl.Collator('en', { numeric: true });

function sorted<R>(rows: readonly R[], column: Column<R> | undefined, direction: number): readonly R[] {
  if (!column) return rows;
  return [...rows].sort((first, second) => {
    const [a, b] = [column.value(first) ?? '', column.value(second) ?? ''];
    return direction * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`));
  });
}

/** Draws only the rows in view. It sorts by a click on a header, and keeps the selected row in view. */
export function Table<R>(props: TableProps<R>): ReactNode {
  const { label, columns, rows, isSelected, onSelect, onActivate, menuOf, keepsSelection, onFold } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const [sort, setSort] = useState<{ title: string; direction: number }>();
  const [editing, setEditing] = useState<{ index: number; title: string }>();
  const sortColumn = columns.find(({ title }) => title === sort?.title);
  const shown = useMemo(() => sorted(rows, sortColumn, sort?.direction ?? 1), [rows, sortColumn, sort]);
  const selected = isSelected ? shown.findIndex(isSelected) : -1;
  // oxlint-disable-next-line react/incompatible-library -- nothing here is memoised by a compiler
  const virtualizer = useVirtualizer({
    count: shown.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
    overscan: 4,
    useFlushSync: false,
  });
  useEffect(() => {
    if (selected >= 0) virtualizer.scrollToIndex(selected);
  }, [selected, virtualizer]);

  const cellsOf = (row: R) => columns.map((column) => (column.text ? column.text(row) : column.value(row)));
  const copyTable = (): Promise<void> =>
    copyText(tabbed([columns.map(({ title, hint }) => title || hint), ...shown.map(cellsOf)]), 'the table');
  const itemsOf = (row: R | undefined): MenuItem[] => [
    ...(row === undefined
      ? []
      : [
          ...(menuOf?.(row) ?? []),
          { title: 'Copy Row', section: 'copy', run: () => copyText(tabbed([cellsOf(row)]), 'the row') },
        ]),
    { title: 'Copy Table', section: 'copy', run: copyTable },
  ];

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (event.altKey) return;
    const next = rowAfterKey(event.key, selected, shown.length, event.currentTarget.clientHeight);
    if (next !== undefined) onSelect?.(shown[next]!);
    else if (event.key === 'Enter' && selected >= 0 && event.target === event.currentTarget)
      onActivate?.(shown[selected]!);
    else if (onFold && selected >= 0 && /^Arrow(Left|Right)$/.test(event.key))
      onFold(shown[selected]!, event.key === 'ArrowRight');
    else if (event.code === 'KeyC' && (event.ctrlKey || event.metaKey)) copyTable().catch(reportError);
    else return;
    event.preventDefault();
  }

  function cell(row: R, index: number, column: Column<R>): ReactNode {
    const { title, isNumeric, edit } = column;
    const value = column.value(row);
    const finish = (text?: string): void => {
      setEditing(undefined);
      if (text !== undefined) (async () => edit?.(row, text))().catch(reportError);
    };
    return (
      <div
        key={title}
        role="gridcell"
        className={isNumeric ? 'numeric' : undefined}
        title={column.text || (isNumeric && Number.isInteger(value)) ? undefined : value?.toString()}
        onDoubleClick={edit && value !== undefined ? () => setEditing({ index, title }) : undefined}
      >
        {editing?.index === index && editing.title === title ? (
          <InlineEditor label={title} text={String(value)} onDone={finish} />
        ) : (
          (column.render?.(row) ?? (typeof value === 'number' ? formatNumber(value) : value))
        )}
      </div>
    );
  }

  const style = {
    '--columns': columns.map(({ width, grows }) => (grows ? `minmax(${width}px, 1fr)` : `${width}px`)).join(' '),
    minWidth: sumOf(columns, ({ width }) => width),
    height: virtualizer.getTotalSize(),
  } as CSSProperties;
  return (
    <div
      ref={scroller}
      className="table"
      role="grid"
      aria-label={label}
      aria-rowcount={shown.length}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => showContextMenu(event, itemsOf(undefined))}
    >
      <div style={style}>
        <div role="row" className="table-header">
          {columns.map(({ title, hint, isNumeric }) => {
            const direction = sort?.title === title ? sort.direction : 0;
            return (
              <div
                key={title}
                role="columnheader"
                className={isNumeric ? 'numeric' : undefined}
                title={hint}
                aria-sort={direction === 0 ? undefined : direction > 0 ? 'ascending' : 'descending'}
                onClick={() => setSort(direction < 0 ? undefined : { title, direction: direction === 0 ? 1 : -1 })}
              >
                {title}
              </div>
            );
          })}
        </div>
        {virtualizer.getVirtualItems().map(({ index, start }) => (
          <div
            key={index}
            role="row"
            className="list-row"
            aria-selected={index === selected}
            style={{ top: start }}
            onClick={() => onSelect?.(shown[index]!)}
            onDoubleClick={() => onActivate?.(shown[index]!)}
            onContextMenu={(event) => {
              if (menuOf && !keepsSelection) onSelect?.(shown[index]!);
              showContextMenu(event, itemsOf(shown[index]));
            }}
          >
            {columns.map((column) => cell(shown[index]!, index, column))}
          </div>
        ))}
      </div>
    </div>
  );
}
