import { describeFinding } from '@shared/base/findings';
import type { HrdTest } from '@shared/check/hrd/tests';
import { isExceeded } from '@shared/check/level/use';
import {
  describeCounts,
  describeFrameRate,
  remarksOn,
  type CheckReport,
  type ProfileReport,
  type ReportFormat,
} from '@shared/check/report';
import { csvRows } from '@shared/formats/csv';
import { table } from '@shared/formats/table';

export type FileReport = { path: string } & CheckReport;

function levelText(
  { name, tier, level, lowestLevel, limits, firstFrame, frameCount }: ProfileReport,
  report: CheckReport,
): string {
  const rows = limits.map((use) => [
    use.name,
    use.worst ?? '-',
    use.limit ?? '-',
    use.place?.frame ?? '',
    isExceeded(use) ? 'EXCEEDED' : '',
  ]);
  const frames = report.profiles.length > 1 ? `Frames ${firstFrame} to ${firstFrame + frameCount - 1}: ` : '';
  const heading = `${frames}${name}, ${tier} tier, level ${level}. The lowest level that fits is ${lowestLevel[tier]} (${describeFrameRate(report)}).`;
  return `${heading}\n${table([['limit', 'worst', 'allowed', 'frame', ''], ...rows])}`;
}

function hrdText(tests: readonly HrdTest[]): string {
  const rows = tests.map((test) => [
    `atlas ${test.atlas}, Type ${test.type}, ${test.isCbr ? 'CBR' : 'VBR'} ${test.index}`,
    test.parametersFrom,
    test.timingFrom,
    test.bitRate,
    `${Number(test.initialDelay.toFixed(6))} s`,
    test.cabPeak,
    test.cabSize,
    `${test.dabPeak} of ${test.dabSize}`,
    test.faultCount,
  ]);
  return table([
    ['HRD test', 'parameters', 'timing', 'bit/s', 'delay', 'CAB peak', 'CAB size', 'DAB peak', 'faults'],
    ...rows,
  ]);
}

function asText(report: FileReport): string {
  const findings = report.findings.map(
    (finding) => `${describeFinding(finding)} [${[finding.clause, ...remarksOn(finding)].join('; ')}]\n`,
  );
  const hashes = report.hashes.map(({ subject, type, form, matched, failed, unchecked }) => [
    subject,
    form ? `${type}, ${form} form` : type,
    matched,
    failed,
    unchecked,
  ]);
  const sections = [
    `${report.path}: ${describeCounts(report.counts)}\n${findings.join('')}`,
    ...report.profiles.flatMap((profile) => [
      levelText(profile, report),
      profile.hrd.length > 0 && hrdText(profile.hrd),
    ]),
    hashes.length > 0 && table([['hashes of', 'type', 'matched', 'failed', 'unchecked'], ...hashes]),
  ];
  return sections.filter(Boolean).join('\n');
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
