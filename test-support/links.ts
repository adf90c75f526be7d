import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

function tryLink(): boolean {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'v3c-test-'));
  try {
    symlinkSync('nothing', path.join(folder, 'link'));
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Windows lets only administrators and developers make symbolic links. */
export const canLink = tryLink();
