import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';

const KERNELS = 'src-shared/kernels';
const COMPILER = 'node_modules/assemblyscript';

/** Compiles `assembly/` in a folder into `code.js` beside it, which any bundler can take in, unless that is up to date. */
function buildModule(folder: string): void {
  const [sources, output] = [`${folder}/assembly`, `${folder}/code.js`];
  // Any module may import from the first.
  const own = [...new Set([sources, `${KERNELS}/assembly`])].flatMap((each) =>
    readdirSync(each).map((name) => `${each}/${name}`),
  );
  const inputs = [`${COMPILER}/package.json`, ...own];
  const hash = inputs.reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256')).digest('hex');
  const header = `// Built from ${sources}, ${hash}\n`;
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(header)) return;

  const temporary = `${output}.${process.pid}`;
  try {
    const options = ['--config', `${sources}/asconfig.json`, '--outFile', temporary];
    execFileSync(process.execPath, [`${COMPILER}/bin/asc.js`, ...options], { stdio: 'inherit' });
    writeFileSync(temporary, `${header}export const CODE = '${readFileSync(temporary, 'base64')}';\n`);
    renameSync(temporary, output);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** The kernels' folder, and each folder in it that has an `assembly/`, is one WebAssembly module. */
export function buildKernels(): void {
  const folders = [KERNELS, ...readdirSync(KERNELS).map((name) => `${KERNELS}/${name}`)];
  for (const folder of folders) if (existsSync(`${folder}/assembly`)) buildModule(folder);
}
