import { once } from 'node:events';
import { describeFinding, type Finding } from '@shared/base/findings';
import type { RunContext } from './command';

/** Writes results to standard output, no faster than they are read. */
export async function print(content: string | Iterable<string>, { signal }: Pick<RunContext, 'signal'>): Promise<void> {
  for (const piece of typeof content === 'string' ? [content] : content) {
    signal.throwIfAborted();
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain', { signal });
  }
}

export const printJson = (value: unknown, run: Pick<RunContext, 'signal'>): Promise<void> =>
  print(`${JSON.stringify(value)}\n`, run);

const MOST_FINDINGS_OF_A_RULE = 5;

/** A fault comes with each frame that it bears on, and is told once. */
const told = new Set<string>();

/** Tells of errors and warnings on standard error. */
export function tellFindings(findings: readonly Finding[]): void {
  const counts = new Map<string, number>();
  for (const finding of findings.filter(({ severity }) => severity !== 'note')) {
    const line = describeFinding(finding);
    if (told.has(line)) continue;
    told.add(line);
    const count = (counts.get(finding.rule) ?? 0) + 1;
    counts.set(finding.rule, count);
    if (count <= MOST_FINDINGS_OF_A_RULE) console.error(line);
  }
  for (const [rule, count] of counts) {
    if (count > MOST_FINDINGS_OF_A_RULE) console.error(`... and ${count - MOST_FINDINGS_OF_A_RULE} more of ${rule}`);
  }
}

/** The same, and an error makes the exit status 1. */
export function reportFindings(findings: readonly Finding[], run: RunContext): void {
  tellFindings(findings);
  if (findings.some(({ severity }) => severity === 'error')) run.fail();
}

/** Shows how far work has come on a terminal, on one line that is cleared at the end. Elsewhere it stays silent. */
export function progressLine(label: string): (done: number, total: number) => void {
  return (done, total) => {
    if (process.stderr.isTTY) process.stderr.write(`\r\u001b[K${done < total ? `${label} ${done} of ${total}` : ''}`);
  };
}
