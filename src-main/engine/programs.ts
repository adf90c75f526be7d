import { existsSync } from 'node:fs';
import path from 'node:path';

/** The built script of a file in src-main/entries. There is none when the source is run as it is, as in unit tests. */
export function builtProgram(name: string): string | undefined {
  const script = path.join(__dirname, `${name}.cjs`);
  return existsSync(script) ? script : undefined;
}
