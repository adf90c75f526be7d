import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileError } from './atomic';

export interface TemporaryFolder {
  path: string;
  remove(): void;
}

const open = new Set<TemporaryFolder>();
process.on('exit', () => open.forEach((folder) => folder.remove()));

/** A folder that only this user can enter. It goes when the process ends, at the latest. */
export function temporaryFolder(): TemporaryFolder {
  try {
    const folder = {
      path: mkdtempSync(path.join(os.tmpdir(), 'v3c-studio-')),
      remove() {
        rmSync(folder.path, { recursive: true, force: true });
        open.delete(folder);
      },
    };
    open.add(folder);
    return folder;
  } catch (error) {
    throw fileError(error, 'write', os.tmpdir());
  }
}
