import { ChevronDown, ChevronRight, CircleCheck } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { describeFinding, type Severity } from '@shared/base/findings';
import { lastAtOrBelow, sumOf } from '@shared/base/math';
import { countFindings, remarksOn } from '@shared/check/report';
import type { CheckFinding } from '@shared/check/rule';
import { foldFindings, type Fold } from '@shared/inspect/fold-findings';
import { syntaxService } from '@shared/protocol/syntax';
import { Spacer, Toggle, Toolbar } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import { SEVERITIES, SeverityIcon } from '../../components/severity';
import { Table, type Column } from '../../components/table';
import { useQuery } from '../../engine/use-query';
import { selectFinding } from '../../store/selection';
import { streamState } from '../../store/stream-state';
import { findingKey, useStudio } from '../../store/studio';
import { CheckControls } from './check-controls';
import { useVideoChecked } from './finding-counts';
import { useCheck, useStrict } from './store';
import { Unchecked } from './unchecked';

/** A fold's own line, or one of the findings in it. */
interface Row {
  key: string;
  fold: Fold<CheckFinding>;
  /** Absent on the line of an encoder's habits, which stands for them all. */
  finding?: CheckFinding | undefined;
  isInner: boolean;
  /** Absent where there is nothing to open. */
  isOpen?: boolean | undefined;
}

const keyOf = (finding: CheckFinding): string => `${findingKey(finding)} ${finding.bitOffset}`;
const countOf = (findings: CheckFinding[]): number => sumOf(findings, ({ repeats = 0 }) => 1 + repeats);

function rowsOf(fold: Fold<CheckFinding>, opened: ReadonlySet<string>): Row[] {
  const { kind, first, others } = fold;
  const key = kind === 'habits' ? `habits ${first.knownIn}` : keyOf(first);
  const inner = kind === 'habits' ? [first, ...others] : others;
  const isOpen = inner.length > 0 ? opened.has(key) : undefined;
  return [
    { key, fold, finding: kind === 'habits' ? undefined : first, isInner: false, isOpen },
    ...(isOpen ? inner.map((finding) => ({ key: keyOf(finding), fold, finding, isInner: true })) : []),
  ];
}

const messageOf = ({ finding, fold: { first, others } }: Row): string =>
  finding?.message ?? `Known habits of ${first.knownIn}: ${plural(countOf([first, ...others]), 'note')}`;

/** How many findings a line stands for besides its own. */
function moreOf({ finding, fold, isInner }: Row): number | undefined {
  return (finding && (finding.repeats ?? 0) + (isInner ? 0 : countOf(fold.others))) || undefined;
}

/** Sorting goes by what leads each fold, so that folds stay whole. */
const columnsOf = (toggle: (row: Row) => void): Column<Row>[] => [
  {
    title: '',
    hint: 'Severity',
    width: 26,
    value: ({ fold }) => fold.first.severity,
    text: ({ finding }) => finding?.severity ?? 'note',
    render: ({ finding }) => <SeverityIcon severity={finding?.severity ?? 'note'} />,
  },
  {
    title: 'Finding',
    width: 170,
    grows: true,
    value: ({ fold }) => fold.first.message,
    text: messageOf,
    render: (row) => (
      <span className={row.isInner ? 'finding-line inner' : 'finding-line'} title={messageOf(row)}>
        <i onClick={() => toggle(row)} onDoubleClick={(event) => event.stopPropagation()}>
          {row.isOpen === undefined ? null : row.isOpen ? <ChevronDown /> : <ChevronRight />}
        </i>
        <span className="ellipsis">{messageOf(row)}</span>
      </span>
    ),
  },
  {
    title: 'Rule',
    width: 124,
    value: ({ fold }) => fold.first.rule,
    text: ({ finding }) => finding?.rule,
    render: ({ finding }) => (
      <span className="muted" title={finding?.rule}>
        {finding?.rule}
      </span>
    ),
  },
  {
    title: 'Frame',
    width: 48,
    isNumeric: true,
    value: ({ fold }) => fold.first.frame,
    text: ({ finding }) => finding?.frame,
    render: ({ finding }) => finding?.frame ?? '',
  },
  {
    title: 'More',
    hint: 'How many more are like it, or may follow from it',
    width: 46,
    isNumeric: true,
    value: ({ fold }) => countOf([fold.first, ...fold.others]),
    text: moreOf,
    render: (row) => moreOf(row) ?? '',
  },
];

function remarkOn({ fold: { kind, others }, isInner }: Row): string[] {
  if (kind === 'cause' && isInner) return ['it may follow from the finding that it is listed under'];
  if (kind === 'habits' || isInner || others.length === 0) return [];
  const count = formatCount(countOf(others));
  return [
    kind === 'cause' ? `${count} more may follow from it, so mend this one first` : `${count} more break this rule`,
  ];
}

function Details({ finding, remarks }: { finding: CheckFinding; remarks: string[] }): ReactNode {
  const { message, clause, found, allowed, unit, nal, element, bitOffset } = finding;
  const facts = Object.entries({ found, allowed, unit, 'NAL unit': nal, element, bit: bitOffset }).filter(
    ([, value]) => value !== undefined,
  );
  return (
    <section className="finding-details" aria-label="Finding details">
      <p>
        {message}{' '}
        <span className="muted">{[clause, ...remarksOn(finding), ...remarks].filter(Boolean).join(' · ')}</span>
      </p>
      <dl>
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt> <dd className="mono">{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

const useView = streamState<{ hidden: Severity[]; text: string; opened: ReadonlySet<string>; chosen?: string }>({
  hidden: [],
  text: '',
  opened: new Set(),
});

function setOpen({ key, isOpen }: Row, wanted = !isOpen): void {
  const others = [...useView.getState().opened].filter((other) => other !== key);
  if (isOpen !== undefined) useView.setState({ opened: new Set(wanted ? [...others, key] : others) });
}

const COLUMNS = columnsOf(setOpen);

function onSelect({ key, finding }: Row): void {
  useView.setState({ chosen: key });
  if (finding) selectFinding(finding);
}

export default function FindingsPanel(): ReactNode {
  const findings: CheckFinding[] = useStudio((state) => state.findings);
  const hasReport = useCheck((state) => state.report !== undefined);
  const video = useVideoChecked();
  const { isStrict } = useStrict();
  const { hidden, text, opened, chosen } = useView();
  const { data: groupStarts } = useQuery(syntaxService.groupStarts, {}, { isBackground: true });
  const counts = countFindings(findings);
  const folds = useMemo(() => {
    const words = text.toLowerCase().split(/\s+/);
    const matches = (finding: CheckFinding): boolean => {
      const said = [describeFinding(finding), finding.clause, finding.knownIn].join(' ').toLowerCase();
      return !hidden.includes(finding.severity) && words.every((word) => said.includes(word));
    };
    return foldFindings(findings.filter(matches), (unit) => lastAtOrBelow(groupStarts ?? [], unit));
  }, [findings, hidden, text, groupStarts]);
  const rows = useMemo(() => folds.flatMap((fold) => rowsOf(fold, opened)), [folds, opened]);
  const selected = rows.find(({ key }) => key === chosen);

  return (
    <>
      <Toolbar>
        {SEVERITIES.map((severity) => (
          <button
            key={severity}
            type="button"
            className="tool"
            title={`${plural(counts[severity], severity)}: click to show or hide`}
            aria-label={plural(counts[severity], severity)}
            aria-pressed={!hidden.includes(severity)}
            onClick={() =>
              useView.setState({
                hidden: hidden.includes(severity)
                  ? hidden.filter((other) => other !== severity)
                  : [...hidden, severity],
              })
            }
          >
            <SeverityIcon severity={severity} />
            {formatCount(counts[severity])}
          </button>
        ))}
        <input
          className="findings-filter"
          aria-label="Filter the findings"
          placeholder="Filter"
          value={text}
          onChange={(event) => useView.setState({ text: event.target.value })}
        />
        <Toggle
          label="Strict"
          title="Count the reference encoders' known departures from the standard as errors"
          value={isStrict}
          onChange={(value) => useStrict.setState({ isStrict: value })}
        />
        <Spacer />
        <CheckControls />
      </Toolbar>
      {rows.length > 0 ? (
        <Table
          label="Findings"
          columns={COLUMNS}
          rows={rows}
          isSelected={(row) => row === selected}
          onSelect={onSelect}
          onActivate={setOpen}
          onFold={setOpen}
        />
      ) : findings.length > 0 ? (
        <EmptyState title="No finding matches the filter" />
      ) : hasReport ? (
        <EmptyState
          icon={CircleCheck}
          title={video?.isWhole ? 'The stream breaks no rule' : 'No fault has been found so far'}
        >
          {video && `${video.text}. ${video.details}`}
        </EmptyState>
      ) : (
        <Unchecked />
      )}
      {selected?.finding && <Details finding={selected.finding} remarks={remarkOn(selected)} />}
    </>
  );
}
