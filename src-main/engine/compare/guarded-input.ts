import path from 'node:path';
import { InputError } from '@shared/base/errors';
import type { FileGuard } from '../files/guard';
import { filesIn, isFolder } from '../files/read';
import { kindOf } from './open';

/** A file or folder that the window has named, provided that it may read all that comparing with it would read. */
export function guardedInput(guard: FileGuard, named: string): string {
  const input = guard.read(named);
  // A link in the folder may lead out of it.
  if (isFolder(input)) for (const name of filesIn(input)) guard.read(path.join(input, name));
  if (kindOf(input) === 'sequence')
    throw new InputError(`Choose the folder that holds ${path.basename(input)} and its textures.`);
  return input;
}
