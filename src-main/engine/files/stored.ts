import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { messageOf } from '@shared/base/errors';
import { parseJson } from '@shared/base/text';
import { writeWhole } from './atomic';

const VERSION = 1;

/** Where settings, the layout and recovery files are kept. */
export function dataFolder(): string {
  const { V3C_STUDIO_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (V3C_STUDIO_HOME) return path.resolve(V3C_STUDIO_HOME);
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Application Support', 'v3c-studio');
  return path.join(APPDATA || XDG_CONFIG_HOME || path.join(os.homedir(), '.config'), 'v3c-studio');
}

/** A value that is kept in a JSON file with a format version. A file of a newer version is neither used nor replaced. */
export class Stored<T> {
  /** Why the file was not used. */
  problem: string | undefined;
  private isNewer = false;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly file: string,
    schema: z.ZodType<T>,
    public value: T,
  ) {
    try {
      const json = parseJson(readFileSync(file), 'it');
      const { version, value: content } = z.object({ version: z.number(), value: z.unknown() }).parse(json);
      this.isNewer = version > VERSION;
      if (this.isNewer) this.problem = `${file} is from a newer V3C Studio (format ${version}) and is left as it is.`;
      else this.value = schema.parse(content);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
      const cause = error instanceof z.ZodError ? 'its content is not as expected' : messageOf(error);
      this.problem = `${file} cannot be used: ${cause.replace(/\.$/, '')}.`;
    }
  }

  save(value: T): Promise<void> {
    this.value = value;
    if (this.isNewer) return Promise.resolve();
    const written = this.writing.then(() =>
      writeWhole(this.file, `${JSON.stringify({ version: VERSION, value: this.value }, null, 2)}\n`),
    );
    this.writing = written.catch(() => {});
    return written;
  }
}
