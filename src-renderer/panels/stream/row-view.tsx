import type { ReactNode } from 'react';
import { labelOf } from '@shared/bits/field';
import { rowTitle, valueText } from '@shared/inspect/syntax-text';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { formatBytes } from '../../components/format';
import { SeverityIcon } from '../../components/severity';
import { sentenceOf } from '../../store/toasts';
import { COMPONENT_COLOURS } from '../../styles/palettes';
import type { Fault } from './faults';

export const rowText = (row: TreeRow): string =>
  `${rowTitle(row)}${row.kind === 'element' ? ` = ${valueText(row)}` : ''}${row.meaning ? ` (${row.meaning})` : ''}`;

/** The cells of a row. `editor` takes the place of the value, and `place` that of the meaning. */
export function RowView(props: {
  row: TreeRow;
  editor?: ReactNode;
  place?: string;
  fault?: Fault | undefined;
}): ReactNode {
  const { row, editor, place, fault } = props;
  const { kind, name, indices, address, part, meaning, frame, descriptor, bitOffset, bitCount } = row;
  const isUnit = kind === 'unit' || kind === 'nal';
  const note = place ?? [kind === 'nal' && frame !== undefined && `frame ${frame}`, meaning].filter(Boolean).join(', ');
  return (
    <>
      <span className={`tree-label ${kind}`} title={rowText(row)}>
        {part && <span className="swatch" style={{ background: COMPONENT_COLOURS[part] }} />}
        {isUnit && <span className="tree-number">{address.nal ?? address.unit}</span>}
        <span className="tree-name">{labelOf(name, indices)}</span>
        {editor ?? (kind === 'element' && <span className="tree-value">{valueText(row)}</span>)}
        {!editor && <span className="tree-meaning">{note}</span>}
      </span>
      {fault && (
        <span className={fault.isOwn ? 'tree-fault' : 'tree-fault inside'} title={sentenceOf(fault.finding.message)}>
          <SeverityIcon severity={fault.finding.severity} />
        </span>
      )}
      <span className="tree-coding">{isUnit ? formatBytes(bitCount / 8) : descriptor}</span>
      <span className="tree-bit">{bitOffset}</span>
    </>
  );
}
