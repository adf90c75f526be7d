import type { Severity } from '../base/findings';
import type { HashTally } from './hash/verify';
import type { HrdOptions } from './hrd/parameters';
import type { HrdTest } from './hrd/tests';
import type { LimitUse } from './level/use';
import type { LogComparison } from './logs/compare';
import type { CheckFinding } from './rule';

export interface CheckOptions {
  /** Makes errors of the reference encoders' known departures from the text. */
  strict?: boolean | undefined;
  /** In place of that of the VUI, or of the usual 30. */
  frameRate?: number | undefined;
  hrd?: HrdOptions | undefined;
  /** How many findings of one rule about one element are listed. The last of them counts the rest in `repeats`. */
  mostAlike?: number | undefined;
}

/** A run of frames with one profile, tier and level. */
export interface ProfileReport {
  firstFrame: number;
  frameCount: number;
  name: string;
  codecGroup: string;
  toolset: string;
  reconstruction: string;
  tier: 'main' | 'high';
  level: string;
  /** For each tier; 8.5 if none fits. */
  lowestLevel: Record<'main' | 'high', string>;
  limits: LimitUse[];
  hrd: HrdTest[];
}

export interface CheckReport {
  findings: CheckFinding[];
  /** With the findings that are only counted. */
  counts: Record<Severity, number>;
  frameRate: number;
  frameRateFrom: 'stream' | 'user' | 'assumed';
  profiles: ProfileReport[];
  hashes: HashTally[];
  /** Absent if no conformance logs come with the stream. */
  logs?: LogComparison;
}

export function countFindings(findings: readonly CheckFinding[]): CheckReport['counts'] {
  const counts = { error: 0, warning: 0, note: 0 };
  for (const { severity, repeats = 0 } of findings) counts[severity] += 1 + repeats;
  return counts;
}

/** The report with the outcome of comparing logs, whose findings come first. */
export function withLogs(
  report: CheckReport,
  compared: (LogComparison & { findings: CheckFinding[] }) | undefined,
): CheckReport {
  if (!compared) return report;
  const { findings: ofLogs, ...logs } = compared;
  const findings = [...ofLogs, ...report.findings];
  return { ...report, findings, counts: countFindings(findings), logs };
}

/** The report with the known departures as errors. */
export function strictly(report: CheckReport): CheckReport {
  const findings = report.findings.map((finding): CheckFinding =>
    finding.knownIn ? { ...finding, severity: 'error' } : finding,
  );
  const profiles = report.profiles.map((profile) => ({
    ...profile,
    limits: profile.limits.map((use): LimitUse =>
      use.excess?.knownIn ? { ...use, excess: { ...use.excess, severity: 'error' } } : use,
    ),
  }));
  return { ...report, findings, profiles, counts: countFindings(findings) };
}

export const REPORT_FORMATS = ['text', 'json', 'csv'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export const describeCounts = (counts: CheckReport['counts']): string =>
  Object.entries(counts)
    .map(([severity, count]) => `${count} ${severity}${count === 1 ? '' : 's'}`)
    .join(', ');

/** What a finding says besides its message. */
export const remarksOn = ({ knownIn, repeats }: CheckFinding): string[] => [
  ...(knownIn ? [`known behaviour of ${knownIn}`] : []),
  ...(repeats ? [`${repeats} more like it`] : []),
];

/** How the excess of a limit counts, and why it is less than an error. */
export function describeExcess({ excess }: LimitUse): string {
  if (!excess) return '';
  if (excess.severity === 'error') return 'an error';
  return excess.knownIn
    ? `a note, as ${excess.knownIn} signals level 1.0 by default`
    : 'a warning, as the frame rate is assumed';
}

export const describeFrameRate = ({ frameRate, frameRateFrom }: CheckReport): string =>
  `${Number(frameRate.toFixed(3))} frames per second${{ stream: ', from the VUI', user: ', as given', assumed: ', assumed' }[frameRateFrom]}`;
