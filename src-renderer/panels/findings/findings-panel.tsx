import { CircleCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Finding } from '@shared/findings';
import { EmptyState, Pending } from '../../components/empty-state';
import { formatCount, plural } from '../../components/format';
import { SEVERITIES, SeverityIcon } from '../../components/severity';
import { Table, type Column } from '../../components/table';
import { showPanel } from '../../store/layout';
import { selectFinding } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { sentenceOf } from '../../store/toasts';

export const useFindingsLoad = create(() => ({ isLoading: false }));

const COLUMNS: Column<Finding>[] = [
  {
    title: ' ',
    hint: 'Severity',
    width: 28,
    value: ({ severity }) => SEVERITIES.indexOf(severity),
    render: ({ severity }) => <SeverityIcon severity={severity} />,
  },
  { title: 'Message', width: 200, grows: true, value: ({ message }) => sentenceOf(message) },
  { title: 'Element', width: 110, value: ({ element }) => element },
  { title: 'Unit', width: 40, isNumeric: true, value: ({ unit }) => unit },
  { title: 'Bit', width: 72, isNumeric: true, value: ({ bitOffset }) => bitOffset },
];

export function FindingsPanel(): ReactNode {
  const findings = useStudio((state) => state.findings);
  const { isLoading } = useFindingsLoad();
  const [chosen, setChosen] = useState<Finding>();
  if (findings.length === 0)
    return isLoading ? (
      <Pending query={{ error: undefined }} />
    ) : (
      <EmptyState icon={CircleCheck} title="No findings">
        Nothing was wrong in what has been read.
      </EmptyState>
    );
  const choose = (finding: Finding): void => {
    setChosen(finding);
    selectFinding(finding);
  };
  return (
    <>
      <Table
        label="Findings"
        columns={COLUMNS}
        rows={findings}
        isSelected={(finding) => finding === chosen}
        onSelect={choose}
      />
      {chosen && findings.includes(chosen) && (
        <p className="panel-note">
          {sentenceOf(chosen.message)}{' '}
          <span className="muted">{[chosen.rule, chosen.clause].filter(Boolean).join(' · ')}</span>
        </p>
      )}
    </>
  );
}

export function FindingsStatus(): ReactNode {
  const findings = useStudio(({ stream, findings: all }) => stream && all);
  const { isLoading } = useFindingsLoad();
  if (!findings) return null;
  const counts = SEVERITIES.map((severity) => ({
    severity,
    count: findings.filter((each) => each.severity === severity).length,
  })).filter(({ count }) => count > 0);
  const label =
    counts.map(({ severity, count }) => plural(count, severity)).join(', ') ||
    (isLoading ? 'Checking…' : 'No findings');
  return (
    <button className="tool" style={{ gap: 8 }} title={label} aria-label={label} onClick={() => showPanel('findings')}>
      {counts.length === 0 && label}
      {counts.map(({ severity, count }) => (
        <span key={severity} className="row" style={{ gap: 3 }}>
          <SeverityIcon severity={severity} /> {formatCount(count)}
        </span>
      ))}
    </button>
  );
}
