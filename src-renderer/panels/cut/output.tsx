import type { ReactNode } from 'react';
import type { Finding } from '@shared/base/findings';
import { Button } from '../../components/controls';
import type { CallOptions } from '../../engine/client';
import { chooseOutput } from '../../host/choose';
import { baseName } from '../../store/session';
import { runTask } from '../../store/tasks';
import { sentenceOf, toast } from '../../store/toasts';

/** Asks for a file and has `write` fill it. The dialog stays, so that what was chosen can be put right, until that has gone well. */
export async function writeOutput(
  { title, suffix, onDone }: { title: string; suffix: string; onDone(): void },
  write: (path: string, options: CallOptions) => Promise<Finding[] | void>,
): Promise<void> {
  const path = await chooseOutput(title, suffix);
  const findings = path && (await runTask(title, async (options) => (await write(path, options)) ?? []));
  if (!path || !findings) return;
  onDone();
  toast('success', `Wrote ${baseName(path)}.`);
  for (const { severity, message } of findings) toast(severity === 'note' ? 'info' : severity, sentenceOf(message));
}

export const Submit = ({ title, isEnabled }: { title: string; isEnabled: boolean }): ReactNode => (
  <Button isPrimary type="submit" disabled={!isEnabled}>
    {title}
  </Button>
);

/** What the choices would give, or why they cannot be. */
export const Outlook = ({ error, children }: { error?: Error | undefined; children: ReactNode }): ReactNode => (
  <p role="status" className={error ? 'error' : 'muted'}>
    {error ? sentenceOf(error) : children}
  </p>
);
