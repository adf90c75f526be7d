// cmd.exe keeps single quotes, and neither it nor PowerShell expands wildcards for a program.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { InputError } from '@shared/base/errors';

/** Refuses an argument that a shell with single quotes would have unwrapped, before it becomes the name of a file. */
export function requireUnquoted(args: readonly string[]): void {
  const opening = args.findIndex((word) => /^([\w-]+=)*'/.test(word) && !existsSync(word));
  const closing = args.findIndex((word, i) => i >= opening && word.endsWith("'"));
  if (opening < 0 || closing < 0) return;
  const typed = args.slice(opening, closing + 1).join(' ');
  throw new InputError(
    `This shell does not read single quotes. Write ${typed.replaceAll("'", '"')} in place of ${typed}.`,
  );
}

/** `NAME=*.bin` gives `NAME=` before each file. */
function matchesOf(word: string): string[] {
  const [, label = '', pattern = ''] = /^([^=/\\]+=)?(.*)$/s.exec(word)!;
  const [folder, name] = [path.dirname(pattern), path.basename(pattern)];
  if (!/[*?]/.test(name) || existsSync(word) || existsSync(pattern) || !existsSync(folder)) return [word];
  const source = name
    .replaceAll(/[^\w*?]/g, '\\$&')
    .replaceAll('*', '.*')
    .replaceAll('?', '.');
  const wildcard = new RegExp(`^(?!\\.)${source}$`, process.platform === 'win32' ? 'is' : 's');
  const names = readdirSync(folder).filter((each) => wildcard.test(each));
  if (names.length === 0) throw new InputError(`No file matches ${pattern}.`);
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((each) => label + path.join(folder, each));
}

/** Expands `*` and `?` in the arguments of a command that takes any number of files. */
export function expandWildcards(command: Command): void {
  command.processedArgs = command.processedArgs.map((value: unknown) =>
    Array.isArray(value) ? (value as string[]).flatMap(matchesOf) : value,
  );
}
