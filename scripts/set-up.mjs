// Installs the dependencies and builds, each only if that is due. It runs before anything is installed, so it is
// JavaScript, typed in comments.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const SOURCES = [
  'src-shared',
  'src-main',
  'src-renderer',
  'package.json',
  'electron.vite.config.ts',
  'vite.node.config.ts',
];

/** @type {(file: string) => number} When it, or anything in it, last changed; 0 if it is not there. */
function changedAt(file) {
  if (!existsSync(file)) return 0;
  const stats = statSync(file);
  const inside = stats.isDirectory() ? readdirSync(file).map((name) => changedAt(path.join(file, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

/** @type {(doing: string, args: string[]) => void} */
function npm(doing, args) {
  console.error(`${doing} ...`);
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath ?? '', ...args], {
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  npm('Installing the dependencies', ['ci', '--include=dev', '--loglevel=error']);
}
if (changedAt('out/renderer/index.html') < Math.max(...SOURCES.map(changedAt)))
  npm('Building', ['run', '--silent', 'build']);
