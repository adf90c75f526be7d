import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileError } from '../files/atomic';
import { FileSource } from '../files/file-source';

const byNumber = new Intl.Collator('en', { numeric: true });

/** The names of the files in a folder, hidden ones aside, with numbers in their order. */
export function filesIn(folder: string): string[] {
  try {
    const isFile = (name: string): boolean =>
      statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile() ?? false;
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.') && isFile(name))
      .sort(byNumber.compare);
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
}

/** A few of many names, for a message. */
export const someOf = (names: readonly string[]): string =>
  names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');

/** For files that are too many to hold open. */
export function withFile<T>(file: string, work: (source: FileSource) => T): T {
  const source = new FileSource(file);
  try {
    return work(source);
  } finally {
    source.close();
  }
}
