import type { Severity } from '@shared/base/findings';
import type { HashTally } from '@shared/check/hash/verify';
import { describeHrdData, type HrdTest } from '@shared/check/hrd/tests';
import { describeDifference, type LogComparison } from '@shared/check/logs/compare';
import { describeExcess, describeFrameRate, type CheckReport, type ProfileReport } from '@shared/check/report';

/** A part of a report, as both the text and the page show it. */
export interface ReportTable<Cell = string | number> {
  title: string;
  /** What comes before the table, in sentences. */
  lead?: string;
  head: string[];
  rows: { cells: Cell[]; severity?: Severity | undefined }[];
}

function levelTable(
  { name, tier, level, lowestLevel, limits, firstFrame, frameCount }: ProfileReport,
  report: CheckReport,
): ReportTable {
  const frames = report.profiles.length > 1 ? `Frames ${firstFrame} to ${firstFrame + frameCount - 1}: ` : '';
  return {
    title: 'Level',
    lead: `${frames}${name}, ${tier} tier, level ${level}. The lowest level that fits is ${lowestLevel[tier]} (${describeFrameRate(report)}).`,
    head: ['limit', 'worst', 'allowed', 'frame', ''],
    rows: limits.map((use) => ({
      cells: [
        use.name,
        use.worst ?? '-',
        use.limit ?? '-',
        use.place?.frame ?? '',
        use.excess ? `EXCEEDED: ${describeExcess(use)}` : '',
      ],
      severity: use.excess?.severity,
    })),
  };
}

const hrdTable = (tests: readonly HrdTest[]): ReportTable => ({
  title: 'Hypothetical reference decoder',
  head: ['HRD test', 'parameters', 'timing', 'bit/s', 'delay', 'CAB peak', 'CAB size', 'DAB peak', 'faults'],
  rows: tests.map((test) => ({
    cells: [
      `${describeHrdData(test).toLowerCase()}, Type ${test.type}, ${test.isCbr ? 'CBR' : 'VBR'} ${test.index}`,
      test.parametersFrom,
      test.timingFrom,
      test.bitRate,
      `${Number(test.initialDelay.toFixed(6))} s`,
      test.cabPeak,
      test.cabSize,
      test.dabSize > 0 ? `${test.dabPeak} of ${test.dabSize}` : `${test.dabPeak}`,
      test.faultCount,
    ],
  })),
});

const hashTable = (hashes: readonly HashTally[]): ReportTable => ({
  title: 'Hashes',
  head: ['hashes of', 'type', 'matched', 'failed', 'unchecked'],
  rows: hashes.map(({ subject, type, form, matched, failed, unchecked }) => ({
    cells: [subject, form ? `${type}, ${form} form` : type, matched, failed, unchecked],
    severity: failed > 0 ? 'error' : undefined,
  })),
});

const logTable = ({ logs, first }: LogComparison): ReportTable => ({
  title: 'Conformance logs',
  lead: first
    ? `The logs first differ at ${describeDifference(first)}.`
    : 'No value that was compared differs from the logs.',
  head: ['log', 'matched', 'failed', 'unchecked', 'first frame', 'stage'],
  rows: logs.map(({ file, matched, failed, unchecked, first: own }) => ({
    cells: [file, matched, failed, unchecked, own?.frame ?? '', own?.stage ?? ''],
    severity: own && 'error',
  })),
});

export const tablesOf = (report: CheckReport): ReportTable[] =>
  [
    ...report.profiles.flatMap((profile) => [levelTable(profile, report), hrdTable(profile.hrd)]),
    hashTable(report.hashes),
    ...(report.logs ? [logTable(report.logs)] : []),
  ].filter(({ rows }) => rows.length > 0);
