import { Reporter, type CheckFinding } from '../rule';
import logRules from '../rules/logs';
import { LOG_STAGES, UNKNOWN, type Log, type LogKind, type LogStage } from './log';
import { valuesOf, type LogValue } from './values';

/** A log that came with the stream. */
export interface GivenLog {
  file: string;
  kind: LogKind;
  /** Empty if the file is not text. */
  text: string;
}

export interface LogDifference {
  file: string;
  /** Absent for the bitstream as a whole, and for a picture that the stream lacks. */
  frame: number | undefined;
  stage: LogStage;
  subject: string;
  name: string;
  /** Absent, as its `line` is, where the log lacks the value. */
  logged: string | undefined;
  line: number | undefined;
  /** Absent where the stream has no such frame, tile or picture. */
  decoded: string | undefined;
}

/** How the values of one log came out. */
export interface LogTally {
  file: string;
  matched: number;
  failed: number;
  /** They need pictures that were not decoded, have a name that only one side knows, or are known to be wrong. */
  unchecked: number;
  first: LogDifference | undefined;
}

export interface LogComparison {
  logs: LogTally[];
  /** In the earliest frame that differs, at the earliest stage. */
  first: LogDifference | undefined;
}

/** The hash of the bitstream says nothing of where a difference lies, so it comes last. */
const inTurn = (a: LogDifference, b: LogDifference): number =>
  (a.frame ?? Number.MAX_VALUE) - (b.frame ?? Number.MAX_VALUE) ||
  LOG_STAGES.indexOf(a.stage) - LOG_STAGES.indexOf(b.stage);

const MOST_CHARACTERS = 64;

/** What a file gives is shown briefly, and without control characters. */
const shown = (text: string): string => text.slice(0, MOST_CHARACTERS).replaceAll(/\p{C}/gu, '?');

export function describeDifference({
  frame,
  stage,
  subject,
  name,
  logged,
  decoded,
  file,
  line,
}: LogDifference): string {
  const where = [frame === undefined ? '' : `frame ${frame}`, stage, subject].filter(Boolean).join(', ');
  if (logged === undefined) return `${where}: ${file} lacks ${name}, for which decoding gives ${decoded}`;
  const ours = decoded === undefined ? 'the stream has nothing for it' : `decoding gives ${decoded}`;
  return `${where}: ${name} is ${logged} in line ${line} of ${file}, and ${ours}`;
}

type Report = Reporter<keyof typeof logRules.rules>;

function compareOne({ file, kind, text }: GivenLog, own: Log | undefined, report: Report): LogTally {
  const tally: LogTally = { file, matched: 0, failed: 0, unchecked: 0, first: undefined };
  const theirs = valuesOf({ kind, lines: text.split(/\r\n?|\n/).map((line) => ({ text: line })) });
  const ours = own ? valuesOf(own) : [];
  const [ourNames, theirNames] = [ours, theirs].map((values) => new Set(values.map(({ name }) => name))) as [
    Set<string>,
    Set<string>,
  ];
  if (!theirs.some(({ name }) => ourNames.has(name))) {
    const fault =
      text === '' ? 'is empty, too large, or not text in a Unicode encoding' : 'has no value that such a log has';
    const cause = own ? fault : 'is not a log of a stream of this kind';
    report.add('log.unused', {}, `${file} ${cause}, and is not compared`);
    return { ...tally, unchecked: theirs.length };
  }

  const skipped = new Set<string>();
  let excused: LogValue | undefined;
  function judge(our: LogValue | undefined, their: LogValue | undefined): 'matched' | 'failed' | 'unchecked' {
    const { name, frame, stage, subject } = (our ?? their)!;
    if (our?.value === UNKNOWN) return 'unchecked';
    if (our?.value === their?.value) return 'matched';
    // Releases of TMC2 differ in the values that they log. Its entries for SEI messages, and TMIV's fields, are fixed.
    if (kind !== 'dec' && !name.startsWith('SEI') && !(ourNames.has(name) && theirNames.has(name))) {
      skipped.add(shown(name));
      return 'unchecked';
    }
    if (our?.excuse && their && name === 'MD5checksum') {
      excused ??= our;
      return 'unchecked';
    }
    const said = { subject: shown(subject), name: shown(name), logged: their && shown(their.value) };
    const difference = { file, frame, stage, ...said, line: their?.line, decoded: our?.value };
    if (!tally.first || inTurn(difference, tally.first) < 0) tally.first = difference;
    return 'failed';
  }
  const unmet = new Map(theirs.map((value) => [value.key, value]));
  for (const our of ours) {
    tally[judge(our, unmet.get(our.key))]++;
    unmet.delete(our.key);
  }
  for (const their of unmet.values()) tally[judge(undefined, their)]++;

  if (skipped.size > 0)
    report.add(
      'log.unused',
      {},
      `only one of ${file} and our log has ${[...skipped].slice(0, 5).join(', ')}, which is not compared`,
    );
  if (excused)
    report.add(
      'log.unused',
      { frame: excused.frame },
      `the hashes of ${file} differ and are not counted: ${excused.excuse}`,
    );
  return tally;
}

const HDR_TOOLS = ' (a log made with HDRTools has other colours than one made with the converter in TMC2)';

/** Holds the logs that came with a stream against our own. */
export function compareLogs(
  given: readonly GivenLog[],
  own: readonly Log[],
): LogComparison & { findings: CheckFinding[] } {
  const findings: CheckFinding[] = [];
  const report = new Reporter(logRules.rules, (finding) => findings.push(finding));
  const logs = given.map((log) =>
    compareOne(
      log,
      own.find(({ kind }) => kind === log.kind),
      report,
    ),
  );
  const firsts = logs.flatMap(({ first }) => first ?? []).sort(inTurn);
  const [first] = firsts;
  const ofFile = firsts.find((difference) => difference.stage === 'bitstream' && difference !== first);
  for (const difference of [first, ofFile]) {
    if (!difference) continue;
    const { frame, stage, name, logged, decoded } = difference;
    const lead =
      stage === 'bitstream' ? 'the logs are of another file, going by their hash of the' : 'the logs first differ at';
    const mayBeColours = frame === 0 && stage === 'points before smoothing' && name === 'MD5checksum';
    const message = `${lead} ${describeDifference(difference)}${mayBeColours ? HDR_TOOLS : ''}`;
    // A frame that only the log has is no place to go to.
    report.add('log.differs', decoded === undefined ? {} : { frame }, message, { found: logged, allowed: decoded });
  }
  return { logs, first, findings };
}
