// Emits the library's declarations. The compiler leaves `@shared/` in them, which only this project can resolve.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const folder = 'out/types';
rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.library.json', '--noCheck'], {
  stdio: 'inherit',
});

/** Those that the library's own declarations lead to. The compiler also emits what only its code imports. */
const reached = new Set([path.join(folder, 'src-main/entries/library.d.ts')]);
for (const file of reached) {
  const shared = path.relative(path.dirname(file), path.join(folder, 'src-shared')).replaceAll(path.sep, '/');
  const text = readFileSync(file, 'utf8').replaceAll(/(?<=['"])@shared(?=\/)/g, shared);
  writeFileSync(file, text);
  for (const [, imported = ''] of text.matchAll(/(?:from |import\()['"](\.[^'"]*)['"]/g)) {
    const stem = path.join(path.dirname(file), imported);
    reached.add(existsSync(`${stem}.d.ts`) ? `${stem}.d.ts` : path.join(stem, 'index.d.ts'));
  }
}
for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
  if (name.endsWith('.d.ts') && !reached.has(path.join(folder, name))) rmSync(path.join(folder, name));
// The library is CommonJS, in which imports need no extensions.
writeFileSync(path.join(folder, 'package.json'), '{ "type": "commonjs" }\n');
