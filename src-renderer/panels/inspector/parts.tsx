import { Fragment, type ReactNode } from 'react';
import type { SyntaxAddress } from '@shared/base/findings';
import type { PatchAt } from '@shared/inspect/follow-patch';
import type { Selection } from '@shared/inspect/selection';
import { rowTitle, valueText } from '@shared/inspect/syntax-text';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { syntaxService } from '@shared/protocol/syntax';
import { formatNumber } from '../../components/format';
import { useQuery } from '../../engine/use-query';
import { showPanel } from '../../store/layout';
import { setPlaying } from '../../store/playback';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';

export const Section = ({
  title,
  note,
  children,
}: {
  title: string;
  note?: ReactNode;
  children: ReactNode;
}): ReactNode => (
  <section aria-label={title}>
    <h3>
      <span>{title}</span> <small>{note}</small>
    </h3>
    {children}
  </section>
);

export const numbers = (values: readonly number[]): string => values.map((value) => formatNumber(value)).join(', ');

/** Names with their values. One without a value is left out. */
export const Facts = ({ facts }: { facts: Record<string, ReactNode> }): ReactNode => (
  <dl>
    {Object.entries(facts)
      .filter(([, value]) => value !== undefined && value !== false)
      .map(([name, value]) => (
        <Fragment key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
  </dl>
);

/** Shows syntax in the tree and in Hex, or some of its bits, while the point, patch or view stays selected. */
export function showSyntax(syntax: SyntaxAddress, bits?: Selection['bits']): void {
  const { sample, point, patch, view } = useStudio.getState().selection;
  select({ sample, point, patch, view, syntax, ...(bits && { bits }) });
  showPanel('stream');
  if (bits) setTimeout(() => showPanel('hex'));
}

export function goToPatch({ frame, atlas, index }: PatchAt): void {
  setPlaying(false);
  select({ patch: { atlas, index } }, frame);
}

/** Names with their values, in a line that wraps. One without a value is left out. */
export const StepValues = ({ values }: { values: Record<string, string | number | undefined> }): ReactNode => (
  <p className="step-values">
    {Object.entries(values).map(
      ([name, value]) =>
        value !== undefined && (
          <span key={name}>
            {name} <b>{value}</b>
          </span>
        ),
    )}
  </p>
);

const RowLink = ({ row }: { row: TreeRow }): ReactNode => (
  <button
    className="link syntax-link"
    title="Show it in the Stream tree and in Hex"
    onClick={() => showSyntax(row.address)}
  >
    {rowTitle(row)}
    {row.kind === 'element' && ` = ${valueText(row)}`}{' '}
    <span className="muted">{row.bitCount > 0 ? `bit ${row.bitOffset}` : row.descriptor}</span>
  </button>
);

/** Links to a structure or an element. With `only`, to those elements in it whose names match, if there are any. */
export function SyntaxLink({ address, only }: { address: SyntaxAddress; only?: RegExp | undefined }): ReactNode {
  const row = useQuery(syntaxService.details, { address }, { isBackground: true }).data?.row;
  const elements = useQuery(syntaxService.elements, only && { address }, { isBackground: true }).data;
  const matching = elements?.filter(({ name }) => only?.test(name)) ?? [];
  return (matching.length > 0 || !row ? matching : [row]).map((each, i) => <RowLink key={i} row={each} />);
}
