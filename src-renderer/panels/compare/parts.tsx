import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Figure } from '@shared/compare/metrics/psnr';
import type { DiffReport, MetricsReport } from '@shared/compare/report';
import { reportJson } from '@shared/compare/tables';
import { csvRows, type Cell } from '@shared/formats/csv';
import { sessionService } from '@shared/protocol/session';
import { IconButton } from '../../components/controls';
import { Pending } from '../../components/empty-state';
import type { Column } from '../../components/table';
import { call } from '../../engine/client';
import type { Query } from '../../engine/use-query';
import { choosePath } from '../../host/choose';
import { reportError, toast } from '../../store/toasts';

export const Notes = ({ notes }: { notes: readonly string[] }): ReactNode =>
  notes.length > 0 && (
    <ul className="compare-notes" aria-label="Notes">
      {notes.map((note) => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );

/** Stands in for a report on all frames. Leaving the tab cancels the work. */
export const Working = ({ query }: { query: Query<unknown, unknown> }): ReactNode =>
  query.progress ? (
    <div className="empty-state" aria-busy>
      <progress value={query.progress.done} max={query.progress.total} />
      Frame {query.progress.done} of {query.progress.total}
    </div>
  ) : (
    <Pending query={query.isLoading ? { error: undefined } : query} />
  );

export const psnrText = (psnr: number | undefined): string =>
  psnr === undefined ? '' : Number.isFinite(psnr) ? psnr.toFixed(2) : '∞';

export const psnrColumn = <R,>(title: string, figureOf: (row: R) => Figure | undefined): Column<R> => ({
  title,
  hint: `${title} PSNR in dB`,
  width: Math.max(58, 7 * title.length + 20),
  isNumeric: true,
  // Sorting subtracts, which infinity would spoil.
  value: (row) => Math.min(figureOf(row)?.psnr ?? 0, Number.MAX_VALUE),
  text: (row) => psnrText(figureOf(row)?.psnr),
  render: (row) => psnrText(figureOf(row)?.psnr),
});

export function SaveReport({
  name,
  report,
  rows,
}: {
  name: string;
  report: DiffReport | MetricsReport;
  rows(): Cell[][];
}): ReactNode {
  async function save(): Promise<void> {
    const filters = ['csv', 'json'].map((extension) => ({ name: extension.toUpperCase(), extensions: [extension] }));
    const path = await choosePath({ kind: 'save', title: 'Save the report', defaultName: `${name}.csv`, filters });
    if (path === undefined) return;
    await call(sessionService.writeText, { path, text: /\.json$/i.test(path) ? reportJson(report) : csvRows(rows()) });
    toast('success', `Saved ${path}`);
  }
  return <IconButton icon={Download} title="Save as CSV or JSON" onClick={() => save().catch(reportError)} />;
}
