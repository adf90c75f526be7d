// Emits the library's declarations. The compiler leaves `@shared/` in them, which only this project can resolve.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const folder = 'out/types';
rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.library.json', '--noCheck'], {
  stdio: 'inherit',
});

for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
  file.endsWith('.d.ts'),
)) {
  const file = path.join(folder, name);
  const shared = path.relative(path.dirname(file), path.join(folder, 'src-shared')).replaceAll(path.sep, '/');
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll(/(?<=['"])@shared(?=\/)/g, shared));
}
// The library is CommonJS, in which imports need no extensions.
writeFileSync(path.join(folder, 'package.json'), '{ "type": "commonjs" }\n');
