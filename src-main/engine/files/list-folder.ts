import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import type { FolderListing } from '@shared/protocol/session';
import { fileError } from './atomic';
import type { FileGuard } from './guard';

function entryOf(file: string, name: string): FolderListing['entries'] {
  try {
    const stats = statSync(file);
    return [{ name, path: file, isFolder: stats.isDirectory(), byteLength: stats.size }];
  } catch {
    return [];
  }
}

const collator = new Intl.Collator('en', { numeric: true });

/** What the guard allows in a folder. Without one: the only allowed folder, or the list of them. */
export function listFolder(guard: FileGuard, wanted: string | undefined): FolderListing {
  const named = wanted ?? (guard.folders.length === 1 ? guard.folders[0] : undefined);
  if (!named)
    return { canGoUp: false, separator: path.sep, entries: guard.folders.flatMap((each) => entryOf(each, each)) };
  const folder = guard.read(named);
  try {
    const entries = readdirSync(folder)
      .filter((name) => !name.startsWith('.') && guard.canRead(path.join(folder, name)))
      .flatMap((name) => entryOf(path.join(folder, name), name))
      .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || collator.compare(a.name, b.name));
    const parent = path.dirname(folder);
    const hasParent = parent !== folder && guard.canRead(parent);
    return {
      path: folder,
      parent: hasParent ? parent : undefined,
      canGoUp: hasParent || guard.folders.length > 1,
      separator: path.sep,
      entries,
    };
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
}
