import { spawn } from 'node:child_process';
import { writeFileSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { caseMaker } from './cases';

const MOST_SECONDS = 20;
const MOST_MEGABYTES = 1024;
/** By the clock, so it leaves room for a busy machine. */
const MOST_SILENT_SECONDS = 120;

/** What a child says of each case. The last `started` names the case at which it died. */
interface Report {
  started?: number;
  steps?: string[];
  fault?: string;
}

const cpuSeconds = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** Ends after a case that took too much memory, since the peak cannot be set back. */
function runCases(from: number, end: number): void {
  const caseOf = caseMaker(only);
  const say = (report: Report): void => void writeSync(1, `${JSON.stringify(report)}\n`);
  for (let number = from; number < end; number++) {
    say({ started: number });
    const start = cpuSeconds();
    try {
      say({ steps: caseOf(number).run() });
    } catch (error) {
      say({ fault: (error instanceof Error ? error.stack! : String(error)).split('\n').slice(0, 3).join('\n') });
    }
    if (cpuSeconds() - start > MOST_SECONDS) say({ fault: `more than ${MOST_SECONDS} s of CPU time` });
    if (process.resourceUsage().maxRSS > MOST_MEGABYTES * 1024)
      return say({ fault: `more than ${MOST_MEGABYTES} MB of memory` });
  }
}

/** Runs cases in a child process until it ends, and gives the number of the next case. */
async function watchChild(
  from: number,
  end: number,
  onReport: (report: Report, number: number) => void,
): Promise<number> {
  const args = [
    `--max-old-space-size=${MOST_MEGABYTES}`,
    process.argv[1]!,
    '--child',
    `--only=${only}`,
    '--from',
    `${from}`,
    '--cases',
    `${end - from}`,
  ];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = new Promise((resolve) => child.on('close', (status, signal) => resolve(signal ?? status)));
  const watchdog = setTimeout(() => child.kill('SIGKILL'), MOST_SILENT_SECONDS * 1000);
  let number: number | undefined;
  for await (const line of createInterface(child.stdout)) {
    const report = JSON.parse(line) as Report;
    number = report.started ?? number;
    watchdog.refresh();
    onReport(report, number!);
  }
  const ending = await closed;
  clearTimeout(watchdog);
  if (number === undefined) throw new Error('The seeds could not be made.');
  if (ending !== 0) onReport({ fault: child.killed ? 'a hang' : `the process died (${ending})` }, number);
  return number + 1;
}

async function fuzz(from: number, end: number): Promise<void> {
  const counts: Record<string, number> = {};
  const kinds = new Set<string>();
  let faultCount = 0;
  const onReport = ({ started, steps = [], fault }: Report, number: number): void => {
    if (started && started % 10_000 === 0) console.error(`at case ${started}`);
    for (const step of steps) counts[step] = (counts[step] ?? 0) + 1;
    if (!fault) return;
    faultCount++;
    const kind = fault.includes('\n') ? fault.replaceAll(/\d+/g, '') : `${fault} ${number}`;
    if (!kinds.has(kind)) console.log(`case ${number}: ${fault}`);
    kinds.add(kind);
  };
  for (let next = from; next < end;) next = await watchChild(next, end, onReport);
  console.table(counts);
  console.log(`${end - from} cases, ${faultCount} faults`);
  process.exitCode = faultCount > 0 ? 1 : 0;
}

const { from, cases, only, child, save } = new Command('fuzz')
  .description('put mutated and truncated inputs through the parsers, and report crashes, hangs and runaway memory')
  .option('--from <number>', 'the first case', Number, 0)
  .option('--cases <count>', 'how many', Number, 125_000)
  .option('--only <text>', 'only the kinds of input with this in their names, such as HEVC', '')
  .option('--save <file>', 'write the input of the first case, and run nothing')
  .option('--child', 'run in this process, without the watch for hangs')
  .parse()
  .opts<{ from: number; cases: number; only: string; child?: boolean; save?: string }>();

if (save) {
  const { bytes, description } = caseMaker(only)(from);
  writeFileSync(save, bytes);
  console.log(description);
} else if (child) runCases(from, from + cases);
else void fuzz(from, from + cases);
