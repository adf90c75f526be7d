import { useState, type ReactNode } from 'react';
import { describeDifference, type LogComparison, type LogTally } from '@shared/check/logs/compare';
import { logNamed } from '@shared/check/logs/log';
import { checkService } from '@shared/protocol/check';
import { Button } from '../../components/controls';
import { EmptyState } from '../../components/empty-state';
import { Table, type Column } from '../../components/table';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { setFrame } from '../../store/studio';
import { runTask } from '../../store/tasks';
import { toast } from '../../store/toasts';
import { outcomeColumn } from './hashes-view';
import { assume, useCheck } from './store';

/** What tells a log from the others of its stream. */
function endOf(file: string): string {
  const name = file.replace(/.*\//, '');
  const { stem = '', kind = 'dec' } = logNamed(name) ?? {};
  return kind === 'dec' ? name : name.slice(stem.length).replace(/^_/, '');
}

const COLUMNS: Column<LogTally>[] = [
  {
    title: 'Log',
    width: 170,
    grows: true,
    value: ({ file }) => file,
    render: ({ file }) => <span title={file}>{endOf(file)}</span>,
  },
  outcomeColumn('Matched', 'matched', 'Values that decoding gives too', 'success'),
  outcomeColumn('Failed', 'failed', 'Values that differ, or that one side lacks', 'error'),
  outcomeColumn('Unchecked', 'unchecked', 'Values that need decoded video, or that cannot be compared', 'warning'),
  {
    title: 'First difference',
    width: 190,
    grows: true,
    value: ({ first }) =>
      first && [first.frame === undefined ? '' : `frame ${first.frame}`, first.stage].filter(Boolean).join(', '),
  },
];

async function chooseLogs(): Promise<void> {
  const logs = await choosePath({ kind: 'folder', title: 'The folder of the conformance logs' });
  if (!logs) return;
  const assumptions = { ...useCheck.getState().assumptions, logs };
  // A folder without logs is refused here, before it becomes a part of every later check.
  await runTask('Comparing the logs', async (options) => {
    await call(checkService.run, { assumptions, decode: false }, options);
    assume(assumptions);
  });
}

async function writeLogs(): Promise<void> {
  const folder = await choosePath({ kind: 'folder', title: 'The folder to write the logs to' });
  if (!folder) return;
  await runTask('Writing the logs', async (options) => {
    const { files, findings } = await call(checkService.writeLogs, { folder }, options);
    const fault = findings.find(({ severity }) => severity !== 'note');
    const done = `${files.length} log${files.length === 1 ? ' is' : 's are'} in ${folder}.`;
    toast(fault ? 'warning' : 'success', fault ? `${done} Note that ${fault.message}.` : done);
  });
}

const Actions = (): ReactNode => (
  <span className="row">
    <Button onClick={chooseLogs}>Compare with a folder…</Button>
    <Button onClick={writeLogs}>Write logs…</Button>
  </span>
);

function Verdict({ comparison: { logs, first } }: { comparison: LogComparison }): ReactNode {
  const isDecoded = useCheck((state) => state.isDecoded);
  const rest = !isDecoded && ' Check video compares the pictures and points too.';
  if (first)
    return (
      <span className="error">
        The logs first differ at {describeDifference(first)}.{rest}
      </span>
    );
  return logs.some(({ unchecked }) => unchecked > 0) ? (
    <span>No value that was compared differs from the logs.{rest || ' Findings says why others were not.'}</span>
  ) : (
    <span className="success">Every value equals the logs.</span>
  );
}

export function LogsView({ comparison }: { comparison: LogComparison | undefined }): ReactNode {
  const [chosen, setChosen] = useState<string>();
  if (!comparison)
    return (
      <EmptyState title="No conformance logs lie beside the stream or in its zip">
        <Actions />
      </EmptyState>
    );
  const difference = comparison.logs.find(({ file }) => file === chosen)?.first;

  function onSelect({ file, first }: LogTally): void {
    setChosen(file);
    if (first?.frame !== undefined && first.decoded !== undefined) setFrame(first.frame);
  }

  return (
    <>
      <p className="check-hint" role="status" aria-label="Logs">
        <Verdict comparison={comparison} />
      </p>
      <Table
        label="Logs"
        columns={COLUMNS}
        rows={comparison.logs}
        isSelected={({ file }) => file === chosen}
        onSelect={onSelect}
      />
      {difference && difference.file !== comparison.first?.file && (
        <p className="check-hint">This log first differs at {describeDifference(difference)}.</p>
      )}
      <div className="check-hint">
        <Actions />
      </div>
    </>
  );
}
