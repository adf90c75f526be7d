import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';

const KERNELS = 'src-shared/kernels';
const COMPILER = 'node_modules/assemblyscript';
/** Compiling takes long, so what was built on other branches is kept. */
const CACHE = 'node_modules/.cache/kernels';

/** The files of a folder, and those that they import from elsewhere. */
function inputsOf(sources: string): Set<string> {
  const inputs = new Set(readdirSync(sources).map((name) => path.join(sources, name)));
  for (const file of inputs)
    for (const [, imported] of readFileSync(file, 'utf8').matchAll(/ from ['"](\.[^'"]*)['"]/g))
      inputs.add(path.join(path.dirname(file), `${imported}.ts`));
  return inputs;
}

/** Other builds may be reading the file meanwhile. */
function replace(file: string, write: (temporary: string) => void): void {
  const temporary = `${file}.${process.pid}`;
  try {
    write(temporary);
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Compiles `assembly/` in a folder into `code.js` beside it, which any bundler can take in, unless that is up to date. */
function buildModule(folder: string): void {
  const [sources, output] = [`${folder}/assembly`, `${folder}/code.js`];
  const inputs = [`${COMPILER}/package.json`, ...inputsOf(sources)];
  const hash = inputs.reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256')).digest('hex');
  const header = `// Built from ${sources}, ${hash}\n`;
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(header)) return;

  const cached = `${CACHE}/${hash}.js`;
  mkdirSync(CACHE, { recursive: true });
  if (!existsSync(cached))
    replace(cached, (temporary) => {
      const options = ['--config', `${sources}/asconfig.json`, '--outFile', temporary];
      execFileSync(process.execPath, [`${COMPILER}/bin/asc.js`, ...options], { stdio: 'inherit' });
      writeFileSync(temporary, `${header}export const CODE = '${readFileSync(temporary, 'base64')}';\n`);
    });
  replace(output, (temporary) => copyFileSync(cached, temporary));
}

/** The kernels' folder, and each folder in it that has an `assembly/`, is one WebAssembly module. */
export function buildKernels(): void {
  const folders = [KERNELS, ...readdirSync(KERNELS).map((name) => `${KERNELS}/${name}`)];
  for (const folder of folders) if (existsSync(`${folder}/assembly`)) buildModule(folder);
}
