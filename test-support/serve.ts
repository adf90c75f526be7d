import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { CLI } from './cli';

/** Runs the built command line until it prints the window's address. */
export async function serve(args: string[], env: Record<string, string | undefined>) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } });
  const messages: string[] = [];
  createInterface(child.stderr).on('line', (line) => messages.push(line));
  const closed = once(child, 'close');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), closed.then(() => [])]);
  if (!url) throw new Error(messages.join('\n'));
  /** Gives the exit status. */
  const stop = async () => (child.kill('SIGINT'), (await closed)[0]);
  return { url: url as string, pid: child.pid!, messages, stop };
}
