import { describeFinding } from '@shared/base/findings';
import { describeCounts, remarksOn, type CheckReport, type ReportFormat } from '@shared/check/report';
import { csvRows } from '@shared/formats/csv';
import { table } from '@shared/formats/table';
import { tablesOf } from './report-tables';

export type FileReport = { path: string } & CheckReport;

function asText(report: FileReport): string {
  const findings = report.findings.map(
    (finding) => `${describeFinding(finding)} [${[finding.clause, ...remarksOn(finding)].join('; ')}]\n`,
  );
  const tables = tablesOf(report).map(
    ({ lead, head, rows }) => `${lead ? `${lead}\n` : ''}${table([head, ...rows.map(({ cells }) => cells)])}`,
  );
  return [`${report.path}: ${describeCounts(report.counts)}\n${findings.join('')}`, ...tables].join('\n');
}

const COLUMNS = [
  'severity',
  'rule',
  'clause',
  'message',
  'frame',
  'atlas',
  'patch',
  'unit',
  'nal',
  'element',
  'bitOffset',
  'bitCount',
  'found',
  'allowed',
  'knownIn',
  'repeats',
] as const;

/** CSV has the findings only. */
export function formatReports(files: readonly FileReport[], format: ReportFormat): string {
  if (format === 'json') return `${JSON.stringify({ files })}\n`;
  if (format === 'text') return files.map(asText).join('\n');
  const rows = files.flatMap(({ path, findings }) =>
    findings.map((finding) => [path, ...COLUMNS.map((column) => finding[column])]),
  );
  return csvRows([['path', ...COLUMNS], ...rows]);
}
