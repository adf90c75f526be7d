import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** On Linux without a display, runs the tests on a virtual one. */
export default async function startDisplay() {
  if (process.platform !== 'linux' || process.env.DISPLAY) return undefined;
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '3840x2200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [number] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit').then(() => [])]);
    if (number) process.env.DISPLAY = `:${String(number).trim()}`;
  } catch {
    // Without Xvfb, the tests that need a display skip.
  }
  return () => void server.kill();
}
