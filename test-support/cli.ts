import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const CLI = path.resolve('out/main/cli.cjs');

/** Runs the built command line, which `npm test` builds first. */
export function cli(args: string[], options: { cwd?: string; env?: Record<string, string> } = {}) {
  const env = { ...process.env, ...options.env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    ...options,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
