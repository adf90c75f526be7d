import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import path from 'node:path';
import type { ByteSource } from '@shared/base/byte-source';
import { messageOf } from '@shared/base/errors';
import { journalSchema, type Journal } from '@shared/protocol/edit';
import { Stored } from '../files/stored';

const SAMPLED_BYTES = 2 ** 20;

/** Tells streams apart by their length and both ends, so that it is quick for a file of any size. */
export const fingerprintOf = (source: ByteSource): string =>
  createHash('sha256')
    .update(String(source.byteLength))
    .update(source.read(0, SAMPLED_BYTES))
    .update(source.read(Math.max(0, source.byteLength - SAMPLED_BYTES), SAMPLED_BYTES))
    .digest('hex');

/** The unsaved edits of one stream, kept on disk in case the program ends without asking. */
export class Recovery {
  /** What an earlier run left. */
  left: Journal | undefined;
  problem: string | undefined;
  private readonly file: string;
  private readonly stored: Stored<Journal | undefined>;
  private writing: Promise<unknown> = Promise.resolve();

  /** `name` is the stream's path if it has one. */
  constructor(folder: string, name: string, fingerprint: string) {
    const key = createHash('sha256').update(`${name}\0${fingerprint}`).digest('hex').slice(0, 24);
    this.file = path.join(folder, 'recovery', `${key}.json`);
    this.stored = new Stored<Journal | undefined>(this.file, journalSchema, undefined);
    this.left = this.stored.value;
    this.problem = this.stored.problem;
  }

  /** Keeps a journal, or removes it. A failure, such as a full disk, must not stop the editing, so it becomes `problem`. */
  async keep(journal: Journal | undefined): Promise<void> {
    this.left = undefined;
    const isRemovable = this.stored.problem === undefined;
    const work = () => (journal ? this.stored.save(journal) : isRemovable && rmSync(this.file, { force: true }));
    this.writing = this.writing.then<unknown>(work).then(
      () => (this.problem = this.stored.problem),
      (error: unknown) => (this.problem = `The edits could not be recovered after a crash. ${messageOf(error)}`),
    );
    await this.writing;
  }
}
