import type { ReactNode } from 'react';
import { Button } from '../../components/controls';
import type { CallOptions } from '../../engine/client';
import { chooseOutput } from '../../host/choose';
import { baseName } from '../../store/session';
import { runTask } from '../../store/tasks';
import { sentenceOf, toast } from '../../store/toasts';

/** Asks for a file and has `write` fill it. The dialog stays, so that what was chosen can be put right, until that has gone well. */
export async function writeOutput(
  { title, suffix, onDone }: { title: string; suffix: string; onDone(): void },
  write: (path: string, options: CallOptions) => Promise<void>,
): Promise<void> {
  const path = await chooseOutput(title, suffix);
  if (path === undefined || !(await runTask(title, (options) => write(path, options).then(() => true)))) return;
  onDone();
  toast('success', `Wrote ${baseName(path)}.`);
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
