import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';

export interface Measurement {
  seconds: number;
  /** Of the program and its children, on all cores; NaN where the system does not tell. */
  cpuSeconds: number;
  /** The most memory that the program and its children held at once, as far as sampling saw. */
  peakBytes: number;
}

const SAMPLE_MILLISECONDS = 100;

async function residentBytes(pid: number): Promise<number> {
  try {
    if (process.platform !== 'linux') {
      const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
      const rows = stdout
        .trim()
        .split('\n')
        .map((row) => row.trim().split(/\s+/).map(Number));
      return rows.reduce(
        (sum, [own, parent, kilobytes = 0]) => sum + (own === pid || parent === pid ? kilobytes * 1024 : 0),
        0,
      );
    }
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024;
    return (await Promise.all(children.map((child) => residentBytes(Number(child))))).reduce((a, b) => a + b, own);
  } catch {
    // It has just ended, or the system has no way to tell.
    return 0;
  }
}

/** Linux adds up the time of the children that have ended, in hundredths of a second. */
function childrenCpuSeconds(): number {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1)!.split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

export async function measure(program: string, args: readonly string[]): Promise<Measurement> {
  const [start, cpuBefore] = [performance.now(), childrenCpuSeconds()];
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
  let peakBytes = 0;
  const sampler = setInterval(
    () => void residentBytes(child.pid!).then((bytes) => (peakBytes = Math.max(peakBytes, bytes))),
    SAMPLE_MILLISECONDS,
  );
  const [status] = await once(child, 'exit').finally(() => clearInterval(sampler));
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} ended with status ${status}`);
  return { seconds: (performance.now() - start) / 1000, cpuSeconds: childrenCpuSeconds() - cpuBefore, peakBytes };
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}
