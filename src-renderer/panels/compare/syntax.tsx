import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { SIZE_FIELD } from '@shared/compare/syntax-tree';
import type { AlignedRow } from '@shared/compare/tree-rows';
import { compareService, type CompareSetting } from '@shared/protocol/compare';
import { Checkbox, Spacer, Toolbar } from '../../components/controls';
import { BusyBar, EmptyState, Pending } from '../../components/empty-state';
import { Table, type Column } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { useCompare } from './store';

const INDENT = 10;

const valueColumn = (side: 'a' | 'b'): Column<AlignedRow> => ({
  title: side.toUpperCase(),
  width: 92,
  isNumeric: true,
  value: () => 0,
  text: ({ [side]: entry }) => entry?.value ?? 'absent',
  render: ({ [side]: entry, differs, kind }) => (
    <span
      className={differs && (kind === 'element' || !entry) ? 'error' : kind === 'element' ? undefined : 'muted'}
      title={entry && `${entry.value} ${entry.meaning ?? ''}`}
    >
      {entry?.value ?? 'absent'}
    </span>
  ),
});

export function Syntax({ setting }: { setting: CompareSetting }): ReactNode {
  const frame = useStudio((state) => state.frame);
  const open = useCompare((state) => state.open);
  const onlyDifferences = useCompare((state) => state.onlyDifferences);
  const query = useQuery(compareService.tree, { ...setting, frame, open, onlyDifferences });
  const [chosen, setChosen] = useState<string>();
  const rows = query.data;
  if (!rows) return <Pending query={query} />;
  const current =
    chosen ?? rows.find(({ kind, differs, label }) => kind === 'element' && differs && !SIZE_FIELD.test(label))?.key;

  function toggle({ key, isOpen }: AlignedRow): void {
    const others = (open ?? rows!.filter((row) => row.isOpen).map((row) => row.key)).filter((other) => other !== key);
    setChosen(key);
    if (isOpen !== undefined) useCompare.setState({ open: isOpen ? others : [...others, key] });
  }

  const name: Column<AlignedRow> = {
    title: 'Syntax',
    width: 220,
    grows: true,
    value: () => 0,
    text: ({ label, depth }) => ' '.repeat(depth) + label,
    render: (row) => (
      <span className="compare-node" style={{ paddingLeft: row.depth * INDENT }} title={row.label}>
        <i onClick={() => toggle(row)} onDoubleClick={(event) => event.stopPropagation()}>
          {row.isOpen === undefined ? null : row.isOpen ? <ChevronDown /> : <ChevronRight />}
        </i>
        <span className={row.differs ? 'ellipsis error' : 'ellipsis'}>
          {row.differs && '≠ '}
          {row.label} {row.frame !== undefined && <span className="muted">frame {row.frame}</span>}
        </span>
      </span>
    ),
  };

  return (
    <>
      <Toolbar>
        <Checkbox
          label="Only differences"
          value={onlyDifferences}
          onChange={(value) => useCompare.setState({ onlyDifferences: value })}
        />
        <Spacer />
        <span className="muted">The group that holds frame {frame}</span>
      </Toolbar>
      <BusyBar isBusy={query.isLoading} />
      {rows.length === 0 ? (
        <EmptyState title="The units of this group are the same, bit for bit" />
      ) : (
        <Table
          label="Aligned syntax"
          columns={[name, valueColumn('a'), valueColumn('b')]}
          rows={rows}
          isSelected={({ key }) => key === current}
          onSelect={({ key, a }) => {
            setChosen(key);
            if (a) select({ syntax: a.address });
          }}
          onActivate={toggle}
          onFold={(row, isOpen) => row.isOpen === !isOpen && toggle(row)}
        />
      )}
    </>
  );
}
