import { statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@shared/base/errors';

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Where a program of that name lies on the PATH. A name with a folder in it stands for itself. */
export function findProgram(name: string): string | undefined {
  const folders = path.basename(name) === name ? (process.env.PATH ?? '').split(path.delimiter).filter(Boolean) : [''];
  const endings = process.platform === 'win32' ? ['.exe', '.com', '.bat', '.cmd', ''] : [''];
  return folders.flatMap((folder) => endings.map((ending) => path.resolve(folder, name + ending))).find(isFile);
}

/** An apostrophe inside a name, as in O'Brien, opens no quotation. */
const QUOTED = /"([^"]*)"|(?<![\p{L}\p{N}])'([^']*)'/gu;

/** Splits at spaces outside quotes. Nothing else is special, since no shell sees it. */
export function splitCommand(command: string): string[] {
  if (/"|(^|\s)'/.test(command.replaceAll(QUOTED, '_')))
    throw new InputError(
      `A quote is not closed in the decoder command: ${command}. Put double quotes round the whole, as in ${EXAMPLE}.`,
    );
  const words = [...command.matchAll(new RegExp(`(?:${QUOTED.source}|\\S)+`, 'gu'))].map(([word]) => word);
  return words.map((word) => word.replaceAll(QUOTED, '$1$2'));
}

export const EXAMPLE = '--decoder "hevc=TAppDecoder -b {in} -o {out}"';

/** The shell has often taken the quotes off a program's path, so the first words that name a file together are one. */
export function programAndArguments(words: readonly string[]): string[] {
  const count = words.findIndex((_, i) => findProgram(words.slice(0, i + 1).join(' '))) + 1 || 1;
  return [words.slice(0, count).join(' '), ...words.slice(count)];
}

export interface Invocation {
  program: string;
  args: readonly string[];
  env?: Record<string, string>;
  isVerbatim?: boolean;
}

/**
 * Windows runs a batch file only through cmd.exe. That would take `&`, `%` and `^` in a name as its own, but it does
 * not look again at what a variable brings in between quotes.
 */
export function throughCmd(file: string, args: readonly string[]): Invocation {
  const words = [file, ...args];
  const unfit = words.find((word) => /["\r\n]/.test(word));
  if (unfit) throw new InputError(`A batch file cannot be given a double quote or a line break, as in: ${unfit}`);
  const line = words.map((word, i) =>
    i > 0 && /^[\w.:+\\/-]+$/.test(word) ? word : word ? `"%V3C_WORD_${i}%"` : '""',
  );
  return {
    program: process.env.ComSpec ?? 'cmd.exe',
    args: ['/d', '/v:off', '/s', '/c', `"${line.join(' ')}"`],
    env: Object.fromEntries(words.map((word, i) => [`V3C_WORD_${i}`, word])),
    isVerbatim: true,
  };
}

export function invocationOf(program: string, args: readonly string[]): Invocation {
  const file = process.platform === 'win32' ? findProgram(program) : undefined;
  return file && /\.(bat|cmd)$/i.test(file) ? throughCmd(file, args) : { program, args };
}
