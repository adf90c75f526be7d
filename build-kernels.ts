import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';

const SOURCES = 'src-shared/kernels/assembly';
const OUTPUT = 'src-shared/kernels/code.js';
const COMPILER = 'node_modules/assemblyscript';

/** Compiles the WebAssembly kernels into a module that any bundler can take in, unless that is up to date. */
export function buildKernels(): void {
  const inputs = [`${COMPILER}/package.json`, ...readdirSync(SOURCES).map((name) => `${SOURCES}/${name}`)];
  const hash = inputs.reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256')).digest('hex');
  const header = `// Built from ${SOURCES}, ${hash}\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(header)) return;

  const temporary = `${OUTPUT}.${process.pid}`;
  try {
    const options = ['--config', `${SOURCES}/asconfig.json`, '--outFile', temporary];
    execFileSync(process.execPath, [`${COMPILER}/bin/asc.js`, ...options], { stdio: 'inherit' });
    writeFileSync(temporary, `${header}export const CODE = '${readFileSync(temporary, 'base64')}';\n`);
    renameSync(temporary, OUTPUT);
  } finally {
    rmSync(temporary, { force: true });
  }
}
