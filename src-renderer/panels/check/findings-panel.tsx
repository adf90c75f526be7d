import { CircleCheck } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { describeFinding, type Severity } from '@shared/base/findings';
import { countFindings, remarksOn } from '@shared/check/report';
import type { CheckFinding } from '@shared/check/rule';
import { Spacer, Toggle, Toolbar } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import { SEVERITIES, SeverityIcon } from '../../components/severity';
import { Table, type Column } from '../../components/table';
import { selectFinding } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { CheckControls } from './check-controls';
import { useCheck, useStrict } from './store';
import { Unchecked } from './unchecked';

const COLUMNS: Column<CheckFinding>[] = [
  {
    title: '',
    hint: 'Severity',
    width: 26,
    value: ({ severity }) => severity,
    render: ({ severity }) => <SeverityIcon severity={severity} />,
  },
  { title: 'Finding', width: 170, grows: true, value: ({ message }) => message },
  { title: 'Rule', width: 148, value: ({ rule }) => rule, render: ({ rule }) => <span className="muted">{rule}</span> },
  { title: 'Frame', width: 48, isNumeric: true, value: ({ frame }) => frame },
  {
    title: 'More',
    hint: 'How many more like it are counted and not listed',
    width: 46,
    isNumeric: true,
    value: ({ repeats }) => repeats,
  },
];

function Details({ finding }: { finding: CheckFinding }): ReactNode {
  const { message, clause, found, allowed, unit, nal, element, bitOffset } = finding;
  const facts = Object.entries({ found, allowed, unit, 'NAL unit': nal, element, bit: bitOffset }).filter(
    ([, value]) => value !== undefined,
  );
  return (
    <section className="finding-details" aria-label="Finding details">
      <p>
        {message} <span className="muted">{[clause, ...remarksOn(finding)].filter(Boolean).join(' · ')}</span>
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

export default function FindingsPanel(): ReactNode {
  const findings: CheckFinding[] = useStudio((state) => state.findings);
  const hasReport = useCheck((state) => state.report !== undefined);
  const isDecoded = useCheck((state) => state.isDecoded);
  const { isStrict } = useStrict();
  const [hidden, setHidden] = useState<Severity[]>([]);
  const [text, setText] = useState('');
  const [chosen, setChosen] = useState<CheckFinding>();
  const counts = countFindings(findings);
  const rows = useMemo(() => {
    const words = text.toLowerCase().split(/\s+/);
    const matches = (finding: CheckFinding): boolean => {
      const said = [describeFinding(finding), finding.clause, finding.knownIn].join(' ').toLowerCase();
      return words.every((word) => said.includes(word));
    };
    return SEVERITIES.flatMap((severity) =>
      hidden.includes(severity) ? [] : findings.filter((finding) => finding.severity === severity && matches(finding)),
    );
  }, [findings, hidden, text]);
  const selected =
    chosen &&
    rows.find(
      ({ rule, message, bitOffset, frame }) =>
        rule === chosen.rule && message === chosen.message && bitOffset === chosen.bitOffset && frame === chosen.frame,
    );

  function onSelect(finding: CheckFinding): void {
    setChosen(finding);
    selectFinding(finding);
  }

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
              setHidden(
                hidden.includes(severity) ? hidden.filter((other) => other !== severity) : [...hidden, severity],
              )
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
          onChange={(event) => setText(event.target.value)}
        />
        <Toggle
          label="Strict"
          title="Count the reference encoders' known departures from the text as errors"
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
        />
      ) : findings.length > 0 ? (
        <EmptyState title="No finding matches the filter" />
      ) : hasReport ? (
        <EmptyState icon={CircleCheck} title="The stream breaks no rule">
          {!isDecoded && 'Its video has not been decoded for this.'}
        </EmptyState>
      ) : (
        <Unchecked />
      )}
      {selected && <Details finding={selected} />}
    </>
  );
}
